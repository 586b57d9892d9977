"""Luby's algorithm with random priorities, for graphs.

In each round, every live vertex draws a fresh random priority. It joins the set if its priority is lower than
those of all its live neighbours, which then go out. In expectation, a round removes at least half of the
edges (Métivier, Robson, Saheb-Djahromi, Zemmari 2011).
"""

from algorithms.instances.interop import as_graph
from algorithms.live.graph import Live, LiveGraph, join, list_block, remove_decided
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.lanes import NARROW, lanes_below, lanes_in
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.random import priority, random_order
from algorithms.primitives.rows import prefetch_ahead, row
from algorithms.solvers.contract import Algorithm, NoParameters, Outcome, Request
from algorithms.solvers.orders import ranks


def luby_priority(request: Request, _: NoParameters) -> Outcome:
    """Run Luby's algorithm with random priorities."""
    graph = LiveGraph(request.instance, request.log, marks=False)
    for crew, key in graph.rounds(request.key):
        _join_local_minima(crew, graph.words, graph.live, key)
        graph.end_round(remove_decided(crew, graph.words, graph.live))
        if request.log and request.log.tracing:
            request.log.marks[graph.round]["priority"] = ranks(random_order(key, graph.n))
    return Outcome(*graph.finish())


@inline
def _lower_neighbors(live: Live, key: int, vertex: int, neighbors: Array, start: int) -> int:
    """Return a bit for each of NARROW neighbours from `start` on, set if it is live with a lower priority.

    Priorities are never stored, because hashing several ids at once is quicker than fetching numbers.
    """
    mask: int = lanes_below(key, priority(key, vertex), neighbors, start, NARROW)
    return mask if live.intact else mask & lanes_in(live.vertices, neighbors, start, NARROW)


@parallel
def _join_local_minima(block: Block, live: Live, key: int) -> int:
    buffer = live.buffers[block.thread]
    vertices = buffer[: list_block(live, live.vertices, block)]
    hopeful = 0
    # Most vertices lose to one of their first neighbours. They are overwritten, which saves a branch.
    for i, v in enumerate(vertices):
        prefetch_ahead(live.adjacency, vertices, i)
        buffer[hopeful] = v
        hopeful += not _lower_neighbors(live, key, v, row(live.adjacency, v), 0)

    for v in buffer[:hopeful]:
        neighbors = row(live.adjacency, v)
        for start in range(NARROW, len(neighbors), NARROW):
            if _lower_neighbors(live, key, v, neighbors, start):
                break
        else:
            join(live, v, block)
    return 0


ALGORITHM = Algorithm(luby_priority, NoParameters, as_graph)
