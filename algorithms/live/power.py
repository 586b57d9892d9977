"""The k-th power of a graph, in which two vertices are adjacent if a path of at most k edges joins them.

An independent set of the k-th power is a set whose members are more than k edges apart. The power can be far
larger than the graph: the square of a star is a clique. So it is only built for algorithms that need it.
"""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.bits import add, discard, empty_set, has
from algorithms.primitives.grouping import transpose
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.parallel import Block, Team, parallel, team
from algorithms.primitives.rows import Rows, frozen_rows, row
from algorithms.primitives.scan import prefix_sum
from mis_support.errors import InputError
from mis_support.memory import available_memory

# Building takes 20 bytes an edge at its peak. The rest is left for the original graph and for the solver.
BYTES_PER_EDGE = 32
BATCH = 4096  # This many vertices are counted between two looks at the total, and sampled for an estimate.
LEAST_WITNESSES = 16  # An estimate only refuses a power if at least this many sampled vertices speak for it.


class PowerTooLarge(InputError):
    """The power of the graph would not fit in memory."""


def take_spaced(graph: Graph, order: Array, distance: int) -> tuple[Array, Array]:
    """Take each vertex of `order` in turn, unless it lies within `distance` edges of one that was taken.

    Returns:
        Two booleans for each vertex: whether it was taken, and whether it is within reach of a taken vertex.
    """
    taken = np.zeros(graph.n, np.bool_)
    reach = np.full(graph.n, -1, np.int32)
    queue = np.empty(graph.n, np.uint32)
    _take_spaced(graph.adjacency, order.astype(np.uint32), min(distance, graph.n), reach, queue, taken)
    return taken, reach >= 0


@kernel
def _take_spaced(
    adjacency: Rows, order: Array, distance: int, reach: Array, queue: Array, taken: Array
) -> None:
    """`reach` says how many edges further a search could have gone from each vertex, or is -1.

    A search stops where an earlier one has passed with as much reach left. So it reads each row at most
    `distance` times, however many taken vertices are near it.
    """
    for vertex in order:
        if reach[vertex] >= 0:
            continue
        taken[vertex] = True
        reach[vertex] = distance
        queue[0] = vertex
        head, tail = 0, 1
        while head < tail:
            left = reach[queue[head]] - 1
            for neighbor in row(adjacency, queue[head]):
                if reach[neighbor] < left:
                    reach[neighbor] = left
                    if left > 0:
                        queue[tail] = neighbor
                        tail += 1
            head += 1


class _Search(NamedTuple):
    adjacency: Rows
    distance: int
    new_ids: Array  # This is each vertex's id in the power, or -1 if it is not one of the power's vertices.
    seen: Array  # Each thread has a bitmap, which is empty between two searches.
    queues: Array  # Each thread has room for every vertex.


