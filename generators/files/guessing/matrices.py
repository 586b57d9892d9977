"""Recognises a dense matrix, and tells its entries from the titles, sizes and names around them."""

from dataclasses import replace

import numpy as np

from algorithms.primitives.jit import Array
from generators.files.formats import matrix_market
from generators.files.formats.dense import LOWER, UPPER, WHOLE, WITHOUT_DIAGONAL, Matrix, split_matrix
from generators.files.formats.plan import Plan
from generators.files.formats.rows import scan_rows
from generators.files.guessing.headings import names_both_ends
from generators.files.guessing.sample import MAX_TITLE_LINES, SAMPLE_LINES, Sample, share
from generators.files.guessing.sheets import SAMPLE_CELLS, plan_layout, scan_top
from generators.files.io.errors import FileError, name_formats, quote
from generators.files.text.cells import Row, is_number, to_number
from generators.files.text.table import NUMBER_COMMENTS, Table

# Two rows of two numbers are two edges.
MIN_SIZE = 3
# Up to this width, the rows may be edges with weights and times.
MAX_EDGE_CELLS = 4


def _holds_entries(row: Row) -> bool:
    """Tell whether the row is numbers, perhaps after a name."""
    cells = row[1:] if len(row) > 1 else row
    return all(is_number(cell) or not cell for cell in cells)


def _find_first_entries(rows: list[Row]) -> int | None:
    """Find the first row of entries. Below a header with an empty corner, its name alone shows it."""
    for index, row in enumerate(rows):
        if _holds_entries(row) or (index > 0 and rows[index - 1][:2] == ["", row[0]]):
            return index
    return None


def _sample_entries(sample: Sample) -> list[Row]:
    """Give the first rows of entries. There are none if other rows are among them."""
    rows = scan_top(sample).rows
    first = _find_first_entries(rows)
    if first is None or first > MAX_TITLE_LINES + 1 or max(map(len, rows)) < MIN_SIZE:
        return []
    if any(map(names_both_ends, rows[:first])):
        return []
    names = rows[first - 1] if first else []
    # A row of empty cells has nothing left but its name.
    are_entries = all(_holds_entries(row) or (len(row) == 1 and row[0] in names) for row in rows[first:])
    return rows[first:] if are_entries else []


def _is_zeros_and_ones(sample: Sample) -> bool:
    """Tell whether the entries are 0s and 1s, except for the first row and column, which may be names."""
    rows = _sample_entries(sample)[1:]
    # In a row of three numbers, the first may be an end of a weighted edge, and must be looked at.
    may_have_names = all(len(row) > MIN_SIZE or not is_number(row[0]) for row in rows)
    first_column = 1 if may_have_names else 0
    return bool(rows) and {to_number(cell or "0") for row in rows for cell in row[first_column:]} <= {0, 1}


def _count_up(names: list[str]) -> bool:
    """Tell whether the names are 0, 1, 2 and so on, or the same from 1."""
    return len(names) > 1 and any(names == [str(base + i) for i in range(len(names))] for base in (0, 1))


def _names_columns(row: Row, below: Table) -> bool:
    """Tell whether a row of numbers numbers the columns, or repeats the names of the rows."""
    row_names = sorted(set(below.column(0).all_texts()))
    has_corner = not is_number(row[0])
    if has_corner:
        return _count_up(row[1:]) or sorted(row[1:]) == row_names
    repeats_row_names = below.width == len(row) + 1 and sorted(row) == row_names
    return len(row) == len(below) > 2 and (repeats_row_names or _count_up(row))


def _gives_size(row: Row, below: Table) -> bool:
    """Tell whether a short row of numbers is the size of the matrix below it."""
    starts_a_triangle = below.widths[0] == len(row) + 1 and not below.width
    counts_rows = row[0] == str(len(below)) or row == [str(below.width), str(len(below))]
    return len(row) <= 2 < below.max_width and counts_rows and not starts_a_triangle


def _count_rows_above(table: Table, first_rows: list[Row]) -> int:
    """Count the rows that are titles, the matrix's size or the columns' names."""
    count = _find_first_entries(first_rows) or 0
    below = table[count + 1 :]
    if len(below) < 2:
        return count
    row = table.row(count)
    return count + 1 if _gives_size(row, below) or _names_columns(row, below) else count


