"""Counts the vertices and edges that left in each row of a log, given the row of each vertex's decision.

The counting runs on all threads. Each thread adds to a table of its own, and the tables are then summed.
"""

from typing import NamedTuple

import numpy as np

from algorithms.primitives.jit import Array, inline
from algorithms.primitives.machine import prefetch
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.parallel.memory import PADDING, team_with_memory
from algorithms.primitives.rows import Rows, row

# A vertex's fate is the row in which it was decided, plus this bit if it joined the set. One look-up then
# tells both, and the smallest fate in an edge belongs to its first vertex to go out.
JOINED = 1 << 31

LOOK_AHEAD = 96  # how many vertices before its use a fate is prefetched


class Departures(NamedTuple):
    """What became of the vertices. A vertex that was never decided has the row after the last.

    Attributes:
        fates: For each vertex, its row, plus JOINED if it is in the set.
        removed: For each row, how many vertices were decided in it.
        joined: For each row, how many of those joined the set.
    """

    fates: Array
    removed: Array
    joined: Array


def _team_with_tables(count: int, work: int, rows: int) -> tuple[Team, Array]:
    """Choose the threads for a counting loop, and give each a table with two counts for each row."""
    cells = 2 * (rows + 1) + PADDING
    crew = team_with_memory(count, work, cells)
    return crew, np.zeros((crew.threads, cells), np.int64)


def _sum_pairs(tables: Array, rows: int) -> tuple[Array, Array]:
    """Add up tables that hold two counts for each row, and leave out the row after the last."""
    totals = tables[:, : 2 * rows].sum(axis=0).astype(np.float64)
    return totals[0::2], totals[1::2]


@inline
def row_of(fate: int) -> int:
    """Return the row in which a vertex was decided."""
    return fate & (JOINED - 1)


@inline
def row_of_deletion(pins: Rows, edge: int, fates: Array, rows: int) -> int:
    """Find the first row in which a vertex of the edge goes out. Return `rows` if none does."""
    first = rows
    for place in range(np.uint64(pins.offsets[edge]), np.uint64(pins.offsets[edge + 1])):
        ahead = min(place + np.uint64(LOOK_AHEAD), np.uint64(len(pins.ids) - 1))
        prefetch(fates, pins.ids[ahead])
        first = min(first, fates[pins.ids[place]])
    return first


@parallel
def _count_vertices(block: Block, decided_in: Array, rows: int, fates: Array, tables: Array) -> int:
    table = tables[block.thread]
    for vertex in range(np.uint64(block.start), np.uint64(block.stop)):
        index = min(decided_in[vertex], rows)
        table[np.uint64(2 * index + (fates[vertex] == JOINED))] += 1
        fates[vertex] |= index
    return 0


def count_vertices(decided_in: Array, members: Array, rows: int) -> Departures:
    """Find each vertex's fate, and count the vertices that left in each of the first `rows` rows."""
    n = len(decided_in)
    fates = np.zeros(n, np.uint32)
    fates[members] = JOINED
    crew, tables = _team_with_tables(n, n, rows)
    _count_vertices(crew, n, decided_in, rows, fates, tables)
    put_out, joined = _sum_pairs(tables, rows)
    return Departures(fates, put_out + joined, joined)


@parallel
def _count_graph_edges(block: Block, adjacency: Rows, fates: Array, tables: Array) -> int:
    """Count the edges that leave in each row.

    An edge leaves with the first of its ends. Each edge is seen from both ends, so halves are counted.
    """
    table = tables[block.thread]
    for vertex in range(block.start, block.stop):
        index = row_of(fates[vertex])
        halves = 0
        for neighbor in row(adjacency, vertex):
            other = row_of(fates[neighbor])
            halves += (other >= index) + (other > index)
        table[2 * index] += halves
    return 0


def count_graph_edges(adjacency: Rows, vertices: Departures) -> Array:
    """Count the edges of a graph that left in each row."""
    n, rows = len(vertices.fates), len(vertices.removed)
    crew, tables = _team_with_tables(n, len(adjacency.ids), rows)
    _count_graph_edges(crew, n, adjacency, vertices.fates, tables)
    halves, _ = _sum_pairs(tables, rows)
    return halves / 2


@parallel
def _count_hyperedges(block: Block, pins: Rows, fates: Array, rows: int, tables: Array) -> int:
    """Count what the edges lose in each row.

    An edge loses each vertex that joins, until one goes out. It then leaves with all that it has left.
    """
    table = tables[block.thread]
    for edge in range(block.start, block.stop):
        deleted_in = row_of_deletion(pins, edge, fates, rows)
        table[np.uint64(2 * deleted_in)] += 1
        for vertex in row(pins, edge):
            lost_in = min(deleted_in, row_of(fates[vertex]))
            table[np.uint64(2 * lost_in + 1)] += 1
    return 0


def count_hyperedges(pins: Rows, vertices: Departures) -> tuple[Array, Array]:
    """Count the edges that left in each row, and by how much the sum of the live edges' sizes fell in it."""
    m, rows = len(pins.offsets) - 1, len(vertices.removed)
    crew, tables = _team_with_tables(m, len(pins.ids), rows)
    _count_hyperedges(crew, m, pins, vertices.fates, rows, tables)
    return _sum_pairs(tables, rows)


def left_at_start(total: int | Array, removed: Array) -> Array:
    """Compute what is left of `total` at the start of each row, given what each row removed."""
    return np.asarray(total - removed.cumsum(axis=0) + removed)
