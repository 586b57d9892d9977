# Sampling Beame–Luby, for any hypergraph.
name: sbl
regime: finite  # finite, or paper for the literal p and d
alpha: 0.25  # the sampling probability is min(1/2, n^-alpha)
p: null  # the sampling probability, set directly
d: null  # the largest edge that a sample may hold, set directly
tail: kuw  # what solves the last vertices: kuw or greedy
on_failure: restart  # after event B or C: restart, resample or continue
max_restarts: 100  # then the run gives up
bl_max_rounds: null  # a BL call that needs more rounds is event C
inner: bl  # what solves a sample: bl, permutation, kuw, or your own module.function
boost: 1  # multiplies the p of the BL calls, up to 1/2
