"""Random numbers that do not depend on which thread asks for them, or when.

There is no generator with a state. Each number is a hash of a *key*, which names a sequence, and an *index*
into that sequence. The hash is the output function of SplitMix64 (Steele, Lea, Flood 2014). `stream_key`
makes the first key from the seed and the trial, and `subkey` derives further ones, such as a round's key.
"""

import math
from enum import IntEnum

import numpy as np

from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.parallel import Block, parallel, team_for

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MULTIPLIERS = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_SHIFTS = np.uint64(30), np.uint64(27), np.uint64(31)
# The shift and the multiplier of each step of `priority`. They come from Wellons's search for good hashes.
PRIORITY_MIX = (16, 0x21F0AAAD), (15, 0x735A2D97)
# Every vertex id fits in this many bits.
ID_BITS = 31
_LOW_32_BITS = 0xFFFFFFFF


class Stream(IntEnum):
    """What the numbers are for. An instance and its solver get different numbers from the same seed."""

    INSTANCE = 1
    SOLVER = 2


@inline
def draw(key: int, index: int) -> np.uint64:
    """Draw 64 random bits."""
    bits = np.uint64(key) + np.uint64(index) * _GOLDEN
    bits = (bits ^ (bits >> _SHIFTS[0])) * _MULTIPLIERS[0]
    bits = (bits ^ (bits >> _SHIFTS[1])) * _MULTIPLIERS[1]
    return bits ^ (bits >> _SHIFTS[2])


@inline
def subkey(key: int, index: int) -> int:
    """Derive the key of an independent sequence, such as that of round `index`."""
    # The complement keeps the new keys apart from the numbers that are drawn with `key` itself.
    hashed_once = np.int64(draw(~key, index))
    return np.int64(draw(hashed_once, 1))  # type: ignore[arg-type, return-value]


def stream_key(seed: int, stream: Stream, trial: int = 0) -> int:
    """Make the key from which all the random numbers of an instance, or of a run, are derived."""
    seed_key = subkey(0, seed)
    trial_key = subkey(seed_key, trial)
    return subkey(trial_key, int(stream))


@inline
def uniform(key: int, index: int) -> float:
    """Draw a number uniformly from [0, 1)."""
    top_53_bits = np.int64(draw(key, index) >> np.uint64(11))
    return float(top_53_bits) * 2.0**-53


@kernel
def _fill_uniform(key: int, values: Array) -> None:
    for i in range(len(values)):
        values[i] = uniform(key, i)


def uniforms(key: int, count: int) -> Array:
    """Draw `count` independent numbers uniformly from [0, 1)."""
    values = np.empty(count)
    _fill_uniform(key, values)
    return values


@inline
def below(key: int, index: int, bound: int) -> int:
    """Draw an integer from 0..bound-1, for a bound of up to 2^32. The bias is at most bound / 2^64."""
    bits = draw(key, index)
    size = np.uint64(bound)
    half = np.uint64(32)
    # This is bits * bound / 2^64, computed in two halves because the product needs more than 64 bits.
    low_product = (bits & np.uint64(_LOW_32_BITS)) * size
    high_product = (bits >> half) * size
    return np.int64((high_product + (low_product >> half)) >> half)  # type: ignore[return-value]


@inline
def gap(key: int, index: int, log_miss: float) -> int:
    """Draw the number of failures before the first success, in trials that succeed with probability p.

    `log_miss` is ln(1 - p). The result is at most 2^62.
    """
    failures = math.log(1.0 - uniform(key, index)) / log_miss
    return int(min(failures, 2.0**62))


@inline
def priority(key: int, vertex: int) -> int:
    """Return the place of a vertex in the random order that the key gives to all 32-bit numbers.

    Each step of the hash is one to one, so no two vertices tie. The hash has only 32 bits because a processor
    can compute eight or sixteen such hashes at once, as `lanes.py` does.
    """
    odd_factor = (key >> 32) | 1
    bits = (vertex * odd_factor + key) & _LOW_32_BITS
    for shift, multiplier in PRIORITY_MIX:
        bits = ((bits ^ (bits >> shift)) * multiplier) & _LOW_32_BITS
    return bits


@parallel
def _fill_priorities(block: Block, key: int, vertices: Array, tag: bool, values: Array) -> int:
    for place in range(np.uint64(block.start), np.uint64(block.stop)):
        value = priority(key, vertices[place])
        values[place] = ((value << ID_BITS) | np.int64(place)) if tag else value
    return 0


def priorities(key: int, vertices: Array, *, tag: bool = False, dtype: type = np.int64) -> Array:
    """Compute the priority of each vertex in an array of 32-bit ids.

    With `tag`, each priority is shifted up by `ID_BITS`, and the low bits hold the vertex's position in the
    array. Sorting such values sorts the positions by priority.
    """
    values: Array = np.empty(len(vertices), dtype)
    _fill_priorities(team_for(len(vertices), 0), len(vertices), key, vertices, tag, values)
    return values


def order_by_priority(key: int, vertices: Array) -> Array:
    """List the positions in an array of 32-bit ids, in ascending order of the priorities of the ids."""
    tagged = priorities(key, vertices, tag=True)
    tagged.sort()
    return tagged.astype(np.uint32) & ((1 << ID_BITS) - 1)


def random_order(key: int, n: int) -> Array:
    """List the vertices 0..n-1 in ascending order of priority."""
    return order_by_priority(key, np.arange(n, dtype=np.uint32))
