# A graph or hypergraph file; docs/formats.md lists the formats.
name: file
path: null  # a file, or a folder or glob to sweep a collection
format: auto  # or a name from docs/formats.md, such as edgelist, hyperedges, memberships, matrix, metis or hmetis
loops: drop  # or exclude: a vertex with a self-loop stays out of the set
encoding: null  # the code page of a file that is not Unicode, such as cp1251
