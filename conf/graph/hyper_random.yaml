# A random hypergraph with edges of many sizes, large enough that SBL has to sample.
name: hyper_random
n: 65536
m: null  # The number of distinct edges. With null, it is 4n.
min_size: 2  # Edge sizes are uniform from min_size to max_size, and at most n.
max_size: 24
seed: ${seed}
