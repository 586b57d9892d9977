# Whether more layers make the permutation algorithm slower, at a fixed number of vertices.
with:
  - algo=permutation graph=hyper_layers graph.n=4096 graph.layers=4,8,16,32,64,128
  - seed=range(10) stats=false
plots:
  permutation_by_layer_count:
    x: graph.layers
    y: rounds
    xlabel: layers
    caption: >-
      The permutation algorithm runs with absorb=false on nested hyper_layers of 4,096 vertices. With many
      layers, each is too small to hold the next one back for long.
