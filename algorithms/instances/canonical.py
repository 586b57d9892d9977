"""Gives each set of edges one form, so that nothing depends on the order or the repeats of the input."""

import numpy as np

from algorithms.primitives.grouping import group_arcs, group_values, transpose
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import prefetch
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.rows import AHEAD, Rows, frozen_rows, row, take_rows, team_over
from algorithms.primitives.scan import compact, prefix_sum


@parallel
def _count_distinct(block: Block, rows: Rows, sizes: Array) -> int:
    """Count each row's distinct ids, which is right if the row is sorted. Return 0 if all the rows are."""
    descents = 0
    for index in range(block.start, block.stop):
        previous, size = -1, 0
        for item in row(rows, index):
            descents += item < previous
            size += item != previous
            previous = item
        sizes[index] = size
    return descents


@parallel
def _copy_distinct(block: Block, rows: Rows, offsets: Array, ids: Array) -> int:
    for index in range(block.start, block.stop):
        previous, place = -1, offsets[index]
        for item in row(rows, index):
            if item != previous:
                ids[place] = previous = item
                place += 1
    return 0


def _as_sorted_sets(rows: Rows, n: int, *, symmetric: bool = False) -> Rows:
    """Sort the ids of each row, and drop their repeats. A `symmetric` table equals its own transpose."""
    count = len(rows.offsets) - 1
    sizes = np.empty(count, np.int64)
    descents = _count_distinct(team_over(rows), count, rows, sizes)
    if descents:
        # The rows of a transpose are sorted, so transposing sorts in linear time.
        rows = transpose(rows, n)
        if not symmetric:
            rows = transpose(rows, count)
        _count_distinct(team_over(rows), count, rows, sizes)
    if sizes.sum() == len(rows.ids):
        return rows
    offsets = prefix_sum(sizes)
    ids = np.empty(offsets[-1], np.uint32)
    _copy_distinct(team_over(rows), count, rows, offsets, ids)
    return frozen_rows(offsets, ids)


def canonical_adjacency(n: int, sources: Array, targets: Array) -> Rows:
    """List each vertex's distinct neighbours in ascending order. It is fastest if the pairs come sorted."""
    return _as_sorted_sets(group_arcs(n, sources, targets), n, symmetric=True)


@inline
def _compare(edges: Rows, first: int, second: int) -> int:
    """Negative, zero or positive as the first edge is lexicographically before, at or after the second."""
    left, right = row(edges, first), row(edges, second)
    for i in range(min(len(left), len(right))):
        if left[i] != right[i]:
            return -1 if left[i] < right[i] else 1
    return len(left) - len(right)


@kernel
def _merge_sort(edges: Rows, order: Array, spare: Array) -> None:
    """Sort the numbers in `order` by their edges. `spare` is room of the same length."""
    width, count = 1, len(order)
    while width < count:
        for start in range(0, count, 2 * width):
            middle, stop = min(start + width, count), min(start + 2 * width, count)
            left, right = start, middle
            for place in range(start, stop):
                if right == stop or (left < middle and _compare(edges, order[left], order[right]) <= 0):
                    spare[place] = order[left]
                    left += 1
                else:
                    spare[place] = order[right]
                    right += 1
        for place in range(count):
            order[place] = spare[place]
        width *= 2


@parallel
def _read_leading_pairs(block: Block, edges: Rows, firsts: Array, seconds: Array) -> int:
    """Note each edge's first two vertices, each plus 1, so that 0 can stand for a vertex that it lacks."""
    for edge in range(block.start, block.stop):
        pins = row(edges, edge)
        firsts[edge] = pins[0] + 1 if len(pins) > 0 else 0
        seconds[edge] = pins[1] + 1 if len(pins) > 1 else 0
    return 0


@parallel
def _pick(block: Block, values: Array, places: Array, picked: Array) -> int:
    for i in range(np.uint64(block.start), np.uint64(block.stop)):
        picked[i] = values[places[i]]
    return 0


@parallel
def _settle_ties(
    block: Block, edges: Rows, groups: Array, seconds: Array, order: Array, spare: Array, keep: Array
) -> int:
    """Sort each run of edges that share their first two vertices, and return how many edges are dropped.

    `groups` has the places in `order` at which each first vertex begins. `keep` is cleared for the edges that
    are dropped, which are the empty ones and the repeats.
    """
    dropped = 0
    for group in range(block.start, block.stop):
        start, end = groups[group], groups[group + 1]
        while start < end:
            prefetch(seconds, order[min(start + 2 * AHEAD, len(order) - 1)])
            stop = start + 1
            while stop < end and seconds[order[stop]] == seconds[order[start]]:
                stop += 1
            keep[start] = group > 0
            dropped += group == 0
            if stop - start > 1:
                _merge_sort(edges, order[start:stop], spare[start:stop])
                for place in range(start + 1, stop):
                    keep[place] = _compare(edges, order[place - 1], order[place]) != 0
                    dropped += not keep[place]
            start = stop
    return dropped


def sort_distinct_edges(n: int, edges: Rows) -> Array:
    """List the numbers of the distinct, non-empty edges, in lexicographic order of the edges."""
    count = len(edges.offsets) - 1
    firsts, seconds, spare = np.empty((3, count), np.uint32)
    _read_leading_pairs(team_over(edges), count, edges, firsts, seconds)
    # This is a radix sort: grouping keeps the order, so the edges of one first vertex stay sorted by second.
    by_second = group_values(n + 1, seconds, np.arange(count, dtype=np.uint32)).ids.copy()
    _pick(team_for(count, count), count, firsts, by_second, spare)
    by_first = group_values(n + 1, spare, by_second)
    order, keep = by_first.ids.copy(), np.empty(count, np.bool_)
    crew = team_for(n + 1, 4 * count)
    dropped = _settle_ties(crew, n + 1, edges, by_first.offsets, seconds, order, spare, keep)
    return compact(order, keep) if dropped else order


def canonical_edges(n: int, edges: Rows) -> Rows:
    """Copy the distinct, non-empty edges in lexicographic order, each with its vertices ascending."""
    edges = _as_sorted_sets(edges, n)
    return take_rows(edges, sort_distinct_edges(n, edges))
