# A graph or hypergraph from a file. docs/formats.md lists the formats.
name: file
path: null  # A file, or a folder or glob. Each file becomes a job.
format: auto  # Or a name from docs/formats.md, such as edgelist, hyperedges, matrix, metis or hmetis.
loops: drop  # With drop, self-loops are ignored. With exclude, a vertex that has one stays out of the set.
encoding: null  # The code page of a file that is not Unicode, such as cp1251.

# These overrule what is guessed about the file. With null, the guess stands.
columns: null  # The two columns with an edge's ends, by name or by number from 1: 'graph.columns=[2,3]'
header: null  # Whether the first row names the columns: true or false.
skip: null  # The number of lines to skip at the top.
where: null  # Only the rows that meet this condition give an edge: "graph.where='Kinship>0.0884'"
vertices: null  # A file of further vertices, with one label on each line.
