import math
import pickle
import time
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from algorithms import Hypergraph, ParameterError, UnsuitableInstance, solve, verify
from algorithms.recording.columns import ROUND_COLUMNS
from algorithms.solvers import luby
from algorithms.solvers.bl import shared_sets
from algorithms.solvers.contract import Algorithm, Outcome
from algorithms.testing import check_contract
from tests.algorithms.examples import clique, path

GRAPH_ALGORITHMS = ["greedy_parallel", "luby", "luby_priority", "ghaffari"]


@pytest.mark.parametrize("algorithm", [*GRAPH_ALGORITHMS, "greedy", "bl", "sbl", "kuw", "permutation"])
def test_contract(algorithm):
    check_contract(algorithm, seeds=1)


@pytest.mark.parametrize(
    ("algorithm", "key", "value"),
    [
        ("luby", "threads", 0),
        ("luby", "seed", -1),
        ("luby", "seed", 1.5),
        ("luby", "stats", "no"),
        ("luby", "compress", "never"),
        ("luby", "alpha", 0.3),
        ("kuw", "order", "index"),
        ("greedy", "order", "best"),
        ("greedy_parallel", "window", 0),
        ("bl", "boost", 0),
        ("bl", "boost", math.nan),
        ("sbl", "alpha", 0),
        ("sbl", "p", 1),
        ("sbl", "p", 1e-305),
        pytest.param("sbl", "p", 10**400, id="huge"),
        ("sbl", "d", 13),
        ("sbl", "d", True),
        ("sbl", "tail", "bl"),
        ("sbl", "on_failure", "ignore"),
        ("sbl", "max_restarts", -1),
    ],
)
def test_a_bad_value_names_its_key(algorithm, key, value):
    with pytest.raises(ParameterError, match=f"^{key}=.* is not allowed: use ") as caught:
        solve(path(3), algorithm, **{key: value})
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ({"algorithm": "luby"}, r"solve\(instance, 'luby'\)"),
        ({"algo": "luby"}, r"solve\(instance, 'luby'\)"),
        ({"rule": print}, r"solve\(instance, 'custom', rule="),
        ({"target": print}, r"solve\(instance, 'custom', target="),
    ],
)
def test_a_keyword_that_was_meant_to_choose_the_algorithm_gets_the_right_call(keys, advice):
    with pytest.raises(ParameterError, match=advice):
        solve(path(3), **keys)


def test_a_users_function_may_have_a_key_named_algorithm():
    def delegate(instance, seed, algorithm):
        return solve(instance, algorithm, seed=seed)

    assert solve(path(3), "custom", target=delegate, algorithm="greedy").members.tolist() == [0, 2]


def test_an_unknown_algorithm_lists_the_known():
    with pytest.raises(ParameterError, match=r"algo='lubby'.*luby, luby_priority"):
        solve(path(3), "lubby")


@pytest.mark.parametrize("algorithm", GRAPH_ALGORITHMS)
def test_a_graph_algorithm_refuses_a_hypergraph(algorithm):
    with pytest.raises(UnsuitableInstance, match="dimension 3"):
        solve(Hypergraph.from_edges(3, [(0, 1, 2)]), algorithm)


def test_the_limit_of_bl_applies_before_any_shrink():
    assert len(solve(Hypergraph.from_edges(12, [range(12)]), "bl").members) == 11
    with pytest.raises(UnsuitableInstance, match=r"at most 2\^-14.*sbl"):
        solve(Hypergraph.from_edges(13, [range(13), (0, 1)]), "bl")


def test_bl_refuses_overlaps_that_would_not_fit_in_memory(monkeypatch):
    monkeypatch.setattr(shared_sets, "MAX_OCCURRENCES", 1000)
    with pytest.raises(UnsuitableInstance, match="overlap"):
        solve(Hypergraph.from_edges(14, combinations(range(14), 11)), "bl")


def test_bl_keeps_one_set_for_a_sunflower_however_large_its_core(monkeypatch):
    monkeypatch.setattr(shared_sets, "MAX_OCCURRENCES", 12 * 1000 + 1)
    sunflower = Hypergraph.from_edges(1011, [[*range(11), v] for v in range(11, 1011)])
    assert verify(sunflower, solve(sunflower, "bl").members)


def test_a_boost_that_loses_every_mark_is_an_error():
    with pytest.raises(ParameterError, match=r"boost=1000.*every mark was lost"):
        solve(clique(40), "bl", boost=1000)


@pytest.mark.parametrize("p", [np.float16(0.25), Fraction(1, 4)])
def test_any_kind_of_number_will_do(p):
    instance = Hypergraph.from_edges(40, [range(v, v + 9) for v in range(30)])
    odd = solve(instance, "sbl", p=p, d=np.int8(5), seed=np.uint8(3), stats=np.True_)
    assert odd.set_hash == solve(instance, "sbl", p=0.25, d=5, seed=3).set_hash


def test_statistics_have_every_column_and_null_where_one_does_not_apply():
    rows = solve(clique(6), "luby_priority", stats=True).stats
    assert list(rows) == list(ROUND_COLUMNS)
    assert rows[["round", "phase", "vertices", "edges", "joined"]].values.tolist() == [[1, "main", 6, 15, 1]]
    assert rows[["marked", "p", "event_a"]].isna().all(axis=None)
    assert solve(clique(6), "luby_priority").stats.empty


def test_the_clean_up_is_round_0_and_is_not_counted():
    result = solve(Hypergraph.from_edges(2, [(0,), (1,)]), "kuw", stats=True)
    assert (result.rounds, result.stats[["round", "phase"]].values.tolist()) == (0, [[0, "cleanup"]])


def test_seconds_leave_out_the_statistics(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: clock[0])

    def run(job, _):
        clock[0] += 100 if job.log else 3
        return Outcome(np.array([0]))

    assert solve(path(2), Algorithm(run), stats=True).seconds == 3


def test_statistics_that_change_the_answer_are_an_error():
    with pytest.raises(RuntimeError, match="changed the answer"):
        solve(path(2), Algorithm(lambda job, _: Outcome(np.array([int(job.log is None)]))), stats=True)


def test_a_rule_that_never_ends_fails_instead_of_hanging(monkeypatch):
    monkeypatch.setattr(luby, "MARK_DIVISOR", 1)
    with pytest.raises(RuntimeError, match="no vertex was decided"):
        solve(path(2), "luby")


def test_a_path_in_index_order_has_depth_n_over_2():
    assert solve(path(1_000_000), "greedy_parallel").rounds == 500_000
