"""Matrix Market: a banner, a line of sizes, and then the entries.

A sparse matrix (`coordinate`) has the sizes `rows columns entries`, and then `row column [value]`, counted
from 1. A dense one (`array`) has the sizes `rows columns`, and then all its values, column after column.

SciPy's reader is not used, because it refuses a banner with one `%`, and allocates what the header declares.
"""

import re
from typing import BinaryIO

import numpy as np

from algorithms.instances.graphs import Graph, Instance
from generators.files.formats.entries import VALUES_IGNORED, Entries
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_declared
from generators.files.text.document import Document, Line
from generators.files.text.output import list_edge_rows, write_pairs
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, scan_table

SPARSE_SIZES = r"\d{1,30}(\s+\d{1,30}){2}"
DENSE_SIZES = r"\d{1,30}\s+\d{1,30}"
# We put this comment below the banner when we write a hypergraph.
INCIDENCE_COMMENT = b"% incidence matrix: a row for each vertex, a column for each hyperedge\n"
_BANNER = re.compile(rb"(?im)^[ \t]*%+ ?MatrixMarket\b(.*)")
_BANNER_WITHIN_BYTES = 1 << 12
_SYMMETRIES = {"symmetric", "skew-symmetric", "hermitian"}


def find_banner(document: Document) -> list[str] | None:
    """Give the words of the banner in lower case, if there is one."""
    banner = _BANNER.search(document.data, 0, _BANNER_WITHIN_BYTES)
    return banner[1].decode(errors="replace").lower().split() if banner else None


def _check_square(document: Document, header: Line, rows: int, columns: int) -> None:
    if rows != columns:
        cause = f"the size line says {rows} × {columns}, but a symmetric matrix is square"
        raise document.error(cause, header.number)


def _read_sparse(document: Document, mirrored: bool) -> Entries:
    header = document.expect_header(SPARSE_SIZES, NUMBER_COMMENTS, "`rows columns entries`")
    rows, columns, count = map(int, header.text.split())
    check_declared(max(rows, columns), count)
    if mirrored:
        _check_square(document, header, rows, columns)
    table = scan_table(document, header.stop, NUMBERS).drop_blank_rows().expect_rows(count, "entries")
    # An entry has no value, a real one, or the two parts of a complex one.
    width = int(table.widths[0].clip(2, 4)) if count else 2
    table.reject_rows(table.widths != width, f"{width} numbers")
    entry_rows = table.column(0).to_ids(1, rows, "row")
    entry_columns = table.column(1).to_ids(1, columns, "column")
    if width > 2:
        table.check_numbers()
        document.notes.append(VALUES_IGNORED)
    return Entries(range(1, rows + 1), columns, entry_rows, entry_columns, mirrored)


def _read_dense(document: Document, banner: list[str], mirrored: bool) -> Entries:
    """Read the matrix as a dense text matrix is read: its rows count from 0, and a zero is no entry."""
    header = document.expect_header(DENSE_SIZES, NUMBER_COMMENTS, "`rows columns`")
    rows, columns = map(int, header.text.split())
    check_declared(max(rows, columns), 0)
    count = rows * columns
    # A symmetric matrix has only its lower triangle. A skew-symmetric one also lacks the diagonal.
    left_out = 1 if "skew-symmetric" in banner else 0
    if mirrored:
        _check_square(document, header, rows, columns)
        count = rows * (rows + 1) // 2 - left_out * rows
    table = scan_table(document, header.stop, NUMBERS).drop_blank_rows().expect_rows(count, "entries")
    parts = 2 if "complex" in banner else 1
    table.reject_rows(table.widths != parts, "two numbers" if parts == 2 else "one number")
    positions = np.flatnonzero(table.to_entries().reshape(-1, parts).any(axis=1))
    if mirrored:
        # The lower triangle by columns is the upper triangle by rows, transposed.
        all_columns, all_rows = np.triu_indices(rows, left_out)
        return Entries(range(rows), columns, all_rows[positions], all_columns[positions], mirrored)
    entry_columns, entry_rows = np.divmod(positions, max(rows, 1))
    return Entries(range(rows), columns, entry_rows, entry_columns)


def read_entries(document: Document) -> Entries:
    """Read the entries. A file without a banner is a sparse matrix with no symmetry."""
    banner = find_banner(document)
    if banner is None:
        return _read_sparse(document, mirrored=False)
    mirrored = not _SYMMETRIES.isdisjoint(banner)
    if "coordinate" in banner and "vector" not in banner:
        return _read_sparse(document, mirrored)
    if "array" in banner and "vector" not in banner:
        return _read_dense(document, banner, mirrored)
    found = quote(" ".join(banner))
    raise document.error(
        f"only a `matrix coordinate` or `matrix array` is a graph, and the banner says {found}", 1
    )


def read(document: Document, plan: Plan) -> Instance:
    """Read an adjacency matrix, or an incidence matrix that `write` marked as one."""
    entries = read_entries(document)
    if INCIDENCE_COMMENT in document.data[:_BANNER_WITHIN_BYTES]:
        return entries.build_hypergraph(document)
    return entries.build_graph(document)


def write(instance: Instance, stream: BinaryIO) -> None:
    """Write a graph's adjacency matrix, or a hypergraph's incidence matrix."""
    if not isinstance(instance, Graph):
        write_incidence(instance, stream)
        return
    stream.write(b"%%MatrixMarket matrix coordinate pattern symmetric\n")
    stream.write(f"{instance.n} {instance.n} {instance.m}\n".encode())
    # The format wants the lower triangle, so the larger end comes first.
    write_pairs(stream, instance.edge_array()[:, ::-1] + 1)


def write_incidence(instance: Instance, stream: BinaryIO) -> None:
    """Write a matrix with a row for each vertex and a column for each edge."""
    offsets, pins = list_edge_rows(instance)
    edges = np.repeat(np.arange(instance.m), np.diff(offsets))
    stream.write(b"%%MatrixMarket matrix coordinate pattern general\n" + INCIDENCE_COMMENT)
    stream.write(f"{instance.n} {instance.m} {len(pins)}\n".encode())
    write_pairs(stream, np.column_stack((pins, edges)) + 1)


FORMAT = Format("mtx", "Matrix Market", read, write, ("matrix_market",))
