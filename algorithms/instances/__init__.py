"""The instances that solvers take, `Graph` and `Hypergraph`, and their conversion from other libraries."""
