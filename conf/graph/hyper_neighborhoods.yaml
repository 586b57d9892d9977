# Each vertex of a graph forms an edge with its neighbours. Choose the graph with graph.family.
name: hyper_neighborhoods
n: null  # The graph's n. With null, it is its family's default.
family: random_regular
params: {}  # That family's other keys, as in graph.family=torus graph.params.dim=3.
seed: ${seed}
