"""The counts behind BL's Δ, which are kept exact as edges shrink and go.

For a set of vertices x, N_j(x) is the number of edges of size |x| + j that contain x, and d_j(x) =
N_j(x)^(1/j). Δ_i is the largest d_j(x) with |x| + j = i.

Only single vertices and shared sets can have the largest d_j (shared_sets.py says why), so only they have a
row of counts. To find a maximum without looking at every row, we also count how many rows reach each value.
"""

from typing import NamedTuple

import numpy as np

from algorithms.live.edges import Edges
from algorithms.primitives.grouping import longest_row
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import fetch_add, lowest_bit, popcount, prefetch_to_write
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.rows import AHEAD
from algorithms.solvers.bl.records import counted_mask, live_mask, pin, prefetch_record, set_masks
from algorithms.solvers.bl.shared_sets import SharedSets, occurrences

_LEAVE, _COME_BACK = -1, 1


class Changes(NamedTuple):
    """The edges whose live masks may differ from what is counted."""

    edges: Array
    records: Array


class Degrees(NamedTuple):
    """The counts. A kind is a pair of a set's size |x| and an edge's size, numbered by `kind`."""

    n: int  # the shared sets' rows follow the vertices'
    counts: Array  # by x and edge size - 2: N_j(x)
    at_least: Array  # by thread, kind and c: the thread's share of the number of x with N_j(x) ≥ c
    largest: Array  # by kind: the largest N_j(x), as of the last call of `find_deltas`
    widths: Array  # column 0 has each thread's share of `edge_width`


@inline
def kind(set_size: int, edge_size: int) -> int:
    """Give each pair with 0 < set_size < edge_size a number of its own."""
    return ((edge_size - 1) * (edge_size - 2) >> 1) + set_size - 1


def no_degrees(edges: Edges, shared: SharedSets, threads: int) -> Degrees:
    """Room for the counts, with no edge counted yet."""
    sizes, kinds = max(edges.dimension - 1, 0), edges.dimension * (edges.dimension - 1) // 2
    most = longest_row(edges.incidence)
    return Degrees(
        edges.n,
        np.zeros((edges.n + len(shared.edges.offsets) - 1, sizes), np.int32),
        np.zeros((threads, kinds, most + 16), np.int32),  # the slack keeps threads off each other's lines
        np.zeros(kinds, np.int64),
        np.zeros((threads, 16), np.int64),
    )


@inline
def _change(counts: Array, at_least: Array, cell: int, of_kind: int, step: int, atomic: bool) -> None:
    """Add `step`, which is 1 or -1, to one N_j(x), and keep `at_least` in step with it.

    Going from c to c + 1, or back, changes whether x counts among those that reach c + 1, and nothing else.
    """
    if atomic:
        before = fetch_add(counts, cell, np.int32(step))
    else:
        before = counts.flat[cell]
        counts.flat[cell] = before + step
    at_least[np.uint64(of_kind), np.uint64(before + (step > 0))] += step


@parallel
def _recount_vertices(block: Block, degrees: Degrees, changes: Changes, atomic: bool) -> int:
    """Move each changed edge from its old size to its new one, in the counts of its vertices."""
    records, counts, at_least = changes.records, degrees.counts, degrees.at_least[block.thread]
    edges, width, reshaped = changes.edges[block.start : block.stop], counts.shape[1], 0
    for i, edge in enumerate(edges):
        prefetch_record(records, edges, i)
        for place in range(width + 1):
            prefetch_to_write(counts, pin(records, edges[min(i + AHEAD, len(edges) - 1)], place) * width)
        old, new = counted_mask(records, edge), live_mask(records, edge)
        set_masks(records, edge, new, new)
        if old == new:
            continue
        reshaped += new > 0
        for mask, step in ((old, -1), (new, 1)):
            size, rest = popcount(mask), mask
            if size:
                degrees.widths[block.thread, 0] += step * (size + (1 << size))
            while rest:
                cell = pin(records, edge, lowest_bit(rest)) * width + size - 2
                _change(counts, at_least, cell, kind(1, size), step, atomic)
                rest &= rest - 1
    return reshaped


@parallel
def _count_in_shared(
    block: Block, degrees: Degrees, shared: SharedSets, changes: Changes, step: int, atomic: bool
) -> int:
    """Add `step` to the counts of the shared sets in each changed edge, at the size last counted."""
    counts, at_least = degrees.counts, degrees.at_least[block.thread]
    for edge in changes.edges[block.start : block.stop]:
        for at in range(*occurrences(shared, edge)):
            mask = counted_mask(changes.records, edge)
            set_size, size = popcount(shared.masks[at] & mask), popcount(mask)
            if 1 < set_size < size:
                cell = (degrees.n + shared.sets[at]) * counts.shape[1] + size - 2
                _change(counts, at_least, cell, kind(set_size, size), step, atomic)
    return 0


@inline
def recount(crew: Team, degrees: Degrees, shared: SharedSets, changes: Changes) -> int:
    """Bring the counts up to date with the changed edges. Return how many shrank and are still live."""
    count = len(changes.edges)
    atomic = crew.threads > 1 and count > crew.grain * (crew.min_blocks - 1)
    # A shared set that loses a vertex changes its kind, so all its edges leave before any comes back.
    _count_in_shared(crew, count, degrees, shared, changes, _LEAVE, atomic)
    reshaped = _recount_vertices(crew, count, degrees, changes, atomic)
    _count_in_shared(crew, count, degrees, shared, changes, _COME_BACK, atomic)
    return reshaped


@inline
def edge_width(degrees: Degrees) -> int:
    """Compute the edges' part in a round's work: each one's size, and 2^size for counting Δ afresh."""
    width = 0
    for thread in range(len(degrees.widths)):
        width += degrees.widths[thread, 0]
    return width


@inline
def _is_reached(degrees: Degrees, of_kind: int, count: int) -> bool:
    sets = 0
    for thread in range(len(degrees.at_least)):
        sets += degrees.at_least[thread, of_kind, count]
    return sets > 0


@kernel
def find_deltas(degrees: Degrees, deltas: Array) -> tuple[int, float]:
    """Write Δ_2, Δ_3, ... up to the input's dimension, and return the current dimension and Δ."""
    dimension, delta = 0, 0.0
    for size in range(2, degrees.counts.shape[1] + 2):
        deltas[size - 2] = 0.0
        for set_size in range(1, size):
            of_kind = kind(set_size, size)
            count = degrees.largest[of_kind]
            while _is_reached(degrees, of_kind, count + 1):
                count += 1
            while count and not _is_reached(degrees, of_kind, count):
                count -= 1
            degrees.largest[of_kind] = count
            if count:
                dimension = size
                deltas[size - 2] = max(deltas[size - 2], count ** (1 / (size - set_size)))
        delta = max(delta, deltas[size - 2])
    return dimension, delta
