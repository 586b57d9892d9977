"""The counts `n m`, then m edges, perhaps with weights. Vertices without edges count too.

The counts may also be `n n m`, or have a line each, or be n alone. Each edge may be listed from both ends.
The vertices count from 0 if that id occurs, and otherwise from 1.
"""

import re
from typing import NamedTuple

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import read_rows
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.table import Table

MAX_COUNTS = 6
# An edge may be followed by a weight and a time.
EDGE_WIDTHS = (2, 3, 4)
_COUNT = re.compile(r"[0-9]{1,18}")


class Counts(NamedTuple):
    """The numbers at the top of a list, the line on which they start, and the rows below them."""

    numbers: list[int]
    line: int
    rest: Table

    def as_sizes(self) -> tuple[int, int | None] | None:
        """Give n and m, if the numbers have one of this format's forms and the rows may be edges."""
        if self.rest.width not in EDGE_WIDTHS:
            return None
        n, *others = self.numbers
        if not others:
            return n, None
        if len(others) == 1 or others[:-1] == [n]:
            return n, others[-1]
        return None


def split_counts(rows: Table) -> Counts | None:
    """Split off the first line, or the first two if each has one cell, if they hold a few counts."""
    has_a_line_each = len(rows) > 2 and rows.widths[0] == rows.widths[1] == 1 and rows.widths[2] > 1
    count_rows = 2 if has_a_line_each else 1
    if len(rows) <= count_rows or rows.widths[0] > MAX_COUNTS:
        return None
    cells = rows[:count_rows].all_texts()
    if not all(_COUNT.fullmatch(cell) for cell in cells):
        return None
    return Counts([int(cell) for cell in cells], int(rows.numbers[0]), rows[count_rows:])


def read(document: Document, plan: Plan) -> Instance:
    counts = split_counts(read_rows(document, plan))
    sizes = counts.as_sizes() if counts else None
    if counts is None or sizes is None:
        raise document.error(
            "expected the counts `vertices edges`, then lines of two vertices and any weight"
        )
    n, m = sizes
    check_declared(n, len(counts.rest))
    ends = counts.rest.columns(0, 1)
    first = 0 if 0 in ends.cells else 1
    ids = ends.to_ids(first, first + n - 1)

    if m is None:
        note = f"line {counts.line} is read as the count of {n} vertices, from {first}"
    else:
        note = f"line {counts.line} is read as the counts of {n} vertices, from {first}, and {m} edges"
        if m != len(ends):
            note += f"; the file lists {len(ends)}"
        elif len(counts.numbers) == counts.rest.width and ends.numbers[0] == counts.line + 1:
            note += "; if it is an edge, name format=edgelist"
    document.notes.append(note)
    return document.build_graph(range(first, first + n), ids[0::2], ids[1::2])


FORMAT = Format("counted", "edges below their counts", read, synonyms=("nm", "nm_edgelist", "nm_two_lines"))
