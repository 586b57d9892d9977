"""A table with a row for each vertex of each hyperedge, as text or in Parquet.

The first of the plan's two columns holds the vertex, and the second holds the hyperedge. Each column has ids
of its own, so vertex 1 and hyperedge 1 have nothing to do with each other.
"""

from algorithms.instances.graphs import Instance
from generators.files.formats import parquet
from generators.files.formats.conditions import select_by_condition
from generators.files.formats.plan import Format, Plan
from generators.files.formats.rows import read_labels, read_rows
from generators.files.text.document import Document

IN_PARQUET = "parquet"


def read(document: Document, plan: Plan) -> Instance:
    if plan.variant == IN_PARQUET:
        vertex_column, edge_column = parquet.read_end_columns(document, plan)
        labels, vertices = parquet.number_values(document, [vertex_column])
        edge_labels, edges = parquet.number_values(document, [edge_column])
        selected = parquet.select_by_condition(document, plan)
    else:
        rows = read_rows(document, plan)
        vertex_index, edge_index = plan.column_indices
        rows.require_width(max(vertex_index, edge_index) + 1, "a vertex and a hyperedge")
        labels, vertices = read_labels(rows.column(vertex_index), plan)
        edge_labels, edges = read_labels(rows.column(edge_index), plan)
        selected = select_by_condition(document, plan, rows)
    if selected is not None:
        vertices, edges = vertices[selected], edges[selected]
    return document.build_from_incidences(labels, len(edge_labels), edges, vertices)


FORMAT = Format("memberships", "a table of memberships", read, synonyms=("incidence_table",))
