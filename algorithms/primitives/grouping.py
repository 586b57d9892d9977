"""Sorts values into rows by their keys, and keeps the order of the values that share a key.

This is a counting sort in two levels, because writing to a million rows at random would miss the processor's
cache at every step. The values first go into buckets, each of which stands for a range of keys. Each bucket
is then small enough to be sorted into its rows inside the cache.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import prefetch_to_write
from algorithms.primitives.parallel import Block, Team, one_block_each, parallel
from algorithms.primitives.rows import Rows, frozen_rows, row

BUCKET_VALUES = 1 << 16  # about this many values go into one bucket
MAX_BUCKETS = 1024  # more places to write to at once than this would not stay in the cache
MAX_SHIFT = 16  # the low bits of a key are kept in 16 bits
PADDING = 8  # spare cursors, which keep the threads off each other's cache lines


class _Buckets(NamedTuple):
    """The first level of the sort. Each block of the input has a cursor of its own in each bucket."""

    shift: int  # a key's bucket is key >> shift
    grain: int  # a block's row of cursors is block.start // grain
    cursors: Array
    low_bits: Array  # beside each value, the bits of its key that the bucket does not tell
    values: Array


@parallel
def _count(block: Block, keys: Array, buckets: _Buckets) -> int:
    counts = buckets.cursors[block.start // buckets.grain]
    for key in keys[block.start : block.stop]:
        counts[np.uint64(key >> buckets.shift)] += 1
    return 0


@inline
def _put(buckets: _Buckets, cursors: Array, key: int, value: int) -> None:
    """Append a value to its key's bucket."""
    bucket = np.uint64(key >> buckets.shift)
    place = np.uint64(cursors[bucket])
    cursors[bucket] += 1
    buckets.low_bits[place] = key & ((1 << buckets.shift) - 1)
    buckets.values[place] = value
    # The processor cannot follow a thousand streams by itself, so we fetch each bucket's next cache line.
    if len(buckets.values) > BUCKET_VALUES:
        prefetch_to_write(buckets.low_bits, place + 32)
        prefetch_to_write(buckets.values, place + 16)


