"""Finds the edges that matter in each turn, for algorithms that know when they will decide each vertex.

KUW and SBL are such algorithms: before they start, they can give each vertex the *turn* that decides it. An
edge then matters only in the turn of its last vertex, and only if none of its other vertices is out by then.

A *pass* reads all the edges in order, on all threads, and files those that can still matter in the next few
turns. Most of the remaining edges lose a vertex before the next pass. So they are never fetched one by one
from random addresses, which is the slow way to read them.
"""

from typing import NamedTuple

import numpy as np

from algorithms.primitives.bits import from_flags, has
from algorithms.primitives.grouping import group_values
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.lanes import NARROW, any_in, lanes_in
from algorithms.primitives.machine import fetch_add, prefetch
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.rows import AHEAD, Rows, prefetch_ahead, row, team_over

# The type of a turn. SBL takes about ln(n·p²)/p rounds, which is at most 35,000 for n < 2^31.
TURN = np.uint16
# This many edges are sampled to choose how many turns a pass should serve.
PROBES = 1024
# Filing this share of the edges, and fetching them later, costs about as much as a pass.
PASS_SHARE = 1 / 6


class _Found(NamedTuple):
    """The result of a pass.

    Attributes:
        edges: The edges that were found, in any order.
        turns: The turn of each of those edges.
        total: An array whose one entry is the number of edges found.
        buffers: For each thread, room for the edges of one block.
    """

    edges: Array
    turns: Array
    total: Array
    buffers: Array


# An edge is *clear* of a bitmap if it has no vertex in it. The kernels below test an edge's *head*, its first
# NARROW vertices, before its *tail*, since the head settles most edges. To keep some of a list's edges, they
# write every edge and count only those to keep. That leaves no branch, so the cache misses overlap.


@inline
def _are_mostly_short(pins: Rows) -> bool:
    return len(pins.ids) < 3 * len(pins.offsets)


@inline
def _head_in(bits: Array, ids: Array, mostly_short: bool) -> int:
    """Return 0 if the head of an edge is clear of the bitmap, and another number if it is not."""
    if mostly_short and len(ids) <= 3:
        # On pairs and triples, three plain loads are quicker than a vector.
        middle = np.uint64(len(ids) >> 1)
        last = np.uint64(len(ids) - 1)
        return has(bits, ids[0]) | has(bits, ids[middle]) | has(bits, ids[last])
    return lanes_in(bits, ids, 0, NARROW)  # type: ignore[no-any-return]


@inline
def _keep_clear_tails(pins: Rows, edges: Array, bits: Array) -> int:
    """Move the edges whose tails are clear of the bitmap to the front, and return their number."""
    count = 0
    for edge in edges:
        edges[np.uint64(count)] = edge
        tail = row(pins, edge)[NARROW:]
        count += not any_in(bits, tail)
    return count


@kernel
def keep_clear(pins: Rows, edges: Array, bits: Array, kept: Array) -> int:
    """Copy the edges that have no vertex in the bitmap `bits` to `kept`, and return their number."""
    mostly_short = _are_mostly_short(pins)
    if len(edges):
        # The lists are short, so it pays to prefetch even the first edges.
        for i in range(-AHEAD, 0):
            prefetch_ahead(pins, edges, i)

    # At first `kept` holds the result of each head's test. The edges then overwrite those that were read.
    for i, edge in enumerate(edges):
        prefetch_ahead(pins, edges, i)
        kept[i] = _head_in(bits, row(pins, edge), mostly_short)
    clear_heads = 0
    for i, edge in enumerate(edges):
        is_clear = kept[i] == 0
        kept[np.uint64(clear_heads)] = edge
        clear_heads += is_clear
    return _keep_clear_tails(pins, kept[:clear_heads], bits)


@inline
def _find_last_turn(turns: Array, pins: Array) -> int:
    last = 0
    for vertex in pins:
        last = max(last, turns[vertex])
    return last


@parallel
def _sift(block: Block, pins: Rows, turns: Array, barred: Array, stride: int, found: _Found) -> int:
    """Among every `stride`-th edge, find those that are clear of the bitmap `barred`, with their turns."""
    mostly_short = _are_mostly_short(pins)
    buffer = found.buffers[block.thread]
    block_size = block.stop - block.start

    # As in `keep_clear`, the buffer first holds the results of the heads' tests, and then the edges.
    for i in range(block_size):
        edge = np.uint64((block.start + i) * stride)
        prefetch(pins.ids, pins.offsets[edge] + 32 * AHEAD)
        buffer[i] = _head_in(barred, row(pins, edge), mostly_short)
    clear_heads = 0
    for i in range(block_size):
        is_clear = buffer[i] == 0
        buffer[np.uint64(clear_heads)] = (block.start + i) * stride
        clear_heads += is_clear
    count = _keep_clear_tails(pins, buffer[:clear_heads], barred)

    start = fetch_add(found.total, 0, count)
    for i, edge in enumerate(buffer[:count]):
        found.edges[start + i] = edge
        found.turns[start + i] = _find_last_turn(turns, row(pins, edge))
    return 0


class Sieve:
    """Gives the edges of each turn. The turns must be asked for in ascending order.

    Args:
        pins: The vertices of each edge.
        turns: The turn of each vertex.
        end: The first turn that will not be asked for.
    """

    def __init__(self, pins: Rows, turns: Array, end: int) -> None:
        self._pins = pins
        self._turns = turns
        self._end = end
        # The edges of each turn before `_first_unserved` are a row of `_filed`.
        self._first_unserved = 0
        self._filed = pins  # This is only a placeholder until the first pass.

    def edges_of(self, turn: int, out: Array) -> Array:
        """List the edges of a turn, in any order. Most of those with a vertex in `out` are left out.

        `out` is the bitmap of the vertices that are out so far.
        """
        if not self.serves(turn):
            self._make_pass(turn, out)
        return self._filed.ids[self._filed.offsets[turn] : self._filed.offsets[turn + 1]]

    def serves(self, turn: int) -> bool:
        """Tell whether the edges of a turn are filed already, so that asking for them needs no pass."""
        return turn < self._first_unserved

    def _make_pass(self, turn: int, out: Array) -> None:
        reach = min(self._choose_reach(out), self._end)
        self._first_unserved = max(reach, turn + 1)
        decided_later = from_flags(self._turns >= self._first_unserved)
        edges, turns = self._find_clear_edges(out | decided_later, stride=1)
        self._filed = group_values(self._first_unserved, turns, edges)

    def _choose_reach(self, out: Array) -> int:
        """Choose the first turn that the next pass leaves to a later one, from a sample of the edges."""
        edge_count = len(self._pins.offsets) - 1
        if edge_count < 16 * PROBES:
            return self._end
        _, sampled_turns = self._find_clear_edges(out, stride=edge_count // PROBES)
        share = int(PASS_SHARE * PROBES)
        if len(sampled_turns) <= 1.5 * share:
            return self._end  # Too few edges would be left to be worth another pass.
        return int(np.sort(sampled_turns)[share]) + 1

    def _find_clear_edges(self, barred: Array, stride: int) -> tuple[Array, Array]:
        crew = team_over(self._pins)
        count = (len(self._pins.offsets) - 1) // stride
        found = _Found(
            edges=np.empty(count, np.uint32),
            turns=np.empty(count, TURN),
            total=np.zeros(1, np.int64),
            buffers=np.empty((crew.threads, min(crew.grain, count)), np.uint32),
        )
        _sift(crew, count, self._pins, self._turns, barred, stride, found)
        return found.edges[: found.total[0]], found.turns[: found.total[0]]
