"""The relay's simulator is the real algorithm, and the page on the relay agrees with its table."""

import importlib
import math
import re

import pandas as pd
import pytest

from algorithms import InputError
from algorithms.tracing import trace
from tests.programs import PROJECT

# Small cells and blocks make the rare events common: a cell that joins early, or a group without a winner.
TINY = [(3, 2, 2, 2), (4, 3, 3, 2), (4, 2, 1, 2), (5, 2, 2, 1), (5, 2, 4, 1), (6, 2, 3, 1)]
RUNS = pd.read_csv(PROJECT / "results/relay/rounds.csv")


@pytest.fixture(scope="module")
def example():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(PROJECT / "examples/relay")
        yield importlib.import_module("relay"), importlib.import_module("simulator")


@pytest.mark.parametrize("shape", TINY)
def test_the_simulator_decides_the_same_vertices_as_the_solver_in_every_round(example, shape):
    relay, simulator = example
    listed = relay.list_relay(*shape)
    for seed in range(25):
        frames = trace(listed, "permutation", seed=seed, absorb=True)
        priorities = iter([frame.priority for frame in frames])
        rounds = simulator.simulate(relay.Relay(*shape), priorities.__next__)
        simulated = [(round_.joined.tolist(), round_.out.tolist()) for round_ in rounds]
        assert simulated == [(frame.joined.tolist(), frame.out.tolist()) for frame in frames]


def test_the_tiny_relays_include_one_on_which_absorbing_matters(example):
    listed = example[0].list_relay(*TINY[-1])

    def list_joined(absorb):
        runs = (trace(listed, "permutation", seed=seed, absorb=absorb) for seed in range(25))
        return [[frame.joined.tolist() for frame in frames] for frames in runs]

    assert list_joined(absorb=False) != list_joined(absorb=True)


@pytest.mark.parametrize("shape", TINY)
def test_no_edge_equals_or_contains_another(example, shape):
    relay, listed = example[0].Relay(*shape), example[0].list_relay(*shape)
    assert (listed.n, listed.m) == (relay.n, relay.m)  # equal edges would have merged
    assert listed.dimension == relay.cell_size * (relay.groups + 1)
    edges_at = [set() for _ in range(listed.n)]
    for number, edge in enumerate(listed.edges()):
        for vertex in edge:
            edges_at[vertex].add(number)
    for number, edge in enumerate(listed.edges()):
        assert set.intersection(*(edges_at[vertex] for vertex in edge)) == {number}


def test_every_target_owns_a_tuple_of_its_own(example):
    tuples = example[0].Relay(4, 6, 8, 40).tuples.tolist()
    assert len({tuple(row) for row in tuples}) == len(tuples) == 24_480


def test_a_large_relay_is_not_listed(example):
    with pytest.raises(InputError, match="too many to list"):
        example[0].list_relay(4, 6, 8, 40)


def test_the_smaller_runs_of_the_table_repeat(example):
    relay, simulator = example
    runs = RUNS.query("n < 250_000 and seed == 0")
    assert len(runs) >= 3
    for run in runs.itertuples():
        shape = relay.Relay(run.layers, run.groups, run.cell_size, run.block_size)
        assert (shape.n, shape.m, simulator.count_rounds(shape, run.seed)) == (run.n, run.m, run.rounds)


def test_the_page_gives_the_tables_numbers():
    page = (PROJECT / "docs/relay.md").read_text("utf-8")
    expected = []
    for keys, runs in RUNS.groupby(["layers", "cell_size", "block_size", "n", "m"], sort=False):
        layers, cell_size, block_size, n, m = keys
        rounds = ", ".join(map(str, runs["rounds"]))
        edges = f"2^{round(math.log2(int(m)))}"
        expected.append(f"| {layers} | {cell_size} | {block_size} | {n:,} | {edges} | {rounds} |")
    assert re.findall(r"^\| \d.*", page, re.MULTILINE) == expected
