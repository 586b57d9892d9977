"""What is known about the minimum-degree greedy algorithm. Its twin is in test_twins.py."""

import math

import networkx as nx
import pytest

from algorithms import ParameterError, solve, verify
from generators import erdos_renyi, random_regular
from tests.algorithms.examples import path, random_graph, star

N = 20_000


@pytest.mark.parametrize(
    ("family", "degree", "sizes"),
    [
        (erdos_renyi, 8, {"min_degree": 6730, "degree": 6230, "random": 5500}),
        (random_regular, 3, {"min_degree": N * (6 * math.log(3 / 2) - 2), "degree": 7500, "random": 7500}),
    ],
)
def test_the_known_sizes(family, degree, sizes):
    graph = family(N, degree=degree, seed=0)
    for order, size in sizes.items():
        members = solve(graph, "greedy", order=order).members
        assert verify(graph, members)
        assert len(members) == pytest.approx(size, rel=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_on_a_forest_the_set_is_maximum(seed):
    forest = nx.minimum_spanning_tree(nx.gnm_random_graph(300, 330, seed=seed))
    # A forest is bipartite, so by König's theorem a maximum set misses one vertex for each matched edge.
    largest = len(forest) - len(nx.max_weight_matching(forest))
    assert len(solve(forest, "greedy", order="min_degree").members) == largest


def test_a_graph_and_the_same_edges_as_a_hypergraph_give_one_set():
    graph = random_graph(2000, 6000)
    assert solve(graph, order="min_degree").set_hash == solve(graph.hypergraph, order="min_degree").set_hash


def test_a_large_star_with_a_priority_for_each_vertex():
    n = 500_000
    assert len(solve(star(n), order="min_degree").members) == n - 1
    assert len(solve(star(n), order="min_degree", priority=range(n)).members) == n - 1


def test_the_parallel_greedy_algorithm_needs_its_order_beforehand():
    with pytest.raises(ParameterError, match="order='min_degree'"):
        solve(path(3), "greedy_parallel", order="min_degree")
