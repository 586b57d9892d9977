# A hypergraph of random lines in a grid, so that two edges share at most one vertex.
name: hyper_linear
n: 16384
m: null  # The number of edges, up to about (n / dimension)^2. With null, it is 3n.
dimension: 3
seed: ${seed}
