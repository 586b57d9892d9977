# SBL against KUW as more and more large edges are added to the same pairs, until they really constrain the set.
# Without large edges SBL would not sample, so there it sets d = 1 and carries on after event B.
with:
  - graph=hyper_mixed graph.n=1048576 graph.small_edges=262144 graph.large_size=16
  - graph.large_edges=512,4096,32768,262144,2097152 seed=range(5) stats=false
vary:
  method:
    KUW: algo=kuw
    SBL: algo=sbl algo.p=0.0625,0.125,0.25,0.5 algo.d=12 algo.max_restarts=20
    KUW on the pairs alone: algo=kuw graph.large_edges=0
    SBL on the pairs alone: algo=sbl algo.p=0.0625,0.125,0.25,0.5 algo.d=1 algo.on_failure=continue graph.large_edges=0
    count of blocked vertices: algo=custom algo.rule=blame.count_blocked stats=true
plots:
  sbl_with_binding_edges:
    where: {method: [KUW, SBL]}
    x: graph.large_edges
    y: depth
    hue: method
    yscale: log
    xlabel: edges of 16 vertices
    caption: >-
      Every instance has 2^20 vertices and 2^18 random pairs. SBL has d = 12, and its line ends where every run
      gave up after 20 restarts.
  sbl_without_binding_edges:
    where: {method: [KUW on the pairs alone, SBL on the pairs alone]}
    x: algo.p
    y: depth
    hue: method
    caption: These are the same instances without their large edges. SBL is made to sample them all the same.
  blocked_by_large_edges:
    where: {method: count of blocked vertices}
    x: graph.large_edges
    y: own.blocked_by_large_edges
    xlabel: edges of 16 vertices
    ylabel: share of the excluded vertices
    title: Vertices that only a large edge keeps out
    caption: >-
      The figure shows which share of the vertices outside KUW's set are kept out by large edges alone, and by
      no pair.
