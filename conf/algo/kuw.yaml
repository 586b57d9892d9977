# KUW, Karp, Upfal and Wigderson's algorithm, for any hypergraph.
name: kuw
