# Finds the same set as greedy, but in parallel rounds. For graphs.
name: greedy_parallel
order: index  # One of index, random, or degree (lowest first).
window: null  # How many undecided vertices a round considers. With null, it considers all.
