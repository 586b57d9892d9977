"""PaToH: the header `base n m pins [scheme [constraints]]`, then a line for each hyperedge.

The vertices count from the base, which is 0 or 1. With scheme 2 or 3, each hyperedge's line starts with a
weight. With scheme 1 or 3, the vertices' weights follow those lines.
"""

from typing import NamedTuple

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, scan_table

HEADER = r"[01](\s+\d{1,30}){3}(\s+[0-3](\s+\d{1,4})?)?"


class Header(NamedTuple):
    """The numbers on the first line."""

    base: int
    n: int
    m: int
    pins: int
    scheme: int = 0
    constraints: int = 1

    @property
    def has_edge_weights(self) -> bool:
        """Whether each hyperedge's line starts with a weight."""
        return self.scheme in (2, 3)

    @property
    def has_vertex_weights(self) -> bool:
        """Whether the vertices' weights follow the hyperedges."""
        return self.scheme in (1, 3)

    @property
    def vertex_weights(self) -> int:
        """How many weights there are, if the vertices have any."""
        return self.n * max(self.constraints, 1)


def read(document: Document, plan: Plan) -> Instance:
    line = document.expect_header(
        HEADER, NUMBER_COMMENTS, "`base vertices hyperedges pins [scheme]` of PaToH"
    )
    header = Header(*map(int, line.text.split()))
    check_declared(header.n, max(header.m, header.pins // 2))
    table = scan_table(document, line.stop, NUMBERS)
    table.check_numbers()
    if header.has_vertex_weights:
        rows = table.drop_blank_rows()
        table = rows[: header.m]
        weights = len(rows.cells) - len(table.cells)
        if len(table) == header.m and weights != header.vertex_weights:
            cause = f"the header declares {header.vertex_weights} vertex weights, and there are {weights}"
            raise document.error(cause, line.number)
    edges = table.expect_rows(header.m, "hyperedges")
    if header.has_edge_weights:
        edges.require_width(1, f"a hyperedge's weight, as the scheme is {header.scheme}")
        edges = edges.drop_columns(1)
    if len(edges.cells) != header.pins:
        cause = f"the header declares {header.pins} pins, and there are {len(edges.cells)}"
        raise document.error(cause, line.number)
    labels = range(header.base, header.base + header.n)
    return document.build_hypergraph(labels, edges.offsets, edges.to_ids(labels.start, labels.stop - 1))


FORMAT = Format("patoh", "PaToH", read)
