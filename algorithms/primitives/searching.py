"""A search in a sorted array, for kernels whose queries come in random order."""

import numpy as np

from algorithms.primitives.jit import Array, inline

SCAN_LENGTH = 64  # comparing this many values with vector instructions beats six mispredicted branches


@inline
def _is_before(value: float, limit: float, or_equal: bool) -> bool:
    return value <= limit if or_equal else value < limit


@inline
def count_below(ascending: Array, limit: float, or_equal: bool) -> int:
    """Count the values that are below the limit or, with `or_equal`, at most the limit."""
    start, stop = 0, len(ascending)
    while stop - start > SCAN_LENGTH:
        middle = (start + stop) // 2
        if _is_before(ascending[np.uint64(middle)], limit, or_equal):
            start = middle + 1
        else:
            stop = middle
    count = start
    for place in range(np.uint64(start), np.uint64(stop)):
        count += _is_before(ascending[place], limit, or_equal)
    return count
