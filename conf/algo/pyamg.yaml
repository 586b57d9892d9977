# The solvers from PyAMG, for graphs. Install them with: pip install '.[peers]'
name: pyamg
method: serial  # Either serial, which is greedy in index order, or parallel, which is like Luby's algorithm.
