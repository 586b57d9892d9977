"""Distinct random hyperedges, in time linear in the output even when nearly all that exist are wanted."""

import math

import numpy as np

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.machine import prefetch_to_write
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.random import draw, subkey, uniform
from algorithms.primitives.rows import AHEAD, Rows, row, team_over
from algorithms.primitives.searching import count_below
from generators.family import Size, check_edge_count
from generators.parts.sampling import fill_subset, instance_key, subset

CROWDED = 4  # with more than one in this many of a size's edges wanted, listing beats redrawing repeats
PLENTY = 2**40  # stands for any count far beyond what a Hypergraph holds


def subset_count(n: int, size: int) -> int:
    """The binomial coefficient, or `PLENTY` if that is less."""
    return PLENTY if min(size, n - size) >= PLENTY.bit_length() else min(math.comb(n, size), PLENTY)


def edge_limit(n: int, sizes: range) -> int:
    """The most edges of these sizes that a hypergraph on n vertices can have."""
    total = 0
    for size in sizes:
        total += subset_count(n, size)
        if total >= MAX_HYPEREDGES:
            return MAX_HYPEREDGES
    return total


def even_sizes(n: int, m: int | None, default: int, sizes: range) -> Size:
    """The size with m edges spread evenly over `sizes`. Without an m, the default or all that can exist."""
    limit = edge_limit(n, sizes)
    reason = f"the most distinct edges of these sizes that a hypergraph on n={n} vertices holds"
    count = min(default, limit) if m is None else check_edge_count(m, limit, reason)
    return Size(n, count, count * (sizes.start + sizes.stop - 1) // 2)


@parallel
def _draw_sizes(block: Block, key: int, bounds: Array, drawn: Array) -> int:
    """Draw a place among the sizes for each edge. `bounds` has the running totals of their weights."""
    for edge in range(block.start, block.stop):
        drawn[edge] = count_below(bounds, uniform(key, edge) * bounds[-1], True)
    return 0


def draw_counts(key: int, n: int, m: int, sizes: range, weights: Array) -> dict[int, int]:
    """Draw how many of m edges have each size.

    Each edge draws its size by weight. If a size gets more edges than can exist on n vertices, the excess
    draws again among the other sizes.
    """
    counts, weights = np.zeros(len(sizes), np.int64), weights.astype(float)
    undrawn = m
    while undrawn:
        key = subkey(key, 0)
        drawn = np.empty(undrawn, np.int64)
        _draw_sizes(team_for(undrawn, 4 * undrawn), undrawn, key, weights.cumsum(), drawn)
        counts += np.bincount(drawn, minlength=len(sizes))
        undrawn = 0
        for index in np.flatnonzero(counts):
            excess = int(counts[index]) - subset_count(n, sizes[index])
            if excess >= 0:
                counts[index] -= excess
                weights[index] = 0
                undrawn += excess
    return {sizes[index]: int(counts[index]) for index in np.flatnonzero(counts)}


@kernel
def _draw_edge(key: int, n: int, edges: Rows, edge: int) -> int:
    """Draw one edge, and return a hash of it that is never 0."""
    pins = row(edges, edge)
    fill_subset(subkey(key, edge), n, pins)
    digest = np.int64(len(pins))
    for vertex in pins:
        digest = np.int64(draw(digest, vertex))  # type: ignore[arg-type]
    return digest | 1  # type: ignore[return-value]


@parallel
def _draw_edges(block: Block, key: int, n: int, edges: Rows, digests: Array) -> int:
    for edge in range(block.start, block.stop):
        digests[edge] = _draw_edge(key, n, edges, edge)
    return 0


@kernel
def _redraw_repeats(key: int, n: int, edges: Rows, digests: Array, seen: Array) -> None:
    """Redraw each edge until it differs from those before it. `seen` is an empty hash table."""
    mask = len(seen) - 1
    for edge in range(len(digests)):
        prefetch_to_write(seen, digests[min(edge + 2 * AHEAD, len(digests) - 1)] >> 1 & mask)
        digest = digests[edge]
        slot = digest >> 1 & mask
        while seen[slot]:
            if seen[slot] == digest:
                key = subkey(key, -1)
                digest = _draw_edge(key, n, edges, edge)
                slot = digest >> 1 & mask
            else:
                slot = slot + 1 & mask
        seen[slot] = digest


def _draw_distinct(key: int, n: int, edges: Rows) -> None:
    count = len(edges.offsets) - 1
    digests = np.empty(count, np.int64)
    _draw_edges(team_over(edges), count, key, n, edges, digests)
    _redraw_repeats(key, n, edges, digests, np.zeros(2 << count.bit_length(), np.int64))


@kernel
def _list_subsets(n: int, ranks: Array, current: Array, pins: Array) -> None:
    """Write out the subsets at these ascending places in lexicographic order; `current` is the first."""
    size, rank = len(current), 0
    for edge in range(len(ranks)):
        while rank < ranks[edge]:
            moved = size - 1
            while current[moved] == n - size + moved:
                moved -= 1
            current[moved] += 1
            for i in range(moved + 1, size):
                current[i] = current[i - 1] + 1
            rank += 1
        for i in range(size):
            pins[edge * size + i] = current[i]


def with_counts(key: int, n: int, counts: dict[int, int]) -> Hypergraph:
    """A uniform choice among the hypergraphs that have `counts[size]` edges of each size."""
    listed = {size: count for size, count in counts.items() if CROWDED * count > subset_count(n, size)}
    drawn = {size: count for size, count in counts.items() if size not in listed}
    offsets = np.repeat([0, *drawn, *listed], [1, *drawn.values(), *listed.values()]).cumsum()
    pins, done = np.empty(offsets[-1], np.uint32), sum(drawn.values())
    _draw_distinct(subkey(key, 0), n, Rows(offsets[: done + 1], pins))
    for size, count in listed.items():
        ranks = subset(subkey(key, size), subset_count(n, size), count)
        _list_subsets(n, ranks, np.arange(size), pins[offsets[done] :])
        done += count
    return Hypergraph(n, offsets, pins)


def random_hypergraph(seed: int, n: int, m: int, sizes: range, weights: Array | None = None) -> Hypergraph:
    """m distinct edges, with sizes drawn by weight (by default evenly) and vertices uniformly."""
    key = instance_key(seed)
    counts = draw_counts(subkey(key, 0), n, m, sizes, np.ones(len(sizes)) if weights is None else weights)
    return with_counts(subkey(key, 1), n, counts)
