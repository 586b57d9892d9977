"""METIS: the header `n m [fmt [ncon]]`, then a line for each vertex with its neighbours, counted from 1.

The three digits of fmt say whether a line starts with a size, whether ncon weights follow, and whether each
neighbour is followed by a weight. In the variant MULTIGRAPH, which DIMACS10 has, fmt 100 means only that
edges may repeat, and the lines have no sizes.
"""

from typing import BinaryIO, NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import draw
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.output import require_graph, write_rows
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, Table, scan_table

HEADER = r"\d{1,30}\s+\d{1,30}(\s+0{0,3}[01]{1,3}(\s+\d{1,4})?)?"
MULTIGRAPH = "multigraph"


class Header(NamedTuple):
    """The numbers on the first line."""

    n: int
    m: int
    fmt: int = 0
    ncon: int = 0

    @property
    def leading_cells(self) -> int:
        """How many sizes and weights stand before a vertex's neighbours."""
        sizes = self.fmt // 100
        has_weights = self.fmt // 10 % 10 == 1
        return sizes + (max(self.ncon, 1) if has_weights else 0)

    @property
    def has_edge_weights(self) -> bool:
        """Whether a weight follows each neighbour."""
        return self.fmt % 10 == 1


@kernel
def _fill_forward_arcs(offsets: Array, neighbors: Array, tails: Array, heads: Array) -> tuple[int, bool]:
    count, balance = 0, np.uint64(0)
    for u in range(len(offsets) - 1):
        for v in neighbors[offsets[u] : offsets[u + 1]]:
            # A branch on u <= v could not be predicted, so every arc is written, and some are overwritten.
            tails[count], heads[count] = u, v
            count += u <= v
            # Each edge's 64-bit hash is added from one end and taken away from the other.
            sign = np.int64(u < v) - np.int64(u > v)
            balance += draw(0, min(u, v) << 32 | max(u, v)) * np.uint64(sign)
    return count, bool(balance == 0)


def list_forward_arcs(offsets: Array, neighbors: Array) -> tuple[Array, Array, bool]:
    """Give the arcs whose tail is not above their head, and whether the other arcs mirror them."""
    tails, heads = np.empty((2, len(neighbors)), np.uint32)
    count, is_symmetric = _fill_forward_arcs(offsets, neighbors, tails, heads)
    return tails[:count], heads[:count], is_symmetric


def find_vertex_lines(table: Table, n: int) -> Table | None:
    """Give a row for each vertex, if the table has n.

    A blank line is a vertex, unless n others are filled.
    """
    if len(table) == n - 1 and table.document.data.endswith(b"\n"):
        # The last vertex's empty line has no line break of its own. The edge count will show a real loss.
        offsets = np.append(table.offsets, len(table.cells))
        return Table(table.document, table.cells, offsets, np.append(table.numbers, 0))
    if len(table) < n:
        return None
    if table.offsets[n] == len(table.cells):
        return table[:n]
    if np.count_nonzero(table.widths) == n:
        return table.drop_blank_rows()
    return None


def drop_weights(lines: Table, header: Header) -> Table:
    """Give the neighbours alone, from lines that have all the sizes and weights that the header announces."""
    lists = lines.drop_columns(header.leading_cells)
    if header.has_edge_weights:
        return Table(lists.document, lists.cells[::2], lists.offsets // 2, lists.numbers)
    return lists


def _read_neighbor_lists(table: Table, header: Header) -> Table:
    lines = find_vertex_lines(table, header.n)
    if lines is None and len(table) < header.n:
        raise table.truncation_error(len(table), header.n, "vertex lines")
    if lines is None:
        cause = f"the header declares {header.n} vertex lines, and there are more (a blank line is a vertex)"
        raise table.document.error(cause, table.line_of(table.offsets[header.n]))
    leading = header.leading_cells
    if header.fmt:
        lines.check_numbers()
        lines.reject_rows(lines.widths < leading, f"{leading} vertex weights, as fmt is {header.fmt}")
    if header.has_edge_weights:
        is_odd = (lines.widths - leading) % 2 == 1
        lines.reject_rows(is_odd, f"a weight after each neighbour, as fmt is {header.fmt}")
    return drop_weights(lines, header)


def read(document: Document, plan: Plan) -> Instance:
    line = document.expect_header(HEADER, NUMBER_COMMENTS, "`vertices edges [fmt [ncon]]` of METIS")
    header = Header(*map(int, line.text.split()))
    if plan.variant == MULTIGRAPH:
        header = header._replace(fmt=0)
    n, m = header.n, header.m
    check_declared(n, m)
    table = scan_table(document, line.stop, NUMBERS)
    lists = _read_neighbor_lists(table, header)
    neighbors = lists.to_ids(1, n)
    tails, heads, is_symmetric = list_forward_arcs(lists.offsets, neighbors)

    agrees = is_symmetric and len(tails) == m
    counts_arcs = len(neighbors) == m
    if len(table) < n and not agrees:
        raise table.truncation_error(len(table), n, "vertex lines")
    if len(neighbors) < 2 * m and not agrees and not counts_arcs:
        raise table.truncation_error(len(neighbors), 2 * m, f"neighbours (two for each of {m} edges)")
    if not is_symmetric:
        document.notes.append(f"the header declares {m} edges, and some are listed from one end only")
        tails, heads = np.repeat(np.arange(n), lists.widths), neighbors
    elif not agrees and not (counts_arcs and plan.variant == MULTIGRAPH):
        document.notes.append(f"the header declares {m} edges, and the lines list {len(tails)}")
    return document.build_graph(range(1, n + 1), tails, heads)


def write(instance: Instance, stream: BinaryIO) -> None:
    graph = require_graph(instance)
    stream.write(f"{graph.n} {graph.m}\n".encode())
    write_rows(stream, graph.adjacency.offsets, graph.adjacency.ids + 1)


FORMAT = Format("metis", "METIS", read, write, ("graph", "metis_fmt100"))
