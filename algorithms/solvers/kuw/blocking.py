"""Finds the blocked vertices of a random order: those that are last in an edge whose other vertices all join.

The order is cut into stretches, and each edge is filed under the stretch of its last vertex. The stretches
are taken one after the other. In each, all threads first drop the edges that hold a vertex which is already
out. Every remaining edge is a threat to its last vertex. If the edge has no other vertex in this stretch, the
threat is certain. The few other threats depend on each other, and are settled one by one in order.
"""

from typing import NamedTuple

import numpy as np

from algorithms.live.edges import Edges, edge_sizes
from algorithms.live.sieve import TURN, Sieve, keep_clear
from algorithms.primitives.bits import add, add_all, elements, empty_set, full_set, has
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import fetch_add, prefetch
from algorithms.primitives.parallel import Block, fine_team, parallel, team_for
from algorithms.primitives.random import ID_BITS
from algorithms.primitives.rows import AHEAD, Rows, row

STRETCH_PINS = 1 << 19  # A stretch of this many pins gives all threads enough work.
FEW_PINS = 1 << 18  # With fewer pins than this, it is quicker to go vertex by vertex.
# There are 2^4 to 2^8 stretches. With fewer, most threats would have to be settled one by one.
MIN_STRETCH_BITS, MAX_STRETCH_BITS = 4, 8
DENSE = 256  # From this mean degree on, so few vertices join that going vertex by vertex reads fewer edges.
WORK_PER_EDGE = 64  # An edge costs this much because it is fetched from a random address.
_LOW = (1 << ID_BITS) - 1  # This mask takes an id back out of a number that holds a place and an id.


class Blocked(NamedTuple):
    """What becomes of the vertices.

    Attributes:
        ids: The blocked vertices, which go out, in ascending order.
        since: For a blocked vertex, the first place in the order at which all the other vertices of one of
            its edges have joined. The array is indexed by vertex.
        spared: The other vertices, which join the set, in ascending order.
    """

    ids: Array
    since: Array
    spared: Array


class _Search(NamedTuple):
    pins: Rows
    order: Array  # This has each vertex's place in the order.
    out: Array  # This is a bitmap of the blocked vertices found so far.
    since: Array  # See `Blocked`.


class _Threats(NamedTuple):
    """The edges of a stretch that hold no vertex which is out.

    Attributes:
        rows: For each threat, the edge, its last vertex, and the `since` that it would give that vertex.
        total: An array of one entry, the number of threats.
        doubtful: The threats that depend on another vertex of the stretch. Each is one number that holds
            the last vertex's place above the threat's row, so that sorting puts them in order.
        spare: Room for the stretch's edges.
    """

    rows: Array
    total: Array
    doubtful: Array
    spare: Array


def find_blocked(edges: Edges, order: Array) -> Blocked:
    """Find out which vertices are blocked. `order` has each vertex's place, a distinct 32-bit number."""
    search = _Search(edges.pins, order, empty_set(edges.n), np.zeros(edges.n, np.uint32))
    add_all(search.out, edges.excluded)
    if FEW_PINS <= len(edges.pins.ids) < DENSE * edges.n:
        _search_by_stretch(search)
    else:
        _search_by_vertex(search, edges.incidence, edge_sizes(edges), np.argsort(order))
    spared = full_set(edges.n) & ~search.out
    return Blocked(elements(search.out), search.since, elements(spared))


@inline
def _block(search: _Search, vertex: int, since: int) -> None:
    """Put the vertex out. If it is out already, keep the earlier `since`."""
    # This is 0 for a vertex that is out, and otherwise the largest place. It saves an unpredictable branch.
    never = (has(search.out, vertex) - 1) & 0xFFFFFFFF
    search.since[vertex] = min(since, search.since[vertex] | never)
    add(search.out, vertex)


@kernel
def _search_by_vertex(search: _Search, incidence: Rows, missing: Array, vertices: Array) -> None:
    """Visit `vertices` in order. `missing` counts each edge's vertices that have not joined."""
    for v in vertices:
        if not has(search.out, v):
            for edge in row(incidence, v):
                missing[edge] -= 1
                if missing[edge] == 1:
                    for other in row(search.pins, edge):
                        if search.order[other] > search.order[v]:
                            _block(search, other, search.order[v] + 1)


