"""The minimum-degree greedy algorithm: repeatedly take a live vertex that is in the fewest live edges.

Of several such vertices it takes the one whose degree fell last, or the lowest id if none has fallen. Edges
are always read in their canonical order, so the set does not depend on their order in the input.

There is a stack of vertices for each degree. When a vertex's degree falls, it is pushed on the next lower
stack, and its old entry is left behind to be skipped later. So time and memory are linear in the input.
With priorities, the vertices are admitted to the stacks one level of priority at a time.
"""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Graph, Instance
from algorithms.live.edges import Edges, edge_sizes
from algorithms.primitives.bits import add, discard, elements, empty_set, full_set, has
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import prefetch
from algorithms.primitives.rows import Rows, row
from algorithms.solvers.orders import sort_by_level

_ADMITTED, _CANDIDATES = range(2)  # These are the two entries of `_Queue.counts`.


class _Queue(NamedTuple):
    """The live vertices by degree. A candidate is a live vertex whose level has been admitted."""

    degrees: Array
    live: Array  # bitmap
    candidates: Array  # bitmap
    stacks: Array  # The stack of degree d is stacks[bottoms[d]:tops[d]].
    bottoms: Array
    tops: Array
    order: Array  # This lists the vertices by level, and within a level by id.
    levels: Array  # This is the level at each place of `order`.
    counts: Array  # This holds how many places of `order` are admitted, and the number of candidates.


def min_degree_set(instance: Instance, levels: Array | None) -> Array:
    """Return the set as ascending ids. `levels` has each vertex's level of priority. Level 0 goes first."""
    members = empty_set(instance.n)
    if isinstance(instance, Graph):
        queue = _make_queue(instance.adjacency, levels)
        _take_from_graph(instance.adjacency, queue, np.empty(len(queue.tops), np.uint32), members)
    else:
        edges = Edges.of(instance)
        _take_from_hypergraph(edges, _make_queue(edges.incidence, levels), edge_sizes(edges), members)
    return elements(members)


def _make_queue(rows: Rows, levels: Array | None) -> _Queue:
    degrees = np.diff(rows.offsets).astype(np.int32)
    n = len(degrees)
    # A vertex enters each stack at most once, and never one above its first degree.
    room = np.bincount(degrees)[::-1].cumsum()[::-1]
    bottoms = room.cumsum() - room
    order = sort_by_level(np.arange(n, dtype=np.uint32), levels)
    return _Queue(
        degrees=degrees,
        live=full_set(n),
        candidates=empty_set(n),
        stacks=np.empty(room.sum(), np.uint32),
        bottoms=bottoms,
        tops=bottoms.copy(),
        order=order,
        levels=np.zeros(n, np.uint32) if levels is None else levels[order],
        counts=np.zeros(2, np.int64),
    )


@kernel
def _take_from_graph(adjacency: Rows, queue: _Queue, leaving: Array, members: Array) -> None:
    while _has_candidates(queue):
        vertex = _pop_least(queue)
        add(members, vertex)
        count = 0
        for neighbor in row(adjacency, vertex):
            if has(queue.live, neighbor):
                _remove(queue, neighbor)
                prefetch(adjacency.offsets, neighbor)
                leaving[count] = neighbor
                count += 1
        # On a large graph each of these reads misses the cache, so we start them all before we need any.
        for neighbor in leaving[:count]:
            prefetch(adjacency.ids, adjacency.offsets[neighbor])
            prefetch(adjacency.ids, adjacency.offsets[neighbor + 1] - 1)
        for neighbor in leaving[:count]:
            for other in row(adjacency, neighbor):
                prefetch(queue.degrees, other)
        for neighbor in leaving[:count]:
            for other in row(adjacency, neighbor):
                _lower_degree(queue, other)


@kernel
def _take_from_hypergraph(edges: Edges, queue: _Queue, missing: Array, members: Array) -> None:
    """`missing` counts each live edge's vertices that have not joined, and is 0 for a deleted edge."""
    for vertex in edges.excluded:
        _put_out(edges, queue, missing, vertex)
    while _has_candidates(queue):
        vertex = _pop_least(queue)
        add(members, vertex)
        for edge in row(edges.incidence, vertex):
            if missing[edge] == 0:
                continue
            missing[edge] -= 1
            if missing[edge] == 1:
                for last in row(edges.pins, edge):
                    if has(queue.live, last):
                        _put_out(edges, queue, missing, last)


@inline
def _put_out(edges: Edges, queue: _Queue, missing: Array, vertex: int) -> None:
    """Remove a vertex of a hypergraph, and delete its edges."""
    _remove(queue, vertex)
    for edge in row(edges.incidence, vertex):
        if missing[edge]:
            missing[edge] = 0
            for other in row(edges.pins, edge):
                _lower_degree(queue, other)


@inline
def _has_candidates(queue: _Queue) -> bool:
    """Tell whether any vertex is live. If none of the admitted ones is, admit the next levels first."""
    while queue.counts[_CANDIDATES] == 0:
        start = stop = queue.counts[_ADMITTED]
        if start == len(queue.order):
            return False
        while stop < len(queue.order) and queue.levels[stop] == queue.levels[start]:
            stop += 1
        queue.counts[_ADMITTED] = stop
        for place in range(stop - 1, start - 1, -1):  # The lowest id is pushed last, and so is popped first.
            vertex = queue.order[place]
            if has(queue.live, vertex):
                add(queue.candidates, vertex)
                queue.counts[_CANDIDATES] += 1
                _push(queue, vertex)
    return True


@inline
def _pop_least(queue: _Queue) -> int:
    """Remove a candidate of least degree, and return it. There must be one.

    Starting from degree 0 each time costs no more than reading the row of the vertex that is found.
    """
    degree = 0
    while True:
        if queue.tops[degree] == queue.bottoms[degree]:
            degree += 1
            continue
        queue.tops[degree] -= 1
        vertex: int = queue.stacks[queue.tops[degree]]
        if has(queue.live, vertex):
            _remove(queue, vertex)
            return vertex


@inline
def _remove(queue: _Queue, vertex: int) -> None:
    queue.counts[_CANDIDATES] -= has(queue.candidates, vertex)
    discard(queue.candidates, vertex)
    discard(queue.live, vertex)


@inline
def _lower_degree(queue: _Queue, vertex: int) -> None:
    """Note that the vertex has lost an edge, if it is still live."""
    if has(queue.live, vertex):
        queue.degrees[vertex] -= 1
        if has(queue.candidates, vertex):
            _push(queue, vertex)


@inline
def _push(queue: _Queue, vertex: int) -> None:
    degree = queue.degrees[vertex]
    queue.stacks[queue.tops[degree]] = vertex
    queue.tops[degree] += 1
