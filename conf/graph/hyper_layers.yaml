# Layers of vertices that must wait for each other, which is hard for the permutation algorithm.
name: hyper_layers
n: 2048  # There are about n^(5/3)/2 edges.
layers: null  # With null, there are n^(1/3) layers.
links: nested  # Whether a link contains another edge: nested does, padded does once a vertex joins, crossed does not.
