# Beame and Luby's permutation algorithm, for any hypergraph.
name: permutation
absorb: false  # true also merges equal edges and deletes each edge that contains another, before every round
