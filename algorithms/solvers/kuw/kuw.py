"""The Karp–Upfal–Wigderson algorithm (1988), for hypergraphs: O(√n) rounds in expectation.

Each round:
1. Order the live vertices at random.
2. The longest prefix that contains no whole edge joins.
3. Shrink: an edge left with one vertex puts it out.

The unused part of a random order is still random, so one order serves all rounds. An edge can then only put
out its last vertex, and does so once all its others have joined. That needs no rounds, so it is found first.
"""

import numpy as np

from algorithms.instances.interop import as_hypergraph
from algorithms.live.edges import Edges
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import priorities, random_order
from algorithms.solvers.contract import Algorithm, Job, NoParameters, Outcome
from algorithms.solvers.kuw.blocking import Blocked, find_blocked
from algorithms.solvers.kuw.statistics import note_rounds
from algorithms.solvers.orders import show_order


def take_prefixes(edges: Edges, names: Array, key: int, decided_in: Array | None = None) -> tuple[Array, int]:
    """The set and the number of rounds. `names` has the ids from which the vertices draw their places."""
    order = priorities(key, names, dtype=np.uint32)  # 1. each vertex's place in the order
    blocked = find_blocked(edges, order)
    ends = _prefix_ends(order, blocked)  # 2. the place at which each prefix ends
    rounds = int(ends.searchsorted(_last_place(order, blocked.spared))) + 1 if len(blocked.spared) else 0
    if decided_in is not None:  # 3. a vertex goes out in the round that leaves an edge with it alone
        note_rounds(order, blocked, ends, decided_in)
    return blocked.spared, rounds


def _prefix_ends(order: Array, blocked: Blocked) -> Array:
    bits, rivals = len(blocked.ids).bit_length() // 2 + 3, np.empty(len(blocked.ids), np.uint32)
    rivals = rivals[: _list_rivals(order, blocked, 32 - bits, np.full((1 << bits) + 1, 1 << 32), rivals)]
    rivals, ends = rivals[np.argsort(order[rivals])], np.empty(len(rivals), np.int64)
    return ends[: _end_prefixes(order[rivals], blocked.since[rivals], ends)]


@kernel
def _end_prefixes(places: Array, since: Array, ends: Array) -> int:
    """A prefix ends at the first blocked vertex that was still live when its round began."""
    rounds = start = 0
    for i in range(len(places)):
        if since[i] > start:
            ends[rounds], start = places[i], places[i] + 1
            rounds += 1
    return rounds


@kernel
def _list_rivals(order: Array, blocked: Blocked, shift: int, first: Array, rivals: Array) -> int:
    """Spares a sort of them all: a vertex ends no prefix if an earlier one stays live for longer."""
    for v in blocked.ids:
        first[blocked.since[v] >> shift] = min(first[blocked.since[v] >> shift], order[v])
    for part in range(len(first) - 2, -1, -1):
        first[part] = min(first[part], first[part + 1])
    count = 0
    for v in blocked.ids:
        if order[v] < first[(blocked.since[v] >> shift) + 1]:
            rivals[count], count = v, count + 1
    return count


@kernel
def _last_place(order: Array, vertices: Array) -> int:
    last = 0
    for i in range(len(vertices)):
        last = max(last, order[vertices[i]])
    return last


def kuw(job: Job, _: NoParameters) -> Outcome:
    n = job.instance.n
    members, rounds = take_prefixes(
        Edges.of(job.instance), np.arange(n, dtype=np.uint32), job.key, job.decided_in
    )
    if job.log and job.log.tracing:
        show_order(job, random_order(job.key, n), rounds)
    return Outcome(members, rounds)


ALGORITHM = Algorithm(kuw, NoParameters, as_hypergraph)
