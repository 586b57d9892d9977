"""PBBS, Ligra and Hygra: a word, the counts, then compressed rows as offsets and ids, counted from 0.

A graph has the counts `n m` and one block of rows. A hypergraph has the counts `n pins m pins`, a block of
the vertices' edges and a block of the edges' vertices. In the weighted forms, each block ends with a weight
for each id. Line breaks mean nothing.
"""

from typing import BinaryIO

import numpy as np

from algorithms.instances.adjacency_text import write_adjacency_graph
from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.output import require_graph
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, Table, scan_table

HEADER = r"(Weighted)?Adjacency(Hyper)?Graph(\s[\d\s.eE+-]*)?"


def _read_block(table: Table, start: int, rows: int, entries: int, targets: int) -> tuple[Array, Array]:
    """Give the row and the id of each entry, for the block whose first number is cell `start`."""
    first_id = start + rows
    starts = table.slice_cells(start, first_id).to_ids(0, entries, "offset")
    offsets = np.append(starts.astype(np.int64), entries)
    sizes = np.diff(offsets)
    if offsets[0] != 0 or (sizes < 0).any():
        faulty = 0 if offsets[0] != 0 else int((sizes < 0).argmax()) + 1
        raise table.document.error(
            "the offsets must start at 0 and never fall", table.line_of(start + faulty)
        )
    ids = table.slice_cells(first_id, first_id + entries).to_ids(0, targets - 1, "id")
    return np.repeat(np.arange(rows, dtype=np.uint32), sizes), ids


def _check_length(table: Table, declared: int) -> None:
    if len(table.cells) < declared:
        raise table.truncation_error(len(table.cells), declared, "numbers")
    if len(table.cells) > declared:
        cause = f"the header declares {declared} numbers, and there are more"
        raise table.document.error(cause, table.line_of(declared))
    table.check_numbers()


def _read_counts(table: Table, count: int) -> list[int]:
    if len(table.cells) < count:
        raise table.truncation_error(len(table.cells), count, "counts")
    return list(table.slice_cells(0, count).to_ids(0, 2**63 - 1, "count").tolist())


def _read_graph(table: Table, cells_per_entry: int) -> Instance:
    n, arcs = _read_counts(table, 2)
    check_declared(n, arcs // 2)
    _check_length(table, 2 + n + cells_per_entry * arcs)
    tails, heads = _read_block(table, 2, n, arcs, n)
    return table.document.build_graph(range(n), tails, heads)


def _read_hypergraph(table: Table, cells_per_entry: int) -> Instance:
    n, vertex_pins, m, edge_pins = _read_counts(table, 4)
    check_declared(max(n, m), max(vertex_pins, edge_pins) // 2)
    second_block = 4 + n + cells_per_entry * vertex_pins
    _check_length(table, second_block + m + cells_per_entry * edge_pins)
    # The two blocks differ in a directed hypergraph, whose heads and tails we merge.
    vertices, their_edges = _read_block(table, 4, n, vertex_pins, m)
    edges, their_vertices = _read_block(table, second_block, m, edge_pins, n)
    all_edges, all_vertices = np.append(their_edges, edges), np.append(vertices, their_vertices)
    return table.document.build_from_incidences(range(n), m, all_edges, all_vertices)


def read(document: Document, plan: Plan) -> Instance:
    header = document.expect_header(HEADER, NUMBER_COMMENTS, "`AdjacencyGraph` or `AdjacencyHypergraph`")
    word = header.text.split()[0]
    start = document.data.index(word.encode(), header.start) + len(word)
    table = scan_table(document, start, NUMBERS)
    cells_per_entry = 2 if word.lower().startswith("weighted") else 1
    if "hyper" in word.lower():
        return _read_hypergraph(table, cells_per_entry)
    return _read_graph(table, cells_per_entry)


def write(instance: Instance, stream: BinaryIO) -> None:
    write_adjacency_graph(require_graph(instance), stream)


FORMAT = Format("adjacency", "the adjacency format of PBBS", read, write, ("adj", "pbbs", "ligra"))
