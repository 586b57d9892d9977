"""Finds the shared sets: the intersections of two or more edges that have at least two vertices.

Take a set x that lies in several edges. The intersection of those edges lies in the same edges and is at
least as large, so its d_j is at least as large too. Only shared sets and single vertices can therefore set Δ.
Likewise, an edge can only come to lie inside another by shrinking into a shared set. Edges never grow, so the
shared sets of the input are all that a run will need.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from algorithms.instances.interop import UnsuitableInstance
from algorithms.live.edges import Edges
from algorithms.primitives.bits import add, add_all, empty_set, has
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import popcount
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.rows import Rows, frozen_rows, team_over
from algorithms.solvers.bl.records import live_mask, pin, prefetch_record

MAX_OCCURRENCES = 1 << 27  # about 8 GiB while they are sorted


class SharedSets(NamedTuple):
    """The shared sets. An occurrence is one of these sets in one edge that contains it."""

    edges: Rows  # for each set, the edges that contain it
    sharing: Array  # bitmap of the edges that have an occurrence
    spans: Array  # for each such edge, where its occurrences start and stop in the next two arrays
    sets: Array  # for each occurrence, its set
    masks: Array  # for each occurrence, the set as a mask of the edge's vertices


class _Found(NamedTuple):
    """Occurrences, with those of one set next to each other."""

    opens: Array  # whether this is a set's first
    edges: Array
    masks: Array
    newest: Array  # the bit of the vertex that the set was last extended by


_NONE_FOUND = _Found(*(np.empty(0, dtype) for dtype in (np.bool_, np.uint32, np.int16, np.int16)))
_NO_SETS = SharedSets(
    frozen_rows(np.zeros(1, np.int64), _NONE_FOUND.edges),
    empty_set(0),
    np.empty((0, 2), np.int64),
    np.empty(0, np.int64),
    _NONE_FOUND.masks,
)


@inline
def occurrences(shared: SharedSets, edge: int) -> tuple[int, int]:
    """Return where the edge's occurrences start and stop."""
    if has(shared.sharing, edge):
        return shared.spans[edge, 0], shared.spans[edge, 1]
    return 0, 0


@parallel
def _flag_suspects(block: Block, incidence: Rows, records: Array, seen_by: Array, suspect: Array) -> int:
    """Flag the edges that may hold a shared set, of which a sparse input has hardly any.

    These are the edges of each vertex that meets some other vertex in two of its edges.
    """
    seen = seen_by[block.thread]
    for v in range(block.start, block.stop):
        start, stop = incidence.offsets[v], incidence.offsets[v + 1]
        if stop - start < 2:
            continue
        repeats = 0
        for i in range(start, stop):
            prefetch_record(records, incidence.ids, i)
            edge = incidence.ids[i]
            for place in range(popcount(live_mask(records, edge))):
                repeats += has(seen, pin(records, edge, place))
                add(seen, pin(records, edge, place))
        for edge in incidence.ids[start:stop]:
            for place in range(records.shape[1] - 1):
                seen[pin(records, edge, place) >> 6] = 0
        if repeats >= stop - start:  # v itself accounts for one fewer
            for edge in incidence.ids[start:stop]:
                suspect[edge] = True
    return 0


def _extend(found: _Found, records: Array, room: int) -> _Found:
    """Extend each set by one vertex in every possible way, and keep the results that two edges still contain.

    Only vertices after a set's newest are added, so that each result is found once. `room` is the number of
    occurrences that may still be made.
    """
    from_newest_on = -np.maximum(found.newest, 1)  # negating a single bit sets it and all above it
    later = records[found.edges, 0].astype(np.int32) & ~found.masks & from_newest_on
    if np.bitwise_count(later).sum() > room:
        raise UnsuitableInstance(
            f"the edges overlap in more than {MAX_OCCURRENCES:,} ways, too many for BL's exact Δ:"
            " use kuw or permutation"
        )
    bits = 1 << np.arange(records.shape[1] - 1, dtype=np.int16)
    parents, places = np.nonzero(later.astype(np.int16)[:, None] & bits)
    # A new set is named by its parent set and its new vertex, so sorting brings its occurrences together.
    names = found.opens.cumsum()[parents] << 31 | records[found.edges[parents], 1 + places]
    order = np.argsort(names)
    as_previous = np.diff(names[order], prepend=-1) == 0
    repeated = as_previous | np.roll(as_previous, -1)
    parents, newest = parents[order[repeated]], bits[places[order[repeated]]]
    return _Found(~as_previous[repeated], found.edges[parents], found.masks[parents] | newest, newest)


