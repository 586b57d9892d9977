"""The live part of a graph, for algorithms in whose rounds some vertices join and their neighbours leave."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Hypergraph, Instance
from algorithms.instances.interop import as_graph
from algorithms.live.compress import compress
from algorithms.primitives import bits
from algorithms.primitives.bits import add, list_words
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.machine import popcount
from algorithms.primitives.parallel import Block, Team, parallel, thread_count
from algorithms.primitives.random import subkey
from algorithms.primitives.rows import Rows, row
from algorithms.recording.graph_statistics import GraphStatistics, RoundSets
from algorithms.recording.log import Log

# No correct rule here goes this many rounds without deciding a vertex. A faulty one must fail, and not hang.
MAX_IDLE_ROUNDS = 1000


class Live(NamedTuple):
    """The state of the graph, as kernels take it.

    Parallel steps loop over the words of the bitmaps, so each thread is alone in writing its vertices' bits.

    Attributes:
        adjacency: The neighbours of each vertex, including those that are no longer live.
        names: The original id of each vertex. It is empty until the graph has been renumbered.
        vertices: The bitmap of the live vertices.
        previous: The bitmap of the vertices that were live at the start of the last round.
        marked: A bitmap for the use of algorithms that mark vertices.
        members: The bitmap of the vertices that have joined.
        out: For each thread, the bitmap of the neighbours of the vertices that it let join. Those neighbours
            can lie in any block, so the threads cannot share one bitmap.
        buffers: For each thread, room to list the vertices of one block.
        intact: Whether every vertex is still live. If so, a kernel need not look its neighbours up.
    """

    adjacency: Rows
    names: Array
    vertices: Array
    previous: Array
    marked: Array
    members: Array
    out: Array
    buffers: Array
    intact: bool


@inline
def name(live: Live, vertex: int) -> int:
    """Return the original id of a vertex. Its random numbers are drawn by this id."""
    return live.names[vertex] if len(live.names) else vertex


@inline
def list_block(live: Live, vertices: Array, block: Block) -> int:
    """List the block's part of the bitmap `vertices` in the thread's buffer, and return the list's length."""
    return list_words(vertices, block.start, block.stop, live.buffers[block.thread])


@inline
def join(live: Live, vertex: int, block: Block) -> None:
    """Let a vertex of the block join. It and its neighbours stay live until `remove_decided`."""
    add(live.members, vertex)
    out = live.out[block.thread]
    for neighbor in row(live.adjacency, vertex):
        add(out, neighbor)


@parallel
def remove_decided(block: Block, live: Live) -> int:
    """Remove the members and their neighbours from the live vertices, and count the vertices that stay."""
    vertices = live.vertices[block.start : block.stop]
    previous = live.previous[block.start : block.stop]
    members = live.members[block.start : block.stop]
    for word in range(len(vertices)):
        previous[word] = vertices[word]
        vertices[word] &= ~members[word]

    # The threads' bitmaps are read one after the other, since together they would not stay in the cache.
    for thread in range(len(live.out)):
        out = live.out[thread, block.start : block.stop]
        for word in range(len(vertices)):
            vertices[word] &= ~out[word]

    staying = 0
    for word in vertices:
        staying += popcount(word)
    return staying


def _make_all_live(adjacency: Rows, names: Array) -> Live:
    threads = thread_count()
    vertices = bits.full_set(len(adjacency.offsets) - 1)
    bitmaps = np.zeros((3 + threads, len(vertices)), np.int64)
    return Live(
        adjacency,
        names,
        vertices,
        previous=bitmaps[0],
        marked=bitmaps[1],
        members=bitmaps[2],
        out=bitmaps[3:],
        buffers=bits.block_buffers(threads, vertices),
        intact=True,
    )


class LiveGraph:
    """Drives the rounds of a graph algorithm, and records their statistics.

    An algorithm loops over `rounds`. In each it calls `join` for the vertices that it chooses, and then
    `remove_decided` and `end_round`. After the last it calls `finish`.

    Args:
        instance: A graph, or a hypergraph whose edges have at most two vertices.
        log: Where to record the statistics, or None.
        marks: Whether the algorithm uses `live.marked`, so that the statistics should count the marks.

    Attributes:
        live: The state to pass to kernels.
        count: The number of live vertices.
        round: The number of the current round, from 1.
    """

    def __init__(self, instance: Instance, log: Log | None, *, marks: bool) -> None:
        graph = as_graph(instance)
        self.live = _make_all_live(graph.adjacency, names=np.empty(0, np.uint32))
        self.count = graph.n
        self.round = 0
        self._idle_rounds = 0
        # This bitmap is indexed by original ids. `live.members` is another one after a renumbering.
        self._members = self.live.members
        self._statistics = GraphStatistics(log, marks) if log else None
        if isinstance(instance, Hypergraph) and len(instance.excluded):
            self._exclude(instance.excluded, log)

    @property
    def n(self) -> int:
        """The number of vertices in the current numbering, live or not."""
        return len(self.live.adjacency.offsets) - 1

    @property
    def words(self) -> int:
        """The number of words in a bitmap of vertices, which is the `count` of a parallel step."""
        return len(self.live.vertices)

    def rounds(self, key: int) -> Iterator[tuple[Team, int]]:
        """Yield the team and the random key of each round, for as long as any vertex is live."""
        while self.count:
            self.round += 1
            yield self._make_team(), subkey(key, self.round)

    def end_round(self, count: int) -> None:
        """End a round after which `count` vertices stay live, and record its statistics."""
        if count == self.count:
            self._idle_rounds += 1
        else:
            self._idle_rounds = 0
        if self._idle_rounds == MAX_IDLE_ROUNDS:
            raise RuntimeError(f"no vertex was decided in {MAX_IDLE_ROUNDS:,} rounds in a row")

        self.count = count
        live = self.live
        if self._statistics:
            sets = RoundSets(live.previous, live.vertices, live.marked, live.members)
            self._statistics.record(self.round, live.adjacency, live.names, sets)
        if live.intact:
            self.live = live._replace(intact=False)

    def compress(self) -> None:
        """Renumber the live vertices from 0, and keep only the edges between them."""
        self._collect_members()
        adjacency = compress(self.live.adjacency, self.live.vertices)
        self.live = _make_all_live(adjacency, names=self._list_original_ids(self.live.vertices))

    def finish(self) -> tuple[Array, int]:
        """Return the set and the number of rounds. Call this once no vertex is live."""
        self._collect_members()
        members = bits.elements(self._members)
        if self._statistics:
            self._statistics.close(members)
        return members, self.round

    def _exclude(self, vertices: Array, log: Log | None) -> None:
        """Put vertices out before the first round."""
        bits.add_all(self.live.out[0], vertices)
        self.count = remove_decided(self._make_team(), self.words, self.live)
        self.live = self.live._replace(intact=False)
        if log:
            log.decided_in[vertices] = 0

    def _make_team(self) -> Team:
        mean_degree = len(self.live.adjacency.ids) // self.n
        # A vertex itself costs about as much as four of its neighbours.
        return bits.team_over_words(self.live.vertices, work=self.count * (mean_degree + 4))

    def _list_original_ids(self, bitmap: Array) -> Array:
        ids = bits.elements(bitmap)
        return self.live.names[ids] if len(self.live.names) else ids

    def _collect_members(self) -> None:
        """Add the vertices that have joined since the last renumbering to the whole set."""
        if self.live.members is not self._members:
            bits.add_all(self._members, self._list_original_ids(self.live.members))
