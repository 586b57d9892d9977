"""Parallel prefix sums and compaction."""

import numpy as np

from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import Block, parallel, team_for


@parallel
def _sum_blocks(block: Block, values: Array, grain: int, sums: Array) -> int:
    total = 0
    for i in range(block.start, block.stop):
        total += values[i]
    sums[block.start // grain + 1] = total
    return 0


@parallel
def _scan_blocks(block: Block, values: Array, grain: int, starts: Array, sums: Array) -> int:
    total = starts[block.start // grain]
    for i in range(block.start, block.stop):
        total += values[i]
        sums[i + 1] = total
    return 0


def prefix_sum(values: Array) -> Array:
    """Sum the first 0, 1, ..., len(values) integers of an array.

    >>> prefix_sum(np.array([3, 1, 4])).tolist()
    [0, 3, 4, 8]
    """
    count = len(values)
    crew = team_for(count, 0)
    block_sums = np.zeros(count // crew.grain + 2, np.int64)
    sums = np.empty(count + 1, np.int64)
    # The first pass sums each block. The second starts each block from the total of the blocks before it.
    _sum_blocks(crew, count, values, crew.grain, block_sums)
    _scan_blocks(crew, count, values, crew.grain, block_sums.cumsum(), sums)
    sums[0] = 0
    return sums


@parallel
def _place_kept(block: Block, values: Array, places: Array, kept: Array) -> int:
    for i in range(block.start, block.stop):
        if places[i + 1] > places[i]:
            kept[places[i]] = values[i]
    return 0


def compact(values: Array, keep: Array) -> Array:
    """Return the values whose flag in `keep` is true, in their order. It is a parallel `values[keep]`."""
    places = prefix_sum(keep)
    kept = np.empty(places[-1], values.dtype)
    _place_kept(team_for(len(values), 0), len(values), values, places, kept)
    return kept
