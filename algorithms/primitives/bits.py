"""Sets of integers as bitmaps: arrays of 64-bit words, in which bit i % 64 of word i // 64 stands for i.

A set of two million vertices then fits in a core's own cache. The kernels here and elsewhere convert an index
with `np.uint64`, because Numba tests every signed index for being negative.
"""

from itertools import accumulate

import numpy as np

from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import lowest_bit, popcount
from algorithms.primitives.parallel import Block, Team, one_block_each, parallel, team_for

# A block of a parallel loop over a bitmap has at most this many words, which bounds the size of its buffer.
MAX_BLOCK_WORDS = 256


def empty_set(n: int) -> Array:
    """Make an empty bitmap with room for the elements 0..n-1."""
    return np.zeros((n + 63) // 64, np.int64)


def full_set(n: int) -> Array:
    """Make a bitmap that holds all of 0..n-1."""
    bits = np.empty((n + 63) // 64, np.int64)
    bits.fill(-1)
    if n % 64:
        bits[-1] = (1 << (n % 64)) - 1
    return bits


@inline
def has(bits: Array, item: int) -> int:
    """Return 1 if the item is in the set, and 0 if it is not."""
    word: int = bits[np.uint64(item >> 6)]
    return (word >> (item & 63)) & 1


@inline
def add(bits: Array, item: int) -> None:
    """Put the item in the set. Only one thread may write to a word."""
    bits[np.uint64(item >> 6)] |= 1 << (item & 63)


@inline
def add_if(bits: Array, item: int, wanted: int) -> None:
    """Put the item in the set if `wanted` is 1, and not if it is 0. This has no branch to mispredict."""
    bits[np.uint64(item >> 6)] |= wanted << (item & 63)


@inline
def discard(bits: Array, item: int) -> None:
    """Take the item out of the set. Only one thread may write to a word."""
    bits[np.uint64(item >> 6)] &= ~(1 << (item & 63))


@kernel
def add_all(bits: Array, items: Array) -> None:
    """Put the items in the set."""
    for item in items:
        add(bits, item)


@kernel
def list_words(bits: Array, start: int, stop: int, items: Array) -> int:
    """Write the elements that lie in the words `bits[start:stop]` to `items`, and return their number."""
    count = 0
    for index in range(start, stop):
        word = bits[index]
        for place in range(count, count + popcount(word)):
            items[np.uint64(place)] = index * 64 + lowest_bit(word)
            word &= word - 1  # This clears the lowest bit.
        count += popcount(bits[index])
    return count


@kernel
def size(bits: Array) -> int:
    """Count the elements of the set."""
    total = 0
    for word in bits:
        total += popcount(word)
    return total


@parallel
def _list_elements(block: Block, bits: Array, grain: int, starts: Array, items: Array) -> int:
    first_place = starts[block.start // grain]
    return list_words(bits, block.start, block.stop, items[first_place:])


def elements(bits: Array) -> Array:
    """List the elements of the set in ascending order."""
    crew = one_block_each(len(bits), 16 * len(bits))
    block_sizes = [size(bits[start : start + crew.grain]) for start in range(0, len(bits), crew.grain)]
    starts = np.array([0, *accumulate(block_sizes)])
    items = np.empty(starts[-1], np.uint32)
    _list_elements(crew, len(bits), bits, crew.grain, starts, items)
    return items


def as_flags(bits: Array, n: int) -> Array:
    """Convert a bitmap to an array with a boolean for each of 0..n-1."""
    return np.unpackbits(bits.view(np.uint8), count=n, bitorder="little").view(np.bool_)


def from_flags(flags: Array) -> Array:
    """Make a bitmap of the positions at which an array of booleans is true."""
    bits = empty_set(len(flags))
    bits.view(np.uint8)[: (len(flags) + 7) // 8] = np.packbits(flags, bitorder="little")
    return bits


def team_over_words(bits: Array, work: int) -> Team:
    """Make a team for a loop over a bitmap's words, whose elements touch about `work` array entries."""
    crew = team_for(len(bits), work)
    # Whether threads pay is judged before the blocks are cut down to fit their buffers.
    has_enough_work = len(bits) > crew.grain * (crew.min_blocks - 1)
    threads = crew.threads if has_enough_work else 1
    return Team(threads, grain=min(crew.grain, MAX_BLOCK_WORDS), min_blocks=2, board=crew.board)


def block_buffers(threads: int, bits: Array) -> Array:
    """Make a buffer for each thread, in which it can list the elements of one block of words."""
    return np.empty((threads, 64 * min(len(bits), MAX_BLOCK_WORDS) + 1), np.uint32)