def _find_row_names(body: Table, header: Row) -> list[str]:
    """Give the first cells, if they are no entries."""
    firsts = body.column(0).all_texts()
    are_words = any(name and not is_number(name) for name in firsts)
    are_below_a_corner = len(header) > 2 and (header[0] == "" or sorted(header[1:]) == sorted(firsts))
    are_one_too_many = body.width == len(body) + 1 and (_count_up(firsts) or sorted(header) == sorted(firsts))
    return firsts if are_words or are_below_a_corner or are_one_too_many else []


def _plan_layout(sample: Sample) -> Plan:
    """Plan the titles and names of a matrix of any shape."""
    top, overrides = scan_top(sample), sample.overrides
    table = scan_rows(sample.document, plan_layout(sample, top, 0, has_header=False))
    above = _count_rows_above(table, top.rows)
    if overrides.skip is not None:
        above = min(above, 1)
    if overrides.header and top.rows:
        above = max(above, 1)
    header = table.row(above - 1) if above else []
    row_names = _find_row_names(table[above:], header)

    sizes = len(table) - above, table[above:].max_width - (1 if row_names else 0)
    has_corner = bool(row_names) and len(header) - 1 in sizes and header[0] not in row_names
    names = header[1:] if has_corner else header
    has_header = len(set(names)) == len(names) > 1 and len(names) in sizes
    if overrides.header is not None:
        if has_header and not overrides.header:
            above -= 1
        has_header = overrides.header and above > 0
    titles = above - 1 if has_header else above
    if overrides.skip is not None:
        titles = 0
    plan = plan_layout(sample, top, titles, has_header)
    return replace(plan, names=tuple(names) if has_header else (), row_names=bool(row_names))


def _get_diagonal(matrix: Matrix) -> Array:
    body = matrix.body
    places = {LOWER: body.widths - 1, UPPER: 0, WHOLE: np.arange(len(body))}[matrix.shape]
    is_present = (places < body.widths) & (body.widths > 0)
    positions: Array = (body.offsets[:-1] + places)[is_present]
    return matrix.values[positions]


def _is_square_matrix(matrix: Matrix) -> bool:
    """Tell whether the shape is that of a square matrix or a triangle, and the entries are no ids."""
    body, size = matrix.body, len(matrix.body)
    if matrix.row_names and set(matrix.row_names) == set(matrix.column_names):
        return size >= MIN_SIZE or not matrix.row_names[0].isdecimal() or not _get_diagonal(matrix).any()
    if size < MIN_SIZE or (matrix.shape == WHOLE and body.max_width != size):
        return False
    values = matrix.values
    if np.isin(values, (0, 1)).all():
        return True
    if matrix.shape == WHOLE and not body.width:
        return False

    rows = [values[body.offsets[row] : body.offsets[row + 1]] for row in range(min(size, SAMPLE_CELLS))]
    rows_repeat_values = share(lambda row: len(np.unique(row)) < len(row), rows) > 0.5
    are_no_ids = rows_repeat_values or bool((values % 1).any())
    has_zero_diagonal = not _get_diagonal(matrix).any()
    if matrix.shape != WHOLE:
        return are_no_ids or (has_zero_diagonal and any((np.diff(row) < 0).any() for row in rows))
    square = values.reshape(size, size)
    is_symmetric = bool((square == square.T).all())
    is_undirected = is_symmetric or not np.tril(square).any() or not np.triu(square).any()
    zeros = float(np.mean(values == 0))
    if size <= MAX_EDGE_CELLS:
        return has_zero_diagonal and (is_undirected or size > MIN_SIZE or zeros > 0.5)
    return has_zero_diagonal or (is_undirected and are_no_ids) or zeros > 0.25


def is_matrix(sample: Sample) -> bool:
    """Tell whether the file is a dense matrix."""
    top_rows = scan_top(sample).rows[: MIN_SIZE + 1]
    row_names = [row[0] for row in top_rows[1:] if not is_number(row[0])]
    if len(top_rows) > MIN_SIZE and top_rows[0][: len(top_rows)] == ["", *row_names]:
        return True  # The names show it, even if an entry is damaged.
    rows = _sample_entries(sample)
    if not rows:
        return False
    if len(rows) > MIN_SIZE and _is_zeros_and_ones(sample):
        return True
    is_long_and_narrow = (
        len(rows) >= SAMPLE_LINES - MAX_TITLE_LINES - 1 and max(map(len, rows)) < SAMPLE_CELLS
    )
    if is_long_and_narrow:
        return False
    try:
        return _is_square_matrix(split_matrix(sample.document, _plan_layout(sample)))
    except FileError:
        return False  # A cell further down is no number.


