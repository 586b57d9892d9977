"""Writes PBBS's text format AdjacencyGraph. Both `generators.write` and the solver `external` need it."""

from typing import BinaryIO

from algorithms.instances.graphs import Graph


def write_adjacency_graph(graph: Graph, stream: BinaryIO) -> None:
    """Write the format's name, n, 2m, the n offsets and then the 2m neighbours, each on a line of its own."""
    # PyArrow formats numbers quickly. It is imported here so that `import algorithms` need not wait for it.
    import pyarrow as pa
    from pyarrow import csv

    offsets, neighbors = graph.adjacency
    stream.write(f"AdjacencyGraph\n{graph.n}\n{len(neighbors)}\n".encode())
    options = csv.WriteOptions(include_header=False, batch_size=1 << 16)
    for numbers in (offsets[:-1], neighbors):
        csv.write_csv(pa.table({"number": numbers}), stream, options)