def _search_by_stretch(search: _Search) -> None:
    wanted_bits = (len(search.pins.ids) // STRETCH_PINS).bit_length()
    bits = min(max(wanted_bits, MIN_STRETCH_BITS), MAX_STRETCH_BITS)
    shift = 32 - bits  # A vertex's stretch is given by the highest bits of its place.
    stretches = np.empty(len(search.order), TURN)
    _name_stretches(team_for(len(stretches), 0), len(stretches), search.order, shift, stretches)
    sieve = Sieve(search.pins, stretches, 1 << bits)
    crew = fine_team(WORK_PER_EDGE)
    for stretch in range(1 << bits):
        edges = sieve.edges_of(stretch, search.out)
        count = len(edges)
        threats = _Threats(
            rows=np.empty((count, 3), np.uint32),
            total=np.zeros(1, np.int64),
            doubtful=np.empty(count, np.int64),
            spare=np.empty(count, np.uint32),
        )
        _find_threats(crew, count, search, edges, threats)
        doubtful_count = _block_at_once(search, threats, stretch << shift)
        doubtful = threats.doubtful[:doubtful_count]
        doubtful.sort()
        _block_in_turn(search, threats.rows, doubtful)


@parallel
def _name_stretches(block: Block, order: Array, shift: int, stretches: Array) -> int:
    for v in range(np.uint64(block.start), np.uint64(block.stop)):
        stretches[v] = order[v] >> shift
    return 0


@inline
def _last_two(order: Array, pins: Array) -> tuple[int, int]:
    """Return the edge's last vertex, and the place just after its last but one, or 0 if it has no other."""
    highest = second = -1
    for v in pins:
        tagged = np.int64(order[v]) << ID_BITS | v
        second = max(second, min(highest, tagged))
        highest = max(highest, tagged)
    return highest & _LOW, (second >> ID_BITS) + 1


@parallel
def _find_threats(block: Block, search: _Search, stretch: Array, threats: _Threats) -> int:
    """Add a row to `threats` for each edge of the stretch that holds no vertex which is out."""
    kept = threats.spare[block.start : block.stop]
    count = keep_clear(search.pins, stretch[block.start : block.stop], search.out, kept)
    rows = threats.rows[fetch_add(threats.total, 0, count) :]
    for i in range(count):
        for v in row(search.pins, kept[min(i + 4, count - 1)]):
            prefetch(search.order, v)
        rows[i, 0] = kept[i]
        rows[i, 1], rows[i, 2] = _last_two(search.order, row(search.pins, kept[i]))
    return 0


@kernel
def _block_at_once(search: _Search, threats: _Threats, start: int) -> int:
    """Carry out the threats whose other vertices lie before the stretch. Return how many are doubtful."""
    count, doubtful = threats.total[0], 0
    for i in range(count):
        prefetch(search.since, threats.rows[min(i + AHEAD, count - 1), 1])
        edge, last, since = threats.rows[i, 0], threats.rows[i, 1], threats.rows[i, 2]
        if since <= start:
            _block(search, last, since)
        else:
            threats.doubtful[doubtful] = np.int64(search.order[last]) << ID_BITS | i
            doubtful += 1
            prefetch(search.pins.offsets, edge)
    return doubtful


@kernel
def _block_in_turn(search: _Search, threats: Array, doubtful: Array) -> None:
    """Carry out each doubtful threat in order, unless another vertex of its edge has gone out by then."""
    for i in range(len(doubtful)):
        soon = threats[doubtful[min(i + AHEAD // 2, len(doubtful) - 1)] & _LOW]
        prefetch(search.pins.ids, search.pins.offsets[soon[0]])
        prefetch(search.since, soon[1])
        threat = threats[doubtful[i] & _LOW]
        edge, last, since = threat[0], threat[1], threat[2]
        vertices_out = 0
        for v in row(search.pins, edge):
            vertices_out += has(search.out, v)
        if vertices_out == has(search.out, last):
            _block(search, last, since)
