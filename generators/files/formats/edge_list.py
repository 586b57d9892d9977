"""Edge lists: SNAP, KONECT, CSV and TSV. Two columns hold an edge's ends, and any others are ignored.

In the variant BIPARTITE, which KONECT has, each of the two columns has ids of its own.
"""

import re
from functools import partial
from typing import BinaryIO, NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.formats.conditions import select_by_condition
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import find_top_comments, read_labels, read_rows
from generators.files.io.limits import check_declared
from generators.files.text.cells import to_label, unquote
from generators.files.text.document import Document
from generators.files.text.output import find_isolated_vertices, require_graph, spell_labels, write_edges
from generators.files.text.scanner import EMPTY
from generators.files.text.table import Table

BIPARTITE = "bipartite"
ISOLATED = "# Isolated vertex: "


class Ends(NamedTuple):
    """The vertices that the rows of a table name.

    Attributes:
        pairs: The two ends, for each row that has both.
        is_pair: For each row, whether it has both ends. It is None if all rows have.
        lone_labels: The vertices that a comment names, or a row with only one end.
    """

    pairs: Table
    is_pair: Array | None
    lone_labels: list[int | str]


def check_widths(rows: Table, plan: Plan) -> None:
    """Check that each row has both of the plan's columns, and no cell beyond those that have a name."""
    if plan.names and rows.max_width > len(plan.names):
        rows.reject_rows(rows.widths > len(plan.names), f"at most the header's {len(plan.names)} cells")
    rows.require_width(max(plan.column_indices) + 1, "two vertices")


def _find_missing_cells(ends: Table, plan: Plan) -> Array:
    is_missing = np.zeros(len(ends.cells), np.bool_)
    if "" in plan.missing:
        # Only the second end may be empty, which is how we write a vertex without edges.
        is_missing[1::2] = ends.cells[1::2] == EMPTY
    marks = set(plan.missing) - {""}
    if marks:
        words = ends.words
        is_mark = np.array([text in marks for text in words.texts], np.bool_)
        is_missing[words.positions[is_mark[words.codes]]] = True
    return is_missing.reshape(-1, 2)


def split_ends(document: Document, plan: Plan, rows: Table) -> Ends:
    """Separate the edges from the vertices that stand alone."""
    check_widths(rows, plan)
    ends = rows.columns(*plan.column_indices)
    lone_cells = re.findall(f"(?m)^{ISOLATED}(.+)", find_top_comments(document, plan))
    is_pair = None
    if plan.missing and ends.has_words:
        is_missing = _find_missing_cells(ends, plan)
        if is_missing.any():
            is_pair = ~(is_missing[:, 0] | is_missing[:, 1])
            lone_rows = np.flatnonzero(~is_pair)
            present = ends.cells.reshape(-1, 2)[lone_rows][~is_missing[lone_rows]]
            lone_cells += [ends.text(cell) for cell in present.tolist()]
            # We write these rows last, and then the others need not be copied.
            are_last = lone_rows[0] == len(ends) - len(lone_rows)
            ends = ends[: int(lone_rows[0])] if are_last else ends.select_rows(is_pair)
    return Ends(ends, is_pair, [to_label(unquote(cell)) for cell in lone_cells])


def _add_declared_vertices(labels: Labels, ids: Array, declared: int) -> tuple[Labels, Array]:
    """Add the vertices that are in no edge, if the ids fit the range that the declared number gives.

    The range starts at 0 if that id occurs, and otherwise at 1.
    """
    if not isinstance(labels, np.ndarray) or not 0 < len(labels) < declared:
        return labels, ids
    first = 0 if labels[0] == 0 else 1
    if labels[-1] >= first + declared:
        return labels, ids
    check_declared(declared, 0)
    return np.arange(first, first + declared), (labels - first).astype(np.uint32)[ids]


