# SBL (sampling Beame–Luby), which solves one random sample of the vertices after another. For any hypergraph.
name: sbl
regime: finite  # With finite, p and d suit real sizes. With paper, they follow the paper's formulas.
alpha: 0.25  # Each vertex is sampled with probability p = min(1/2, n^-alpha).
p: null  # Sets the sampling probability directly.
d: null  # Sets directly how large an edge inside a sample may be. A larger one is called event B.
tail: kuw  # The algorithm that solves the last vertices: kuw or greedy.
on_failure: restart  # What to do after event B or C: restart, resample or continue.
max_restarts: 100  # After this many restarts, the run gives up.
bl_max_rounds: null  # If BL needs more rounds than this for a sample, that is called event C.
inner: bl  # The algorithm that solves a sample: bl, permutation, kuw, or your own module.function.
boost: 1  # Multiplies the chance that BL marks a vertex, up to a chance of 1/2.
