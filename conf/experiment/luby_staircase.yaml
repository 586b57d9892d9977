# Luby's algorithm on the graphs that bring the share of good edges close to the proven half.
with: algo=luby graph=staircase graph.layers=3,6,10,12 graph.base=256 seed=range(5)
plots:
  luby_on_staircases:
    x: round
    y: good_edges / edges
    hue: graph.layers
    bound: 0.5
    yscale: linear
    ylabel: share of the edges that are good
    caption: >-
      Luby's lemma says that at least half of the edges are good. On a staircase, round 1 comes closer to that
      the more layers there are. That round destroys the staircase, so later rounds are far from the bound.