@kernel
def _common(records: Array, edge: int, mask: int, other: int, other_mask: int) -> int:
    """Find which of the edge's vertices in `mask` the other edge has in `other_mask`."""
    common = 0
    for place in range(records.shape[1] - 1):
        if not mask >> place & 1:
            continue
        for other_place in range(records.shape[1] - 1):
            same = pin(records, edge, place) == pin(records, other, other_place)
            common |= (same & other_mask >> other_place) << place
    return common


@kernel
def _close(found: _Found, starts: Array, records: Array, keep: Array) -> None:
    """Grow each set to the whole intersection of its edges.

    A set that gains a vertex before its newest is also found by another route, so `keep` is cleared for it.
    """
    for number in range(len(starts) - 1):
        start, stop = starts[number], starts[number + 1]
        first = found.edges[start]
        added = live_mask(records, first) & ~found.masks[start]
        for at in range(start + 1, stop):
            if added:
                added = _common(records, first, added, found.edges[at], -1)
        for at in range(start, stop):
            keep[at] = added & (found.newest[start] - 1) == 0
            if added:
                edge = found.edges[at]
                found.masks[at] |= _common(records, edge, live_mask(records, edge), first, added)


def _levels(records: Array, suspects: Array) -> Iterator[_Found]:
    """Find each intersection once, by extending and closing as LCM does (Uno, Kiyomi, Arimura 2004)."""
    nothing, room = np.zeros(len(suspects), np.int16), MAX_OCCURRENCES
    found = _Found(nothing > 0, suspects, nothing, nothing)
    while len(found.edges):
        found = _extend(found, records, room)
        keep = np.empty(len(found.edges), np.bool_)
        _close(found, np.flatnonzero(np.append(found.opens, True)), records, keep)
        found = _Found(*(column[keep] for column in found))
        room -= keep.sum()
        has_two_vertices = np.bitwise_count(found.masks) > 1
        yield _Found(*(column[has_two_vertices] for column in found))


def shared_sets(edges: Edges, records: Array) -> SharedSets:
    """Find the shared sets of the edges. Their records must still be as `edge_records` made them."""
    crew, suspect = team_over(edges.incidence), np.zeros(edges.m, np.bool_)
    seen = np.zeros((crew.threads, edges.n // 64 + 16), np.int64)
    _flag_suspects(crew, edges.n, edges.incidence, records, seen, suspect)
    if not suspect.any():  # as in most of SBL's samples
        return _NO_SETS._replace(sharing=empty_set(edges.m))
    levels = _levels(records, np.flatnonzero(suspect).astype(np.uint32))
    opens, holders, masks, _ = map(np.concatenate, zip(_NONE_FOUND, *levels, strict=True))

    by_edge = np.argsort(holders)
    ordered, sharing, spans = holders[by_edge], empty_set(edges.m), np.empty((edges.m, 2), np.int64)
    add_all(sharing, holders)
    spans[ordered, 0] = ordered.searchsorted(ordered)
    spans[ordered, 1] = ordered.searchsorted(ordered, "right")
    by_set = frozen_rows(np.flatnonzero(np.append(opens, True)), holders)
    return SharedSets(by_set, sharing, spans, (opens.cumsum() - 1)[by_edge], masks[by_edge])
