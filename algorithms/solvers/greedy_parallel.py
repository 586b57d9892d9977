"""Finds the greedy algorithm's set in parallel rounds (Blelloch, Fineman, Shun 2012), for graphs.

A round looks at the first `window` live vertices of the order. Each of them that has no earlier live
neighbour joins the set, and its neighbours go out. If the window is the whole graph, the number of rounds is
the length of the longest chain of vertices that wait for each other, which is called the dependence depth.

A vertex that has been held up for several rounds goes to sleep. It waits for one earlier neighbour, and is
only looked at again when that neighbour goes out. So the work is linear, however long the chains are.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Hypergraph
from algorithms.instances.interop import as_graph
from algorithms.live.edges import JOINED, LIVE, MARKED, OUT, Vertices, all_live, decide, members_of
from algorithms.primitives.checks import check_choice, check_integer
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import exchange
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.rows import Rows, prefetch_ahead, row, team_over
from algorithms.solvers.contract import Algorithm, Outcome, Request
from algorithms.solvers.orders import ORDERS, has_fixed_order, is_index_order, ranks, show_order, vertex_order

# A vertex is simply looked at again for this many rounds. Putting it to sleep costs more, and few need it.
PATIENCE = 8


@dataclass(frozen=True)
class Parameters:
    """The keys of the parallel greedy algorithm.

    Attributes:
        order: `index` visits the vertices by id, `random` at random, and `degree` by ascending degree.
        window: How many live vertices a round looks at. None means all of them.
    """

    order: str = "index"
    window: int | None = None

    def __post_init__(self) -> None:
        check_choice("order", self.order, ORDERS)
        if self.window is not None:
            check_integer("window", self.window, 1)


class _Window(NamedTuple):
    """The state of a run.

    Attributes:
        ranks: Each vertex's place in `order`. It is empty in index order, where the place is the id.
        awake: The vertices to look at in this round.
        looks: For each vertex, how often it has been held up, counted up to PATIENCE.
        cursors: For each vertex, how many of its first neighbours are known not to hold it up.
        first_waiter, next_waiter: The vertices that wait for each vertex, as linked lists. An entry is an
            id plus 1, and 0 ends a list.
        woken: For each thread, the vertices that it has woken in this round.
        woken_counts: Their number, in column 0. The other columns keep the threads a cache line apart.
    """

    adjacency: Rows
    order: Array
    ranks: Array
    vertices: Vertices
    awake: Array
    looks: Array
    cursors: Array
    first_waiter: Array
    next_waiter: Array
    woken: Array
    woken_counts: Array


def greedy_parallel(request: Request, parameters: Parameters) -> Outcome:
    """Run the parallel greedy algorithm."""
    graph = as_graph(request.instance)
    order = vertex_order(request, parameters.order)
    vertices = all_live(graph.n, request.decided_in)
    if isinstance(request.instance, Hypergraph):  # A vertex that is an edge on its own is out from the start.
        vertices.state[request.instance.excluded] = OUT
        if request.log:
            request.log.decided_in[request.instance.excluded] = 0

    crew = team_over(graph.adjacency)
    awake, cursors, first_waiter, next_waiter = np.zeros((4, graph.n), np.uint32)
    window = _Window(
        adjacency=graph.adjacency,
        order=order,
        ranks=order[:0] if is_index_order(request, parameters.order) else ranks(order),
        vertices=vertices,
        awake=awake,
        looks=np.zeros(graph.n, np.uint8),
        cursors=cursors,
        first_waiter=first_waiter,
        next_waiter=next_waiter,
        woken=np.empty((crew.threads, graph.n), np.uint32),
        woken_counts=np.zeros((crew.threads, 16), np.int64),
    )
    rounds = _play_rounds(crew, window, int(parameters.window or graph.n))
    show_order(request, order, rounds)
    return Outcome(members_of(vertices), rounds)


@kernel
def _play_rounds(crew: Team, window: _Window, width: int) -> int:
    """Play rounds until no vertex is live, and return their number."""
    admitted = live = awake = waits = rounds = 0
    while True:
        # Refill the window. A decided vertex is overwritten by the next, which saves a branch.
        while live < width and admitted < len(window.order):
            v = window.order[admitted]
            window.awake[awake] = v
            awake += window.vertices.state[v] == LIVE
            live += window.vertices.state[v] == LIVE
            admitted += 1
        if live == 0:
            return rounds
        rounds += 1
        waits += _mark_the_unhindered(crew, awake, window)
        live -= _join_the_marked(crew, awake, window, admitted, waits > 0, rounds)
        awake = _collect_awake(window, awake)


@inline
def _rank(window: _Window, vertex: int) -> int:
    return window.ranks[vertex] if len(window.ranks) else vertex


@parallel
def _mark_the_unhindered(block: Block, window: _Window) -> int:
    """Mark the awake vertices that have no earlier live neighbour. Return how many others go to sleep."""
    awake = window.awake[block.start : block.stop]
    state = window.vertices.state
    waiting = 0
    for i, v in enumerate(awake):
        prefetch_ahead(window.adjacency, awake, i)
        neighbors = row(window.adjacency, v)
        for cursor in range(window.cursors[v], len(neighbors)):
            u = neighbors[cursor]
            is_live = state[u] <= MARKED
            if is_live & (_rank(window, u) < _rank(window, v)):
                window.cursors[v] = cursor
                window.looks[v] = min(window.looks[v] + 1, PATIENCE)
                if window.looks[v] == PATIENCE:
                    window.next_waiter[v] = exchange(window.first_waiter, u, v + 1)
                    waiting += 1
                break
        else:
            state[v] = MARKED
    return waiting


@parallel
def _join_the_marked(block: Block, window: _Window, admitted: int, waking: bool, number: int) -> int:
    """Let the marked vertices join, and put their neighbours out. Return how many leave the window."""
    awake = window.awake[block.start : block.stop]
    state = window.vertices.state
    left = 0
    for i, v in enumerate(awake):
        prefetch_ahead(window.adjacency, awake, i)
        if state[v] != MARKED:
            continue
        decide(window.vertices, v, JOINED, number)
        left += 1
        for u in row(window.adjacency, v):
            if state[u] != LIVE:
                continue
            # Only inside the window does it matter that exactly one thread puts a vertex out.
            if _rank(window, u) < admitted and exchange(state, u, OUT) == LIVE:
                left += 1
                if waking:
                    _wake_waiters(window, u, block.thread)
            decide(window.vertices, u, OUT, number)
    return left


@inline
def _wake_waiters(window: _Window, vertex: int, thread: int) -> None:
    waiter = window.first_waiter[vertex]
    while waiter:
        window.woken[thread, window.woken_counts[thread, 0]] = waiter - 1
        window.woken_counts[thread, 0] += 1
        waiter = window.next_waiter[waiter - 1]


@inline
def _collect_awake(window: _Window, awake: int) -> int:
    """List the next round's vertices: the live ones that stayed awake or were woken. Return their number."""
    count = 0
    for v in window.awake[:awake]:
        window.awake[count] = v
        count += (window.vertices.state[v] == LIVE) & (window.looks[v] < PATIENCE)
    for thread in range(len(window.woken)):
        for v in window.woken[thread][: window.woken_counts[thread, 0]]:
            window.awake[count] = v
            count += window.vertices.state[v] == LIVE
        window.woken_counts[thread, 0] = 0
    return count


ALGORITHM = Algorithm(
    greedy_parallel, Parameters, as_graph, is_deterministic=has_fixed_order, takes_priority=True
)
