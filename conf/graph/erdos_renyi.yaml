# A random graph. Set one of degree, p and m. If you set none, the mean degree is 8.
name: erdos_renyi
n: 65536
degree: null  # The expected degree. This gives G(n, p) with p = degree / (n - 1).
p: null  # Each pair of vertices is an edge with this probability.
m: null  # The graph has exactly this many edges, chosen uniformly.
seed: ${seed}
