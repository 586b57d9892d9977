"""The parallel counting of statistics, against plain NumPy, at sizes that the twins cannot reach."""

import tracemalloc

import numpy as np
import pytest

from algorithms import Graph, Hypergraph, solve
from algorithms.primitives.parallel import using_threads
from algorithms.primitives.searching import count_below
from algorithms.recording.departures import count_hyperedges, count_vertices
from algorithms.recording.edge_sizes import BATCH_LOSSES, follow_edge_sizes
from algorithms.recording.log import NEVER
from generators import hyper_random

ROWS = 9


def sizes_at_start(hypergraph, decided_in, in_set, row):
    """The size of each edge at the start of a row, or 0 if an earlier row deleted it."""
    offsets, pins = hypergraph.pins
    decided = decided_in[pins] < row
    is_deleted = np.logical_or.reduceat(decided & ~in_set[pins], offsets[:-1])
    return np.where(is_deleted, 0, np.add.reduceat((~decided).astype(int), offsets[:-1]))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("largest", [5, 100_000])
def test_the_history_of_the_edges_is_that_of_replaying_each_row(threads, largest):
    n, rng = 20_000, np.random.default_rng(0)
    decided_in = rng.integers(0, ROWS + 1, n)
    in_set = (rng.random(n) < 0.8) & (decided_in < ROWS)
    decided_in[decided_in == ROWS] = NEVER
    small = hyper_random(n, m=90_000)
    huge = [*np.flatnonzero(in_set)[: 3 * BATCH_LOSSES], np.argmax(decided_in)]
    offsets = np.append(small.pins.offsets, len(small.pins.ids) + len(huge))
    hypergraph = Hypergraph(n, offsets, np.append(small.pins.ids, huge))
    # No edge may lie wholly in the set, so each gets a vertex that is not in it.
    in_set[hypergraph.pins.ids[hypergraph.pins.offsets[1:] - 1]] = False

    with using_threads(threads):
        vertices = count_vertices(decided_in, np.flatnonzero(in_set), ROWS)
        removed, pins_lost = count_hyperedges(hypergraph.pins, vertices)
        history = follow_edge_sizes(hypergraph.pins, vertices, largest)

    sizes = [sizes_at_start(hypergraph, decided_in, in_set, row) for row in range(ROWS + 1)]
    edges, pins = np.count_nonzero(sizes, axis=1), np.sum(sizes, axis=1)
    assert vertices.joined.tolist() == np.bincount(decided_in[in_set]).tolist()
    assert removed.tolist() == history.removed.tolist() == (-np.diff(edges)).tolist()
    assert pins_lost.tolist() == (-np.diff(pins)).tolist()
    assert history.pins.tolist() == pins[:-1].tolist()
    for row in range(ROWS):
        by_size = np.bincount(sizes[row], minlength=hypergraph.dimension + 1)
        assert history.by_size[row, 1:].tolist() == by_size[1 : largest + 1].tolist()


@pytest.mark.parametrize("leaves", [125, 126, 127, 128])
def test_a_hub_is_the_only_good_vertex_of_a_star_on_both_sides_of_one_byte(leaves):
    star = Graph.from_edges(leaves + 1, [(0, leaf + 1) for leaf in range(leaves)])
    first_round = solve(star, "luby", stats=True).stats.iloc[0]
    assert (first_round["good_vertices"], first_round["good_edges"]) == (1, leaves)


def test_sixty_four_threads_do_not_multiply_the_memory_of_large_tables():
    hypergraph = hyper_random(20_000, m=90_000)
    rows = 5000
    decided_in = np.arange(hypergraph.n) % rows
    peaks = []
    for threads in (1, 1, 64):  # the first pass loads the kernels
        with using_threads(threads):
            tracemalloc.start()
            vertices = count_vertices(decided_in, np.arange(0), rows)
            follow_edge_sizes(hypergraph.pins, vertices, 24)
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
    assert peaks[2] < 1.1 * peaks[1]


@pytest.mark.parametrize("length", [0, 1, 64, 65, 1000])
def test_counting_below_a_limit_agrees_with_numpy(length):
    ascending = np.sort(np.random.default_rng(0).integers(0, 300, length))
    for limit in range(-1, 302):
        assert count_below(ascending, limit, False) == ascending.searchsorted(limit, "left")
        assert count_below(ascending, limit, True) == ascending.searchsorted(limit, "right")
