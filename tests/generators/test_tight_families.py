"""The families that bring a measurement close to its proven bound."""

import math
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from algorithms import solve
from generators import hyper_covered_pairs, hyper_mixed, staircase
from generators.catalog import lookup


@pytest.mark.parametrize("layers", range(1, 8))
@pytest.mark.parametrize("base", [2, 3, 7])
def test_each_vertex_of_a_staircase_has_its_edges_to_the_layer_above(layers, base):
    keys = lookup("staircase").configure(layers=layers, base=base)
    graph = staircase(layers, base)
    layer_of = np.repeat(np.arange(layers + 1), keys.layer_sizes())
    lower, upper = np.array(list(graph.edges())).T

    assert (graph.n, graph.m) == keys.size()[:2]
    assert (layer_of[upper] == layer_of[lower] + 1).all()
    upward_degrees = np.where(layer_of < layers, 2 * layer_of + 1, 0)
    assert (np.bincount(lower, minlength=graph.n) == upward_degrees).all()


def test_the_sizes_of_a_staircases_layers():
    assert lookup("staircase").configure(layers=5).layer_sizes() == [256, 256, 384, 640, 1120, 9]


@pytest.mark.parametrize(("layers", "share"), [(3, 0.65), (6, 0.56), (10, 0.53)])
def test_barely_half_of_a_staircases_edges_are_good(layers, share):
    first_round = solve(staircase(layers), "luby", stats=True).stats.iloc[0]
    assert round(first_round["good_edges"] / first_round["edges"], 2) == share


@pytest.mark.parametrize("n", [2, 4, 10])
def test_covered_pairs_are_the_pairs_and_every_triple_that_contains_one(n):
    pairs = {(v, v + 1) for v in range(0, n, 2)}
    triples = {triple for triple in combinations(range(n), 3) if pairs & set(combinations(triple, 2))}
    assert sorted(hyper_covered_pairs(n).edges()) == sorted(pairs | triples)


@cache
def expected_rounds(pairs):
    """A round settles one pair for each vertex that comes before the first complete pair's second vertex."""
    if pairs == 0:
        return 0.0
    total, reached = 1.0, 1.0
    for settled in range(1, pairs + 1):
        completes_a_pair = settled / (2 * pairs - settled)
        total += reached * completes_a_pair * expected_rounds(pairs - settled)
        reached *= 1 - completes_a_pair
    return total


def test_the_permutation_algorithm_takes_the_exact_expected_rounds_on_covered_pairs():
    instance = hyper_covered_pairs(128)
    rounds = [solve(instance, "permutation", seed=seed).rounds for seed in range(200)]
    standard_error = np.std(rounds) / math.sqrt(len(rounds))
    assert np.mean(rounds) == pytest.approx(expected_rounds(64), abs=3 * standard_error)


def test_the_expected_rounds_approach_the_square_root_of_2n_over_pi():
    ratios = [expected_rounds(n // 2) / math.sqrt(2 * n / math.pi) for n in (32, 128, 512)]
    assert ratios == sorted(ratios)
    assert 0.98 < ratios[-1] < 1


def test_absorbing_solves_covered_pairs_in_one_round():
    instance = hyper_covered_pairs(64)
    assert {solve(instance, "permutation", absorb=True, seed=seed).rounds for seed in range(10)} == {1}


def test_the_large_edges_of_hyper_mixed_leave_its_pairs_as_they_are():
    """The findings compare instances with and without large edges, and call them otherwise the same."""
    with_large, without = (hyper_mixed(100, 1000, large_edges=count, large_size=16) for count in (50, 0))
    assert [edge for edge in with_large.edges() if len(edge) == 2] == list(without.edges())
