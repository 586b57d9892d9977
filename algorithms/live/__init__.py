"""The shrinking graph and hypergraph that several solvers share.

A vertex is *live* until it is decided, which means that it either *joins* the set or is put *out*. An edge
is live until one of its vertices is out, after which it can no longer lie inside the set.
"""
