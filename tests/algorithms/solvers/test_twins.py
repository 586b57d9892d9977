"""Each solver equals its set-based twin, round by round, given the same marks or order."""

import math
from contextlib import contextmanager, nullcontext
from types import SimpleNamespace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from algorithms import Hypergraph, solve, verify
from algorithms.live import sieve
from algorithms.live.edges import Edges
from algorithms.primitives.parallel import teams
from algorithms.primitives.random import subkey
from algorithms.solvers.bl.bl import Run
from algorithms.solvers.kuw import blocking
from algorithms.tracing import trace
from tests.algorithms.examples import (
    GRAPH_SHAPES,
    GRAPHS,
    HYPERGRAPH_SHAPES,
    SEEDS,
    hypergraphs,
    random_hypergraph,
)
from tests.algorithms.twins import coins, graphs
from tests.algorithms.twins import hypergraphs as hyper


def on(strategy, shapes, examples=40):
    """Run a test on each of the shapes and on drawn instances."""

    def decorate(test):
        for seed, shape in enumerate(shapes):
            test = example(instance=shape, seed=seed)(test)
        return settings(max_examples=examples)(given(instance=strategy, seed=SEEDS)(test))

    return decorate


on_graphs = on(GRAPHS, GRAPH_SHAPES)
on_hypergraphs = on(hypergraphs(30), GRAPH_SHAPES + HYPERGRAPH_SHAPES)


def assert_same(instance, algorithm, seed, members, rows, **parameters):
    result = solve(instance, algorithm, seed=seed, stats=True, threads=1, **parameters)
    assert result.members.tolist() == sorted(members)
    assert verify(instance, result.members)
    assert result.rounds == (rows[-1]["round"] if rows else 0)
    frames = trace(instance, algorithm, seed=seed, **parameters)
    assert [(set(frame.joined), set(frame.out)) for frame in frames] == [row["sets"] for row in rows]
    assert len(result.table["round"]) == len(rows)
    for index, row in enumerate(rows):
        for column in row.keys() - {"sets", "phase", "widths"}:
            allowed = row[column] if isinstance(row[column], set) else {row[column]}
            assert any(math.isclose(result.table[column][index], value) for value in allowed), (index, column)
    widths = [width for row in rows for width in row["widths"]]
    if None not in widths:
        assert (result.work, result.span) == (sum(widths), sum(1 + (w - 1).bit_length() for w in widths))
    return result


def order_of(instance, order, seed):
    vertices, edges = range(instance.n), list(instance.edges())
    if order == "degree":
        return sorted(vertices, key=lambda v: sum(v in edge for edge in edges))
    return list(vertices) if order == "index" else coins.random_order(coins.run_key(seed), vertices)


def marks_of(instance, algorithm, seed, **parameters):
    frames = trace(instance, algorithm, seed=seed, **parameters)
    return {frame.round: set(frame.marked.tolist()) for frame in frames if frame.marked is not None}


@pytest.mark.parametrize("order", ["index", "random", "degree"])
@on(st.one_of(GRAPHS, hypergraphs(30)), GRAPH_SHAPES + HYPERGRAPH_SHAPES)
def test_greedy(order, instance, seed):
    result = solve(instance, "greedy", seed=seed, order=order, stats=True)
    assert result.members.tolist() == sorted(hyper.greedy(instance, order_of(instance, order, seed)))
    assert (result.rounds, result.table) == (None, None)
    assert result.work == result.span == instance.n + sum(map(len, instance.edges()))


