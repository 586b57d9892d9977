# Many small random edges and a few large ones, where SBL's sampling can beat KUW.
name: hyper_mixed
n: 65536
small_edges: null  # With null, there are n of them.
small_size: 2
large_edges: null  # With null, there are n/1024 of them, rounded down.
large_size: 64
seed: ${seed}
