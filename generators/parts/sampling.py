"""Random samples that depend only on their key, and so are the same on any number of threads."""

import numpy as np

from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import Stream, stream_key, uniform
from algorithms.primitives.random import uniforms as uniforms  # release 0.1.0 had it here


def instance_key(seed: int) -> int:
    """Derive the key from which all of an instance's random numbers come."""
    return stream_key(check_integer("seed", seed, 0), Stream.INSTANCE)


@kernel
def fill_subset(key: int, n: int, chosen: Array) -> None:
    """Fill `chosen` with k distinct numbers of 0..n-1, ascending, with every such set equally likely.

    This takes O(k) time and no other memory. Think of k steps of a Fisher–Yates shuffle that collects its
    sample in the last k places, and call the other n - k places the front. We first count the swaps that
    reach the front. They land there independently, so they can be drawn in ascending order. The rest of the
    sample started in the last k places, where by symmetry every choice is equally likely.
    """
    k = len(chosen)
    front, reaching = n - k, 0
    for step in range(k):
        reaching += uniform(key, step) * (n - step) < front
    filled, previous, ahead = 0, -1, 1.0
    for left in range(reaching, 0, -1):
        # The largest of `left` uniform numbers is the root of one. Powers are slow, so we skip the last.
        number = 1.0 - uniform(key, k + left)
        ahead *= number ** (1.0 / left) if left > 1 else number
        item = min(int((1.0 - ahead) * front), front - 1)
        if item != previous:
            chosen[filled] = previous = item
            filled += 1
    item = front
    while filled < k:
        if uniform(key, -1 - item) * (n - item) < k - filled:
            chosen[filled] = item
            filled += 1
        item += 1


def subset(key: int, n: int, k: int) -> Array:
    """Draw k distinct numbers uniformly from 0 to n - 1, and return them in ascending order."""
    chosen = np.empty(k, np.uint32 if n <= 2**32 else np.int64)
    fill_subset(key, n, chosen)
    return chosen
