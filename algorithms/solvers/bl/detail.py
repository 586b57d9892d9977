"""What `detail=true` measures: the lemmas on BL, and the progress and migration of its degrees d_j.

Progress means that a set x with the largest d_j(x) goes out of play, because the rest of one of its edges
joins. Migration means that d_j(x) grows, because larger edges at x shrink to size |x| + j. Both are found by
comparing the hypergraph after each round with a copy from before it.
"""

import math
from typing import NamedTuple

import numpy as np

from algorithms.live.edges import JOINED
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import popcount
from algorithms.recording.columns import MIGRATIONS
from algorithms.solvers.bl.degrees import kind
from algorithms.solvers.bl.lemmas import kept_set_size, weight_ratio
from algorithms.solvers.bl.records import counted_mask, pin
from algorithms.solvers.bl.shared_sets import occurrences
from algorithms.solvers.bl.small_hypergraph import SmallHypergraph


class _Before(NamedTuple):
    """The hypergraph at the round's start."""

    masks: Array  # by edge; 0 if it is deleted
    counts: Array  # as in Degrees
    set_sizes: Array  # by row of the counts


@kernel
def _growth(h: SmallHypergraph, before: _Before, edge: int, was: Array) -> float:
    """Find the most that d_j(x) has grown for a set x inside this edge, at the size that it has just shrunk
    to.

    `was` is room for a count for each subset of the edge's vertices.
    """
    mask, after = counted_mask(h.records, edge), h.degrees.counts
    size, most = popcount(mask), 0.0
    for place in range(h.records.shape[1] - 1):
        if mask >> place & 1:
            x, root = pin(h.records, edge, place), 1 / (size - 1)
            most = max(most, after[x, size - 2] ** root - before.counts[x, size - 2] ** root)

    # Several shared sets may have one live part x. Its own counts are the largest of theirs.
    start, stop = occurrences(h.shared, edge)
    for at in range(start, stop):
        was[h.shared.masks[at] & mask] = 0
    for at in range(start, stop):
        x = h.shared.masks[at] & mask
        was[x] = max(was[x], before.counts[h.degrees.n + h.shared.sets[at], size - 2])

    familiar = mask if size == 2 else 0  # the v for which an edge of this size held all the others before
    for at in range(start, stop):
        x = h.shared.masks[at] & mask
        j = size - popcount(x)
        if 0 < j < size - 1:
            most = max(most, after[h.degrees.n + h.shared.sets[at], size - 2] ** (1 / j) - was[x] ** (1 / j))
        if j == 1 and was[x]:
            familiar |= mask ^ x
    return most if familiar == mask else max(most, 1.0)  # any other set goes from 0 to at least 1


@kernel
def _migration(h: SmallHypergraph, before: _Before, edges: Array, growth: Array, was: Array) -> None:
    for edge in edges:
        mask = counted_mask(h.records, edge)
        if mask and mask != before.masks[edge]:
            growth[popcount(mask) - 2] = max(growth[popcount(mask) - 2], _growth(h, before, edge, was))


@inline
def _copy_counts(h: SmallHypergraph, before: _Before, x: int) -> None:
    for column in range(before.counts.shape[1]):
        before.counts[x, column] = h.degrees.counts[x, column]


@kernel
def _catch_up(h: SmallHypergraph, before: _Before, edges: Array) -> None:
    """Copy the state of these edges, and the counts of the sets in them, for the next round's comparison."""
    for edge in edges:
        before.masks[edge] = mask = counted_mask(h.records, edge)
        for place in range(h.records.shape[1] - 1):
            _copy_counts(h, before, pin(h.records, edge, place))
        for at in range(*occurrences(h.shared, edge)):
            _copy_counts(h, before, h.degrees.n + h.shared.sets[at])
            if mask:
                before.set_sizes[h.degrees.n + h.shared.sets[at]] = popcount(h.shared.masks[at] & mask)


