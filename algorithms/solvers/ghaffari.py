"""Ghaffari's algorithm (Ghaffari 2016), for graphs.

Every vertex has a desire, which starts at 1/2. Each round has three steps:
1. Mark each live vertex, with its desire as the probability.
2. A marked vertex with no marked neighbour joins the set, and its neighbours go out.
3. Halve a vertex's desire if its live neighbours' desires summed to 2 or more at the start of the round.
   Otherwise double it, up to 1/2.
"""

import numpy as np

from algorithms.instances.interop import as_graph
from algorithms.live.graph import Live, LiveGraph, join, list_block, remove_decided
from algorithms.primitives.bits import add_if, elements
from algorithms.primitives.jit import Array
from algorithms.primitives.lanes import any_in
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.random import uniform
from algorithms.primitives.rows import prefetch_ahead, row
from algorithms.solvers.contract import Algorithm, NoParameters, Outcome, Request

# A desire of 2^-k is stored as its level k, in one byte. A decided vertex has level GONE, and desire 0.
GONE = 255
DESIRES = np.append(0.5 ** np.arange(GONE), 0)


def ghaffari(request: Request, _: NoParameters) -> Outcome:
    """Run Ghaffari's algorithm."""
    graph = LiveGraph(request.instance, request.log, marks=True)
    levels, next_levels = np.full((2, graph.n), GONE, np.uint8)
    next_levels[elements(graph.live.vertices)] = 1
    for crew, key in graph.rounds(request.key):
        _mark(crew, graph.words, graph.live, key, levels, next_levels)
        _join_lone_marks(crew, graph.words, graph.live)
        graph.end_round(remove_decided(crew, graph.words, graph.live))
        _adjust_desires(crew, graph.words, graph.live, levels, next_levels)
    return Outcome(*graph.finish())


@parallel
def _mark(block: Block, live: Live, key: int, levels: Array, next_levels: Array) -> int:
    """Bring the levels up to date, and carry out step 1."""
    buffer = live.buffers[block.thread]
    for v in buffer[: list_block(live, live.previous, block)]:
        levels[v] = GONE
    for word in range(block.start, block.stop):
        live.marked[word] = 0
    for v in buffer[: list_block(live, live.vertices, block)]:
        levels[v] = next_levels[v]
        add_if(live.marked, v, uniform(key, v) < DESIRES[levels[v]])
    return 0


@parallel
def _join_lone_marks(block: Block, live: Live) -> int:
    """Carry out step 2."""
    marked = live.buffers[block.thread][: list_block(live, live.marked, block)]
    for i, v in enumerate(marked):
        prefetch_ahead(live.adjacency, marked, i)
        if not any_in(live.marked, row(live.adjacency, v)):
            join(live, v, block)
    return 0


@parallel
def _adjust_desires(block: Block, live: Live, levels: Array, next_levels: Array) -> int:
    """Carry out step 3. `levels` still holds the desires at the start of the round."""
    vertices = live.buffers[block.thread][: list_block(live, live.vertices, block)]
    for i, v in enumerate(vertices):
        prefetch_ahead(live.adjacency, vertices, i)
        total = 0.0
        for u in row(live.adjacency, v):
            total += DESIRES[levels[u]]
        halved = min(levels[v] + 1, GONE - 1)
        doubled = max(levels[v] - 1, 1)
        next_levels[v] = halved if total >= 2 else doubled
    return 0


ALGORITHM = Algorithm(ghaffari, NoParameters, as_graph)
