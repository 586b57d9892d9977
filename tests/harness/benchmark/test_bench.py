import sys
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from algorithms import Graph, solve
from generators import random_regular
from harness.benchmark import large_sets, racing
from harness.benchmark.racing import Race, turns
from harness.benchmark.suites import Contender, Ratio, Suite, load_config, load_suites
from harness.benchmark.tables import BEGIN, END, markdown, replace_results
from harness.benchmark.tasks import WrongResult
from harness.cli import main
from harness.commands import bench
from harness.config import resolve
from tests.algorithms.solvers.peers.programs import GREEDY, write_program

TINY_SIZES = ["n=64", "dim=4", "hyper_n=64", "hyper_m=64", "absorb_n=64", "sets_n=64"]
TINY = [*TINY_SIZES, "runs=2", "slow_runs=1", "benchmarks=1"]


def test_every_ratio_of_the_config_has_contenders_on_both_sides_and_none_on_both():
    for suite in load_suites([], quick=False, pbbs=["MIS"]):
        for name, ratio in suite.ratios.items():
            time, over = ({who for who in suite.contenders if who.matches(side)} for side in ratio[:2])
            assert time, name
            assert over, name
            assert not time & over, name


@pytest.mark.slow
def test_the_config_is_an_experiment_too():
    jobs = resolve(["+experiment=bench"])
    assert {(job.graph_parameters["n"], job.stats) for job in jobs} == {(2**21, False)}


def test_targets_apply_only_at_full_size():
    assert load_suites(["runs=2"], quick=False, pbbs=[])[0].without_targets == ["cube"]
    assert len(load_suites(["n=99"], quick=False, pbbs=[])[0].without_targets) == 3


def test_contenders_take_turns_and_get_their_runs():
    a, b, slow = Contender({}, 6), Contender({}, 6), Contender({}, 2)
    order = [who for _, who in turns([a, b, slow])]
    assert Counter(order) == {a: 6, b: 6, slow: 2}
    assert Counter(order[:7]) == {a: 3, b: 3, slow: 1}
    assert all(abs(order[:end].count(a) - order[:end].count(b)) <= 1 for end in range(len(order)))


def test_a_ratio_takes_each_sides_best_median_and_says_when_it_misses():
    names = [("pyamg", 1), ("greedy", 1), ("greedy", 2)]
    contenders = [Contender({"algo": algo, "threads": threads}, 3) for algo, threads in names]
    times = [[0.012, 9.0, 0.001], [0.004] * 3, [0.001, 0.003, 0.003]]
    sides = {"algo": "pyamg"}, {"algo": "greedy"}
    ratios = {
        "a": Ratio(*sides, at_least=[3, 8]),
        "b": Ratio(*sides, at_least=[5]),
        "c": Ratio(*sides, at_most=[3]),
        "d": Ratio({"algo": "external"}, sides[1]),
    }
    race = Race("tiny", 2, 1, dict(zip(contenders, times, strict=True)), {})
    lines = set(markdown([(Suite("Graphs", {}, contenders, ratios, []), [race])]).splitlines())
    assert lines >= {
        "| a | ≥ 3, aim 8 | 4× |",
        "| b | ≥ 5 | 4× (missed) |",
        "| c | ≤ 3 | 4× (missed) |",
        "| d |  | – |",
        "| pyamg | 1 | 3 | 12 |",
    }


def test_several_benchmarks_give_a_range_and_cpu_times_stay_apart():
    peer, ours = Contender({"algo": "pyamg", "threads": 1}, 1), Contender({"algo": "greedy", "threads": 2}, 1)
    cpu = Contender({"algo": "greedy", "threads": 64, "clock": "cpu"}, 1)
    sides = {"algo": "pyamg"}, {"algo": "greedy"}
    ratios = {
        "a": Ratio(*sides, at_least=[3]),
        "b": Ratio(*sides, at_least=[5], only="cube"),
        "c": Ratio({"clock": "cpu"}, sides[0]),
    }
    races = [
        Race(name, 2, 1, {peer: [seconds], ours: [1.0], cpu: [0.5]}, {})
        for seconds in (2.0, 4.0)
        for name in ("tiny", "cube")
    ]
    lines = set(markdown([(Suite("Graphs", {}, [peer, ours, cpu], ratios, ["cube"]), races)]).splitlines())
    assert lines >= {
        "| a | ≥ 3 | 2–4× (1 missed) | 2–4× |",
        "| b | ≥ 5 | – | 2–4× (missed) |",
        "| c |  | 0.125–0.25× | 0.125–0.25× |",
    }


