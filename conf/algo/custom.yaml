# Your own algorithm. Name your function with algo.target or algo.rule; see docs/extending.md.
name: custom
target: null  # A whole algorithm, as module.function. It is called as function(instance, seed, **params).
rule: null  # A function that picks the independent set of one round, as module.function.
params: {}  # Your own keys. Both algo.k=3 and algo.params.k=3 end up here.
max_idle_rounds: 1000  # A rule that decides no vertex for this many rounds has stalled.
