"""DIMACS `.b`: the length of a text preamble, the preamble with its `p` line, then the lower triangle.

Row i has a bit for each of the vertices 0..i, with the highest bit first, and is padded to whole bytes.
"""

import re
from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_declared
from generators.files.text.document import Document

_LENGTH = re.compile(rb" *(\d{1,12})\r?\n(?=[cp]\s)")
_PROBLEM_LINE = re.compile(rb"(?m)^p\s+\w+\s+(\d{1,30})\s+(\d{1,30})")


class Preamble(NamedTuple):
    """The counts on the `p` line, and the position at which the bits start."""

    n: int
    m: int
    stop: int


def find_preamble(raw: bytes) -> Preamble | None:
    """Give the preamble, if the bytes start with one."""
    length = _LENGTH.match(raw)
    if length is None:
        return None
    stop = length.end() + int(length[1])
    problem = _PROBLEM_LINE.search(raw, length.end(), stop)
    return Preamble(int(problem[1]), int(problem[2]), stop) if problem else None


def _count_triangle_bytes(n: int) -> int:
    """Sum `i // 8 + 1` over the rows i below n."""
    full_groups, other_rows = divmod(n, 8)
    return 4 * full_groups * (full_groups + 1) + other_rows * (full_groups + 1)


def read(document: Document, plan: Plan) -> Instance:
    preamble = find_preamble(document.raw)
    if preamble is None:
        raise document.error(
            "expected the preamble's length, then a preamble with `p edge vertices edges`", 1
        )
    n, m = preamble.n, preamble.m
    check_declared(n, m)
    bits = np.frombuffer(document.raw[preamble.stop :], np.uint8)
    needed = _count_triangle_bytes(n)
    if len(bits) != needed:
        question = "is it truncated?" if len(bits) < needed else "was it copied as text?"
        raise document.error(
            f"{n} vertices need {needed} bytes of bits, and there are {len(bits)}: {question}"
        )
    check_declared(n, int(np.bitwise_count(bits).sum()))

    row_bytes = np.arange(n) // 8 + 1
    row_starts = 8 * np.append(0, np.cumsum(row_bytes))
    ones = np.flatnonzero(np.unpackbits(bits))
    tails = np.searchsorted(row_starts, ones, side="right") - 1
    heads = ones - row_starts[tails]
    is_beyond = heads > tails
    if is_beyond.any():
        raise document.error(f"row {tails[is_beyond.argmax()] + 1} has a bit beyond the diagonal")
    if m not in (len(ones), 2 * len(ones)):
        document.notes.append(f"the header declares {m} edges, and the file lists {len(ones)}")
    return document.build_graph(range(1, n + 1), tails, heads)


FORMAT = Format("dimacs_binary", "binary DIMACS", read, synonyms=("b",))
