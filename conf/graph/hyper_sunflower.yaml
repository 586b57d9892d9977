# Disjoint sunflowers. A sunflower is a group of edges that overlap only in a common core.
name: hyper_sunflower
n: 16384
petals: 64  # The number of edges in a sunflower.
core: 2  # The number of vertices that those edges all share.
petal_size: 2  # The number of vertices that each edge has to itself.
