"""Splits text into rows of cells in one compiled pass.

PyArrow's CSV reader takes neither ragged rows nor runs of blanks, and most graph formats have both.

Each cell becomes one integer. A plain natural number becomes its value. Any other cell becomes a negative
code, which holds the position and the length of its text. The text must end in a line break, because that is
what stops every loop here.
"""

from typing import NamedTuple

import numpy as np

from algorithms.primitives.jit import Array, inline, kernel
from generators.files.io.limits import check_memory

LENGTH_BITS = 20
MAX_CELL_BYTES = (1 << LENGTH_BITS) - 1
# What a cell or a row takes at the peak of building the instance.
BYTES_PER_CELL = 24
MAX_DIGITS = 18
# The code of a cell with no text.
EMPTY = -1
TAB, NEWLINE, SPACE, QUOTE, HASH, ZERO = b'\t\n "#0'
ORDINARY, BLANK, BOUNDARY = range(3)


class Dialect(NamedTuple):
    """How a text is split into cells.

    Attributes:
        comments: The characters that make a line a comment if it starts with them.
        delimiter: The character between cells, or None for runs of blanks.
        labels: Whether the cells are labels, which may be in quotes, and in which 007 is not 7.
        gaps: Whether the row `a,` has an empty second cell. Other empty cells at a row's end are dropped.
    """

    comments: str
    delimiter: str | None = None
    labels: bool = False
    gaps: bool = False


class Syntax(NamedTuple):
    """A dialect in the form that the kernels take.

    Attributes:
        kinds: For each byte, whether it is ORDINARY, a BLANK or a BOUNDARY.
        comments: For each byte, whether it starts a comment.
        ends_at: A cell ends at a byte of this kind or a higher one.
    """

    kinds: Array
    comments: Array
    ends_at: int
    labels: bool
    gaps: bool


class Scan(NamedTuple):
    """Row i is `cells[offsets[i]:offsets[i + 1]]`, and comes from line `numbers[i]`. Comments have no row."""

    cells: Array
    offsets: Array
    numbers: Array


class ScanError(Exception):
    """A line has a quote that is never closed, or a cell that is too long. `args[0]` is its number."""


def text_span(codes: Array) -> tuple[Array, Array]:
    """Give the positions at which the text of each coded cell starts and stops."""
    starts = ~codes >> LENGTH_BITS
    lengths = ~codes & MAX_CELL_BYTES
    return starts, starts + lengths


@kernel
def _count(text: Array, delimiter: int) -> tuple[int, int]:
    """Give upper bounds on the numbers of cells and of rows. The loop has no branch, so it is vectorised."""
    cells = rows = 1
    later = text[1:]
    for i in range(len(later)):
        byte, before = later[i], text[i]
        gap = (byte == SPACE) | (byte == TAB) | (byte == NEWLINE)
        after_gap = (before == SPACE) | (before == TAB)
        cells += (gap & ~after_gap) | (byte == np.uint8(delimiter)) | (byte == NEWLINE)
        rows += byte == NEWLINE
    return cells + 1, rows


@inline
def _byte(text: Array, at: int) -> int:
    # An unsigned index spares Numba its test for a negative one.
    return text[np.uint64(at)]  # type: ignore[no-any-return]


@inline
def _skip_below(text: Array, at: int, kinds: Array, kind: int) -> int:
    while kinds[_byte(text, at)] < kind:
        at += 1
    return at


@inline
def _skip_blanks(text: Array, at: int, kinds: Array) -> int:
    while kinds[_byte(text, at)] == BLANK:
        at += 1
    return at


@kernel
def _skip_quoted(text: Array, at: int) -> tuple[int, int]:
    """Give the position after the closing quote, or -1 if there is none, and the line breaks on the way."""
    breaks = 0
    while text[at] == QUOTE:  # A doubled quote closes the cell and opens it again.
        at += 1
        while text[at] != QUOTE:
            breaks += text[at] == NEWLINE
            at += 1
            if at == len(text):
                return -1, 0
        at += 1
    return at, breaks


