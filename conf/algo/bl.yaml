# BL, Beame and Luby's algorithm, for hypergraphs whose edges are small.
name: bl
boost: 1.0  # Multiplies the chance that a vertex is marked. Above 1, the proofs do not apply.
detail: false  # Whether to also record progress and the migration of edges to smaller sizes. This is slow.
