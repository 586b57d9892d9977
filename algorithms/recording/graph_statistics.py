"""The counts behind Luby's five claims, taken after each round from the sets of vertices that it left.

The claims are about good vertices and good edges. `is_good` below defines a good vertex, and an edge is good
if at least one of its ends is. A live vertex that has a live neighbour and is not good is called bad.
"""

from typing import NamedTuple

import numpy as np

from algorithms.primitives import bits
from algorithms.primitives.bits import add_if, elements, has, list_words, size
from algorithms.primitives.grouping import longest_row
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.lanes import count_in
from algorithms.primitives.machine import popcount
from algorithms.primitives.parallel import Block, Team, parallel, thread_count
from algorithms.primitives.rows import Rows, prefetch_ahead, row
from algorithms.recording.log import Log

# The places in a thread's row of counts. An edge is seen from both ends, so the ends of edges are counted.
(
    _EDGE_ENDS,
    _NONISOLATED,
    _NONISOLATED_JOINED,
    _GOOD,
    _GOOD_REMOVED,
    _MARKED,
    _NONISOLATED_MARKED,
    _GOOD_NEAR_MARK,
    _BAD_EDGE_ENDS,
    _STAYING_BAD_EDGE_ENDS,
) = range(10)
_ROW_LENGTH = 24  # the spare places keep the threads off each other's cache lines


@inline
def is_good(degree: int, neighbors_of_at_most_that_degree: int) -> bool:
    """Tell whether at least a third of a vertex's live neighbours have a degree of at most its own.

    An isolated vertex is not counted as good, because it would inflate every ratio.
    """
    return (degree > 0) & (3 * neighbors_of_at_most_that_degree >= degree)


class RoundSets(NamedTuple):
    """Bitmaps of the vertices live before and after a round, of those it marked, and of the set so far."""

    before: Array
    after: Array
    marked: Array
    members: Array


class _Room(NamedTuple):
    """The memory that the counting works in.

    Attributes:
        tags: For a live vertex, twice its degree, plus 1 if it is marked, so that one look-up tells both.
        gone: The tag of a vertex that has left. It reads as unmarked, with a degree above every real one.
        good, bad, staying_bad: Bitmaps. The last has the bad vertices that outlive the round.
        buffers: For each thread, room to list the vertices of one block.
        counts: For each thread, its share of the round's counts.
    """

    tags: Array
    gone: int
    good: Array
    bad: Array
    staying_bad: Array
    buffers: Array
    counts: Array


def _make_room(adjacency: Rows, vertices: Array) -> _Room:
    # The tags are read at random, so they take one byte if that will do, to stay in the processor's cache.
    dtype = np.uint8 if longest_row(adjacency) < 127 else np.uint32
    gone = int(np.iinfo(dtype).max) - 1
    tags = np.full(len(adjacency.offsets) - 1, gone, dtype)
    good, bad, staying_bad = np.empty((3, len(vertices)), np.int64)
    threads = thread_count()
    counts = np.zeros((threads, _ROW_LENGTH), np.int64)
    return _Room(tags, gone, good, bad, staying_bad, bits.block_buffers(threads, vertices), counts)


@inline
def _list_block(block: Block, vertices: Array, room: _Room) -> int:
    """List the block's part of a bitmap in its thread's buffer, and return the length of the list."""
    return list_words(vertices, block.start, block.stop, room.buffers[block.thread])


@parallel
def _tag_vertices(block: Block, adjacency: Rows, sets: RoundSets, room: _Room, all_live: bool) -> int:
    """Give each live vertex its tag, and count the edges."""
    vertices = room.buffers[block.thread][: _list_block(block, sets.before, room)]
    ends = 0
    for i, v in enumerate(vertices):
        if all_live:
            degree = len(row(adjacency, v))
        else:
            prefetch_ahead(adjacency, vertices, i)
            degree = count_in(sets.before, row(adjacency, v))
        room.tags[v] = 2 * degree + has(sets.marked, v)
        ends += degree
    room.counts[block.thread, _EDGE_ENDS] += ends
    return 0


@parallel
def _sort_good_from_bad(block: Block, adjacency: Rows, sets: RoundSets, room: _Room) -> int:
    """Fill the bitmaps of good and bad vertices, and count the good ones that have a marked neighbour."""
    for word in range(block.start, block.stop):
        room.good[word] = room.bad[word] = 0
    vertices = room.buffers[block.thread][: _list_block(block, sets.before, room)]
    good_near_mark = 0
    for i, v in enumerate(vertices):
        prefetch_ahead(adjacency, vertices, i)
        degree = room.tags[v] // 2
        not_larger = all_tags = 0
        for neighbor in row(adjacency, v):
            not_larger += room.tags[neighbor] // 2 <= degree
            all_tags |= room.tags[neighbor]
        # Being good is as hard to predict as a coin's toss, so it is multiplied in and not branched on.
        good = is_good(degree, not_larger)
        add_if(room.good, v, good)
        add_if(room.bad, v, (degree > 0) & (not good))
        good_near_mark += good & all_tags & 1
    for word in range(block.start, block.stop):
        room.staying_bad[word] = room.bad[word] & sets.after[word]
    room.counts[block.thread, _GOOD_NEAR_MARK] += good_near_mark
    return 0


