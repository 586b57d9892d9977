# The hypergraph whose edges are the arithmetic progressions in 0, ..., n - 1.
name: hyper_progressions
n: 512
length: 3
max_step: null  # With null, every step is allowed, which gives about n^2 / (2 (length - 1)) edges.
