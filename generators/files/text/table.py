"""Rows of cells, with checks whose errors name the line."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
import pyarrow as pa
from pyarrow import compute

from algorithms.primitives.jit import Array
from generators.files.io.errors import FileError, quote
from generators.files.text.cells import NUMBER, Row, to_label, to_number, unquote
from generators.files.text.document import Document
from generators.files.text.grid import scan_grid
from generators.files.text.scanner import Dialect, ScanError, scan, text_span

# The dialect of the formats that hold nothing but numbers, and the marks that start their comments.
NUMBER_COMMENTS = ("%", "#")
NUMBERS = Dialect("".join(NUMBER_COMMENTS))

_LAST_SCAN = "the last scan"


class Words(NamedTuple):
    """The cells of a table that are no plain natural numbers.

    Attributes:
        positions: Their places among the table's cells.
        codes: For each of them, its place in the two lists that follow.
        texts: The distinct texts, as the file has them.
        labels: What each of those texts means as a label.
    """

    positions: Array
    codes: Array
    texts: list[str]
    labels: list[Any]


def _to_array(values: Array | range) -> Array:
    if isinstance(values, range):
        return np.arange(values.start, values.stop, values.step)
    return values


def _scan_between(document: Document, start: int, stop: int, dialect: Dialect) -> Table:
    data = document.data
    line = document.line_at(start)
    if start < stop and data[stop - 1] != ord("\n"):
        data += b"\n"
        stop += 1
    grid = scan_grid(data, start, stop, dialect)
    if grid is not None:
        offsets = range(0, grid.size + 1, grid.shape[1])
        return Table(document, grid.reshape(-1), offsets, range(line, line + len(grid)))
    try:
        return Table(document, *scan(np.frombuffer(data, np.uint8, stop), start, line, dialect))
    except ScanError as error:
        raise document.error("a quote is never closed, or a cell is over 1 MiB", error.args[0]) from None


def scan_table(document: Document, start: int, dialect: Dialect, stop: int | None = None) -> Table:
    """Split the document into rows, from position `start` to `stop` or to its end. Blank rows count too."""
    if stop is not None:
        return _scan_between(document, start, stop, dialect)
    # A table takes several times the memory of its text, so only the last one is remembered.
    arguments, table = document.memory.pop(_LAST_SCAN, (None, None))
    if arguments != (start, dialect):
        del table
        table = _scan_between(document, start, len(document.data), dialect)
    document.memory[_LAST_SCAN] = (start, dialect), table
    return cast(Table, table)


class Table:
    """Rows of cells. The module `scanner` explains how a cell is coded as an integer.

    Row i is `cells[offsets[i]:offsets[i + 1]]`, and comes from the line `numbers[i]`. Where all rows are
    alike, the offsets and the numbers are given as ranges, which need no memory.
    """

    def __init__(self, document: Document, cells: Array, offsets: Array | range, numbers: Array | range):
        self.document = document
        self.cells = cells
        self.numbers = numbers
        self._offsets = offsets
        self._pairs: dict[tuple[int, int], Table] = {}

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, rows: slice) -> Table:
        start, stop, _ = rows.indices(len(self))
        offsets = self._offsets[start : stop + 1]
        cells = self.cells[offsets[0] : offsets[-1]]
        if isinstance(offsets, range):
            offsets = self._offsets[: len(offsets)]
        elif start:
            offsets = offsets - offsets[0]
        return Table(self.document, cells, offsets, self.numbers[rows])

    @cached_property
    def offsets(self) -> Array:
        """Where each row starts among the cells, and where the last one stops."""
        return _to_array(self._offsets)

    @cached_property
    def widths(self) -> Array:
        """The number of cells in each row."""
        if isinstance(self._offsets, range):
            return np.broadcast_to(self._offsets.step, len(self))
        return np.diff(self._offsets)

    @cached_property
    def width(self) -> int | None:
        """The number of cells that all rows have, or None if they differ or there are no rows."""
        if len(self) == 0:
            return None
        if isinstance(self._offsets, range) or self.widths.min() == self.widths.max():
            return int(self.widths[0])
        return None

    @property
    def max_width(self) -> int:
        """The number of cells in the longest row."""
        return self.width or int(self.widths.max(initial=0))

    @cached_property
    def has_words(self) -> bool:
        """Whether any cell is other than a plain natural number."""
        return bool(self.cells.min(initial=0) < 0)

    @cached_property
    def words(self) -> Words:
        """The cells that are no plain natural numbers."""
        if not self.has_words:
            return Words(np.empty(0, np.int64), np.empty(0, np.int64), [], [])
        positions = np.flatnonzero(self.cells < 0)
        encoded = self.texts(self.cells[positions]).dictionary_encode()
        texts = encoded.dictionary.to_pylist()
        labels = [to_label(unquote(text)) for text in texts]
        return Words(positions, encoded.indices.to_numpy(), texts, labels)

    def select_rows(self, chosen: Array) -> Table:
        """Give the rows for which `chosen` is true."""
        if chosen.all():
            return self
        cells = self.cells[np.repeat(chosen, self.widths)]
        offsets = np.append(0, np.cumsum(self.widths[chosen]))
        return Table(self.document, cells, offsets, _to_array(self.numbers)[chosen])

    def drop_blank_rows(self) -> Table:
        """Give the rows that have a cell."""
        return self if self.width else self.select_rows(self.widths > 0)

    def drop_columns(self, count: int) -> Table:
        """Give each row without its first `count` cells, which it must have."""
        if count == 0 or len(self) == 0:
            return self
        kept = np.ones(len(self.cells), np.bool_)
        for column in range(count):
            kept[self.offsets[:-1] + column] = False
        offsets = self.offsets - count * np.arange(len(self.offsets))
        return Table(self.document, self.cells[kept], offsets, self.numbers)

    def slice_cells(self, start: int, stop: int) -> Table:
        """Give the cells from `start` up to `stop`, wherever the lines break."""
        first_row = np.searchsorted(self.offsets, start, side="right") - 1
        last_row = np.searchsorted(self.offsets, stop)
        offsets = self.offsets[first_row : last_row + 1].clip(start, stop) - start
        return Table(self.document, self.cells[start:stop], offsets, self.numbers[first_row:last_row])

    def column(self, index: int) -> Table:
        """Give one cell of each row, which it must have. Columns count from 0."""
        cells = self.cells[index :: self.width] if self.width else self.cells[self.offsets[:-1] + index]
        return Table(self.document, cells, range(len(self) + 1), self.numbers)

    def columns(self, first: int, second: int) -> Table:
        """Give two cells of each row, which it must have."""
        if self.width == 2 and (first, second) == (0, 1):
            return self
        if (first, second) not in self._pairs:
            cells = np.column_stack((self.column(first).cells, self.column(second).cells)).reshape(-1)
            self._pairs[first, second] = Table(
                self.document, cells, range(0, len(cells) + 1, 2), self.numbers
            )
        return self._pairs[first, second]

    def text(self, cell: Any) -> str:
        """Give one cell as the file has it."""
        if cell >= 0:
            return str(cell)
        start, stop = text_span(cell)
        return self.document.data[start:stop].decode()

    def row(self, index: int, limit: int | None = None) -> Row:
        """Give the texts of a row's cells, or of the first `limit` of them, without their quotes."""
        cells = self.cells[self._offsets[index] : self._offsets[index + 1]]
        return [unquote(self.text(cell)) for cell in cells[:limit].tolist()]

    def all_texts(self) -> list[str]:
        """Give the texts of all cells, without their quotes."""
        return [unquote(self.text(cell)) for cell in self.cells.tolist()]

    def texts(self, codes: Array) -> Any:
        """Give the texts of coded cells as an Arrow array."""
        # Arrow can view the document as strings without a copy, if their bounds are in order. So each cell
        # becomes one string, each gap between two cells becomes another, and we take every second string.
        order = np.argsort(-codes, kind="stable")
        starts, stops = text_span(codes[order].astype(np.int64))
        bounds = np.append(0, np.column_stack((starts, stops)))
        buffers = [None, pa.py_buffer(bounds), pa.py_buffer(self.document.data)]
        cells_and_gaps = pa.Array.from_buffers(pa.large_string(), len(bounds) - 1, buffers)
        places = np.empty_like(order)
        places[order] = np.arange(1, len(bounds), 2)
        return cells_and_gaps.take(places)

    def line_of(self, position: int) -> int:
        """Give the number of the line that holds `cells[position]`."""
        row = np.searchsorted(self.offsets, position, side="right") - 1
        return int(self.numbers[row])

    def to_ids(self, low: int, high: int, noun: str = "vertex") -> Array:
        """Give the cells minus `low`, after checking that each is an integer from `low` to `high`."""
        if self.cells.size and not low <= self.cells.min() <= self.cells.max() <= high:
            position = int(((self.cells < low) | (self.cells > high)).argmax())
            text = self.text(self.cells[position])
            if not text.removeprefix("-").isdecimal():
                raise self.bad_token_error(position, "an integer")
            cause = f"{noun} {text[:30]} is out of range: the header allows {low} to {high}"
            raise self.document.error(cause, self.line_of(position))
        dtype = np.uint32 if high < 2**32 else np.int64
        return np.subtract(self.cells, low, dtype=dtype, casting="unsafe")

    def to_codes(self) -> Array:
        """Give a natural number for each cell, such that equal cells get equal numbers."""
        codes = self.cells.astype(np.int64)
        positions = np.flatnonzero(self.cells < 0)
        if positions.size:
            first_free = max(int(self.cells.max()), 0) + 1
            codes[positions] = self.texts(codes[positions]).dictionary_encode().indices.to_numpy()
            codes[positions] += first_free
        return codes

    def to_entries(self) -> Array:
        """Give the cells as a matrix's entries. An empty or infinite cell stands for no edge, and gives 0."""
        values = self.cells.astype(np.float64)
        words = self.words
        distinct = np.array([to_number(text.strip('" ') or "0") for text in words.texts])
        distinct[np.isinf(distinct)] = 0
        values[words.positions] = distinct[words.codes]
        finite = np.isfinite(values)
        if not finite.all():
            raise self.bad_token_error(int(finite.argmin()), "a finite number")
        return values

    def find_non_number(self) -> int | None:
        """Give the position of the first cell that is no number of any kind, if there is one."""
        if not self.has_words:
            return None
        positions = np.flatnonzero(self.cells < 0)
        matches = compute.match_substring_regex(self.texts(self.cells[positions]), f"^(?:{NUMBER})$")
        first = compute.index(matches, False).as_py()
        return int(positions[first]) if first >= 0 else None

    def check_numbers(self) -> None:
        """Check that every cell is a number, as weights are."""
        position = self.find_non_number()
        if position is not None:
            raise self.bad_token_error(position, "a number")

    def reject_rows(self, wrong: Array, expected: str) -> None:
        """Raise an error at the first row for which `wrong` is true."""
        if wrong.any():
            row = int(wrong.argmax())
            found = quote(" ".join(self.row(row, 30)))
            raise self.document.error(f"expected {expected}, and found {found}", int(self.numbers[row]))

    def require_width(self, width: int, expected: str) -> None:
        """Check that each row has at least `width` cells."""
        if self.width is None or self.width < width:
            self.reject_rows(self.widths < width, expected)

    def find_declared_rows(self, count: int) -> Table | None:
        """Give the rows, if there are `count` of them.

        Blank rows count only where they make up the number.
        """
        filled = np.flatnonzero(self.widths)
        if len(filled) == count:
            return self.drop_blank_rows()
        if len(filled) and filled[-1] + 1 == count:
            return self[:count]
        return None

    def expect_rows(self, count: int, noun: str) -> Table:
        """Give the `count` rows that the header declares, or raise an error that calls them `noun`."""
        rows = self.find_declared_rows(count)
        if rows is not None:
            return rows
        filled = np.flatnonzero(self.widths)
        if len(filled) > count:
            cause = f"the header declares {count} {noun}, and there are more"
            raise self.document.error(cause, int(self.numbers[filled[count]]))
        raise self.truncation_error(len(filled), count, noun)

    def truncation_error(self, found: int, declared: int, noun: str) -> FileError:
        """Make the error for a file that ends before it has all that its header declares."""
        cause = f"the header declares {declared} {noun}, but the file ends after {found}: is it truncated?"
        return self.document.error(cause, self.document.count_lines())

    def bad_token_error(self, position: int, expected: str) -> FileError:
        """Make the error for `cells[position]`, which is not of the expected kind."""
        cause = f"bad token {quote(self.text(self.cells[position]))}: expected {expected}"
        return self.document.error(cause, self.line_of(position))