@pytest.mark.parametrize("levels", [1, 3])
@on(st.one_of(GRAPHS, hypergraphs(6)), GRAPH_SHAPES + HYPERGRAPH_SHAPES)
def test_min_degree(levels, instance, seed):
    priority = [(seed + v * v) // 3 % levels for v in range(instance.n)] if levels > 1 else None
    result = solve(instance, "greedy", order="min_degree", priority=priority)
    assert result.members.tolist() == sorted(hyper.min_degree(instance, priority))
    assert verify(instance, result.members)


@pytest.mark.parametrize(
    ("order", "window"), [("index", None), ("index", 30), ("random", 3), ("degree", None)]
)
@on_graphs
def test_greedy_parallel(order, window, instance, seed):
    visits = order_of(instance, order, seed)
    twin = graphs.greedy_parallel(instance, visits, window)
    assert twin.members == hyper.greedy(instance, visits)
    assert_same(instance, "greedy_parallel", seed, twin.members, twin.rows, order=order, window=window)


@pytest.mark.parametrize("compress", ["auto", "every_round"])
@on_graphs
def test_luby(compress, instance, seed):
    twin = graphs.luby(instance, seed)
    assert_same(instance, "luby", seed, twin.members, twin.rows, compress=compress)
    assert all(2 * row["good_edges"] >= row["edges"] for row in twin.rows if row["round"])


@pytest.mark.parametrize("algorithm", ["luby_priority", "ghaffari"])
@on_graphs
def test_other_graph_algorithms(algorithm, instance, seed):
    twin = getattr(graphs, algorithm)(instance, seed)
    assert_same(instance, algorithm, seed, twin.members, twin.rows)


@on_hypergraphs
def test_permutation(instance, seed):
    twin = hyper.permutation(instance, coins.run_key(seed))
    assert_same(instance, "permutation", seed, twin.members, twin.rows)


@on_hypergraphs
def test_permutation_that_absorbs(instance, seed):
    instance = getattr(instance, "hypergraph", instance)
    twin = hyper.permutation(instance, coins.run_key(seed), absorb=True)
    assert_same(instance, "permutation", seed, twin.members, twin.rows, absorb=True)


@on_graphs
def test_permutation_on_a_graph_is_luby_priority(instance, seed):
    ours = solve(getattr(instance, "hypergraph", instance), "permutation", seed=seed)
    lubys = solve(instance, "luby_priority", seed=seed)
    assert (ours.set_hash, ours.rounds) == (lubys.set_hash, lubys.rounds)


@contextmanager
def as_if_large():
    """Cut even a few edges into many stretches, passes and blocks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocking, "STRETCH_PINS", 8)
        patch.setattr(blocking, "FEW_PINS", 4)
        patch.setattr(sieve, "PROBES", 2)
        patch.setattr(sieve, "PASS_SHARE", 1 / 4)
        patch.setattr(teams, "BLOCK_WORK", 128)
        yield


@pytest.mark.parametrize("size", [nullcontext, as_if_large])
@on_hypergraphs
def test_kuw(size, instance, seed):
    order = order_of(instance, "random", seed)
    twin = hyper.kuw(instance, order)
    assert twin.members == hyper.greedy(instance, order)
    with size():
        assert_same(instance, "kuw", seed, twin.members, twin.rows)


@pytest.mark.parametrize("boost", [1, pytest.param(1000, marks=pytest.mark.slow)])
@on(hypergraphs(6), GRAPH_SHAPES + HYPERGRAPH_SHAPES)
def test_bl(boost, instance, seed):
    twin = hyper.bl(instance, marks_of(instance, "bl", seed, boost=boost), boost)
    assert_same(instance, "bl", seed, twin.members, twin.rows, boost=boost, detail=True)


@pytest.mark.parametrize("seed", range(30))
def test_bl_where_edges_overlap_heavily(seed):
    edges = random_hypergraph(9 + seed % 4, 25, 5, 6, seed).edges()
    instance = Hypergraph.from_edges(14, [[*edge, *(12 + v for v in edge if v < seed % 3)] for edge in edges])
    twin = hyper.bl(instance, marks_of(instance, "bl", seed, boost=30), 30)
    assert_same(instance, "bl", seed, twin.members, twin.rows, boost=30, detail=True)


def bl_on(sample, key, boost):
    """The twin of a BL call, given its marks."""
    run, marks = Run(Edges.of(sample), key, boost), {}
    while run.at.live:
        row = run.advance(1)[0]
        marks[int(row["round"])] = set(run.pool.marked[: row["marked"]].tolist())
    return hyper.bl(sample, marks, boost)


@pytest.mark.parametrize(
    ("p", "d", "keys"),
    [
        (0.3, 2, {"tail": "kuw"}),
        (0.5, 12, {"tail": "greedy"}),
        (0.9, 4, {"tail": "kuw"}),
        (0.4, 3, {"boost": 8}),
        (0.4, 3, {"inner": "kuw"}),
        (0.4, 3, {"inner": "permutation"}),
    ],
)
@on(hypergraphs(16), GRAPH_SHAPES + HYPERGRAPH_SHAPES, examples=25)
def test_sbl(p, d, keys, instance, seed):
    def solve_sample(number, vertices, edges, last):
        key = subkey(subkey(subkey(coins.run_key(seed), 0), number), 1)
        # Equal edges of a sample all count toward its width, so it is no Hypergraph.
        places = [[vertices.index(v) for v in edge] for edge in edges]
        merged = Hypergraph.from_edges(len(vertices), places)
        sample = SimpleNamespace(n=len(vertices), edges=lambda: places)
        method = keys.get("tail", "kuw") if last and instance.dimension > d else keys.get("inner", "bl")
        if method == "greedy":
            return {vertices[v] for v in hyper.greedy(sample, range(sample.n))}, sample.n, [None]
        if method == "permutation":
            twin = hyper.permutation(sample, key)
        elif method == "kuw" or merged.dimension > 12:
            twin = hyper.kuw(sample, [vertices.index(v) for v in coins.random_order(key, vertices)])
        elif merged.dimension > 8:  # the twin would list every subset
            blue, rounds = Run(Edges.of(merged), key, keys.get("boost", 1)).finish()
            return {vertices[v] for v in blue}, rounds, [None]
        else:
            twin = bl_on(merged, key, keys.get("boost", 1))
        return (
            {vertices[v] for v in twin.members},
            twin.rounds,
            [w for row in twin.rows for w in row["widths"]],
        )

    parameters = {"p": p, "d": d, "on_failure": "continue", **keys}
    members, rows = hyper.sbl(instance, p, d, marks_of(instance, "sbl", seed, **parameters), solve_sample)
    with as_if_large() if seed % 2 else nullcontext():
        result = assert_same(instance, "sbl", seed, members, rows, **parameters)
    assert result.stats["phase"].tolist() == [row["phase"] for row in rows]
    assert result.inner_rounds == sum(row["inner_rounds"] for row in rows)
