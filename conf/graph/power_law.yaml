# A random (Chung-Lu) graph whose degrees follow a power law, with its vertices in random order.
name: power_law
n: 65536
degree: 8.0  # The expected mean degree.
exponent: 2.3  # The share of vertices with degree k falls as k^-exponent.
seed: ${seed}
