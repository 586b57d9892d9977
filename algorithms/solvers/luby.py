"""Luby's algorithm (Luby 1986), for graphs: O(log m) rounds and O(n + m) work in expectation.

Each round, with d(v) the degree among the live vertices:
1. Mark v with probability 1/(2·d(v)); always if d(v) = 0.
2. On each edge with both ends marked, unmark the end of lower degree; on a tie, both.
3. The marked vertices join; they and their neighbours leave.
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
from algorithms.solvers.contract import Algorithm, Job, Outcome

MARK_DIVISOR = 2

# Compressing costs about as much as three rounds, and pays once the live rows lie far apart in memory.
COMPRESS_FROM_VERTICES = 1 << 17
COMPRESS_UNDER_SHARE = 1 / 8


@dataclass(frozen=True)
class Parameters:
    """compress: when Par-Compress renumbers what is left, `auto` or `every_round`. The answer is the same."""

    compress: str = "auto"

    def __post_init__(self) -> None:
        check_choice("compress", self.compress, ("auto", "every_round"))


def luby(job: Job, parameters: Parameters) -> Outcome:
    graph = LiveGraph(job.instance, job.log, marks=True)
    degrees = np.empty(graph.n, np.int32)  # kept for marked vertices only
    for crew, key in graph.rounds(job.key):
        _mark(crew, graph.words, graph.live, key, float(MARK_DIVISOR), degrees)
        _join_those_still_marked(crew, graph.words, graph.live, degrees)
        graph.end_round(remove_decided(crew, graph.words, graph.live))
        sparse = graph.n >= COMPRESS_FROM_VERTICES and graph.count < graph.n * COMPRESS_UNDER_SHARE
        if sparse or parameters.compress == "every_round":
            graph.compress()
    return Outcome(*graph.finish())


@parallel
def _mark(block: Block, live: Live, key: int, divisor: float, degrees: Array) -> int:
    buffer = live.buffers[block.thread]
    vertices = buffer[: list_block(live, live.vertices, block)]
    # The first neighbours give a lower bound on d(v), which already rules out most vertices.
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
    """Whether a marked neighbour has at least this vertex's degree."""
    neighbors = row(live.adjacency, vertex)
    for start in range(0, len(neighbors), NARROW):
        rivals = lanes_in(live.marked, neighbors, start, NARROW)
        while rivals:
            if degrees[neighbors[start + lowest_bit(rivals)]] >= degrees[vertex]:
                return True
            rivals &= rivals - 1
    return False


@parallel
def _join_those_still_marked(block: Block, live: Live, degrees: Array) -> int:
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
