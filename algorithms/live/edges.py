"""The edges and the vertices' states, in the form that the kernels of hypergraph algorithms take."""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.instances.interop import as_hypergraph
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.rows import Rows, row_size

# The states of a vertex. A marked vertex is still live, and so is one that this round has unmarked again.
LIVE, MARKED, UNMARKED, JOINED, OUT = range(5)


class Edges(NamedTuple):
    """A hypergraph as kernels take it. Unlike a `Hypergraph` it may have equal edges, as SBL's samples do.

    Attributes:
        pins: The vertices of each edge.
        incidence: The edges of each vertex.
        dimension: The size of the largest edge.
        excluded: The vertices that form an edge on their own. Such an edge need not have a row in `pins`.
    """

    pins: Rows
    incidence: Rows
    dimension: int
    excluded: Array

    @staticmethod
    def of(instance: Instance) -> "Edges":
        """Take the edges of a graph or hypergraph."""
        hypergraph = as_hypergraph(instance)
        return Edges(hypergraph.pins, hypergraph.incidence, hypergraph.dimension, hypergraph.excluded)

    @property
    def n(self) -> int:
        return len(self.incidence.offsets) - 1

    @property
    def m(self) -> int:
        return len(self.pins.offsets) - 1


class Vertices(NamedTuple):
    """What has become of each vertex.

    Attributes:
        state: One of the states above, for each vertex.
        decided_in: The row of the log in which each vertex was decided. It is empty if there is no log.
    """

    state: Array
    decided_in: Array


def all_live(n: int, decided_in: Array | None = None) -> Vertices:
    """Make n live vertices. If `decided_in` is given, the decisions are noted in it."""
    if decided_in is None:
        decided_in = np.empty(0, np.int64)
    return Vertices(np.zeros(n, np.uint8), decided_in)


@inline
def decide(vertices: Vertices, vertex: int, state: int, log_row: int) -> None:
    """Give a vertex its final state, `JOINED` or `OUT`, and note the row of the log in which it happened."""
    vertices.state[vertex] = state
    if len(vertices.decided_in):
        vertices.decided_in[vertex] = log_row


def members_of(vertices: Vertices) -> Array:
    """List the vertices that have joined, in ascending order."""
    return np.flatnonzero(vertices.state == JOINED)


@parallel
def _fill_sizes(block: Block, pins: Rows, sizes: Array) -> int:
    for edge in range(np.uint64(block.start), np.uint64(block.stop)):
        sizes[edge] = row_size(pins, np.uint32(edge))  # type: ignore[arg-type]
    return 0


def edge_sizes(edges: Edges) -> Array:
    """Make a counter for each edge, and set it to the edge's size."""
    # The counters are read in random order, so smaller ones miss the cache less often.
    sizes = np.empty(edges.m, np.uint8 if edges.dimension <= 255 else np.uint32)
    _fill_sizes(team_for(edges.m, 0), edges.m, edges.pins, sizes)
    return sizes


@inline
def fewest_missing(missing: Array, edges: Array) -> int:
    """Return the least `missing[edge]` among the given edges, or 3 if they are all larger than that."""
    # The loop does not stop early, because without a branch the processor overlaps the cache misses.
    fewest = 3
    for edge in edges:
        fewest = min(fewest, missing[edge])
    return fewest
