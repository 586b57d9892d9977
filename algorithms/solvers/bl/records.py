"""Keeps small edges as records of one length, so that a look at an edge costs one cache miss.

A record is one word of masks, followed by the edge's original vertices. A mask has a bit for each of those
vertices. The live mask says which are still in the edge, and is 0 once the edge is deleted. The counted mask
says which were in it when degrees.py last counted it.
"""

import numpy as np

from algorithms.live.edges import Edges
from algorithms.primitives.bits import has
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.machine import prefetch_to_write
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.rows import AHEAD, Rows, row, team_over

LISTED = 1 << 15  # beside the live mask: the round has listed the edge as changed


@parallel
def _fill(block: Block, pins: Rows, records: Array) -> int:
    for edge in range(block.start, block.stop):
        vertices = row(pins, edge)
        records[edge, 0] = (1 << len(vertices)) - 1
        for place in range(records.shape[1] - 1):
            records[edge, 1 + place] = vertices[min(place, len(vertices) - 1)]
    return 0


def edge_records(edges: Edges) -> Array:
    """Make a record for each edge, with all its vertices live and none counted.

    An edge that is smaller than the largest fills its record by repeating its last vertex.
    """
    records = np.empty((edges.m, 1 + edges.dimension), np.uint32)
    _fill(team_over(edges.pins), edges.m, edges.pins, records)
    return records


@inline
def pin(records: Array, edge: int, place: int) -> int:
    """Return the vertex that bit `place` of the edge's masks stands for."""
    return records[edge, np.uint64(1 + place)]  # type: ignore[no-any-return]


@inline
def live_mask(records: Array, edge: int) -> int:
    """Return the mask of the edge's vertices that have not joined the set."""
    return np.int64(records[edge, 0]) & LISTED - 1  # type: ignore[return-value]


@inline
def counted_mask(records: Array, edge: int) -> int:
    """Return the mask of the edge's vertices as they were when the degrees were last counted."""
    return np.int64(records[edge, 0]) >> 16  # type: ignore[return-value]


@inline
def mask_in(bits: Array, records: Array, edge: int) -> int:
    """Return the mask of the edge's live vertices that are in a bitmap."""
    mask, place = 0, records.shape[1] - 1
    while place:  # downwards, so that the compiler does not set up vectors for a few steps
        place -= 1
        mask = 2 * mask + has(bits, pin(records, edge, place))
    return mask & live_mask(records, edge)


@inline
def set_masks(records: Array, edge: int, live: int, counted: int) -> None:
    """Store both masks."""
    records[edge, 0] = counted << 16 | live


@inline
def prefetch_record(records: Array, edges: Array, position: int) -> None:
    """Start loading the record that a loop over `edges`, now at `position`, will soon read."""
    prefetch_to_write(records, edges[min(position + 2 * AHEAD, len(edges) - 1)] * records.shape[1])
