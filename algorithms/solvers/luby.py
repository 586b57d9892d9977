"""Luby's algorithm (Luby 1986), for graphs. In expectation it takes O(log m) rounds and O(n + m) work.

Let d(v) be the number of live neighbours of v. Each round has three steps:
1. Mark each live vertex v with probability 1/(2·d(v)). Always mark it if d(v) = 0.
2. On each edge with both ends marked, unmark the end of lower degree. If the degrees are equal, unmark both.
3. The vertices that are still marked join the set, and their neighbours go out.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.interop import as_graph
from algorithms.live.graph import Live, LiveGraph, join, list_block, name, remove_decided
from algorithms.primitives.bits import add
from algorithms.primitives.checks import check_choice
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.lanes import NARROW, count_in, lanes_in
from algorithms.primitives.machine import lowest_bit, popcount
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.random import uniform
from algorithms.primitives.rows import prefetch_ahead, row
from algorithms.solvers.contract import Algorithm, Outcome, Request

MARK_DIVISOR = 2

# Compressing costs about as much as three rounds, and pays once the live rows lie far apart in memory.
COMPRESS_FROM_VERTICES = 1 << 17
COMPRESS_UNDER_SHARE = 1 / 8


@dataclass(frozen=True)
class Parameters:
    """The keys of Luby's algorithm.

    Attributes:
        compress: When to copy the live vertices into a smaller graph: `every_round`, or `auto` for only when
            that saves time. The answer is the same.
    """

    compress: str = "auto"

    def __post_init__(self) -> None:
        check_choice("compress", self.compress, ("auto", "every_round"))


def luby(request: Request, parameters: Parameters) -> Outcome:
    """Run Luby's algorithm."""
    graph = LiveGraph(request.instance, request.log, marks=True)
    degrees = np.empty(graph.n, np.int32)  # Only the marked vertices' entries are kept up to date.
    for crew, key in graph.rounds(request.key):
        _mark(crew, graph.words, graph.live, key, float(MARK_DIVISOR), degrees)
        _join_those_still_marked(crew, graph.words, graph.live, degrees)
        graph.end_round(remove_decided(crew, graph.words, graph.live))
        sparse = graph.n >= COMPRESS_FROM_VERTICES and graph.count < graph.n * COMPRESS_UNDER_SHARE
        if sparse or parameters.compress == "every_round":
            graph.compress()
    return Outcome(*graph.finish())


@parallel
def _mark(block: Block, live: Live, key: int, divisor: float, degrees: Array) -> int:
    """Carry out step 1, and note the degree of each marked vertex."""
    buffer = live.buffers[block.thread]
    vertices = buffer[: list_block(live, live.vertices, block)]
    # The first neighbours give a lower bound on d(v), which already rules out most vertices.
    # A vertex that is ruled out is overwritten by the next, which saves an unpredictable branch.
    hopeful = 0
    for i, v in enumerate(vertices):
        prefetch_ahead(live.adjacency, vertices, i)
        neighbors = row(live.adjacency, v)
        at_least = len(neighbors) if live.intact else popcount(lanes_in(live.vertices, neighbors, 0, NARROW))
        buffer[hopeful] = v
        hopeful += uniform(key, name(live, v)) * divisor * at_least < 1

    for word in range(block.start, block.stop):
        live.marked[word] = 0
    for v in buffer[:hopeful]:
        neighbors = row(live.adjacency, v)
        degree = len(neighbors) if live.intact else count_in(live.vertices, neighbors)
        if uniform(key, name(live, v)) * divisor * degree < 1:
            add(live.marked, v)
            degrees[v] = degree
    return 0


@inline
def _is_unmarked(live: Live, vertex: int, degrees: Array) -> bool:
    """Tell whether step 2 unmarks the vertex, because a marked neighbour has at least its degree."""
    neighbors = row(live.adjacency, vertex)
    for start in range(0, len(neighbors), NARROW):
        rivals = lanes_in(live.marked, neighbors, start, NARROW)
        while rivals:
            if degrees[neighbors[start + lowest_bit(rivals)]] >= degrees[vertex]:
                return True
            rivals &= rivals - 1  # This clears the lowest bit.
    return False


@parallel
def _join_those_still_marked(block: Block, live: Live, degrees: Array) -> int:
    """Carry out steps 2 and 3."""
    marked = live.buffers[block.thread][: list_block(live, live.marked, block)]
    for i, v in enumerate(marked):
        prefetch_ahead(live.adjacency, marked, i)
        if degrees[v] == 0:
            add(live.members, v)
        elif not _is_unmarked(live, v, degrees):
            join(live, v, block)
    return 0


ALGORITHM = Algorithm(
    luby,
    Parameters,
    as_graph,
    round_columns={
        **dict.fromkeys(("marked", "nonisolated_vertices", "nonisolated_marked", "nonisolated_joined"), int),
        **dict.fromkeys(("good_vertices", "good_vertices_removed", "good_with_marked_neighbor"), int),
        **dict.fromkeys(("good_edges", "good_edges_removed"), int),
    },
)