@inline
def _cell(text: Array, start: int, syntax: Syntax) -> tuple[int, int, int]:
    """Give the cell at `start`, the position after it (-1 if it is faulty), and the line breaks in it."""
    at, value, breaks = start, 0, 0
    while ZERO <= _byte(text, at) <= ZERO + 9:
        value = value * 10 + _byte(text, at) - ZERO
        at += 1
    digits = at - start
    padded = syntax.labels and digits > 1 and _byte(text, start) == ZERO
    plain = 0 < digits <= MAX_DIGITS and not padded
    if plain and syntax.kinds[_byte(text, at)] >= syntax.ends_at:
        return value, at, 0
    if syntax.labels and _byte(text, start) == QUOTE:
        at, breaks = _skip_quoted(text, start)
        if at < 0:
            return EMPTY, -1, 0
    stop = at = _skip_below(text, at, syntax.kinds, syntax.ends_at)
    while stop > start and syntax.kinds[_byte(text, stop - 1)] == BLANK:
        stop -= 1
    length = stop - start
    if plain and length == digits:
        return value, at, 0
    if length == 0 or (length == 2 and text[start] == QUOTE and text[start + 1] == QUOTE):
        return EMPTY, at, 0
    if length > MAX_CELL_BYTES:
        return EMPTY, -1, 0
    return ~(start << LENGTH_BITS | length), at, breaks


@kernel
def _split(text: Array, at: int, line: int, syntax: Syntax, scan: Scan) -> int:
    """Fill `scan`, and return the number of rows, or minus the number of a faulty line."""
    rows = count = 0
    while at < len(text):
        at = _skip_blanks(text, at, syntax.kinds)
        if not syntax.comments[_byte(text, at)]:
            scan.numbers[rows] = line
            filled = count  # The row ends here, after its last cell that is not empty.
            delimited = False
            while _byte(text, at) != NEWLINE:
                if syntax.ends_at == BLANK and _byte(text, at) == HASH and _byte(text, at + 1) == SPACE:
                    break  # The rest of the line is a comment.
                value, at, breaks = _cell(text, at, syntax)
                if at < 0:
                    return -line
                scan.cells[np.uint64(count)] = value
                count += 1
                line += breaks
                if value != EMPTY:
                    filled = count
                if _byte(text, at) != NEWLINE:
                    delimited = True
                    at = _skip_blanks(text, at + 1, syntax.kinds)
            if syntax.gaps and delimited and filled == scan.offsets[rows] + 1:
                scan.cells[filled] = EMPTY
                filled += 1
            count = filled  # Spreadsheets pad their rows with empty cells.
            rows += 1
            scan.offsets[rows] = count
        while _byte(text, at) != NEWLINE:
            at += 1
        at, line = at + 1, line + 1
    return rows


def _make_syntax(dialect: Dialect) -> Syntax:
    kinds = np.full(256, ORDINARY, np.uint8)
    kinds[[SPACE, TAB]] = BLANK
    kinds[NEWLINE] = BOUNDARY
    if dialect.delimiter:
        kinds[ord(dialect.delimiter)] = BOUNDARY
    starts_comment = np.zeros(256, np.bool_)
    starts_comment[list(dialect.comments.encode())] = True
    ends_at = BOUNDARY if dialect.delimiter else BLANK
    return Syntax(kinds, starts_comment, ends_at, dialect.labels, dialect.gaps)


def scan(text: Array, start: int, line: int, dialect: Dialect) -> Scan:
    """Split the text from position `start` on, which is on the line of the given number."""
    cells, rows = _count(text[start:], ord(dialect.delimiter or "\0"))
    check_memory(len(text) + BYTES_PER_CELL * (cells + rows), f"the file's {rows:,} lines")
    found = Scan(np.empty(cells, np.int64), np.zeros(rows + 1, np.int64), np.empty(rows, np.uint32))
    rows = _split(text, start, line, _make_syntax(dialect), found)
    if rows < 0:
        raise ScanError(-rows)
    return Scan(found.cells[: found.offsets[rows]], found.offsets[: rows + 1], found.numbers[:rows])
