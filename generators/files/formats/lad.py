"""LAD: the line `n`, then a line for each vertex with its degree and its neighbours, counted from 0.

In the variant LABELLED, each of those lines starts with a label of the vertex, which we ignore.
"""

import numpy as np

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, scan_table

HEADER = r"\d{1,30}"
LABELLED = "labelled"


def read(document: Document, plan: Plan) -> Instance:
    header = document.expect_header(HEADER, NUMBER_COMMENTS, "`vertices` of LAD")
    n = int(header.text)
    check_declared(n, 0)
    lines = scan_table(document, header.stop, NUMBERS).drop_blank_rows().expect_rows(n, "vertex lines")
    if plan.variant == LABELLED:
        lines.require_width(2, "a label and a degree")
        lines = lines.drop_columns(1)
    degrees = lines.widths - 1
    lines.reject_rows(lines.column(0).cells != degrees, "a degree, then that many neighbours")
    neighbors = lines.drop_columns(1).to_ids(0, n - 1)
    return document.build_graph(range(n), np.repeat(np.arange(n), degrees), neighbors)


FORMAT = Format("lad", "LAD", read)
