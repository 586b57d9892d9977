"""One hyperedge a line, as in Benson's collection and FIMI's transactions."""

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import read_labels, read_rows
from generators.files.text.document import Document


def read(document: Document, plan: Plan) -> Instance:
    rows = read_rows(document, plan)
    labels, pins = read_labels(rows, plan)
    return document.build_hypergraph(labels, rows.offsets, pins)


FORMAT = Format("hyperedges", "one hyperedge a line", read, synonyms=("hyperedge_list",))
