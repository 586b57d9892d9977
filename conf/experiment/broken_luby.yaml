# A verdict catches a variant of Luby's algorithm that marks too many vertices, though all its sets are right.
# The claim is meant to be violated, so this study ends with exit status 1.
with: algo=custom algo.rule=broken_luby.luby graph=random_regular graph.n=4096 graph.degree=8 seed=range(20)
vary:
  method:
    Luby's rule: algo.divisor=2
    broken rule: algo.divisor=1.1
claims:
  stays marked: {of: own.kept, out_of: own.marked, at_least: 0.5}
plots:
  broken_luby:
    x: round
    y: min(own.kept / own.marked, 1)  # The `min` tells the intervals that this share cannot pass 1.
    hue: method
    bound: 0.5
    bound_label: the lemma's bound, 1/2
    title: A planted mistake breaks Luby's second lemma
    yscale: linear
    ylabel: share that stays marked
    caption: >-
      Luby's rule marks a vertex of degree d with probability 1/(2d), and a marked vertex then stays marked at
      least half of the time. The broken rule marks with probability 1/(1.1d), and falls below that bound.
