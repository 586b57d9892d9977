"""An edge index, as PyTorch Geometric holds one: a row of all the sources, and a row of all the targets."""

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import read_labels, read_rows
from generators.files.text.document import Document


def read(document: Document, plan: Plan) -> Instance:
    rows = read_rows(document, plan)
    if len(rows) != 2:
        raise document.error(
            f"an edge index has two rows, of sources and of targets, and this has {len(rows)}"
        )
    m = int(rows.widths[0])
    rows.reject_rows(rows.widths != m, f"a target for each of the {m} sources")
    labels, ids = read_labels(rows, plan)
    return document.build_graph(labels, ids[:m], ids[m:])


FORMAT = Format("edge_index", "an edge index, with a column for each edge", read)
