# Beame and Luby's permutation algorithm, for any hypergraph.
name: permutation
absorb: false  # With true, each round first merges equal edges, and deletes each edge that contains another.
