# Luby's algorithm on the graphs that bring the share of good edges close to the proven half.
with: algo=luby graph=staircase graph.layers=3,4,6,8,10,12 seed=range(5)
