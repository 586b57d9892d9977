"""Adjacency lists: each line has a vertex, then its neighbours."""

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import read_labels, read_rows
from generators.files.text.document import Document
from generators.files.text.table import Table


def list_arcs(rows: Table, ids: Array) -> tuple[Array, Array]:
    """Give an arc from each row's first cell to each of its others. `ids` has a number for every cell."""
    firsts = rows.offsets[:-1]
    return np.repeat(ids[firsts], rows.widths - 1), np.delete(ids, firsts)


def read(document: Document, plan: Plan) -> Instance:
    rows = read_rows(document, plan)
    labels, ids = read_labels(rows, plan)
    return document.build_graph(labels, *list_arcs(rows, ids))


FORMAT = Format("adjlist", "adjacency lists", read, synonyms=("adjacency_list",))
