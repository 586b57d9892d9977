"""DIMACS and PACE: `c` comments, the header `p KIND n m`, then a line for each edge, counted from 1.

Each PACE challenge names a new kind. So a kind that we do not know is a graph too, if its lines are plain
pairs.
"""

import numpy as np

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.scanner import Dialect, text_span
from generators.files.text.table import Table, scan_table

HEADER = r"p\s+[a-z][\w-]*(\s+\d{1,30}){2,}"
COMMENTS = ("c", "C", "%", "#")
GRAPH_KINDS = ("edge", "edges", "col", "clq", "sp", "td", "tw", "ds", "tww", "cep", "vc")
HYPERGRAPH_KINDS = ("hs", "htd")
FORMULA_KINDS = ("cnf", "wcnf", "sat")
EDGE_TAGS = list(b"ea")
# Lines with these tags give weights, coordinates and parameters.
OTHER_TAGS = list(b"ndvx")
# Some colouring benchmarks declare each edge twice and list it once. A file with fewer edges than this
# may as well have been cut in the middle.
MIN_HALVED_EDGES = 100


def _select_edge_lines(table: Table) -> Table:
    """Give the edges' cells, from lines that are either all bare or all tagged, as `e 1 2` is."""
    if len(table) == 0 or table.cells[0] >= 0:
        table.reject_rows(table.widths != 2, "two vertices")
        return table
    starts, stops = text_span(np.minimum(table.column(0).cells, -1))
    first_letters = np.frombuffer(table.document.data, np.uint8)[starts]
    tags = np.where(stops - starts == 1, first_letters, 0)
    table.reject_rows(~np.isin(tags, EDGE_TAGS + OTHER_TAGS), "an edge `e u v` or a weight `n v w`")
    edges = table.select_rows(np.isin(tags, EDGE_TAGS))
    if len(edges) > 0 and edges.widths[0] == 4:
        edges.reject_rows(edges.widths != 4, "an edge `e u v weight`")
        table.document.notes.append("the third number of each edge is taken for a weight, and ignored")
    else:
        edges.reject_rows(edges.widths != 3, "an edge `e u v`")
    return edges.drop_columns(1)


def _read_graph(table: Table, n: int, m: int) -> Instance:
    edges = _select_edge_lines(table.drop_blank_rows())
    tails = edges.column(0).to_ids(1, n)
    heads = edges.column(1).to_ids(1, n)
    edges.check_numbers()
    is_declared_twice = 2 * len(edges) == m and len(edges) >= MIN_HALVED_EDGES
    if len(edges) < m and not is_declared_twice:
        raise table.truncation_error(len(edges), m, "edges")
    if len(edges) != m:
        table.document.notes.append(f"the header declares {m} edges, and the file lists {len(edges)}")
    return table.document.build_graph(range(1, n + 1), tails, heads)


def _read_hypergraph(table: Table, n: int, m: int, kind: str) -> Instance:
    if kind == "htd":  # Each line starts with the number of its hyperedge.
        numbered = table.drop_blank_rows().expect_rows(m, "hyperedges")
        numbered.column(0).to_ids(1, m, "hyperedge")
        edges = numbered.drop_columns(1)
    else:
        edges = table.expect_rows(m, "hyperedges")
    return table.document.build_hypergraph(range(1, n + 1), edges.offsets, edges.to_ids(1, n))


def _holds_plain_pairs(table: Table) -> bool:
    rows = table.drop_blank_rows()
    return len(rows) == 0 or (rows.width == 2 and rows.cells[0] >= 0)


def read(document: Document, plan: Plan) -> Instance:
    header = document.expect_header(HEADER, COMMENTS, "`p edge vertices edges` of DIMACS or PACE")
    _, kind, *counts = header.text.lower().split()
    table = scan_table(document, header.stop, Dialect("".join(COMMENTS)))
    known_kinds = GRAPH_KINDS + HYPERGRAPH_KINDS
    is_new_graph_kind = kind not in known_kinds + FORMULA_KINDS and _holds_plain_pairs(table)
    if len(counts) != 2 or not (kind in known_kinds or is_new_graph_kind):
        cause = (
            f"the header {quote(header.text)} is not `p KIND vertices edges` with a kind of"
            f" {', '.join(known_kinds)}, or with another kind above plain pairs of vertices"
        )
        raise document.error(cause, header.number)
    n, m = map(int, counts)
    check_declared(n, m)
    if kind in HYPERGRAPH_KINDS:
        return _read_hypergraph(table, n, m, kind)
    return _read_graph(table, n, m)


FORMAT = Format("dimacs", "DIMACS or PACE", read, synonyms=("pace", "pace_gr", "pace_hgr"))
