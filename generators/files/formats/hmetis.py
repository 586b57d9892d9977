"""hMETIS: the header `m n [fmt]`, then a line for each hyperedge with its vertices, counted from 1.

With fmt 1 or 11, each of those lines starts with a weight. With fmt 10 or 11, n vertex weights follow them.
"""

from typing import BinaryIO, NamedTuple

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.output import list_edge_rows, write_rows
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, scan_table

HEADER = r"\d{1,30}\s+\d{1,30}(\s+0{0,3}[01]{1,2})?"


class Header(NamedTuple):
    """The numbers on the first line."""

    m: int
    n: int
    fmt: int = 0

    @property
    def has_edge_weights(self) -> bool:
        """Whether each hyperedge's line starts with a weight."""
        return self.fmt % 10 == 1

    @property
    def has_vertex_weights(self) -> bool:
        """Whether a line for each vertex follows the hyperedges."""
        return self.fmt >= 10


def read(document: Document, plan: Plan) -> Instance:
    line = document.expect_header(HEADER, NUMBER_COMMENTS, "`hyperedges vertices [fmt]` of hMETIS")
    header = Header(*map(int, line.text.split()))
    m, n = header.m, header.n
    check_declared(n, m)
    table = scan_table(document, line.stop, NUMBERS)
    if header.has_vertex_weights:
        table = table.expect_rows(m + n, f"lines ({m} hyperedges and {n} vertex weights)")
        weights = table[m:]
        weights.reject_rows(weights.widths != 1, "one vertex weight")
    else:
        table = table.expect_rows(m, "hyperedges")
    if header.fmt:
        table.check_numbers()
    edges = table[:m]
    if header.has_edge_weights:
        edges.require_width(1, f"a hyperedge's weight, as fmt is {header.fmt}")
        edges = edges.drop_columns(1)
    return document.build_hypergraph(range(1, n + 1), edges.offsets, edges.to_ids(1, n))


def write(instance: Instance, stream: BinaryIO) -> None:
    offsets, pins = list_edge_rows(instance)
    stream.write(f"{instance.m} {instance.n}\n".encode())
    write_rows(stream, offsets, pins + 1)


FORMAT = Format("hmetis", "hMETIS", read, write, ("hgr",))
