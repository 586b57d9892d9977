"""The greedy set in rounds (Blelloch, Fineman, Shun 2012), for graphs.

Each round, of the first `window` live vertices in the order, those with no earlier live neighbour join,
and their neighbours go out. With the whole graph as the window, the rounds are the dependence depth.

A vertex that is held up for long waits on one earlier neighbour and is looked at again only when that goes
out, so the work is linear however deep the dependences are.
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
from algorithms.solvers.contract import Algorithm, Job, Outcome
from algorithms.solvers.orders import ORDERS, has_fixed_order, ranks, show_order, vertex_order

PATIENCE = 8  # rounds for which a vertex is simply looked at again; waiting costs more, and few need it


@dataclass(frozen=True)
class Parameters:
    """order: as for `greedy`. window: how many live vertices a round considers; None for all."""

    order: str = "index"
    window: int | None = None

    def __post_init__(self) -> None:
        check_choice("order", self.order, ORDERS)
        if self.window is not None:
            check_integer("window", self.window, 1)


class _Window(NamedTuple):
    adjacency: Rows
    order: Array
    ranks: Array  # empty in index order
    vertices: Vertices
    awake: Array  # the vertices to look at in this round
    looks: Array  # how often a vertex has been held up, up to PATIENCE
    cursors: Array  # how many of a vertex's neighbours are known not to hold it up
    first_waiter: Array  # each vertex's waiters as a linked list of ids + 1
    next_waiter: Array
    woken: Array  # for each thread, the waiters that it has woken
    woken_counts: Array  # their number in column 0, a cache line apart


def greedy_parallel(job: Job, parameters: Parameters) -> Outcome:
    graph, order = as_graph(job.instance), vertex_order(job, parameters.order)
    crew, vertices = team_over(graph.adjacency), all_live(graph.n, job.decided_in)
    if isinstance(job.instance, Hypergraph):
        vertices.state[job.instance.excluded] = OUT
        if job.log:
            job.log.decided_in[job.instance.excluded] = 0
    awake, cursors, first_waiter, next_waiter = np.zeros((4, graph.n), np.uint32)
    window = _Window(
        graph.adjacency,
        order,
        order[:0] if parameters.order == "index" else ranks(order),
        vertices,
        awake,
        np.zeros(graph.n, np.uint8),
        cursors,
        first_waiter,
        next_waiter,
        woken=np.empty((crew.threads, graph.n), np.uint32),
        woken_counts=np.zeros((crew.threads, 16), np.int64),
    )
    rounds = _rounds(crew, window, int(parameters.window or graph.n))
    show_order(job, order, rounds)
    return Outcome(members_of(vertices), rounds)


@kernel
def _rounds(crew: Team, window: _Window, width: int) -> int:
    admitted = live = awake = waits = rounds = 0
    while True:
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
    """Returns how many vertices begin to wait."""
    awake, state, waiting = window.awake[block.start : block.stop], window.vertices.state, 0
    for i, v in enumerate(awake):
        prefetch_ahead(window.adjacency, awake, i)
        neighbors = row(window.adjacency, v)
        for cursor in range(window.cursors[v], len(neighbors)):
            u = neighbors[cursor]
            if (state[u] <= MARKED) & (_rank(window, u) < _rank(window, v)):
                window.cursors[v], window.looks[v] = cursor, min(window.looks[v] + 1, PATIENCE)
                if window.looks[v] == PATIENCE:
                    window.next_waiter[v] = exchange(window.first_waiter, u, v + 1)
                    waiting += 1
                break
        else:
            state[v] = MARKED
    return waiting


@parallel
def _join_the_marked(block: Block, window: _Window, admitted: int, waking: bool, number: int) -> int:
    """Returns how many vertices leave the window."""
    awake, state, left = window.awake[block.start : block.stop], window.vertices.state, 0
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


ALGORITHM = Algorithm(greedy_parallel, Parameters, as_graph, is_deterministic=has_fixed_order)
