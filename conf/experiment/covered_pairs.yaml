# The permutation algorithm on the hypergraphs that bring it within a constant factor of its bound, 2√n.
with: algo=permutation graph=hyper_covered_pairs graph.n=64,128,256,512,1024,2048 seed=0 stats=false
vary:
  method:
    absorb=false: algo.absorb=false trials=30
    absorb=true: algo.absorb=true trials=5
plots:
  permutation_on_covered_pairs:
    x: graph.n
    y: rounds
    hue: method
    bound: sqrt(2 * n / pi)
    bound_label: the prediction, √(2n/π)
    yscale: log
    xlabel: vertices
    caption: >-
      The permutation algorithm runs on hyper_covered_pairs. The dashed line is not a bound but a prediction,
      from the birthday problem. With absorb=true, edges that contain another edge are deleted.
