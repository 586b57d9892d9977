"""Rows of ids, stored end to end in one array. Adjacency lists, hyperedges and incidence lists use this."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils

from algorithms.primitives.jit import Array, inline, intrinsic
from algorithms.primitives.machine import I64, element_address, prefetch
from algorithms.primitives.parallel import Block, Team, parallel, team_for
from algorithms.primitives.scan import prefix_sum

# A loop prefetches a random address this many steps before it reads it.
AHEAD = 16
_IDS_PER_CACHE_LINE = 16
_LINES_OF_LONG_ROW = 5


class Rows(NamedTuple):
    """Row i is `ids[offsets[i]:offsets[i + 1]]`. The ids are unsigned, which spares Numba a sign test."""

    offsets: Array
    ids: Array


def frozen_rows(offsets: Array, ids: Array) -> Rows:
    """Make read-only rows that share their memory with the given arrays.

    Numba compiles a kernel once for writable arrays and again for read-only ones. Kernels are only ever given
    read-only rows, so that once is enough.
    """
    rows = Rows(offsets.view(), ids.view(np.uint32))
    rows.offsets.flags.writeable = False
    rows.ids.flags.writeable = False
    return rows


@intrinsic
def row(_: Any, rows: Any, index: Any) -> Any:
    """Return the ids of one row. Only kernels can call this.

    It is quicker than a slice, because it neither clamps the bounds nor counts a reference.
    """
    offsets_type, ids_type = rows

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        offsets, ids = cgutils.unpack_tuple(builder, values[0])
        offset_address = element_address(context, builder, offsets_type, offsets, values[1])
        start = builder.load(offset_address)
        stop = builder.load(builder.gep(offset_address, [I64(1)]))

        # The result is a copy of the header of the array `ids`, changed to cover only this row.
        header = cgutils.alloca_once_value(builder, ids)
        part = context.make_array(ids_type)(context, builder, ref=header)
        part.data = builder.gep(part.data, [start])
        part.nitems = builder.sub(stop, start)
        part.shape = cgutils.pack_array(builder, [part.nitems])
        part.meminfo = cgutils.get_null_value(part.meminfo.type)
        return builder.load(header)

    return ids_type(rows, types.int64), emit


@inline
def row_size(rows: Rows, index: int) -> int:
    """Return the number of ids in one row."""
    return rows.offsets[index + 1] - rows.offsets[index]  # type: ignore[no-any-return]


@inline
def prefetch_ahead(rows: Rows, indices: Array, position: int) -> None:
    """Start loading the rows that a loop over `indices`, now at `position`, will soon read."""
    last = len(indices) - 1
    prefetch(rows.offsets, indices[min(position + 2 * AHEAD, last)])
    # The offset of this nearer row was prefetched earlier, so reading it now does not wait.
    start = rows.offsets[indices[min(position + AHEAD, last)]]
    prefetch(rows.ids, start)
    prefetch(rows.ids, start + _IDS_PER_CACHE_LINE - 1)


@inline
def prefetch_long_rows(rows: Rows, indices: Array, position: int) -> None:
    """Do what `prefetch_ahead` does, for a loop that reads whole rows of several cache lines each."""
    last = len(indices) - 1
    prefetch(rows.offsets, indices[min(position + AHEAD, last)])
    start = rows.offsets[indices[min(position + AHEAD // 2, last)]]
    for line in range(_LINES_OF_LONG_ROW):
        prefetch(rows.ids, start + _IDS_PER_CACHE_LINE * line)


def team_over(rows: Rows) -> Team:
    """Make a team for a loop that reads every row."""
    return team_for(len(rows.offsets) - 1, len(rows.ids))


@parallel
def _measure_rows(block: Block, rows: Rows, chosen: Array, starts: Array, sizes: Array) -> int:
    for position in range(np.uint64(block.start), np.uint64(block.stop)):
        starts[position] = rows.offsets[chosen[position]]
        sizes[position] = row_size(rows, chosen[position])
    return 0


@parallel
def _copy_rows(block: Block, source: Array, starts: Array, offsets: Array, ids: Array) -> int:
    for position in range(block.start, block.stop):
        soon = starts[min(position + AHEAD, len(starts) - 1)]
        prefetch(source, soon)
        prefetch(source, soon + 15)
        start, place = np.uint64(starts[position]), np.uint64(offsets[position])
        for i in range(np.uint64(offsets[position + 1]) - place):
            ids[place + i] = source[start + i]
    return 0


def take_rows(rows: Rows, chosen: Array) -> Rows:
    """Copy the rows whose numbers are in `chosen`, in that order."""
    count = len(chosen)
    starts, sizes = np.empty(count, np.int64), np.empty(count, np.int64)
    _measure_rows(team_for(count, count), count, rows, chosen, starts, sizes)
    offsets = prefix_sum(sizes)
    del sizes  # the copy is a large instance's peak of memory
    ids = np.empty(offsets[-1], np.uint32)
    _copy_rows(team_for(count, len(ids)), count, rows.ids, starts, offsets, ids)
    return frozen_rows(offsets, ids)