class Power:
    """The `distance`-th power of `graph`, restricted to `vertices`, which are ascending ids.

    Vertex i of the power is `vertices[i]`. A path may pass through any vertex of the graph.
    """

    def __init__(self, graph: Graph, vertices: Array, distance: int) -> None:
        self.graph = graph
        self.vertices = vertices
        self.distance = distance

    def greedy_set(self, order: Array) -> Array:
        """Find the greedy set of the power for an order of its vertices, without building the power."""
        taken, _ = take_spaced(self.graph, self.vertices[order], self.distance)
        return np.flatnonzero(taken[self.vertices])

    def build(self, bytes_per_edge: int = BYTES_PER_EDGE) -> Rows:
        """Return each vertex's neighbours in ascending order, or raise `PowerTooLarge`."""
        offsets = prefix_sum(self.count_degrees(bytes_per_edge))
        ids = np.empty(offsets[-1], np.uint32)
        crew, search = self._prepare_search()
        _list_neighbors(crew, len(self.vertices), search, self.vertices, offsets, ids)
        # The rows are in the order of the search. Transposing sorts them, and a graph is its own transpose.
        return transpose(frozen_rows(offsets, ids), len(self.vertices))

    def count_degrees(self, bytes_per_edge: int = BYTES_PER_EDGE) -> Array:
        """Return each vertex's degree. Raise `PowerTooLarge` as soon as the edges clearly would not fit."""
        memory = available_memory()
        most_edges = memory // bytes_per_edge
        crew, search = self._prepare_search()
        if self._sample_exceeds(crew, search, most_edges):
            raise self._refusal(most_edges, memory)

        degrees = np.empty(len(self.vertices), np.int64)
        total = 0
        for start in range(0, len(self.vertices), BATCH):
            batch = self.vertices[start : start + BATCH]
            total += _count_neighbors(crew, len(batch), search, batch, self.graph.n, degrees[start:])
            if total > 2 * most_edges:
                raise self._refusal(most_edges, memory)
        return degrees

    def _sample_exceeds(self, crew: Team, search: _Search, most_edges: int) -> bool:
        """Estimate from a random sample whether there are too many edges. Counting could take minutes."""
        if len(self.vertices) <= BATCH:
            return False
        sample = np.random.default_rng(0).choice(self.vertices, BATCH)
        allowed_total = 2 * most_edges * BATCH // len(self.vertices)
        largest = allowed_total // LEAST_WITNESSES + 1
        degrees = np.empty(4 * LEAST_WITNESSES, np.int64)
        total = 0
        for batch in sample.reshape(-1, len(degrees)):
            _count_neighbors(crew, len(batch), search, batch, largest, degrees)
            total += int(np.minimum(degrees, largest).sum())
            if total > allowed_total:
                return True
        return False

    def _prepare_search(self) -> tuple[Team, _Search]:
        n = self.graph.n
        new_ids = np.full(n, -1, np.int32)
        new_ids[self.vertices] = np.arange(len(self.vertices))
        crew = team(grain=64)
        seen = np.zeros((crew.threads, len(empty_set(n))), np.int64)
        queues = np.empty((crew.threads, n), np.uint32)
        return crew, _Search(self.graph.adjacency, self.distance, new_ids, seen, queues)

    def _refusal(self, most_edges: int, memory: int) -> PowerTooLarge:
        return PowerTooLarge(
            f"distance={self.distance} needs a power of the graph with over {most_edges:,} edges, which would"
            f" not fit in {memory / 2**30:.1f} GiB of memory: use greedy in index or random order,"
            " which does not build the power"
        )


@kernel
def _search_around(search: _Search, thread: int, start: int, enough: int) -> int:
    """List `start` and the vertices within the distance in the thread's queue, and return their number.

    The search ends early once it has found `enough` vertices.
    """
    seen, queue = search.seen[thread], search.queues[thread]
    queue[0] = start
    add(seen, start)
    head, tail = 0, 1
    for _ in range(search.distance):
        layer_end = tail
        while head < layer_end and tail < enough:
            for neighbor in row(search.adjacency, queue[head]):
                if not has(seen, neighbor):
                    add(seen, neighbor)
                    queue[tail] = neighbor
                    tail += 1
            head += 1
        if tail == layer_end:
            break
    for vertex in queue[:tail]:
        discard(seen, vertex)
    return tail


@parallel
def _count_neighbors(block: Block, search: _Search, vertices: Array, enough: int, degrees: Array) -> int:
    """Write each vertex's degree in the power, and return the sum."""
    total = 0
    for i in range(block.start, block.stop):
        found = _search_around(search, block.thread, vertices[i], enough)
        degree = 0
        for vertex in search.queues[block.thread][1:found]:
            degree += search.new_ids[vertex] >= 0
        degrees[i] = degree
        total += degree
    return total


@parallel
def _list_neighbors(block: Block, search: _Search, vertices: Array, offsets: Array, ids: Array) -> int:
    for i in range(block.start, block.stop):
        found = _search_around(search, block.thread, vertices[i], len(search.new_ids))
        place = offsets[i]
        for vertex in search.queues[block.thread][1:found]:
            if search.new_ids[vertex] >= 0:
                ids[place] = search.new_ids[vertex]
                place += 1
    return 0
