# The permutation algorithm on layers that wait for each other.
with: algo=permutation graph=hyper_layers graph.n=256,1024,4096 seed=range(5) stats=false
vary:
  case:
    the rule as stated: graph.links=nested,padded,crossed graph.n=256,512,1024,2048,4096,8192,16384 seed=range(10)
    on random controls: graph=hyper_control graph.family=hyper_layers +graph.params.links=nested,padded,crossed
    on minimal edges only: graph.links=nested,padded,crossed algo.absorb=true
plots:
  permutation_on_layers:
    x: n
    y: rounds
    hue: case
    col: graph.links
    yscale: log
    caption: >-
      The permutation algorithm runs on hyper_layers with absorb=false (the rule as stated), and with
      absorb=true (on minimal edges only). The controls are random hypergraphs with the same n and the same
      edge sizes, and have absorb=false.
