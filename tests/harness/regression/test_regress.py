from dataclasses import replace

import pytest

from algorithms import catalog, solve
from algorithms.solvers import luby
from algorithms.solvers.bl import bl
from generators import catalog as families
from harness.cli import main
from harness.commands.regress import BASELINE
from harness.regression import checking, measuring
from harness.regression.baseline import read_baseline, record_of
from harness.regression.cases import (
    SEEDS,
    Choice,
    algorithm_choices,
    algorithm_names,
    family_choices,
    project_suite,
)
from harness.regression.comparing import Kind, compare
from harness.worker import trial


def measure(algorithms, graphs, seeds=SEEDS):
    return measuring.measure(project_suite(algorithms, graphs, seeds))


def findings(algorithm, names, **options):
    """The findings for some cases, at the level of the check of the whole committed baseline."""
    chosen = [family for family in family_choices() if family.name in names.split()]
    found = compare(read_baseline(BASELINE), dict(measure([Choice(algorithm)], chosen, **options)))
    return [finding for finding in found if finding.kind is not Kind.GONE]


def kinds(found):
    return sorted(finding.kind.name for finding in found)


def test_the_baseline_has_every_algorithm_and_family_and_no_peer():
    cases = read_baseline(BASELINE)
    assert {case.algo for case in cases} == set(map(str, algorithm_choices(algorithm_names())))
    assert {case.graph for case in cases} == set(map(str, family_choices()))
    assert {case.graph.partition(" ")[0] for case in cases} == set(families.names()) - {"custom", "file"}
    assert set(catalog.names()) - set(algorithm_names()) == {
        "custom",
        "external",
        "networkit",
        "networkx",
        "pyamg",
    }


def test_the_solvers_that_the_mutants_start_from_pass():
    assert findings("luby", "cube erdos_renyi") == findings("bl", "hyper_bounded_dim") == []


def test_luby_marking_with_one_over_d_is_caught(monkeypatch):
    monkeypatch.setattr(luby, "MARK_DIVISOR", 1)
    # Both ends of a lone edge are then always marked, and always unmarked.
    assert kinds(findings("luby", "cube erdos_renyi power_law")) == ["FAILED"] * 3
    assert "EXACT" in kinds(findings("luby", "cliques"))


def test_the_second_layer_sees_one_over_d_where_the_run_ends(monkeypatch):
    case = [Choice("luby")], [Choice("cliques", {"n": 16384})]
    baseline = {name: record_of(runs) for name, runs in measure(*case).items()}
    monkeypatch.setattr(luby, "MARK_DIVISOR", 1)
    assert kinds(compare(baseline, dict(measure(*case)))) == ["DISTRIBUTION", "EXACT"]


@pytest.mark.slow
@pytest.mark.parametrize(("factor", "sign"), [(0.7, "(+"), (1.3, "(-")])
@pytest.mark.parametrize(("algorithm", "count"), [("bl", "rounds"), ("sbl", "inner_rounds")])
def test_a_p_of_bl_that_is_30_percent_off_is_caught_by_both_layers(
    algorithm, count, factor, sign, monkeypatch
):
    start = bl.Run.__init__
    monkeypatch.setattr(bl.Run, "__init__", lambda run, edges, key, *_: start(run, edges, key, factor))
    exact, distribution = findings(algorithm, "hyper_bounded_dim")
    assert (exact.kind, distribution.kind) == (Kind.EXACT, Kind.DISTRIBUTION)
    assert distribution.detail.startswith(f"{count}: mean ")
    assert sign in distribution.detail


@pytest.mark.parametrize("algorithm", ["luby", "bl", "kuw"])
def test_another_solver_stream_moves_the_first_layer_alone(algorithm, monkeypatch):
    monkeypatch.setattr(trial, "solve", lambda *arguments, **keys: solve(*arguments, **keys | {"trial": 1}))
    assert kinds(findings(algorithm, "cycle power_law")) == ["EXACT"] * 2


@pytest.mark.slow
def test_other_coins_and_other_instances_move_no_distribution_of_any_case():
    measured = dict(measure(algorithm_choices(algorithm_names()), family_choices(), range(1000, 1200)))
    found = compare(read_baseline(BASELINE), measured)
    assert set(kinds(found)) == {"EXACT"}
    assert len(found) > 0.8 * len(measured)


@pytest.fixture
def regress(tmp_path, monkeypatch, capsys):
    """The command on one small family, with a baseline of its own: returns the status and all it printed."""
    monkeypatch.setattr(checking, "family_choices", lambda: [Choice("cube", {"dim": 3})])

    def run(line):
        status = main(["regress", "--baseline", str(tmp_path / "baseline.csv"), *line.split()])
        return status, "".join(capsys.readouterr())

    return run


def test_update_then_check_then_a_change(regress, monkeypatch):
    assert regress("--algo luby")[0] == 2
    assert regress("--algo luby --update")[0] == regress("--algo luby")[0] == 0
    monkeypatch.setattr(luby, "MARK_DIVISOR", 8)
    status, printed = regress("--algo luby")
    assert status == 1
    assert "The distribution moved (1):\n  luby on cube dim=3: rounds: mean " in printed
    assert regress("--algo luby --update")[0] == regress("--algo luby")[0] == 0


def test_missing_and_dropped_cases_fail_and_an_update_keeps_other_algorithms(regress, monkeypatch):
    regress("--algo luby --update")
    status, printed = regress("--algo luby kuw")
    assert (status, printed.splitlines()[:2]) == (1, ["Not in the baseline (1):", "  kuw on cube dim=3"])
    assert regress("--algo kuw --update")[0] == regress("--algo luby kuw")[0] == 0
    monkeypatch.setattr(checking, "family_choices", list)
    status, printed = regress("--algo kuw")
    assert (status, printed.splitlines()[0]) == (1, "In the baseline, but no longer run (1):")


def test_a_wrong_answer_never_enters_the_baseline(regress, tmp_path, monkeypatch):
    def wrong(*arguments, **keys):
        result = solve(*arguments, **keys)
        return replace(result, ids=result.ids[1:])

    monkeypatch.setattr(trial, "solve", wrong)
    status, printed = regress("--algo kuw --update")
    assert status == 1
    assert "not maximal" in printed
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("algo,", "<<<<<<< HEAD\nalgo,", "line 1: these are not a baseline's columns"),
        (",,,,", "", "line 2: 8 cells, not 12"),
        (",,,,", " x,,,,", "line 2: 'x' is not a bin"),
        (",,,,", " 99:1,,,,", "line 2: the bins of rounds hold 201 runs, not 200"),
    ],
)
def test_a_damaged_baseline_is_refused_with_its_line(old, new, message, regress, tmp_path):
    regress("--algo kuw --update")
    path = tmp_path / "baseline.csv"
    path.write_text(path.read_text().replace(old, new))
    status, printed = regress("--algo kuw")
    assert status == 2
    assert message in printed
