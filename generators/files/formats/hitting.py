"""A hitting-set matrix: a row of 0s and 1s for each hyperedge, and a column for each vertex."""

import numpy as np

from algorithms.instances.graphs import Instance, Labels
from generators.files.formats.dense import split_matrix
from generators.files.formats.plan import Format, Plan
from generators.files.text.document import Document
from generators.files.text.labels import number_names


def read(document: Document, plan: Plan) -> Instance:
    matrix = split_matrix(document, plan)
    edges, columns = matrix.find_entries()
    document.notes.append("read as a matrix with a row for each hyperedge and a column for each vertex")
    labels: Labels
    if len(set(matrix.column_names)) == matrix.width:
        labels, ids = number_names(matrix.column_names)
    else:
        labels, ids = range(1, matrix.width + 1), np.arange(matrix.width)
    return document.build_from_incidences(labels, len(matrix.body), edges, ids[columns])


FORMAT = Format("hitting", "a hitting-set matrix", read, synonyms=("mhs_matrix", "hitting_set"))
