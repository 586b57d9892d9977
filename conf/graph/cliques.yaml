# Disjoint cliques.
name: cliques
n: 65536
clique_size: 16  # The last clique has whatever vertices are left.
