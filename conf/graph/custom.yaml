# Your own generator. graph.target=my_module.my_graph calls my_graph(seed=seed, **params).
name: custom
target: null
n: null  # If this is set, it is passed to your function too.
params: {}  # Further arguments of your function. Add one with graph.params.KEY=VALUE.
seed: ${seed}
