# A random graph in which all degrees are equal.
name: random_regular
n: 65536
degree: 3  # The product n * degree must be even.
seed: ${seed}
