"""Finds the edges of H', the hypergraph that a round's sample induces.

An original edge gives an edge of H' if its last vertices are in this sample, and all its earlier ones are
blue. While BL solves one sample, the other threads already look at the edges of the next. They put off only
the few edges that hold a vertex of the sample being solved, whose colour is not known yet.
"""

from typing import NamedTuple

import numpy as np

from algorithms.live.edges import Edges
from algorithms.live.sieve import Sieve, keep_clear
from algorithms.primitives.grouping import transpose
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import fetch_add
from algorithms.primitives.parallel import Block, begin, fine_team, finish, parallel
from algorithms.primitives.rows import Rows, frozen_rows, prefetch_ahead, row
from algorithms.solvers.sbl.drawing import Draws

WORK_PER_EDGE = 64  # An edge costs this much because it is fetched from a random address.

# `_Found` has four lists: the places of the vertices that are edges of H' on their own, the original edges
# that give larger edges of H', the original edges that are put off, and the sizes of the larger edges.
_LONE, _LARGER, _PUT_OFF, _SIZES = range(4)
_LISTS = 3  # The first three lists have lengths of their own. The sizes stand beside the larger edges.


class _Known(NamedTuple):
    pins: Rows
    red: Array  # This is a bitmap of the red vertices.
    rounds: Array  # This has the round in which each vertex is sampled.
    places: Array  # This has each vertex's place in its sample.


class _Found(NamedTuple):
    """What is known so far of one round's H'. The lists are in no particular order.

    Attributes:
        number: The round.
        lengths: The length of each list.
        lists: A row for each list.
        room: A row for each list, in which a block collects its part before it appends that to the list.
    """

    number: int
    lengths: Array
    lists: Array
    room: Array


class Inducer:
    """Finds H' for each round of one set of draws. The caller updates the bitmap `red` after each round."""

    def __init__(self, pins: Rows, draws: Draws, red: Array) -> None:
        self._known = _Known(pins, red, draws.rounds, draws.places)
        self._samples = draws.samples
        self._sieve = Sieve(pins, draws.rounds, draws.end)
        self._crew = fine_team(WORK_PER_EDGE)
        self._ahead: _Found | None = None

    def edges_inside(self, number: int) -> Edges:
        """Return a round's H', with no rows for its one-vertex edges. Ask for the rounds in order."""
        found = self._ahead or self._begin(number, unsolved=-1)
        finish(self._crew)
        put_off = found.lists[_PUT_OFF, : found.lengths[_PUT_OFF]]
        put_off.flags.writeable = (
            False  # The sieve's lists are read-only, and the step is compiled for those.
        )
        _sort_out(self._crew, len(put_off), self._known, put_off, -1, found)

        lone_count, larger_count, _ = found.lengths.tolist()
        offsets = np.zeros(larger_count + 1, np.int64)
        largest_size = _add_up(found.lists[_SIZES], offsets)
        dimension = largest_size if larger_count else min(lone_count, 1)
        ids = np.empty(offsets[-1], np.uint32)
        larger = found.lists[_LARGER, :larger_count]
        _cut_edges(self._crew, larger_count, self._known, number, larger, offsets, ids)
        rows = frozen_rows(offsets, ids)
        incidence = transpose(rows, len(self._samples[number]))

        self._ahead = self._begin(number + 1, unsolved=number) if self._sieve.serves(number + 1) else None
        return Edges(rows, incidence, dimension, found.lists[_LONE, :lone_count])

    def _begin(self, number: int, unsolved: int) -> _Found:
        """Let the other threads start on a round's edges, while the round `unsolved` is being solved."""
        due = self._sieve.edges_of(number, self._known.red)
        rows = np.empty((2 * _LISTS + 1, len(due)), np.uint32)
        found = _Found(number, np.zeros(_LISTS, np.int64), lists=rows[: _LISTS + 1], room=rows[_LISTS + 1 :])
        begin(_sort_out, self._crew, len(due), self._known, due, unsolved, found)
        return found


@inline
def _count_in_round(known: _Known, number: int, edge: int) -> int:
    size = 0
    for v in row(known.pins, edge):
        size += known.rounds[v] == number
    return size


@parallel
def _sort_out(block: Block, known: _Known, due: Array, unsolved: int, found: _Found) -> int:
    """Add the edges with no red vertex to the lists. Those with a vertex in round `unsolved` are put off."""
    lone = found.room[_LONE, block.start : block.stop]
    larger = found.room[_LARGER, block.start : block.stop]
    put_off = found.room[_PUT_OFF, block.start : block.stop]
    lone_count = larger_count = put_off_count = 0
    clear_count = keep_clear(known.pins, due[block.start : block.stop], known.red, larger)
    for edge in larger[:clear_count]:
        # Branches would be unpredictable here. So we add up the sampled vertices, which gives the vertex if
        # there is only one. Then we write to all three lists, but only lengthen the right one.
        size, id_sum, waits = 0, 0, False
        for v in row(known.pins, edge):
            sampled = known.rounds[v] == found.number
            size += sampled
            id_sum += v * sampled
            waits |= known.rounds[v] == unsolved
        lone[lone_count] = id_sum
        larger[larger_count] = edge
        put_off[put_off_count] = edge
        lone_count += (size == 1) & (not waits)
        larger_count += (size > 1) & (not waits)
        put_off_count += waits

    at = fetch_add(found.lengths, _LONE, lone_count)
    for i in range(lone_count):
        found.lists[_LONE, at + i] = known.places[lone[i]]
    at = fetch_add(found.lengths, _LARGER, larger_count)
    for i in range(larger_count):
        found.lists[_LARGER, at + i] = larger[i]
        found.lists[_SIZES, at + i] = _count_in_round(known, found.number, larger[i])
    at = fetch_add(found.lengths, _PUT_OFF, put_off_count)
    for i in range(put_off_count):
        found.lists[_PUT_OFF, at + i] = put_off[i]
    return 0


@kernel
def _add_up(sizes: Array, offsets: Array) -> int:
    """Fill `offsets` with the running sums of the sizes, and return the largest size."""
    largest = 0
    for i in range(len(offsets) - 1):
        offsets[i + 1] = offsets[i] + sizes[i]
        largest = max(largest, sizes[i])
    return largest


@parallel
def _cut_edges(block: Block, known: _Known, number: int, edges: Array, offsets: Array, ids: Array) -> int:
    """Cut each edge down to its sampled vertices, and write their places in the sample."""
    for i in range(block.start, block.stop):
        prefetch_ahead(known.pins, edges, i)
        at = offsets[i]
        for v in row(known.pins, edges[i]):
            if known.rounds[v] == number:
                ids[at] = known.places[v]
                at += 1
    return 0
