# Disjoint pairs and every triple that contains one, which is hard for the permutation algorithm.
name: hyper_covered_pairs
n: 512  # It must be even. There are n(n − 1)/2 edges.
