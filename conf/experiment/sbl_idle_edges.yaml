# Where SBL beats KUW, and whether the large edges have anything to do with it.
# SBL does not sample an instance that has no edge larger than d. So the tuned SBL sets d = 1 and carries on
# after event B, which makes it sample both kinds of instance alike.
with: graph=hyper_mixed graph.n=4096,16384,65536,262144,1048576 seed=range(5) stats=false
vary:
  shape:
    pairs and large edges: graph.large_edges=null
    the pairs alone: graph.large_edges=0
  method:
    KUW: algo=kuw
    default SBL: algo=sbl
    SBL with p=1/2: algo=sbl algo.p=0.5 algo.d=1 algo.on_failure=continue
    permutation: algo=permutation
plots:
  sbl_with_idle_edges:
    x: graph.n
    y: depth
    hue: method
    col: shape
    yscale: log
    xlabel: vertices
    caption: >-
      The instances have n random pairs. On the left they also have n/1024 edges of 64 vertices. SBL with p=1/2
      is made to sample on both sides. Default SBL does not sample the pairs alone, so on the right it is BL.
