# Luby's algorithm, which marks each vertex with probability 1/(2·degree). For graphs.
name: luby
compress: auto  # When to renumber the remaining vertices: auto or every_round. The answer is the same.