class Detail:
    """Call `observe` after each round that has a row."""

    def __init__(self, h: SmallHypergraph) -> None:
        self._h, self._dimension = h, h.records.shape[1] - 1
        self._before = _Before(
            masks=np.zeros(len(h.records), np.int64),
            counts=np.zeros_like(h.degrees.counts),
            set_sizes=np.ones(len(h.degrees.counts), np.int64),
        )
        _catch_up(h, self._before, np.arange(len(h.records), dtype=np.uint32))
        self._x = self._edge = 0  # the set and the edge last chosen for progress, which mostly still serve
        self._hub = (0, 0, 0)  # a dimension, the first vertex with the most edges of it, and their count
        self._rows = [[math.nan] * (2 + max(self._dimension, 2))]

    def observe(self, row: Array, marked: Array) -> None:
        """Measure the round that wrote `row`; `marked` begins with its marks."""
        values = [math.nan] * len(self._rows[0])
        if row["dimension"]:
            growth, edges = np.zeros(self._dimension), self._h.changed[: row["edges_touched"]]
            _migration(self._h, self._before, edges, growth, np.empty(1 << self._dimension, np.int64))
            values = [
                *self._lemmas(row, marked[: row["marked"]]),
                *self._progress(float(row["delta"])),
                *growth[: self._dimension - 2],
            ]
            _catch_up(self._h, self._before, edges)
        self._rows.append(values)

    def _lemmas(self, row: Array, marked: Array) -> tuple[int, float]:
        h, dimension = self._h, int(row["dimension"])
        degrees = self._before.counts[: h.degrees.n, dimension - 2]
        # No vertex gains an edge of the largest size, so the hub stays the hub while its own count stands.
        hub = self._hub[1]
        if self._hub != (dimension, hub, degrees[hub]):
            hub = int(degrees.argmax())
            self._hub = dimension, hub, degrees[hub]
        return (
            kept_set_size(h, self._before.masks, hub, dimension, marked),
            weight_ratio(h.degrees.largest, row["deltas"][: dimension - 1], float(row["p"])),
        )

    def _progress(self, delta: float) -> tuple[int, bool]:
        """Choose a set x with d_j(x) = Δ. Return j, and whether the rest of one of its edges joined."""
        h, before = self._h, self._before
        if delta == 1:  # any edge less one vertex will do as x, whether it is shared or not
            if not before.masks[self._edge]:
                self._edge += int((before.masks[self._edge :] > 0).argmax())
            last_vertex = h.records[self._edge, int(before.masks[self._edge]).bit_length()]
            return 1, h.vertices.state[last_vertex] == JOINED

        j, size, count = self._find_kind_at(delta)
        set_size = size - j
        if (before.set_sizes[self._x], before.counts[self._x, size - 2]) != (set_size, count):
            reaches_delta = (before.set_sizes == set_size) & (before.counts[:, size - 2] == count)
            self._x = int(reaches_delta.argmax())
        if set_size == 1:
            rows, index = h.incidence, self._x
        else:
            rows, index = h.shared.edges, self._x - h.degrees.n
        edges = rows.ids[rows.offsets[index] : rows.offsets[index + 1]]
        edges = edges[np.bitwise_count(before.masks[edges]) == size]
        pins = h.records[edges, 1:]
        was_live = before.masks[edges, None] >> np.arange(self._dimension) & 1 > 0
        in_x = np.isin(pins, index if set_size == 1 else self._vertices_of(edges[0], index))
        joined = h.vertices.state[pins] == JOINED
        rest_joined = (joined | in_x | ~was_live).all(axis=1)
        return j, bool(rest_joined.any())

    def _find_kind_at(self, delta: float) -> tuple[int, int, int]:
        """Find the least j for which some d_j(x) is Δ. Return j, the size of the edges, and N_j(x)."""
        for j in range(1, self._dimension):
            for size in range(j + 1, self._dimension + 1):
                count = self._h.degrees.largest[kind(size - j, size)]
                if math.isclose(count ** (1 / j), delta):
                    return j, size, count
        raise RuntimeError(f"no set has the degree Δ = {delta}, which was computed from these counts")

    def _vertices_of(self, edge: int, shared_set: int) -> Array:
        shared, span = self._h.shared, slice(*self._h.shared.spans[edge])
        mask = shared.masks[span][shared.sets[span] == shared_set]
        return np.asarray(self._h.records[edge, 1:][mask >> np.arange(self._dimension) & 1 > 0])

    def columns(self) -> dict[str, Array]:
        """Return the measurements. The first row is for the clean-up."""
        names = ("kept_set_size", "weight_ratio", "progress_j", "progress", *MIGRATIONS)
        return dict(zip(names, np.array(self._rows, float).T, strict=False))
