# Layers of rising degree, on which barely half of the edges are good in Luby's sense.
name: staircase
layers: 10  # Each further layer about doubles the graph.
base: 256  # The number of vertices in the bottom layer.
