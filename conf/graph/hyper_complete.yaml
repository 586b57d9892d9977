# The hypergraph in which every set of `dimension` vertices is an edge.
name: hyper_complete
n: 64
dimension: 3
