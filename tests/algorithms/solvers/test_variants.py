"""The parts from which users build variants: minimal edges, a rule's own keys, and SBL's inner solver."""

from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings

from algorithms import GaveUp, Hypergraph, InputError, ParameterError, solve, verify
from algorithms.live import minimal
from algorithms.solvers.contract import NoParameters, Request
from algorithms.solvers.permutation import permutation
from algorithms.testing import check_contract
from generators import hyper_layers, hyper_sunflower
from tests.algorithms.examples import SEEDS, hypergraphs, path, random_hypergraph

SAMPLED = random_hypergraph(400, 1500, 2, 8)
SAMPLING = {"p": 0.15, "d": 5, "on_failure": "continue"}


def edges_of(rows):
    return [tuple(rows.pins[start:stop].tolist()) for start, stop in pairwise(rows.offsets)]


def last_in_no_minimal_edge(live):
    joins = np.ones(live.n, bool)
    for edge in edges_of(live.minimal):
        joins[max(edge, key=live.priority.__getitem__)] = False
    return joins


def check_minimal_edges(live):
    distinct = set(map(frozenset, edges_of(live)))
    expected = sorted(tuple(sorted(edge)) for edge in distinct if not any(other < edge for other in distinct))
    assert edges_of(live.minimal) == expected
    assert live.minimal.degree.tolist() == [sum(v in edge for edge in expected) for v in range(live.n)]
    return last_in_no_minimal_edge(live)


@settings(max_examples=40)
@given(hypergraphs(30), SEEDS)
def test_a_rule_on_the_minimal_edges_is_permutation_that_absorbs(instance, seed):
    mine = solve(instance, "custom", rule=check_minimal_edges, seed=seed)
    built_in = solve(instance, "permutation", absorb=True, seed=seed)
    assert (mine.set_hash, mine.rounds) == (built_in.set_hash, built_in.rounds)


@pytest.mark.parametrize(("n", "smallest", "largest"), [(30, 3, 7), (16, 7, 12)])
def test_minimal_edges_where_many_begin_with_one_vertex(n, smallest, largest):
    instance = random_hypergraph(n, 900, smallest, largest)
    assert sum(edge[0] == 0 for edge in instance.edges()) > minimal.SHORT_RANGE
    solve(instance, "custom", rule=check_minimal_edges)


def test_live_keeps_equal_edges_and_minimal_merges_them():
    degrees = {}

    def rule(live):
        degrees[live.number] = live.degree[0], live.minimal.degree[0]
        return [2, 3, 4] if live.number == 1 else live.vertices[:1]

    solve(Hypergraph.from_edges(5, [(0, 1, 2), (0, 1, 3), (0, 1, 4)]), "custom", rule=rule)
    assert degrees == {1: (3, 3), 2: (3, 1)}


def test_a_released_program_may_still_call_permutation_without_parameters():
    outcome = permutation(Request.of(SAMPLED, seed=0), NoParameters())
    assert np.array_equal(outcome.members, solve(SAMPLED, "permutation").members)


def test_absorbing_unblocks_nested_layers():
    layers = hyper_layers(1024, links="nested")
    assert 5 * solve(layers, "permutation", absorb=True).rounds < solve(layers, "permutation").rounds


def test_absorbing_passes_the_contract_and_takes_a_large_sunflower():
    check_contract("permutation", absorb=True, seeds=1)
    sunflower = hyper_sunflower(200_000)
    assert verify(sunflower, solve(sunflower, "permutation", absorb=True).members)


def test_keys_that_solve_does_not_know_go_to_the_users_function():
    received = []

    def rule(live, p, seed=None):
        received.append((p, seed))
        return live.vertices[:1]

    solve(path(1), "custom", rule=rule, p=0.25, seed=1)
    solve(path(1), "custom", rule=rule, p=0.5, params={"seed": 2})
    assert set(received) == {(0.25, None), (0.5, 2)}
    with pytest.raises(ParameterError, match=r"takes \(live, q\).*its keys are p, seed"):
        solve(path(1), "custom", rule=rule, q=0.25)


def by_permutation(instance, seed):
    return solve(instance, "permutation", seed=seed, stats=True)


def by_greedy(instance, seed):
    return solve(instance, "greedy").members


def test_an_inner_solver_gets_each_sample_and_its_rounds_count():
    calls = {}

    def inner(instance, seed):
        calls[seed] = instance, by_permutation(instance, seed)
        return calls[seed][1]

    result = solve(SAMPLED, "sbl", inner=inner, stats=True, **SAMPLING)
    assert verify(SAMPLED, result.members)
    rows = result.stats.query("phase == 'sample'")
    assert rows["marked"].tolist() == [sample.n for sample, _ in calls.values()]
    assert rows["sample_dimension"].tolist() == [sample.dimension for sample, _ in calls.values()]
    assert rows["inner_rounds"].tolist() == [answer.rounds for _, answer in calls.values()]
    assert result.inner_rounds == result.stats["inner_rounds"].sum()
    assert rows[["event_a", "event_b", "event_c"]].notna().all(axis=None)
    assert {v for _, answer in calls.values() for v in answer.labels} <= set(result.members.tolist())
    assert result.work > sum(answer.work for _, answer in calls.values())


def test_an_inner_solver_without_rounds_is_sequential_and_has_no_known_cost():
    result = solve(SAMPLED, "sbl", inner=f"{__name__}.by_greedy", tail="greedy", stats=True, **SAMPLING)
    assert (result.inner_rounds, result.work, result.span) == (SAMPLED.n, None, None)


def test_an_inner_solver_passes_the_contract():
    check_contract("sbl", inner=by_permutation, seeds=1)


def test_an_inner_solver_is_held_to_the_budget_of_rounds():
    def slow(instance, seed):
        return SimpleNamespace(members=by_greedy(instance, seed), rounds=1, inner_rounds=9)

    with pytest.raises(GaveUp, match="the inner solver took more than bl_max_rounds = 8"):
        solve(SAMPLED, "sbl", inner=slow, bl_max_rounds=8, max_restarts=1)


@pytest.mark.parametrize(
    ("inner", "message"),
    [
        (lambda instance, seed: [], "is not maximal: the sample's vertex 0"),
        (lambda instance, seed: range(instance.n), "is not independent"),
        (lambda instance, seed: None, "the inner solver's answer is not a set of vertices"),
        (lambda instance: [], r"^inner=.*takes \(instance, seed\)"),
        ("no_such_module.solver", "^inner=.*No module named"),
        ("kuww", "^inner=.*one of bl, permutation, kuw, or a function's name"),
    ],
)
def test_a_wrong_inner_solver_stops_with_the_cause(inner, message):
    with pytest.raises(InputError, match=message):
        solve(SAMPLED, "sbl", inner=inner, **SAMPLING)