@parallel
def _count_bad_edges(block: Block, adjacency: Rows, room: _Room) -> int:
    """Count the edges between two bad vertices, which are quicker to find than the good edges."""
    vertices = room.buffers[block.thread][: _list_block(block, room.bad, room)]
    ends = staying_ends = 0
    for i, v in enumerate(vertices):
        prefetch_ahead(adjacency, vertices, i)
        ends += count_in(room.bad, row(adjacency, v))
        if has(room.staying_bad, v):
            staying_ends += count_in(room.staying_bad, row(adjacency, v))
    room.counts[block.thread, _BAD_EDGE_ENDS] += ends
    room.counts[block.thread, _STAYING_BAD_EDGE_ENDS] += staying_ends
    return 0


@parallel
def _count_vertices(
    block: Block, names: Array, sets: RoundSets, room: _Room, decided_in: Array, number: int
) -> int:
    """Count the vertices of each kind, and note those that left in this round."""
    counts = room.counts[block.thread]
    for word in range(block.start, block.stop):
        nonisolated = room.good[word] | room.bad[word]
        counts[_NONISOLATED] += popcount(nonisolated)
        counts[_NONISOLATED_JOINED] += popcount(nonisolated & sets.members[word])
        counts[_GOOD] += popcount(room.good[word])
        counts[_GOOD_REMOVED] += popcount(room.good[word] & ~sets.after[word])
        counts[_MARKED] += popcount(sets.marked[word])
        counts[_NONISOLATED_MARKED] += popcount(nonisolated & sets.marked[word])
    # This also writes to the vertices that stay, which the next round will write to again.
    for v in room.buffers[block.thread][: _list_block(block, sets.before, room)]:
        room.tags[v] = room.gone
        decided_in[names[v] if len(names) else v] = number
    return 0


@kernel
def _count_round(
    crew: Team,
    adjacency: Rows,
    names: Array,
    sets: RoundSets,
    room: _Room,
    decided_in: Array,
    number: int,
    totals: Array,
) -> None:
    """Count a round into `totals`. It is one kernel, since on a small graph calls from Python cost most."""
    words = len(sets.before)
    all_live = size(sets.before) == len(room.tags)
    _tag_vertices(crew, words, adjacency, sets, room, all_live)
    _sort_good_from_bad(crew, words, adjacency, sets, room)
    _count_bad_edges(crew, words, adjacency, room)
    _count_vertices(crew, words, names, sets, room, decided_in, number)
    for counts in room.counts:
        for place in range(len(totals)):
            totals[place] += counts[place]
            counts[place] = 0


class GraphStatistics:
    """The rows of a graph algorithm. For one that does not mark vertices, the columns on marks stay null."""

    def __init__(self, log: Log, marks: bool) -> None:
        self._log, self._marks = log, marks
        self._rows: list[Array] = [np.full(_ROW_LENGTH, np.nan)]  # row 0 is the clean-up
        self._adjacency: Rows | None = None

    def record(self, number: int, adjacency: Rows, names: Array, sets: RoundSets) -> None:
        """Count the round that has just ended."""
        if adjacency is not self._adjacency:  # this is the first round, or the vertices have new numbers
            self._adjacency = adjacency
            self._room = _make_room(adjacency, sets.before)
            self._crew = bits.team_over_words(sets.before, len(adjacency.ids) + 4 * len(adjacency.offsets))
        totals = np.zeros(_ROW_LENGTH, np.int64)
        _count_round(self._crew, adjacency, names, sets, self._room, self._log.decided_in, number, totals)
        self._rows.append(totals)
        if self._log.tracing:
            self._keep_marks(number, names, sets)

    def _keep_marks(self, number: int, names: Array, sets: RoundSets) -> None:
        original_ids = names if len(names) else np.arange(self._log.instance.n)
        marks = self._log.marks.setdefault(number, {})
        marks["good"] = original_ids[elements(self._room.good)]
        if self._marks:
            marks["marked"] = original_ids[elements(sets.marked)]

    def close(self, members: Array) -> None:
        """Hand the rows to the log."""
        counts = np.array(self._rows, float).T
        edges = counts[_EDGE_ENDS] / 2
        edges[0] = self._log.instance.m
        edges_removed = edges - np.append(edges[1:], 0)
        bad_edges = counts[_BAD_EDGE_ENDS] / 2
        bad_edges_removed = bad_edges - counts[_STAYING_BAD_EDGE_ENDS] / 2
        columns = {
            "edges_removed": edges_removed,
            "nonisolated_vertices": counts[_NONISOLATED],
            "nonisolated_joined": counts[_NONISOLATED_JOINED],
            "good_vertices": counts[_GOOD],
            "good_vertices_removed": counts[_GOOD_REMOVED],
            "good_edges": edges - bad_edges,
            "good_edges_removed": edges_removed - bad_edges_removed,
        }
        if self._marks:
            columns["marked"] = counts[_MARKED]
            columns["nonisolated_marked"] = counts[_NONISOLATED_MARKED]
            columns["good_with_marked_neighbor"] = counts[_GOOD_NEAR_MARK]
        self._log.close_attempt(members, len(edges) - 1, cost=None, **columns)
