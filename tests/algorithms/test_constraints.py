"""`include`, `exclude`, `distance` and `priority`, held against brute force on plain sets."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms import (
    GaveUp,
    Graph,
    Hypergraph,
    InputError,
    ParameterError,
    UnsuitableInstance,
    solve,
    verify,
)
from algorithms.live import power
from algorithms.solvers.contract import Algorithm, Outcome
from tests.algorithms.examples import SEEDS, path, random_graph, random_hypergraph, star
from tests.algorithms.twins import coins
from tests.algorithms.twins import hypergraphs as twins

FOR_ANY_INSTANCE = [
    *(("greedy", {"order": order}) for order in ("index", "random", "degree", "min_degree")),
    ("permutation", {}),
    ("permutation", {"absorb": True}),
    ("kuw", {}),
    ("bl", {}),
    ("sbl", {"p": 0.5, "d": 2, "on_failure": "continue"}),
    ("custom", {"rule": lambda live: [live.rng.choice(live.vertices)]}),
]
FOR_GRAPHS = [(name, {}) for name in ("greedy_parallel", "luby", "luby_priority", "ghaffari")]
PEERS = ("networkx", "networkit", "pyamg")


@dataclass
class Problem:
    """An instance with constraints that some set can meet. `edges` are those of its power."""

    instance: object
    distance: int
    edges: list
    include: set = field(default_factory=set)
    exclude: set = field(default_factory=set)

    def keys(self):
        return {"include": self.include, "exclude": self.exclude, "distance": self.distance}

    def is_independent(self, members):
        return not any(edge <= members for edge in self.edges)

    def is_answer(self, members):
        others = set(range(self.instance.n)) - members - self.exclude
        is_maximal = not any(self.is_independent(members | {v}) for v in others)
        is_allowed = self.include <= members and not self.exclude & members
        return is_allowed and self.is_independent(members) and is_maximal

    def reduce(self):
        """The undecided vertices, and the instance on them."""
        others = set(range(self.instance.n)) - self.include - self.exclude
        kept = [v for v in sorted(others) if self.is_independent(self.include | {v})]
        shrunk = [edge - self.include for edge in self.edges]
        edges = [[kept.index(v) for v in edge] for edge in shrunk if edge <= set(kept)]
        is_graph = isinstance(self.instance, Graph) or self.distance > 1
        return kept, (Graph if is_graph else Hypergraph).from_edges(len(kept), edges)


@st.composite
def problems(draw):
    n, seed = draw(st.integers(2, 30)), draw(SEEDS)
    m = draw(st.integers(0, 2 * n))
    kind = draw(st.sampled_from(["graph", "graph", "graph with loops", "hypergraph"]))
    if kind == "graph":
        instance = random_graph(n, m, seed)
    else:
        instance = random_hypergraph(n, m, 2, 2 if kind == "graph with loops" else 5, seed)
    distance = 1 if instance.dimension > 2 else draw(st.sampled_from([1, 1, 2, 3, 4, 2**40]))
    edges = [set(edge) for edge in instance.edges()]
    if distance > 1:
        pairs = nx.Graph([edge for edge in instance.edges() if len(edge) == 2])
        near = nx.all_pairs_shortest_path_length(pairs, distance)
        edges += [{u, v} for u, reached in near for v in reached if u < v]

    problem = Problem(instance, distance, edges)
    for v in draw(st.lists(st.integers(0, n - 1), max_size=5)):
        if problem.is_independent(problem.include | {v}):
            problem.include.add(v)
    problem.exclude = draw(st.sets(st.integers(0, n - 1), min_size=1, max_size=5)) - problem.include
    return problem


def check_against_the_reduced_instance(problem, seed, algorithms):
    kept, reduced = problem.reduce()
    for name, keys in algorithms:
        result = solve(problem.instance, name, seed=seed, threads=1, stats=True, **problem.keys(), **keys)
        members = set(result.members.tolist())
        assert problem.is_answer(members), name
        assert result.members.tolist() == sorted(members)
        assert result.complement.tolist() == sorted(set(range(problem.instance.n)) - members)
        assert verify(problem.instance, members, **problem.keys())

        plain = solve(reduced, name, seed=seed, threads=1, stats=True, **keys)
        assert members == problem.include | {kept[v] for v in plain.members}, name
        assert (result.rounds, result.work, result.span) == (plain.rounds, plain.work, plain.span), name
        np.testing.assert_equal(result.table, plain.table)


@settings(max_examples=40)
@given(problems(), SEEDS)
def test_every_algorithm_solves_the_reduced_instance(problem, seed):
    for_graphs = FOR_GRAPHS if problem.instance.dimension <= 2 else []
    check_against_the_reduced_instance(problem, seed, FOR_ANY_INSTANCE + for_graphs)


@pytest.mark.slow
@settings(max_examples=15)
@given(problems().filter(lambda problem: problem.instance.dimension <= 2))
def test_so_do_other_peoples_solvers(problem):
    for name in PEERS:
        pytest.importorskip(name)
        result = solve(problem.instance, name, threads=1, **problem.keys())
        assert problem.is_answer(set(result.members.tolist()))


@settings(max_examples=150)
@given(problems(), st.data())
def test_verify_applies_the_definition(problem, data):
    answer = set(solve(problem.instance, "greedy", **problem.keys()).members.tolist())
    members = answer ^ data.draw(st.sets(st.integers(0, problem.instance.n - 1), max_size=2))
    verdict = verify(problem.instance, members, **problem.keys())
    assert bool(verdict) == problem.is_answer(members)
    if verdict.broken == "include":
        assert verdict.vertex in problem.include - members
    elif verdict.broken == "exclude":
        assert verdict.vertex in problem.exclude & members
    elif verdict.edge:
        assert set(verdict.edge) in problem.edges
        assert set(verdict.edge) <= members
    elif not verdict:
        assert verdict.vertex not in members | problem.exclude
        assert problem.is_independent(members | {verdict.vertex})
    if verdict.path:
        assert nx.is_path(
            nx.Graph([edge for edge in problem.instance.edges() if len(edge) == 2]), verdict.path
        )
        assert len(verdict.path) - 1 <= problem.distance


@settings(max_examples=60)
@given(problems(), SEEDS, st.dictionaries(st.integers(0, 29), st.sampled_from([-math.inf, -1, 0, 0.5, 7])))
def test_higher_priorities_go_first_and_the_order_breaks_ties(problem, seed, priority):
    priority = {v: value for v, value in priority.items() if v < problem.instance.n}
    kept, reduced = problem.reduce()
    ranking = [(v in priority, priority.get(v, 0)) for v in kept]
    degrees = [sum(v in edge for edge in reduced.edges()) for v in range(reduced.n)]
    tie_breaks = {
        "index": range(reduced.n),
        "random": coins.random_order(coins.run_key(seed), range(reduced.n)),
        "degree": sorted(range(reduced.n), key=degrees.__getitem__),
    }
    expected = {"min_degree": twins.min_degree(reduced, ranking)}
    for order, visits in tie_breaks.items():
        expected[order] = twins.greedy(reduced, sorted(visits, key=ranking.__getitem__, reverse=True))

    for order, members in expected.items():
        in_parallel = order != "min_degree" and problem.instance.dimension <= 2
        for name in ["greedy", "greedy_parallel"] if in_parallel else ["greedy"]:
            result = solve(
                problem.instance, name, order=order, seed=seed, priority=priority, **problem.keys()
            )
            assert set(result.members.tolist()) == problem.include | {kept[v] for v in members}


@pytest.mark.parametrize(
    "priority",
    [
        [0, 1, 0],
        np.array([False, True, False]),
        np.array([0, 2**63 + 1, 2**63], np.uint64),
        [2**60, 2**60 + 1, 0.5],
        {1: Fraction(1, 3)},
        {1: -math.inf},
        pd.Series([9, 1], index=[1, 0]),
        pd.Series([False, True], dtype="boolean"),
    ],
)
def test_a_priority_may_have_many_forms(priority):
    assert solve(path(3), priority=priority).members.tolist() == [1]


LETTERS = nx.path_graph("abcd")
TRIPLE = Hypergraph.from_edges(4, [(0, 1, 2)])


@pytest.mark.parametrize(
    ("instance", "keys", "message"),
    [
        (LETTERS, {"include": ["a"], "exclude": ["a"]}, "vertex a is in both include and exclude"),
        (LETTERS, {"include": ["c", "b"]}, r"include holds the whole edge \{b, c\}"),
        (TRIPLE, {"include": range(4)}, r"include holds the whole edge \{0, 1, 2\}"),
        (
            LETTERS,
            {"include": ["a", "c"], "distance": 2},
            "a and c are only 2 edges apart, by the path a - b - c",
        ),
        (LETTERS, {"exclude": ["z"]}, "exclude: 'z' is not a node"),
        (LETTERS, {"include": "ad"}, "include must be a collection of vertices"),
        (nx.path_graph(3), {"include": [True, False, True]}, "not a mask"),
        (path(3), {"include": 1}, "include must be a collection of vertices"),
        (path(3), {"include": [3]}, "include: vertex 3 is out of range"),
        (path(3), {"exclude": [2**70]}, f"exclude: vertex {2**70} is out of range"),
        (path(3), {"exclude": [0, "b"]}, "exclude: 'b' is not a vertex"),
        (path(3), {"exclude": np.ones(3, bool)}, "exclude: True is not a vertex"),
        (path(3), {"distance": 0}, "distance=0 is not allowed"),
        (path(3), {"distance": 1.5}, "distance=1.5 is not allowed"),
        (TRIPLE, {"distance": 2}, "distance=2 is for graphs"),
        (path(3), {"vertices": [5]}, "vertices is only for a DataFrame"),
    ],
)
def test_solve_and_verify_name_what_is_wrong_with_the_constraints(instance, keys, message):
    with pytest.raises(InputError, match=message):
        solve(instance, **keys)
    with pytest.raises(InputError, match=message):
        verify(instance, [], **keys)


@pytest.mark.parametrize(
    ("instance", "priority", "message"),
    [
        (LETTERS, {"b": math.nan}, "vertex b has NaN"),
        (path(3), np.array([0, 1, np.nan]), "vertex 2 has NaN"),
        (path(3), pd.Series([True, None], dtype="boolean"), "vertex 1 has <NA>, which is not a number"),
        (path(3), ["1", "2", "3"], "vertex 0 has '1', which is not a number"),
        (path(3), [1, 2], "2 numbers for 3 vertices"),
        (path(3), {1, 2, 0}, "must be a mapping or a Series .* or a sequence"),
        (LETTERS, [1, 2, 3, 4], "must be a mapping or a Series from vertex to number, not list"),
        (LETTERS, {"z": 1}, "priority: 'z' is not a node"),
        (LETTERS, pd.Series([1, 2], index=["a", "a"]), "vertex a is listed twice"),
    ],
)
def test_a_wrong_priority_names_its_vertex(instance, priority, message):
    with pytest.raises(InputError, match=message):
        solve(instance, priority=priority)


def test_other_algorithms_say_which_ones_take_a_priority():
    with pytest.raises(ParameterError, match=r"algo='luby'.*use greedy or greedy_parallel.*priority"):
        solve(path(3), "luby", priority=[1, 2, 3])


def test_a_distance_of_1_and_empty_lists_change_nothing():
    instance = random_hypergraph(50, 100, 1, 4)
    plain = solve(instance, "kuw")
    assert solve(instance, "kuw", include=[], exclude=set(), distance=1).set_hash == plain.set_hash
    with pytest.raises(UnsuitableInstance):
        solve(instance, "greedy", distance=2)


@pytest.mark.slow
def test_greedy_needs_no_power_and_the_others_refuse_one_that_cannot_fit():
    huge = star(2_000_000)  # Its square has 2·10^12 edges.
    for keys in ({"order": "index"}, {"order": "random", "priority": {7: 1}}):
        result = solve(huge, "greedy", distance=2, stats=True, **keys)
        assert len(result.members) == 1
        assert verify(huge, result.members, distance=2)
        assert (result.work, result.notes[0][:25]) == (None, "work and span are unknown")
    for name, keys in [("luby", {}), ("greedy", {"order": "min_degree"})]:
        with pytest.raises(InputError, match=r"distance=2 .* would not fit .* use greedy"):
            solve(huge, name, distance=2, **keys)


def test_the_limit_on_a_power_is_exact(monkeypatch):
    edges_of_square = 2 * 10_000 - 3
    monkeypatch.setattr(power, "available_memory", lambda: (edges_of_square - 1) * power.BYTES_PER_EDGE)
    with pytest.raises(InputError, match="would not fit"):
        solve(path(10_000), "luby", distance=2)
    monkeypatch.setattr(power, "available_memory", lambda: edges_of_square * power.BYTES_PER_EDGE)
    assert solve(path(10_000), "luby", distance=2, stats=True).stats["edges"][0] == edges_of_square


@pytest.mark.parametrize(("algorithm", "n", "distance"), [("luby_priority", 100_000, 1), ("luby", 10_000, 3)])
def test_the_threads_change_nothing(algorithm, n, distance):
    graph = random_graph(n, 3 * n // 2)
    keys = {"include": [5], "exclude": range(10, n, 100), "distance": distance}
    results = [solve(graph, algorithm, threads=threads, **keys) for threads in (1, 2, 5)]
    assert len({(result.set_hash, result.rounds) for result in results}) == 1
    assert verify(graph, results[0].members, **keys)


def test_a_users_function_sees_the_labels_and_keeps_its_own_keys():
    seen = set()

    def target(instance, seed, distance):
        seen.add((tuple(instance.labels), distance))
        return [0]

    result = solve(LETTERS, "custom", target=target, include=["a"], params={"distance": 9})
    assert (result.members, seen) == (["a", "c"], {(("c", "d"), 9)})


def test_a_solver_with_a_parameter_of_the_same_name_keeps_it():
    @dataclass
    class Parameters:
        distance: int = 0

    algorithm = Algorithm(lambda _, parameters: Outcome(np.array([parameters.distance])), Parameters)
    assert solve(path(3), algorithm, distance=1).members.tolist() == [1]


def test_a_run_that_gives_up_has_no_set():
    with pytest.raises(GaveUp) as caught:
        solve(random_hypergraph(100, 900, 3, 8), "sbl", p=0.5, d=1, max_restarts=0, include=[0])
    assert len(caught.value.result.members) == 0