@parallel
def _put_arcs(block: Block, sources: Array, targets: Array, buckets: _Buckets) -> int:
    cursors = buckets.cursors[block.start // buckets.grain]
    for i in range(block.start, block.stop):
        _put(buckets, cursors, sources[i], targets[i])
        _put(buckets, cursors, targets[i], sources[i])
    return 0


@parallel
def _put_rows(block: Block, rows: Rows, first_rows: Array, buckets: _Buckets) -> int:
    """Put each row's number under each of its ids. A block is a range of ids, and may begin inside a row."""
    cursors = buckets.cursors[block.start // buckets.grain]
    index, start = first_rows[block.start // buckets.grain], block.start
    while start < block.stop:
        stop = min(rows.offsets[index + 1], block.stop)
        for place in range(np.uint64(start), np.uint64(stop)):
            _put(buckets, cursors, rows.ids[place], index)
        index, start = index + 1, stop
    return 0


@parallel
def _put_values(block: Block, keys: Array, values: Array, buckets: _Buckets) -> int:
    cursors = buckets.cursors[block.start // buckets.grain]
    for i in range(block.start, block.stop):
        _put(buckets, cursors, keys[i], values[i])
    return 0


@parallel
def _sort_buckets(block: Block, buckets: _Buckets, starts: Array, spares: Array, offsets: Array) -> int:
    """Sort each bucket in place by the low bits of its keys, and fill in the offsets of its rows."""
    spare = spares[block.thread]
    for bucket in range(block.start, block.stop):
        start, stop = starts[bucket], starts[bucket + 1]
        places = offsets[(bucket << buckets.shift) + 1 :][: 1 << buckets.shift]
        keys, values = buckets.low_bits[start:stop], buckets.values[start:stop]
        for i in range(len(keys)):
            places[keys[i]] += 1
            spare[i] = values[i]
        for key in range(len(places)):
            size = places[key]
            places[key] = start
            start += size
        for i in range(len(keys)):  # this leaves each row's place at the next row's start
            buckets.values[np.uint64(places[keys[i]])] = spare[i]
            places[keys[i]] += 1
    return 0


def _choose_shift(n: int, total: int) -> int:
    """Choose how many low bits of a key the second level sorts by. With few keys, one level is enough."""
    if n < MAX_BUCKETS:
        return 0
    buckets = min(total // BUCKET_VALUES + 1, MAX_BUCKETS)
    return min((n // buckets).bit_length(), MAX_SHIFT)


def _group(n: int, keys: tuple[Array, ...], put: Callable[[Team, _Buckets], int]) -> Rows:
    """Sort into n rows. `keys` are arrays of one length, and `put` puts a value under each of their keys."""
    count = len(keys[0])
    total = count * len(keys)
    shift = _choose_shift(n, total)
    bucket_count = (n >> shift) + 1
    crew = one_block_each(count, total)
    cursors = np.zeros((crew.threads, bucket_count + PADDING), np.int64)
    buckets = _Buckets(shift, crew.grain, cursors, np.empty(total, np.uint16), np.empty(total, np.uint32))
    for part in keys:
        _count(crew, count, part, buckets)
    # In each bucket, a block's values follow those of the blocks before it, which keeps their order.
    sizes = cursors.sum(axis=0)
    starts = sizes.cumsum() - sizes
    cursors[:] = starts + cursors.cumsum(axis=0) - cursors
    put(crew, buckets)
    if shift == 0:
        return frozen_rows(starts[: n + 1], buckets.values)
    offsets = np.zeros(n + 1, np.int64)
    spares = np.empty((crew.threads, sizes.max()), np.uint32)
    _sort_buckets(crew._replace(grain=1), bucket_count, buckets, starts, spares, offsets)
    return frozen_rows(offsets, buckets.values)


def group_arcs(n: int, sources: Array, targets: Array) -> Rows:
    """List, for each vertex, the other end of each pair that it is in, in the order of the pairs."""

    def put(crew: Team, buckets: _Buckets) -> int:
        return _put_arcs(crew, len(sources), sources, targets, buckets)

    return _group(n, (sources, targets), put)


def group_values(n: int, keys: Array, values: Array) -> Rows:
    """List, for each key of 0..n-1, the values that stand beside it, in their order."""

    def put(crew: Team, buckets: _Buckets) -> int:
        return _put_values(crew, len(keys), keys, values, buckets)

    return _group(n, (keys,), put)


@kernel
def _transpose_directly(rows: Rows, offsets: Array, ids: Array) -> None:
    """Transpose by a counting sort in one level, which fills each row from its end."""
    for item in rows.ids:
        offsets[item] += 1
    for item in range(1, len(offsets)):
        offsets[item] += offsets[item - 1]
    for index in range(len(rows.offsets) - 2, -1, -1):
        for item in row(rows, index):
            offsets[item] -= 1
            ids[offsets[item]] = index


def transpose(rows: Rows, n: int) -> Rows:
    """List, for each id of 0..n-1, the rows that hold it, in ascending order."""
    if len(rows.ids) < BUCKET_VALUES:  # small inputs come hundreds of times in a run, as SBL's samples do
        offsets, ids = np.zeros(n + 1, np.int64), np.empty(len(rows.ids), np.uint32)
        _transpose_directly(rows, offsets, ids)
        return frozen_rows(offsets, ids)

    def put(crew: Team, buckets: _Buckets) -> int:
        block_starts = np.arange(crew.threads) * crew.grain
        first_rows = rows.offsets.searchsorted(block_starts, "right") - 1
        return _put_rows(crew, len(rows.ids), rows, first_rows, buckets)

    return _group(n, (rows.ids,), put)


@kernel
def longest_row(rows: Rows) -> int:
    """Return the length of the longest row, or 0 if there is no row."""
    longest = 0
    for index in range(len(rows.offsets) - 1):
        longest = max(longest, rows.offsets[index + 1] - rows.offsets[index])
    return longest
