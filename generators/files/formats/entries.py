"""The places of a matrix's entries, which is what every matrix format comes down to."""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.io.errors import Refusal, name_formats
from generators.files.text.document import Document

VALUES_IGNORED = "the values are ignored: every stored entry counts, even a zero"


class Entries(NamedTuple):
    """A matrix without its values.

    Attributes:
        labels: The label of each row.
        width: The number of columns.
        rows: The row of each entry.
        columns: The column of each entry.
        mirrored: Whether the entries are one triangle of a symmetric matrix.
    """

    labels: Labels
    width: int
    rows: Array
    columns: Array
    mirrored: bool = False

    def build_graph(self, document: Document) -> Instance:
        """Build the graph of which this is the adjacency matrix."""
        if len(self.labels) != self.width:
            raise Refusal(
                document.path,
                f"a {len(self.labels)} × {self.width} matrix is not square, so it is no adjacency matrix",
                remedies=name_formats("incidence"),
                condition="its rows are vertices and its columns are hyperedges",
            )
        return document.build_graph(self.labels, self.rows, self.columns)

    def build_hypergraph(self, document: Document) -> Instance:
        """Build the hypergraph that has a vertex for each row and a hyperedge for each column."""
        vertices, edges = self.rows, self.columns
        if self.mirrored:
            vertices, edges = np.append(vertices, edges), np.append(edges, vertices)
        return document.build_from_incidences(self.labels, self.width, edges, vertices)