def _lacks_diagonal(sample: Sample, matrix: Matrix) -> bool:
    """Tell whether a triangle leaves out its diagonal. The names show it, or else that diagonal is not 0."""
    names = max(len(matrix.row_names), len(matrix.column_names))
    if names:
        return names > matrix.width
    diagonal = _get_diagonal(matrix)
    if not diagonal.any():
        return False
    cause = "the triangle's diagonal is not 0, so it is taken to be left out"
    if diagonal.min() == diagonal.max():  # A matrix of correlations has a diagonal of ones.
        sample.doubt(cause, name_formats("matrix"), condition="that is right")
    else:
        sample.notes.append(cause)
    return True


def _check_complete(sample: Sample, matrix: Matrix) -> None:
    """Check a matrix in which no entry is 0.

    Another value may stand for a missing edge there, as -1 and 9999 often do.
    """
    distinct, counts = np.unique(matrix.values[matrix.values != 0], return_counts=True)
    if len(distinct) > 1:
        suspect = 0 if distinct[0] == -1 else -1
        stands_out = distinct[0] == -1 or distinct[-1] > 5 * distinct[-2]
        if stands_out and counts[suspect] > 2:
            cause = f"no entry is 0, and {distinct[suspect]:g} may stand for a missing edge"
            sample.doubt(cause, name_formats("matrix"), condition="the graph is complete")
    sample.notes.append("no entry off the diagonal is 0, so the graph is complete")


def _check_names(sample: Sample, matrix: Matrix, has_loops: bool) -> None:
    """Doubt a square matrix whose rows and columns do not have the same names."""
    row_names, column_names = matrix.row_names, matrix.column_names
    if len(row_names) != len(column_names) or set(row_names) == set(column_names):
        return
    known = set(column_names)
    stranger = next((name for name in row_names if name not in known), row_names[0])
    cause = f"the matrix's rows and columns have other names, such as the row {quote(stranger)}"
    are_misplaced = any(
        name in known and name != other for name, other in zip(row_names, column_names, strict=True)
    )
    if has_loops:
        sample.doubt(f"{cause}, as in an incidence matrix", name_formats("matrix", "incidence"))
    elif are_misplaced:
        sample.doubt(f"{cause}, and are in another order", otherwise="Correct the names")
    else:
        sample.notes.append(f"{cause}; each column is matched with the row in the same place")


def plan_matrix(sample: Sample) -> Plan:
    """Plan a dense adjacency matrix."""
    plan = replace(_plan_layout(sample), format="matrix")
    matrix = split_matrix(sample.document, plan)
    has_diagonal = matrix.shape == WHOLE or not _lacks_diagonal(sample, matrix)
    rows, columns, size = matrix.place_entries(has_diagonal)
    places_off_diagonal = size * (size - 1) if matrix.shape == WHOLE else size * (size - 1) // 2
    if np.count_nonzero(rows != columns) == places_off_diagonal > 1:
        _check_complete(sample, matrix)
    _check_names(sample, matrix, has_loops=bool((rows == columns).any()))
    return plan if has_diagonal else replace(plan, variant=WITHOUT_DIAGONAL)


def plan_hitting(sample: Sample) -> Plan:
    """Plan a hitting-set matrix."""
    if any(line.text.startswith(";;;") or line.text.endswith("-") for line in sample.head):
        sample.repair("remove diagnosis marks")
    return replace(_plan_layout(sample), format="hitting")


def plan_incidence(sample: Sample) -> Plan:
    """Plan an incidence matrix that is text: Matrix Market, with or without its banner, or a dense one."""
    sizes, _ = sample.find_header(matrix_market.SPARSE_SIZES, NUMBER_COMMENTS)
    has_banner = matrix_market.find_banner(sample.document) is not None
    if has_banner or (sizes is not None and not _is_zeros_and_ones(sample)):
        return sample.plan_titles("incidence", matrix_market.SPARSE_SIZES, NUMBER_COMMENTS, "mtx")
    return replace(_plan_layout(sample), format="incidence", variant="matrix")
