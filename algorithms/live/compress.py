"""The step Par-Compress, which makes the subgraph on the live vertices and renumbers them from 0."""

import numpy as np

from algorithms.primitives.bits import elements
from algorithms.primitives.jit import Array
from algorithms.primitives.lanes import NARROW, count_in, lanes_in
from algorithms.primitives.machine import lowest_bit, popcount
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.rows import Rows, frozen_rows, prefetch_ahead, row
from algorithms.primitives.scan import prefix_sum


@parallel
def _count_neighbors(block: Block, adjacency: Rows, live: Array, kept: Array, degrees: Array) -> int:
    for i in range(block.start, block.stop):
        prefetch_ahead(adjacency, kept, i)
        degrees[i] = count_in(live, row(adjacency, kept[i]))
    return 0


@parallel
def _renumber_neighbors(
    block: Block, adjacency: Rows, live: Array, kept: Array, live_before: Array, offsets: Array, ids: Array
) -> int:
    for i in range(block.start, block.stop):
        prefetch_ahead(adjacency, kept, i)
        neighbors = row(adjacency, kept[i])
        place = offsets[i]
        for start in range(0, len(neighbors), NARROW):
            mask = lanes_in(live, neighbors, start, NARROW)
            while mask:
                neighbor = neighbors[start + lowest_bit(mask)]
                word, bit = divmod(neighbor, 64)
                live_earlier_in_word = popcount(live[word] & ((1 << bit) - 1))
                ids[place] = live_before[word] + live_earlier_in_word
                place += 1
                mask &= mask - 1  # This clears the lowest bit.
    return 0


def compress(adjacency: Rows, live: Array) -> Rows:
    """Make the adjacency lists of the subgraph on the vertices in the bitmap `live`.

    A vertex's new id is the number of live vertices before it, so the order of the vertices stays the same.
    """
    kept = elements(live)
    expected_neighbors = len(kept) * len(adjacency.ids) // len(adjacency.offsets)
    crew = team_for(len(kept), expected_neighbors)
    degrees = np.empty(len(kept), np.int64)
    _count_neighbors(crew, len(kept), adjacency, live, kept, degrees)
    offsets = prefix_sum(degrees)

    live_in_word = np.bitwise_count(live.view(np.uint64)).astype(np.int64)
    live_before = prefix_sum(live_in_word)
    ids = np.empty(offsets[-1], np.uint32)
    _renumber_neighbors(crew, len(kept), adjacency, live, kept, live_before, offsets, ids)
    return frozen_rows(offsets, ids)
