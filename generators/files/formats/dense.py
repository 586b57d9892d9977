"""A dense matrix as text, whole or as one triangle, with or without names. Each entry but 0 is an edge.

In the variant WITHOUT_DIAGONAL, a triangle's rows leave out the entries on the diagonal.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.instances.graphs import Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.formats.entries import Entries
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import scan_rows
from generators.files.io.errors import Refusal, name_formats
from generators.files.text.document import Document
from generators.files.text.labels import number_names
from generators.files.text.table import Table

WITHOUT_DIAGONAL = "without diagonal"
# The shapes of a matrix. Each is the number of entries that a row has more than the row above it.
LOWER, WHOLE, UPPER = 1, 0, -1


@dataclass
class Matrix:
    """The rows of entries, and the names along their sides if there are any.

    Attributes:
        is_delimited: Whether a character stands between the cells. Then a row may end in empty cells.
    """

    body: Table
    row_names: list[str]
    column_names: list[str]
    is_delimited: bool

    @cached_property
    def shape(self) -> int:
        """LOWER or UPPER if the rows are those of a triangle alone, and otherwise WHOLE."""
        widths = self.body.widths
        steps = np.diff(widths)
        if len(steps) > 1 and abs(steps[0]) == 1 and (steps == steps[0]).all() and widths.min() <= 1:
            return int(steps[0])
        return WHOLE

    @cached_property
    def width(self) -> int:
        """The number of columns."""
        return max(self.body.max_width, len(self.column_names))

    @cached_property
    def values(self) -> Array:
        """All the entries, row after row."""
        return self.body.to_entries()

    def find_entries(self) -> tuple[Array, Array]:
        """Give the row of each entry that is not zero, and its place in that row."""
        if self.shape == WHOLE and not self.is_delimited:
            self.body.reject_rows(self.body.widths != self.width, f"{self.width} entries")
        positions = np.flatnonzero(self.values)
        rows = np.searchsorted(self.body.offsets, positions, side="right") - 1
        return rows, positions - self.body.offsets[rows]

    def place_entries(self, has_diagonal: bool) -> tuple[Array, Array, int]:
        """Give the row and the column of each entry that is not zero, and the size of the square matrix."""
        rows, places = self.find_entries()
        if self.shape == WHOLE:
            if len(self.body) != self.width:
                raise Refusal(
                    self.body.document.path,
                    f"a {len(self.body)} × {self.width} matrix is not square, so it is no adjacency matrix",
                    remedies=name_formats("incidence", "hitting"),
                    condition="its rows are vertices (incidence) or hyperedges (hitting)",
                )
            return rows, places, self.width
        left_out = 0 if has_diagonal else 1
        size = self.width + left_out
        if self.shape == UPPER:
            return rows, rows + left_out + places, size
        first_row = size - len(self.body)
        return first_row + rows, places, size


def split_matrix(document: Document, plan: Plan) -> Matrix:
    """Separate the entries from the names, as the plan says."""

    def split() -> Matrix:
        rows = scan_rows(document, plan)
        is_delimited = plan.separator is not None
        if plan.row_names:
            return Matrix(rows.drop_columns(1), rows.column(0).all_texts(), list(plan.names), is_delimited)
        return Matrix(rows, [], list(plan.names), is_delimited)

    return document.remember(("matrix", plan.skip, plan.header, plan.names, plan.row_names), split)


def _number_rows(document: Document, names: list[str], size: int) -> tuple[Labels, Array]:
    """Give the labels and each row's id. Rows without names count from 0."""
    if len(names) != size:
        return range(size), np.arange(size)
    if len(set(names) - {""}) < size:
        raise document.error("each row of the matrix needs a name of its own")
    return number_names(names)


def read_entries(document: Document, plan: Plan) -> Entries:
    """Read the entries of a matrix that need not be square."""
    matrix = split_matrix(document, plan)
    rows, columns = matrix.find_entries()
    labels, ids = _number_rows(document, matrix.row_names, len(matrix.body))
    return Entries(labels, matrix.width, ids[rows], columns)


def read(document: Document, plan: Plan) -> Instance:
    matrix = split_matrix(document, plan)
    rows, columns, size = matrix.place_entries(plan.variant != WITHOUT_DIAGONAL)
    names = matrix.row_names if len(matrix.row_names) == size else matrix.column_names
    labels, row_ids = _number_rows(document, names, size)
    # Columns that have the rows' names may come in another order. Any others are matched by position.
    column_ids = row_ids
    if len(names) == size and set(matrix.column_names) == set(names):
        _, column_ids = number_names(matrix.column_names)
    return document.build_graph(labels, row_ids[rows], column_ids[columns])


FORMAT = Format("matrix", "an adjacency matrix", read, synonyms=("dense", "dense_text", "dense_csv"))
