"""Finds the minimal edges of a hypergraph: the distinct edges that contain no other edge.

A set is independent exactly when it holds no minimal edge, so the other edges can be deleted.

The edges are sorted like the words of a dictionary. To learn whether an edge contains another, we walk
through that dictionary and skip all the words whose beginning is not inside the edge. An edge of k vertices
has at most 2^k such beginnings, and usually about k, however many edges share a vertex with it.
"""

from typing import NamedTuple

import numpy as np

from algorithms.instances.canonical import sort_distinct_edges
from algorithms.live.hypergraph import LiveHypergraph
from algorithms.primitives import bits
from algorithms.primitives.bits import add, discard, has
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.lanes import count_in
from algorithms.primitives.machine import prefetch
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.rows import Rows, frozen_rows, prefetch_ahead, row, take_rows, team_over
from algorithms.primitives.scan import prefix_sum

# Up to this many edges are quicker to look at one by one than to skip by binary search.
SHORT_RANGE = 64


def list_live_edges(rest: LiveHypergraph) -> tuple[Array, Rows]:
    """Return the ids of the live edges, and a row for each with its live vertices in ascending order."""
    pins, vertices = rest.live.pins, rest.live.vertices
    edges = bits.elements(rest.live.edges)
    crew = team_for(len(edges), len(edges) * len(pins.ids) // len(pins.offsets))
    sizes = np.empty(len(edges), np.int64)
    _count_live_pins(crew, len(edges), pins, edges, vertices, sizes)
    offsets = prefix_sum(sizes)
    ids = np.empty(offsets[-1], np.uint32)
    _copy_live_pins(crew, len(edges), pins, edges, vertices, offsets, ids)
    return edges, frozen_rows(offsets, ids)


@parallel
def _count_live_pins(block: Block, pins: Rows, edges: Array, live: Array, sizes: Array) -> int:
    for i in range(block.start, block.stop):
        prefetch_ahead(pins, edges, i)
        sizes[i] = count_in(live, row(pins, edges[i]))
    return 0


@parallel
def _copy_live_pins(block: Block, pins: Rows, edges: Array, live: Array, offsets: Array, ids: Array) -> int:
    for i in range(block.start, block.stop):
        prefetch_ahead(pins, edges, i)
        place, stop = offsets[i], offsets[i + 1]
        for vertex in row(pins, edges[i]):
            if place == stop:
                break
            # A decided vertex is written too, and then overwritten, which saves an unpredictable branch.
            ids[np.uint64(place)] = vertex
            place += has(live, vertex)
    return 0


class _Dictionary(NamedTuple):
    """Distinct edges in lexicographic order."""

    edges: Rows
    starts: Array  # The edges that begin with vertex v are those from starts[v] up to starts[v + 1].
    seconds: Array  # Each edge's second vertex, which rules out most edges without fetching their rows.


def find_minimal_edges(n: int, edges: Rows) -> Array:
    """Return the row numbers of the minimal edges, in lexicographic order of the edges.

    Each row must hold two or more ids below n, in ascending order. Of several equal rows, one is returned.
    """
    order = sort_distinct_edges(n, edges)
    distinct = take_rows(edges, order)
    first_places = distinct.offsets[:-1]
    starts = prefix_sum(np.bincount(distinct.ids[first_places], minlength=n))
    dictionary = _Dictionary(distinct, starts, seconds=distinct.ids[first_places + 1])

    crew = team_over(distinct)
    bitmaps = np.zeros((crew.threads, len(bits.empty_set(n))), np.int64)
    is_minimal = np.empty(len(order), np.bool_)
    _flag_minimal_edges(crew, len(order), dictionary, bitmaps, is_minimal)
    return order[is_minimal]


@parallel
def _flag_minimal_edges(block: Block, dictionary: _Dictionary, bitmaps: Array, is_minimal: Array) -> int:
    inside = bitmaps[block.thread]
    for edge in range(block.start, block.stop):
        for vertex in row(dictionary.edges, min(edge + 1, block.stop - 1)):
            prefetch(dictionary.seconds, dictionary.starts[vertex])
        pins = row(dictionary.edges, edge)
        for vertex in pins:
            add(inside, vertex)
        is_minimal[edge] = not _contains_another(dictionary, edge, inside)
        for vertex in pins:
            discard(inside, vertex)
    return 0


@inline
def _contains_another(dictionary: _Dictionary, edge: int, inside: Array) -> bool:
    """Tell whether another edge lies within this one, whose vertices are in the bitmap `inside`."""
    pins = row(dictionary.edges, edge)
    if len(pins) == 2:
        return False
    for first in pins[:-1]:
        other, stop = dictionary.starts[first], dictionary.starts[first + 1]
        while other < stop:
            is_short = stop - other <= SHORT_RANGE
            if other == edge or (is_short and not has(inside, dictionary.seconds[np.uint64(other)])):
                other += 1
                continue
            candidate = row(dictionary.edges, other)
            matched = 1
            while matched < len(candidate) and has(inside, candidate[matched]):
                matched += 1
            if matched == len(candidate):
                return True
            other = _skip_ahead(dictionary.edges, other, stop, matched, pins)
    return False


@kernel
def _skip_ahead(edges: Rows, failed: int, stop: int, matched: int, pins: Array) -> int:
    """Find the next edge before `stop` that might lie within `pins`, or else return `stop`.

    The first `matched` vertices of the edge `failed` are in `pins`, and its next vertex is not. So we skip
    the edges that begin in the same way and then go on with a vertex below the next one of `pins`.
    """
    beginning = row(edges, failed)
    place = np.searchsorted(pins, beginning[matched])
    wanted = np.int64(pins[place]) if place < len(pins) else np.int64(2**32)
    low, high = failed + 1, stop
    while low < high:
        middle = (low + high) // 2
        other = row(edges, middle)
        same = 1
        while same < min(matched, len(other)) and other[same] == beginning[same]:
            same += 1
        if same == matched and other[matched] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


class Absorption(NamedTuple):
    """What one call of `absorb_edges` deleted and left."""

    absorbed: int
    edges_left: int
    pins_left: int


def absorb_edges(rest: LiveHypergraph) -> Absorption:
    """Merge the equal live edges, and delete each live edge that contains another."""
    ids, edges = list_live_edges(rest)
    minimal = find_minimal_edges(rest.hypergraph.n, edges)
    rest.live.edges.fill(0)
    bits.add_all(rest.live.edges, ids[minimal])
    sizes = np.diff(edges.offsets)
    return Absorption(len(ids) - len(minimal), len(minimal), int(sizes[minimal].sum()))
