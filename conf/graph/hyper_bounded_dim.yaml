# A random hypergraph whose edges are small, which suits BL.
name: hyper_bounded_dim
n: 16384
m: null  # The number of distinct edges. With null, it is 3n.
dimension: 3
uniform: true  # With true, every edge has `dimension` vertices. With false, edges have from 2 up to that many.
seed: ${seed}
