"""A binary search for kernels whose queries come in random order."""

import numpy as np

from algorithms.primitives.jit import Array, inline


@inline
def _is_before(value: float, limit: float, or_equal: bool) -> bool:
    return value <= limit if or_equal else value < limit


@inline
def count_below(ascending: Array, limit: float, or_equal: bool) -> int:
    """Count the values that are below the limit or, with `or_equal`, at most the limit."""
    first, length = 0, len(ascending)
    if length == 0:
        return 0
    # Each step is as hard to predict as a coin's toss, so its result is multiplied in and not branched on.
    while length > 1:
        half = length // 2
        first += half * _is_before(ascending[np.uint64(first + half - 1)], limit, or_equal)
        length -= half
    return first + _is_before(ascending[np.uint64(first)], limit, or_equal)
