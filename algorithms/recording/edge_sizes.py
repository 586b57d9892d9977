"""How many edges of each size were left at the start of each row of a log. SBL's bound on event B needs this.

An edge loses a vertex in each row in which one of its vertices joins the set, until the first of them to go
out deletes it. So its history follows from its own vertices' rows, and the edges can be shared out among the
threads.
"""

from typing import NamedTuple

import numpy as np

from algorithms.primitives.grouping import longest_row
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.parallel.memory import PADDING, team_with_memory
from algorithms.primitives.rows import Rows, row
from algorithms.recording.departures import (
    Departures,
    left_at_start,
    row_of,
    row_of_deletion,
)

BATCH_LOSSES = 4096  # a thread sorts about this many losses at a time, which fit in its fastest caches


class EdgeSizes(NamedTuple):
    """The history of an attempt's edges. Each array has an entry for each row of the log.

    Attributes:
        removed: How many edges the row deleted.
        pins: The sum of the edges' sizes at the row's start.
        by_size: How many edges had each size at the row's start, from size 0 to the largest asked for.
    """

    removed: Array
    pins: Array
    by_size: Array


class _Counts(NamedTuple):
    """Each array has a part for each thread. A size above the largest that has a column counts as that."""

    deleted: Array  # by row and size: the edges that the row deleted, by their size at its start
    shortened: Array  # by row and size: the times that an edge of that size lost a vertex in the row
    pins_deleted: Array  # by row: the sum of the deleted edges' true sizes


class _Batch(NamedTuple):
    """A loss is one member of the set leaving one edge. Each array has a part for each thread."""

    loss_rows: Array  # each loss's row
    loss_edges: Array  # each loss's edge, as a place in `sizes`
    sorted_edges: Array  # the same, in the order of the rows
    sizes: Array  # the size of each edge that has a loss
    row_ends: Array  # where each row's losses end in `sorted_edges`


@inline
def _replay_losses(batch: _Batch, thread: int, losses: int, shortened: Array) -> None:
    """Sort a batch's losses by row, with a counting sort, and shorten the edges in that order."""
    rows, edges = batch.loss_rows[thread], batch.loss_edges[thread]
    ordered, sizes, ends = batch.sorted_edges[thread], batch.sizes[thread], batch.row_ends[thread]
    for index in range(len(shortened)):
        ends[index] = 0
    for index in rows[:losses]:
        ends[index] += 1
    total = 0
    for index in range(len(shortened)):
        ends[index], total = total, total + ends[index]
    for loss in range(losses):
        ordered[ends[rows[loss]]] = edges[loss]
        ends[rows[loss]] += 1
    start, last_column = 0, shortened.shape[1] - 1
    for index in range(len(shortened)):
        for edge in ordered[start : ends[index]]:
            shortened[index, np.uint64(min(sizes[edge], last_column))] += 1
            sizes[edge] -= 1
        start = ends[index]


@parallel
def _follow_edges(block: Block, pins: Rows, fates: Array, counts: _Counts, batch: _Batch) -> int:
    thread = block.thread
    deleted, shortened = counts.deleted[thread], counts.shortened[thread]
    loss_rows, loss_edges, sizes = batch.loss_rows[thread], batch.loss_edges[thread], batch.sizes[thread]
    rows, last_column = len(deleted) - 1, deleted.shape[1] - 1
    losses = shrinking = 0
    for edge in range(block.start, block.stop):
        deleted_in = row_of_deletion(pins, edge, fates, rows)
        vertices, losses_before = row(pins, edge), losses
        for vertex in vertices:  # each vertex is written down, and kept if it left before the edge did
            loss_rows[np.uint64(losses)] = row_of(fates[vertex])
            loss_edges[np.uint64(losses)] = shrinking
            losses += row_of(fates[vertex]) < deleted_in
        sizes[np.uint64(shrinking)] = len(vertices)
        shrinking += losses > losses_before
        last_size = len(vertices) - (losses - losses_before)
        deleted[np.uint64(deleted_in), np.uint64(min(last_size, last_column))] += 1
        counts.pins_deleted[thread, np.uint64(deleted_in)] += last_size
        if losses >= BATCH_LOSSES or edge == block.stop - 1:
            _replay_losses(batch, thread, losses, shortened)
            losses = shrinking = 0
    return 0


def follow_edge_sizes(pins: Rows, vertices: Departures, largest: int) -> EdgeSizes:
    """Work out the history of the edges' sizes, and count the edges of each size up to `largest`."""
    m, dimension = len(pins.offsets) - 1, longest_row(pins)
    rows, largest = len(vertices.removed), min(largest, dimension)
    # One more row takes the edges that outlive the attempt. Two more columns take the larger edges: those
    # that the loss of one vertex would bring down to `largest`, and all the others.
    shape = (rows + 1, largest + 3)
    room = BATCH_LOSSES + dimension + 1
    crew = team_with_memory(m, len(pins.ids), 2 * shape[0] * shape[1] + 2 * room)
    by_row = (crew.threads, rows + 1 + PADDING)
    deleted, shortened = np.zeros((2, crew.threads, *shape), np.int64)
    counts = _Counts(deleted, shortened, np.zeros(by_row, np.int64))
    loss_rows, loss_edges, sorted_edges, sizes = np.empty((4, crew.threads, room), np.uint32)
    batch = _Batch(loss_rows, loss_edges, sorted_edges, sizes, np.empty(by_row, np.uint32))
    _follow_edges(crew, m, pins, vertices.fates, counts, batch)

    deleted, shortened = deleted.sum(axis=0), shortened.sum(axis=0)
    pins_lost = counts.pins_deleted.sum(axis=0)[: rows + 1] + shortened.sum(axis=1)
    # An edge that loses a vertex leaves its size and arrives at the next smaller one.
    leaving = (deleted + shortened)[:, : largest + 1] - shortened[:, 1 : largest + 2]
    return EdgeSizes(
        removed=deleted[:rows].sum(axis=1),
        pins=left_at_start(len(pins.ids), pins_lost)[:rows],
        by_size=left_at_start(leaving.sum(axis=0), leaving)[:rows],
    )
