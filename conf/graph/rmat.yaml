# A random R-MAT graph, which has skewed degrees, with its vertices in random order.
name: rmat
n: 65536
degree: 8.0  # The mean degree, before loops and repeated edges are dropped.
a: 0.57  # The chance that an edge falls in the top left quarter of the adjacency matrix.
b: 0.19  # The same for the top right quarter.
c: 0.19  # The same for the bottom left quarter. The bottom right quarter has the rest.
seed: ${seed}
