"""Any matrix, read with a row for each vertex and a column for each hyperedge.

The variant is the name of the format that holds the matrix: `npz`, `mtx` or `matrix`.
"""

from algorithms.instances.graphs import Instance
from generators.files.formats import dense, matrix_market, npz
from generators.files.formats.plan import Format, Plan
from generators.files.text.document import Document


def read(document: Document, plan: Plan) -> Instance:
    if plan.variant == npz.FORMAT.name:
        entries = npz.read_entries(document)
    elif plan.variant == matrix_market.FORMAT.name:
        entries = matrix_market.read_entries(document)
    else:
        entries = dense.read_entries(document, plan)
    return entries.build_hypergraph(document)


FORMAT = Format("incidence", "an incidence matrix", read, matrix_market.write_incidence)
