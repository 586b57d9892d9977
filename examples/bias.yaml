# bias.yaml
with: seed=range(20) threads=1 graph.n=5000
vary:
  method:
    permutation: algo=permutation
    biased: algo=custom algo.rule=my_order.biased algo.bias=0,0.5,1,2,4
  shape:
    skewed: graph=power_law
    triples: graph=hyper_bounded_dim
plots:
  size: {x: algo.bias, y: mis_size, hue: method, col: shape}
  hubs: {x: round, y: own.top_degree, hue: algo.bias, col: shape}
  gain:
    x: algo.bias
    y: mis_size
    hue: method
    col: shape
    relative_to: permutation
    xlabel: Bias
    ylabel: Set size relative to permutation
tables:
  sizes:
    rows: algo.bias
    columns: shape
    value: mis_size
    where: {method: biased}
    caption: The size of the independent set that the biased rule finds among 5,000 vertices.
claims:
  logarithmic: {of: rounds, at_most: log2(n), every: true}
