"""Collects edges from all threads in one pass and in order, when their number is known only in expectation.

Each block of a parallel loop writes to a shelf of its own, which has room for a few more edges than the block
expects. The gaps between the shelves are closed afterwards.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from algorithms.primitives.jit import Array, inline
from algorithms.primitives.parallel import Block, team_for

SLACK = 6  # standard deviations of spare room on each shelf


class Shelves(NamedTuple):
    """The room for all blocks. Block i writes columns of `items` from `starts[i]` on, and then sets
    `ends[i]`.

    A block that reaches `starts[i + 1]` stops writing but goes on counting, so that we learn what it needs.
    """

    grain: int
    starts: Array
    ends: Array
    items: Array


@inline
def shelf_of(block: Block, shelves: Shelves) -> tuple[int, int, int]:
    """Give the block's number, the first place of its shelf, and the place at which that shelf ends."""
    index = block.start // shelves.grain
    return index, shelves.starts[index], shelves.starts[index + 1]


def collect(step: Callable[..., int], means: Array, rows: int, dtype: DTypeLike, *arguments: Any) -> Array:
    """Run the parallel `step(block, shelves, *arguments)`, and return the columns that it writes.

    `means[i]` is the number of columns that index i of the loop is expected to write, and each column has
    `rows` entries of type `dtype`.
    """
    count = len(means)
    crew = team_for(count, int(means.sum()))
    expected = np.add.reduceat(means, np.arange(0, count, crew.grain))
    room = (expected + SLACK * np.sqrt(expected)).astype(np.int64)
    while True:  # a second pass draws the same edges, and has room for exactly those
        starts, ends = np.append(0, room.cumsum()), np.empty_like(room)
        items = np.empty((rows, starts[-1]), dtype)
        step(crew, count, Shelves(crew.grain, starts, ends, items), *arguments)
        if (ends <= starts[1:]).all():
            return close_gaps(items, starts[:-1], ends)
        room = ends - starts[:-1]


def close_gaps(items: Array, starts: Array, ends: Array) -> Array:
    """Keep the columns from each start to its end, in place."""
    filled = 0
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        for line in items:
            line[filled : filled + end - start] = line[start:end]
        filled += end - start
    return items[:, :filled]
