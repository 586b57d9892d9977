"""Applies the definition of a maximal independent set to the original edges, and finds what contradicts it.

This is the verifier's logic. It is kept as simple as it can be, and it shares nothing with the solvers.
"""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Graph, Instance
from algorithms.primitives.jit import Array, kernel


class Witness(NamedTuple):
    """The proof that a set is wrong, in vertex ids. Exactly one field is set."""

    edge: Array | None = None  # This edge lies wholly inside the set.
    vertex: int | None = None  # This vertex could be added to the set.


def find_witness(instance: Instance, in_set: Array, exempt: Array | None = None) -> Witness | None:
    """Show that a set is not independent or not maximal. Return None if it is both.

    Args:
        instance: The graph or hypergraph.
        in_set: A boolean for each vertex.
        exempt: A boolean for each vertex, which is true if the set need not take it even though it could.
    """
    settled = in_set.copy() if exempt is None else in_set | exempt
    if isinstance(instance, Graph):
        offsets, neighbors = instance.adjacency
        pair = _scan_graph(offsets, neighbors, in_set, settled)
        if pair[0] >= 0:
            return Witness(edge=np.array(pair))
    else:
        offsets, pins = instance.pins
        edge = _scan_hypergraph(offsets, pins, in_set, settled)
        if edge >= 0:
            return Witness(edge=pins[offsets[edge] : offsets[edge + 1]])
    if settled.all():
        return None
    return Witness(vertex=int(settled.argmin()))


@kernel
def _scan_graph(offsets: Array, neighbors: Array, in_set: Array, blocked: Array) -> tuple[int, int]:
    """Flag the members' neighbours as blocked. Return two adjacent members, or (-1, -1) if there are none."""
    for vertex in range(len(in_set)):
        if in_set[vertex]:
            for neighbor in neighbors[offsets[vertex] : offsets[vertex + 1]]:
                if in_set[neighbor]:
                    return vertex, int(neighbor)
                blocked[neighbor] = True
    return -1, -1


@kernel
def _scan_hypergraph(offsets: Array, pins: Array, in_set: Array, blocked: Array) -> int:
    """Flag each vertex that would complete an edge as blocked. Return an edge inside the set, or -1."""
    for edge in range(len(offsets) - 1):
        # Adding up the ids outside the set needs no branch. If only one is outside, the sum is that vertex.
        outside, id_sum = 0, 0
        for vertex in pins[offsets[edge] : offsets[edge + 1]]:
            outside += not in_set[vertex]
            id_sum += vertex * (not in_set[vertex])
        if outside == 0:
            return edge
        if outside == 1:
            blocked[id_sum] = True
    return -1


def find_close_members(graph: Graph, in_set: Array, distance: int) -> tuple[Array | None, Array]:
    """Search outwards from all the members at once, up to `distance` edges away.

    Returns:
        A path of at most `distance` edges between two members, or None if there is none. And for each
        vertex, whether it lies within `distance` edges of a member.
    """
    offsets, neighbors = graph.adjacency
    steps = np.full(graph.n, -1, np.int32)  # This is the distance to the nearest member.
    nearest, parents, queue = np.empty((3, graph.n), np.int32)
    one, other = _search(offsets, neighbors, in_set, distance, steps, nearest, parents, queue)
    if one < 0:
        return None, steps >= 0

    def walk_to_member(vertex: int) -> list[int]:
        path = [vertex]
        while not in_set[path[-1]]:
            path.append(int(parents[path[-1]]))
        return path

    path = walk_to_member(one)[::-1] + walk_to_member(other)
    return np.array(path if path[0] < path[-1] else path[::-1]), steps >= 0


@kernel
def _search(
    offsets: Array,
    neighbors: Array,
    in_set: Array,
    distance: int,
    steps: Array,
    nearest: Array,
    parents: Array,
    queue: Array,
) -> tuple[int, int]:
    """Return an edge at which the searches of two members that are too close meet, or (-1, -1).

    On a shortest path between the two closest members, the nearest member changes at some edge. So it is
    enough to look at the edges whose ends have different nearest members.
    """
    head = tail = 0
    for vertex in range(len(in_set)):
        if in_set[vertex]:
            steps[vertex] = 0
            nearest[vertex] = vertex
            queue[tail] = vertex
            tail += 1
    while head < tail and steps[queue[head]] < distance:
        vertex = int(queue[head])
        head += 1
        for neighbor in neighbors[offsets[vertex] : offsets[vertex + 1]]:
            if steps[neighbor] < 0:
                steps[neighbor] = steps[vertex] + 1
                nearest[neighbor] = nearest[vertex]
                parents[neighbor] = vertex
                queue[tail] = neighbor
                tail += 1
            elif nearest[neighbor] != nearest[vertex] and steps[vertex] + 1 + steps[neighbor] <= distance:
                return vertex, np.int64(neighbor)  # type: ignore[return-value]
    return -1, -1