def _number_side(document: Document, plan: Plan, ends: Ends, declared: int) -> tuple[Labels, Array]:
    listed, ids = read_labels(ends.pairs, plan, ends.lone_labels)
    labels, ids = _add_declared_vertices(listed, ids, declared)
    if len(labels) > len(listed):
        document.notes.append(
            f"a comment declares {declared} vertices, so they are taken to be {labels[0]} to {labels[-1]};"
            f" those in no edge: {len(labels) - len(listed)}"
        )
    return labels, ids


def _number_ends(document: Document, plan: Plan, ends: Ends, is_whole: bool) -> tuple[Labels, Array, Array]:
    """Give the labels, and the ids of each edge's two ends."""
    # A file that lacks some of its declared edges says nothing about which vertices have none.
    declared = plan.declared_vertices if is_whole and plan.declared_vertices else (0, 0)
    if plan.variant != BIPARTITE:
        labels, ids = _number_side(document, plan, ends, declared[0])
        return labels, ids[0::2], ids[1::2]
    left, tails = _number_side(document, plan, Ends(ends.pairs.column(0), None, []), declared[0])
    right, heads = _number_side(document, plan, Ends(ends.pairs.column(1), None, []), declared[-1])
    document.notes.append("the network is bipartite: its vertices are named left:ID and right:ID")
    both_sides = [f"left:{label}" for label in left] + [f"right:{label}" for label in right]
    return both_sides, tails, heads + len(left)


def read(document: Document, plan: Plan) -> Instance:
    rows = read_rows(document, plan)
    ends = split_ends(document, plan, rows)
    if ends.is_pair is not None:
        lacking = "with NA for an end" if "NA" in plan.missing else "without a target"
        document.notes.append(f"rows {lacking}, each a vertex and no edge: {len(rows) - len(ends.pairs)}")

    is_whole = len(rows) >= (plan.declared_edges or 0)
    labels, tails, heads = _number_ends(document, plan, ends, is_whole)
    if plan.declared_vertices and not (is_whole and sum(plan.declared_vertices) == len(labels)):
        document.notes.append(
            f"a comment declares {sum(plan.declared_vertices)} vertices and {plan.declared_edges} edges;"
            f" the file lists {len(labels)} and {len(rows)}"
        )

    selected = select_by_condition(document, plan, rows)
    if selected is not None:
        if ends.is_pair is not None:
            selected = selected[ends.is_pair]
        tails, heads = tails[selected], heads[selected]
    return document.build_graph(labels, tails, heads)


def write(instance: Instance, stream: BinaryIO) -> None:
    """Write the labels of each edge's ends. Comments give the counts and the vertices that have no edge."""
    graph = require_graph(instance)
    cells = spell_labels(graph)
    stream.write(f"# Nodes: {graph.n} Edges: {graph.m}\n".encode())
    isolated = cells.take(find_isolated_vertices(graph)).to_pylist()
    stream.write("".join(f"{ISOLATED}{cell}\n" for cell in isolated).encode())
    stream.write(b"# source target\n")
    write_edges(stream, graph, cells, " ")


def write_table(instance: Instance, stream: BinaryIO, delimiter: str) -> None:
    """Write a header and rows, and nothing else. A vertex that has no edge is a row without a target."""
    graph = require_graph(instance)
    cells = spell_labels(graph)
    stream.write(f"source{delimiter}target\n".encode())
    write_edges(stream, graph, cells, delimiter)
    isolated = cells.take(find_isolated_vertices(graph)).to_pylist()
    stream.write("".join(f"{cell}{delimiter}\n" for cell in isolated).encode())


_TITLE = "a table of edges"
FORMAT = Format("edgelist", _TITLE, read, write, ("edge_list", "edges", "el", "txt", "snap", "konect"))
CSV = Format("csv", _TITLE, read, partial(write_table, delimiter=","))
TSV = Format("tsv", _TITLE, read, partial(write_table, delimiter="\t"))
