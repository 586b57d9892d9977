"""OR-Library's set cover: `rows columns`, the columns' costs, then each row's size and its columns.

Line breaks mean nothing. The columns are the vertices, counted from 1, and the rows are the hyperedges. In
the variant BY_COLUMNS, which the `rail` files have, each column has a line with its cost, its size and its
rows.
"""

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, Table, scan_table

HEADER = r"\d{1,30}(\s[\d\s.]*)?"
BY_COLUMNS = "by columns"


def find_row_starts(cells: Array, m: int, n: int) -> list[int]:
    """Walk from each row's size to the next one, and give the positions, up to the end of the last row.

    The result has m + 1 positions. It has fewer if the walk meets the end of the file, or a cell that is no
    size.
    """
    starts = [2 + n]
    while len(starts) <= m and starts[-1] < len(cells) and cells[starts[-1]] >= 0:
        starts.append(starts[-1] + 1 + int(cells[starts[-1]]))
    return starts


def _read_by_columns(document: Document, lines: Table, m: int, n: int) -> Instance:
    lines = lines.expect_rows(n, "columns")
    lines.require_width(2, "a column's cost and size")
    rows = lines.drop_columns(2)
    lines.reject_rows(lines.column(1).cells != rows.widths, "a cost, a size, and then that many rows")
    vertices = np.repeat(np.arange(n), rows.widths)
    return document.build_from_incidences(range(1, n + 1), m, rows.to_ids(1, m, "row"), vertices)


def _read_by_rows(document: Document, table: Table, m: int, n: int) -> Instance:
    starts = find_row_starts(table.cells, m, n)
    rows_begun, end = len(starts) - 1, starts[-1]
    if end > len(table.cells):
        raise table.truncation_error(max(rows_begun - 1, 0), m, "rows")
    if rows_begun < m and end == len(table.cells):
        raise table.truncation_error(rows_begun, m, "rows")
    if rows_begun < m:
        raise document.error("expected the number of a row's columns", table.line_of(end))
    if end < len(table.cells):
        raise document.error(f"the header declares {m} rows of {n} columns, and the numbers do not end there")

    is_pin = np.arange(len(table.cells)) >= starts[0]
    is_pin[starts[:-1]] = False
    # The other cells are replaced by a valid id, so that an error can still name the line of a bad one.
    pins = Table(document, np.where(is_pin, table.cells, 1), table.offsets, table.numbers)
    offsets = np.append(0, np.cumsum(np.diff(starts) - 1))
    return document.build_hypergraph(range(1, n + 1), offsets, pins.to_ids(1, n, "column")[is_pin])


def read(document: Document, plan: Plan) -> Instance:
    header = document.expect_header(HEADER, NUMBER_COMMENTS, "`rows columns` of OR-Library")
    table = scan_table(document, header.start, NUMBERS).drop_blank_rows()
    if len(table.cells) < 2:
        raise table.truncation_error(len(table.cells), 2, "counts")
    counts = table.slice_cells(0, 2)
    counts.to_ids(1, 2**62, "count")
    m, n = counts.cells.tolist()
    check_declared(n, m)
    table.check_numbers()
    if plan.variant == BY_COLUMNS:
        return _read_by_columns(document, table[1:], m, n)
    return _read_by_rows(document, table, m, n)


FORMAT = Format("orlib", "OR-Library set cover", read, synonyms=("orlib_scp", "scp", "set_cover"))
