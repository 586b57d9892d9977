# A graph or hypergraph file; docs/formats.md lists the formats.
name: file
path: null  # a file, or a folder or glob to sweep a collection
format: auto  # or a name from docs/formats.md, such as edgelist, hyperedges, memberships, matrix, metis or hmetis
loops: drop  # or exclude: a vertex with a self-loop stays out of the set
encoding: null  # the code page of a file that is not Unicode, such as cp1251

# These overrule what is guessed about the file. With null, the guess stands.
columns: null  # the two columns of an edge's ends, by name or by number from 1: 'graph.columns=[2,3]'
header: null  # true or false: whether the first row names the columns
skip: null  # the number of lines to skip at the top
where: null  # only rows that meet this give an edge: "graph.where='Kinship>0.0884'"
vertices: null  # a file of further vertices, one label a line
