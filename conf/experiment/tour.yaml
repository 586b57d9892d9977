# A guided tour of what the papers are about. docs/tour.md walks through its figures.
with: seed=range(10) threads=1 out=results/tour
vary:
  method:
    Luby: algo=luby graph=erdos_renyi graph.n=16384
    KUW: algo=kuw graph=hyper_random graph.n=1024,4096,16384,65536 stats=false
    SBL: algo=sbl graph=hyper_random graph.n=1024,4096,16384,65536 stats=false
    permutation: algo=permutation graph=hyper_random graph.n=1024,4096,16384,65536 stats=false
    SBL with a low d:
      - algo=sbl algo.p=0.2 algo.d=2,3,4,5 algo.on_failure=continue
      - graph=hyper_random graph.n=4096 trials=3
plots:
  tour_1_luby:
    where: {method: Luby}
    x: round
    y: edges
    bound: m * (1 - 0.0384) ^ (round - 1)
    bound_label: the proven decay
    yscale: log
    title: Luby's algorithm is much faster than its proof promises
    ylabel: edges left
    caption: >-
      Luby's proof promises that a round removes at least 3.84% of the edges on average, which is the dashed
      line. See how much faster the measured line falls. On this logarithmic scale, a straight line means
      that each round removes the same share, so that the number of rounds grows only like log n.
  tour_2_hypergraphs:
    where: {method: [KUW, SBL, permutation]}
    x: graph.n
    y: depth
    hue: method
    yscale: log
    title: The permutation algorithm needs by far the fewest rounds
    xlabel: vertices
    ylabel: depth in rounds
    caption: >-
      The instances are random hypergraphs with edges of 2 to 24 vertices. KUW's depth doubles each time that n
      grows fourfold, which is the √n of its proof. SBL was designed to beat that, but at these sizes it lies
      above KUW. See how far the permutation algorithm lies below both, although in the worst case it is
      as slow as KUW.
  tour_3_event_b:
    where: {method: SBL with a low d}
    x: algo.d
    y: event_b
    bound: min(bound_b, 1)
    bound_label: the bound on event B
    yscale: log
    title: SBL's samples fail almost as often as the bound allows
    xlabel: d, the largest edge that a sample may hold
    ylabel: frequency of event B
    caption: >-
      SBL solves one random sample of the vertices at a time. Event B is that a sample holds an edge of more
      than d vertices. Here d is set low on purpose, so that it happens. See how quickly the event becomes rare
      as d grows, and how closely it follows the dashed line, which is a proven upper bound on its probability.
