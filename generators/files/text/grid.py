"""Scans the commonest kind of large text on all threads: lines of equally many small natural numbers.

The cells are the same as `scanner` would give. Every other kind of text is left to that module.
"""

import numpy as np

from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import Block, parallel, team
from generators.files.io.limits import check_memory
from generators.files.text.scanner import BYTES_PER_CELL, EMPTY, NEWLINE, ZERO, Dialect

CHUNK_BYTES = 1 << 18
MIN_CHUNKS = 8
# The lines within this many bytes at the top must form a grid before the rest is tried.
PROBE_BYTES = 1 << 12
# A cell must fit in 32 bits.
MAX_DIGITS = 9


@parallel
def _count_lines(block: Block, text: Array, bounds: Array, counts: Array) -> int:
    for chunk in range(block.start, block.stop):
        part = text[bounds[chunk] : bounds[chunk + 1]]
        count = 0
        for i in range(len(part)):
            count += part[i] == NEWLINE
        counts[chunk] = count
    return 0


@parallel
def _fill(
    block: Block, text: Array, bounds: Array, rows: Array, grid: Array, separator: int, gaps: bool
) -> int:
    """Fill the grid's rows from these chunks. Return 0 if every line fits the grid, and otherwise 1."""
    # Unsigned positions spare Numba its test for a negative index.
    at, one = np.uint64(bounds[block.start]), np.uint64(1)
    last = grid.shape[1] - 1
    for row in range(rows[block.start], rows[block.stop]):
        for column in range(last + 1):
            start, value = at, 0
            while ZERO <= text[at] <= ZERO + 9:
                value = value * 10 + text[at] - ZERO
                at += one
            digits = np.int64(at - start)
            if text[at] != (NEWLINE if column == last else separator):
                return 1
            if digits == 0 and gaps and column == last == 1:
                value = EMPTY
            elif not 0 < digits <= MAX_DIGITS or (text[start] == ZERO and digits > 1):
                return 1
            grid[np.uint64(row), np.uint64(column)] = value
            at += one
    return 0


def scan_grid(data: bytes, start: int, stop: int, dialect: Dialect) -> Array | None:
    """Give the numbers between `start` and `stop`, which ends a line, if they are many and form a grid."""
    if stop - start < MIN_CHUNKS * CHUNK_BYTES:
        return None
    top_lines = data[start : start + min(CHUNK_BYTES, PROBE_BYTES)].split(b"\n")[:-1]
    if not top_lines:
        return None
    blank = "\t" if b"\t" in top_lines[0] else " "
    separator = (dialect.delimiter or blank).encode()
    widths = {line.count(separator) + 1 for line in top_lines}
    if len(widths) != 1 or not b"".join(top_lines).replace(separator, b"").isdigit():
        return None
    width = widths.pop()

    # The text is cut into chunks of whole lines. Chunk i starts at `bounds[i]`, with row `first_rows[i]`.
    text = np.frombuffer(data, np.uint8)
    line_starts = [data.index(b"\n", at) + 1 for at in range(start, stop, CHUNK_BYTES)]
    bounds = np.array([start, *line_starts, stop])
    chunks = len(bounds) - 1
    line_counts = np.zeros(chunks, np.int64)
    _count_lines(team(1), chunks, text, bounds, line_counts)
    first_rows = np.append(0, line_counts.cumsum())
    rows = int(first_rows[-1])
    if rows * width > stop - start:  # The later lines are too short for so many cells.
        return None

    check_memory(len(data) + BYTES_PER_CELL * rows * (width + 1), f"the file's {rows:,} lines")
    grid = np.empty((rows, width), np.int32)
    misfits = _fill(team(1), chunks, text, bounds, first_rows, grid, separator[0], dialect.gaps)
    return None if misfits else grid
