"""Draws distinct random hyperedges. The time is linear, even if nearly all that exist are wanted."""

import math

import numpy as np

from algorithms.instances.canonical import canonical_edges
from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import prefetch_to_write
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.parallel.memory import PADDING, team_with_memory
from algorithms.primitives.random import draw, subkey, uniform
from algorithms.primitives.rows import AHEAD, Rows, frozen_rows, row, team_over
from algorithms.primitives.searching import count_below
from generators.family import Size, check_edge_count
from generators.parts.sampling import fill_subset, instance_key, subset

CROWDED = 4  # with more than one in this many of a size's edges wanted, listing beats redrawing repeats
PLENTY = 2**40  # stands for any count far beyond what a Hypergraph holds


def subset_count(n: int, size: int) -> int:
    """Count the sets of `size` vertices among n, or give `PLENTY` if there are more than that."""
    if min(size, n - size) >= PLENTY.bit_length():  # the exact number would be huge, and slow to compute
        return PLENTY
    return min(math.comb(n, size), PLENTY)


def edge_limit(n: int, sizes: range) -> int:
    """Count the most edges of these sizes that a hypergraph on n vertices can have."""
    total = 0
    for size in sizes:
        total += subset_count(n, size)
        if total >= MAX_HYPEREDGES:
            return MAX_HYPEREDGES
    return total


def even_sizes(n: int, m: int | None, default: int, sizes: range) -> Size:
    """Predict the size of a hypergraph whose m edges are spread evenly over `sizes`, after checking m.

    If m is None, there are `default` edges, or all that can exist if that is fewer.
    """
    limit = edge_limit(n, sizes)
    reason = f"the most distinct edges of these sizes that a hypergraph on n={n} vertices holds"
    count = min(default, limit) if m is None else check_edge_count(m, limit, reason)
    return Size(n, count, count * (sizes.start + sizes.stop - 1) // 2)


@parallel
def _draw_sizes(block: Block, key: int, bounds: Array, counts: Array) -> int:
    """Draw a size for each edge, and count it. `bounds` has the running totals of the sizes' weights."""
    for edge in range(block.start, block.stop):
        counts[block.thread, count_below(bounds, uniform(key, edge) * bounds[-1], True)] += 1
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
        crew = team_with_memory(undrawn, 4 * undrawn, len(sizes) + PADDING)
        drawn = np.zeros((crew.threads, len(sizes) + PADDING), np.int64)
        _draw_sizes(crew, undrawn, key, weights.cumsum(), drawn)
        counts += drawn.sum(axis=0)[: len(sizes)]
        undrawn = 0
        for index in np.flatnonzero(counts):
            excess = int(counts[index]) - subset_count(n, sizes[index])
            if excess >= 0:
                counts[index] -= excess
                weights[index] = 0
                undrawn += excess
    return {sizes[index]: int(counts[index]) for index in np.flatnonzero(counts)}


@inline
def _digest_of(pins: Array) -> int:
    """Hash an edge. The hash is never 0, which marks an empty slot of the hash table."""
    digest = np.int64(len(pins))
    for vertex in pins:
        digest = np.int64(draw(digest, vertex))  # type: ignore[arg-type]
    return digest | 1  # type: ignore[return-value]


@parallel
def _draw_edges(block: Block, key: int, n: int, edges: Rows, digests: Array) -> int:
    for edge in range(block.start, block.stop):
        fill_subset(subkey(key, edge), n, row(edges, edge))
    for edge in range(block.start, block.stop):  # in a loop of their own, several edges' hashes overlap
        digests[edge] = _digest_of(row(edges, edge))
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
                fill_subset(subkey(key, edge), n, row(edges, edge))
                digest = _digest_of(row(edges, edge))
                slot = digest >> 1 & mask
            else:
                slot = slot + 1 & mask
        seen[slot] = digest


def _draw_distinct(key: int, n: int, edges: Rows) -> None:
    count = len(edges.offsets) - 1
    digests = np.empty(count, np.int64)
    _draw_edges(team_over(edges), count, key, n, edges, digests)
    slots = 1 << (count + count // 2).bit_length()  # the table is at most two thirds full
    _redraw_repeats(key, n, edges, digests, np.zeros(slots, np.int64))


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


def _draw_rows(key: int, n: int, counts: dict[int, int]) -> Rows:
    """Draw `counts[size]` distinct edges of each size.

    Usually each edge is drawn on its own, and again if it repeats another. If a large share of a size's
    possible edges is wanted, repeats would be too common, so those edges are chosen from the list of all.
    """
    listed = {size: count for size, count in counts.items() if CROWDED * count > subset_count(n, size)}
    drawn = {size: count for size, count in counts.items() if size not in listed}
    offsets = np.repeat([0, *drawn, *listed], [1, *drawn.values(), *listed.values()]).cumsum()
    pins, done = np.empty(offsets[-1], np.uint32), sum(drawn.values())
    _draw_distinct(subkey(key, 0), n, Rows(offsets[: done + 1], pins))
    for size, count in listed.items():
        ranks = subset(subkey(key, size), subset_count(n, size), count)
        _list_subsets(n, ranks, np.arange(size), pins[offsets[done] :])
        done += count
    return frozen_rows(offsets, pins)


def with_counts(key: int, n: int, counts: dict[int, int]) -> Hypergraph:
    """Draw a hypergraph with `counts[size]` edges of each size, with every such hypergraph equally likely."""
    # Sorting them here frees the drawn rows before the hypergraph is built, which lowers the peak of memory.
    edges = canonical_edges(n, _draw_rows(key, n, counts))
    return Hypergraph.from_sorted_edges(n, edges)


def random_hypergraph(seed: int, n: int, m: int, sizes: range, weights: Array | None = None) -> Hypergraph:
    """Draw m distinct edges. Each draws its size by weight, by default evenly, and then its vertices."""
    key = instance_key(seed)
    counts = draw_counts(subkey(key, 0), n, m, sizes, np.ones(len(sizes)) if weights is None else weights)
    return with_counts(subkey(key, 1), n, counts)
