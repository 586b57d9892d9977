# The sequential greedy algorithm, for graphs and hypergraphs.
name: greedy
order: index  # One of index, random, degree (lowest first), or min_degree (lowest among what is left).
