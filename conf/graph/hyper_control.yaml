# A random hypergraph with as many vertices, and the same edge sizes, as the family graph.family.
name: hyper_control
n: null  # With null, it is that family's default.
family: hyper_progressions
params: {}  # That family's other keys.
seed: ${seed}
