"""The Karp–Upfal–Wigderson algorithm (1988), for hypergraphs. In expectation it takes O(√n) rounds.

Each round has three steps:
1. Put the live vertices in a random order.
2. The longest prefix of that order which contains no whole edge joins the set.
3. Shrink the hypergraph. An edge that is left with one vertex puts that vertex out.

The unused part of a random order is still random, so one order can serve all the rounds. An edge can then
only put out its last vertex, and does so once all its other vertices have joined. We call such a last vertex
blocked. Finding the blocked vertices needs no rounds, so we find them first, and count the rounds afterwards.
"""

import numpy as np

from algorithms.instances.interop import as_hypergraph
from algorithms.live.edges import Edges
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import priorities, random_order
from algorithms.solvers.contract import Algorithm, NoParameters, Outcome, Request
from algorithms.solvers.kuw.blocking import Blocked, find_blocked
from algorithms.solvers.kuw.statistics import note_rounds
from algorithms.solvers.orders import show_order


def kuw(request: Request, _: NoParameters) -> Outcome:
    """Run the Karp–Upfal–Wigderson algorithm."""
    n = request.instance.n
    ids = np.arange(n, dtype=np.uint32)
    members, rounds = take_prefixes(Edges.of(request.instance), ids, request.key, request.decided_in)
    if request.log and request.log.tracing:
        show_order(request, random_order(request.key, n), rounds)
    return Outcome(members, rounds)


def take_prefixes(edges: Edges, names: Array, key: int, decided_in: Array | None = None) -> tuple[Array, int]:
    """Return the set and the number of rounds. Each vertex draws its place from its id in `names`."""
    order = priorities(key, names, dtype=np.uint32)  # 1. Find each vertex's place in the order.
    blocked = find_blocked(edges, order)
    ends = _find_prefix_ends(order, blocked)  # 2. Find the place at which each prefix ends.
    if decided_in is not None:  # 3. A vertex goes out in the round that leaves it alone in an edge.
        note_rounds(order, blocked, ends, decided_in)
    if len(blocked.spared) == 0:
        return blocked.spared, 0
    rounds_before_the_last = int(ends.searchsorted(_find_last_place(order, blocked.spared)))
    return blocked.spared, rounds_before_the_last + 1


def _find_prefix_ends(order: Array, blocked: Blocked) -> Array:
    """Return the ascending places of the blocked vertices at which the rounds' prefixes end."""
    part_bits = len(blocked.ids).bit_length() // 2 + 3
    first = np.full((1 << part_bits) + 1, 1 << 32)
    rivals = np.empty(len(blocked.ids), np.uint32)
    count = _list_rivals(order, blocked, 32 - part_bits, first, rivals)
    rivals = rivals[:count]
    rivals = rivals[np.argsort(order[rivals])]
    ends = np.empty(count, np.int64)
    rounds = _end_prefixes(order[rivals], blocked.since[rivals], ends)
    return ends[:rounds]


@kernel
def _end_prefixes(places: Array, since: Array, ends: Array) -> int:
    """Fill `ends` and return its length.

    A prefix ends at the first blocked vertex that was still live when the prefix's round began.
    """
    rounds = start = 0
    for i in range(len(places)):
        if since[i] > start:
            ends[rounds] = places[i]
            start = places[i] + 1
            rounds += 1
    return rounds


@kernel
def _list_rivals(order: Array, blocked: Blocked, shift: int, first: Array, rivals: Array) -> int:
    """List the blocked vertices that might end a prefix, so that only those need sorting. Return how many.

    A vertex ends no prefix if a vertex before it in the order stays live for longer. To test that quickly,
    the order is cut into parts. `first[part]` becomes the earliest place of a vertex that stays live until
    that part or later.
    """
    for v in blocked.ids:
        own_part = blocked.since[v] >> shift
        first[own_part] = min(first[own_part], order[v])
    for part in range(len(first) - 2, -1, -1):
        first[part] = min(first[part], first[part + 1])
    count = 0
    for v in blocked.ids:
        next_part = (blocked.since[v] >> shift) + 1
        if order[v] < first[next_part]:
            rivals[count] = v
            count += 1
    return count


@kernel
def _find_last_place(order: Array, vertices: Array) -> int:
    last = 0
    for i in range(len(vertices)):
        last = max(last, order[vertices[i]])
    return last


ALGORITHM = Algorithm(kuw, NoParameters, as_hypergraph)
