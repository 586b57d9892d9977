# The greedy algorithm from NetworkX, in random order. For small graphs.
name: networkx
