"""The live part of a hypergraph, for algorithms whose rounds look at every live edge."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from algorithms.live.edges import Edges
from algorithms.primitives import bits
from algorithms.primitives.bits import add, list_words
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.lanes import NARROW, lanes_in
from algorithms.primitives.machine import lowest_bit, popcount
from algorithms.primitives.parallel import Block, Team, parallel, team_for, thread_count
from algorithms.primitives.random import subkey
from algorithms.primitives.rows import Rows, prefetch_ahead, prefetch_long_rows, row


class Live(NamedTuple):
    """The state of the hypergraph, as kernels take it.

    Attributes:
        pins: The original vertices of each edge. A live edge consists of those of them that are live.
        edges: The bitmap of the live edges. Parallel steps loop over its words.
        vertices: The bitmap of the live vertices.
        flagged: For each thread, a bitmap of vertices in which a step can leave its result.
        buffers: For each thread, room to list the edges of one block.
        intact: Whether every vertex is still live. If so, a kernel need not look an edge's vertices up.
    """

    pins: Rows
    edges: Array
    vertices: Array
    flagged: Array
    buffers: Array
    intact: bool


@inline
def list_edges(live: Live, block: Block) -> int:
    """List the block's live edges in the thread's buffer, and return their number."""
    return list_words(live.edges, block.start, block.stop, live.buffers[block.thread])


@parallel
def _flag_lone_vertices(block: Block, live: Live) -> int:
    """Flag each vertex that is the only live vertex of some live edge."""
    buffer = live.buffers[block.thread]
    edges = buffer[: list_edges(live, block)]

    # Most edges have two live vertices among their first few. The others move to the front of the buffer.
    # Every edge is written there, and only those are counted, which saves an unpredictable branch.
    suspects = 0
    for i, edge in enumerate(edges):
        prefetch_ahead(live.pins, edges, i)
        buffer[suspects] = edge
        live_among_first = popcount(lanes_in(live.vertices, row(live.pins, edge), 0, NARROW))
        suspects += live_among_first <= 1

    for edge in buffer[:suspects]:
        pins = row(live.pins, edge)
        live_pins = 0
        position = 0
        for start in range(0, len(pins), NARROW):
            mask = lanes_in(live.vertices, pins, start, NARROW)
            live_pins += popcount(mask)
            # If only one pin is live, this sum is its position. Multiplying saves another branch.
            position += (start + lowest_bit(mask)) * (mask != 0)
        if live_pins == 1:
            add(live.flagged[block.thread], pins[position])
    return 0


@parallel
def _flag_edges_of(block: Block, incidence: Rows, vertices: Array, bitmaps: Array) -> int:
    """Add every edge of the listed vertices to the thread's bitmap."""
    own_vertices = vertices[block.start : block.stop]
    own_bitmap = bitmaps[block.thread]
    for i, vertex in enumerate(own_vertices):
        prefetch_long_rows(incidence, own_vertices, i)
        for edge in row(incidence, vertex):
            add(own_bitmap, edge)
    return 0


class LiveHypergraph:
    """Drives the rounds of a hypergraph algorithm, and shrinks the hypergraph after each.

    An algorithm loops over `rounds`, and ends each with `join_and_shrink`. After the last it calls `finish`.

    Args:
        hypergraph: The edges to start from.
        decided_in: An array in which to note the round that decides each vertex, or None.

    Attributes:
        live: The state to pass to kernels.
        round: The number of the current round, from 1.
    """

    def __init__(self, hypergraph: Edges, decided_in: Array | None) -> None:
        self.hypergraph = hypergraph
        self.round = 0
        self._decided_in = decided_in
        self._edge_count = hypergraph.m
        self._members = bits.empty_set(hypergraph.n)

        threads = thread_count()
        edges = bits.full_set(hypergraph.m)
        # Each thread has its own bitmap of the edges that have lost a vertex.
        self._dead_edges = np.zeros((threads, len(edges)), np.int64)
        self.live = Live(
            hypergraph.pins,
            edges,
            vertices=bits.full_set(hypergraph.n),
            flagged=np.zeros((threads, len(self._members)), np.int64),
            buffers=bits.block_buffers(threads, edges),
            intact=True,
        )
        if len(hypergraph.excluded):
            # Shrinking puts out the flagged vertices, together with those that it finds itself.
            bits.add_all(self.live.flagged[0], hypergraph.excluded)
            self.join_and_shrink(bits.empty_set(hypergraph.n))

    @property
    def words(self) -> int:
        """The number of words in the bitmap of edges, which is the `count` of a parallel step."""
        return len(self.live.edges)

    def rounds(self, key: int) -> Iterator[tuple[Team, int]]:
        """Yield the team and the random key of each round, for as long as any vertex is live."""
        while self.live.vertices.any():
            self.round += 1
            yield self._make_team(), subkey(key, self.round)

    def take_flagged(self) -> Array:
        """Return the bitmap of the vertices that any thread has flagged, and clear the flags."""
        flagged: Array = np.bitwise_or.reduce(self.live.flagged)
        self.live.flagged.fill(0)
        return flagged

    def join_and_shrink(self, joining: Array) -> None:
        """Let the vertices of the bitmap `joining` join. They must not complete an edge.

        A vertex that is then the last live one of an edge is put out, and all of its edges are deleted.
        """
        self.live = self.live._replace(intact=False)
        self._members |= joining
        self.live.vertices[:] &= ~joining

        _flag_lone_vertices(self._make_team(), self.words, self.live)
        out = self.take_flagged()
        self.live.vertices[:] &= ~out
        self._delete_edges_of(bits.elements(out))

        if self._decided_in is not None:
            self._decided_in[bits.elements(joining | out)] = self.round

    def finish(self) -> tuple[Array, int]:
        """Return the set and the number of rounds. Call this once no vertex is live."""
        return bits.elements(self._members), self.round

    def _make_team(self) -> Team:
        mean_size = len(self.live.pins.ids) // max(1, self.hypergraph.m)
        # An edge itself costs about as much as four of its vertices.
        return bits.team_over_words(self.live.edges, work=self._edge_count * (mean_size + 4))

    def _delete_edges_of(self, vertices: Array) -> None:
        incidence = self.hypergraph.incidence
        expected_edges = len(vertices) * len(incidence.ids) // len(incidence.offsets)
        crew = team_for(len(vertices), expected_edges)
        _flag_edges_of(crew, len(vertices), incidence, vertices, self._dead_edges)
        self.live.edges[:] &= ~np.bitwise_or.reduce(self._dead_edges)
        self._edge_count = bits.size(self.live.edges)