def test_only_the_marked_part_of_the_page_is_replaced():
    assert replace_results(f"a\n{BEGIN}\nold\n{END}\nb", "new") == f"a\n{BEGIN}\nnew\n{END}\nb"
    assert BEGIN in replace_results(bench.PAGE.read_text("utf-8"), "")
    with pytest.raises(ValueError, match="needs the lines"):
        replace_results(f"{END}{BEGIN}", "new")


@pytest.mark.slow
def test_a_trial_run_times_everyone_reports_a_wrong_program_and_leaves_the_docs(tmp_path, monkeypatch):
    # On two threads NetworKit's Luby is now and then a second wrong program.
    monkeypatch.setattr("algorithms.solvers.peers.networkit.thread_count", lambda: 1)
    right = write_program(tmp_path / "${right}", GREEDY + "print('Parlay time: 0.25')")
    wrong = write_program(tmp_path / "wrong|<b>", GREEDY + "print(*[0] * n, file=open(out, 'w'))")
    docs = bench.PAGE.read_bytes()
    assert main(["bench", *TINY, "--out", str(tmp_path), "--pbbs", right, wrong]) == 1
    page, times = (tmp_path / "performance.md").read_text("utf-8"), pd.read_csv(tmp_path / "times.csv")
    assert "${right} | 2 | 2 | 250 | 250 | 250 |" in page
    assert r"wrong\|\<b\> failed on cube in 2 of 2 runs" in page
    assert "its set is not maximal" in page
    assert page.count("failed on") == 3
    assert "| luby_priority, include 1%, whole call | 2 | 1 |" in page
    assert "| permutation absorb=True | 2 | 2 |" in page
    assert "| star | 64 | 63 |" in page
    assert set(times["code"]) >= {"greedy", "luby", "bl", "sbl", "external", "ours"}
    assert set(times["code"]) & set(racing.PEER_PACKAGES) == set(racing.PEER_PACKAGES) - set(
        racing.absent_peers()
    )
    assert (tmp_path / "times.png").stat().st_size
    assert bench.PAGE.read_bytes() == docs


def test_a_full_run_fills_the_page_and_notes_absent_peers(tmp_path, monkeypatch):
    small = load_suites(TINY, quick=False, pbbs=[])[-1:]
    monkeypatch.setattr("harness.benchmark.suites.load_suites", lambda *_, **__: small)
    monkeypatch.setattr("harness.benchmark.large_sets.measure_large_sets", lambda _: "the large sets")
    for package in racing.PEER_PACKAGES:
        monkeypatch.setitem(sys.modules, package, None)
    (page := tmp_path / "performance.md").write_text(f"above\n{BEGIN}\nstale\n{END}\nbelow\n")
    monkeypatch.setattr(bench, "PAGE", page)
    monkeypatch.setattr(bench, "RESULTS_DIR", tmp_path / "results")
    assert main(["bench"]) == 0
    text = page.read_text("utf-8")
    assert text.endswith(f"(results/performance/times.png)\n\nthe large sets\n{END}\nbelow\n")
    assert "stale" not in text
    assert all(f"{name} is left out" in text for name in ("networkit", "pyamg", "PBBS"))


def test_the_sizes_of_sets_are_compared_with_a_local_search_whose_answer_is_checked(monkeypatch):
    def search(graph, time_limit, seed):
        return SimpleNamespace(vertices=solve(graph, order="min_degree").ids)

    def from_csr(offsets, neighbors):
        return Graph(64, np.repeat(np.arange(64), np.diff(offsets)), neighbors)

    package = SimpleNamespace(
        Graph=SimpleNamespace(from_csr=from_csr),
        IndependenceProblems=SimpleNamespace(online_mis=search, chils=search),
        __spec__=object(),
    )
    monkeypatch.setitem(sys.modules, large_sets.SEARCH_PACKAGE, package)
    monkeypatch.setattr(large_sets, "version", lambda _: "1.0")
    config = load_config(TINY, quick=False, pbbs=[])

    size = len(solve(random_regular(64, degree=3), order="min_degree").ids)
    rows = large_sets.measure_large_sets(config).splitlines()
    (row,) = [row for row in rows if row.startswith("| random, degree 3 | 64 |")]
    assert row.endswith(f"| {size} | {size} | {size} | 100.0% |")

    package.IndependenceProblems.chils = lambda graph, **_: SimpleNamespace(vertices=range(graph.n))
    with pytest.raises(WrongResult, match="not independent"):
        large_sets.measure_large_sets(config)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("runs=0", "runs=0"),
        ("size=3", "one of runs"),
        ("n=x", "n='x'"),
        ("--pbbs absent", "an executable file"),
    ],
)
def test_bad_arguments_are_refused_before_anything_runs(arguments, message, capsys):
    assert main(["bench", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
