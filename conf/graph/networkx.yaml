# Any generator from NetworkX, as in graph.generator=barabasi_albert_graph graph.n=1000 graph.m=3
name: networkx
generator: karate_club_graph
n: null  # The generator's argument n, if it has one.
params: {}  # The generator's other arguments.
seed: ${seed}
