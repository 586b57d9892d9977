# A random hypergraph with few edges, whose sizes are log-uniform from 2 to n.
name: hyper_bounded_edges
n: 16384
beta: 0.7  # There are n^beta edges.
seed: ${seed}
