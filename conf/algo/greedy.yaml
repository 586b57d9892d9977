# Sequential greedy, for graphs and hypergraphs.
name: greedy
order: index  # index, random, degree (ascending), or min_degree (least degree among what is left)
