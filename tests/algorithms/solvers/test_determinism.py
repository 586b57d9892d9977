"""One seed gives one answer: on any thread count, with statistics on or off, in any order of the edges."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from algorithms import Graph, Hypergraph, solve, verify
from algorithms.primitives.parallel import teams
from algorithms.solvers.greedy.index_order import QUEUE
from generators import cube
from tests.algorithms.examples import cycle, random_graph, random_hypergraph

CHORDS = np.arange(300_000, 2**19 - 3, 9973)[:, None] + [0, 3]  # between close ids that might both join
STARTS = np.random.default_rng(0).integers(0, 590_000, 500_000)
MAKERS = {
    "graph": lambda: random_graph(150_000, 1_000_000),
    "deep graph": lambda: Graph(200_000, np.arange(195_000), np.arange(5_000, 200_000)),
    "sparse graph": lambda: random_graph(1_400_001, 2_000_000),
    "half path": lambda: Graph(600_000, np.arange(300_000), np.arange(1, 300_001)),
    "hubs": lambda: Graph(600_000, np.arange(600_000) % 7 * 80_000, np.arange(600_000)[::-1]),
    "cube with chords": lambda: Graph.from_edges(2**19, np.vstack([cube(19).edge_array(), CHORDS])),
    "short rows": lambda: Graph(600_000, STARTS, STARTS + STARTS * 7919 % 5000 + 1),
    "hypergraph": lambda: random_hypergraph(60_000, 240_000, 2, 24),
    "triples": lambda: random_hypergraph(100_000, 400_000, 3, 3),
    "dense": lambda: random_hypergraph(300, 60_000, 3, 4),
}
CASES = [
    ("graph", "luby", {}),
    ("graph", "luby", {"compress": "every_round"}),
    ("graph", "luby_priority", {}),
    ("graph", "ghaffari", {}),
    ("graph", "greedy_parallel", {"order": "random"}),
    ("graph", "greedy_parallel", {"window": 20_000}),
    ("deep graph", "greedy_parallel", {}),
    ("hypergraph", "permutation", {}),
    ("dense", "permutation", {"absorb": True}),
    ("hypergraph", "kuw", {}),
    ("hypergraph", "sbl", {}),
    ("hypergraph", "sbl", {"p": 0.2, "d": 6, "on_failure": "resample"}),
    ("triples", "bl", {}),
    ("dense", "bl", {"boost": 30}),
]


@cache
def instance_named(name):
    return MAKERS[name]()


@pytest.mark.parametrize(("name", "algorithm", "parameters"), CASES)
def test_threads_and_statistics_change_nothing(name, algorithm, parameters, monkeypatch):
    monkeypatch.setattr(teams, "BLOCK_WORK", 1 << 11)  # so that later, smaller rounds are parallel too
    monkeypatch.setattr(teams, "MIN_BLOCKS", 2)
    instance = instance_named(name)
    plain = solve(instance, algorithm, seed=7, threads=1, **parameters)
    results = [solve(instance, algorithm, seed=7, threads=t, stats=True, **parameters) for t in (1, 2, 5)]
    assert verify(instance, plain.members)
    assert [result.threads for result in results] == [1, 2, 5]
    for result in results:
        assert (result.set_hash, result.rounds) == (plain.set_hash, plain.rounds)
        assert (result.inner_rounds, result.restarts) == (plain.inner_rounds, plain.restarts)
        pd.testing.assert_frame_equal(result.stats, results[0].stats, check_exact=True)
    assert results[0].stats["vertices_removed"].sum() == instance.n
    assert results[0].stats["edges_removed"].sum() == instance.m


@pytest.mark.parametrize("name", ["sparse graph", "half path", "hubs", "cube with chords", "short rows"])
def test_greedy_in_batches_gives_the_first_set(name):
    graph = instance_named(name)
    first = solve(graph, "greedy_parallel", threads=1).set_hash
    assert {solve(graph, "greedy", threads=t).set_hash for t in (1, 2, 5)} == {first}


def test_compressing_changes_nothing():
    auto, always = (
        solve(instance_named("graph"), "luby", stats=True, compress=c) for c in ("auto", "every_round")
    )
    assert auto.set_hash == always.set_hash
    pd.testing.assert_frame_equal(auto.stats, always.stats)


def test_a_cycle_has_one_set_on_one_to_eight_threads():
    graph = cycle(200_000)
    assert len({solve(graph, "luby_priority", threads=t).set_hash for t in [*range(1, 9)] * 2}) == 1


@pytest.mark.parametrize("algorithm", ["greedy", "bl", "sbl", "kuw", "permutation"])
def test_the_order_of_the_edges_does_not_matter(algorithm):
    instance, rng = random_hypergraph(200, 500, 2, 6), np.random.default_rng(0)
    edges = list(instance.edges())
    shuffled = Hypergraph.from_edges(200, [rng.permutation(edges[i]) for i in rng.permutation(len(edges))])
    assert solve(shuffled, algorithm).set_hash == solve(instance, algorithm).set_hash


@pytest.mark.parametrize(
    "algorithm", ["luby", "luby_priority", "ghaffari", "bl", "sbl", "kuw", "permutation"]
)
def test_each_seed_and_trial_has_its_own_coins(algorithm):
    graph = random_graph(200, 600)
    hashes = {
        solve(graph, algorithm, seed=seed, trial=trial).set_hash for seed in range(3) for trial in range(3)
    }
    assert len(hashes) == 9


@pytest.mark.parametrize("degree", [QUEUE - 1, QUEUE, QUEUE + 1])
def test_greedy_takes_rows_as_long_as_its_queue(degree):
    hubs, n = 40, 400_000
    leaves = n - 1 - np.arange(hubs * degree)
    graph = Graph(n, np.repeat(np.arange(hubs), degree), leaves)
    assert np.array_equal(solve(graph, "greedy", threads=2).members, np.arange(n - len(leaves)))
