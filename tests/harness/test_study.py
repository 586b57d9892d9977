from pathlib import Path

import pandas as pd
import pytest

from harness.store import load_runs, load_studies
from harness.store.studies import by_entry
from harness.study import run_study
from harness.worker import Runner
from tests.harness.sweep.tools import finish, start

STUDY = """
with: algo=luby seed=0,1 out=store report=false
vary:
  size:
    small: graph.n=20,30
    large: graph.n=30,40
plots:
  growth: {x: graph.n, y: rounds, hue: size}
claims:
  few: {of: rounds, at_most: n, every: true}
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *overrides, name="s.yaml"):
        Path(name).write_text(text)
        return run_study(name, *overrides, worker=Runner())

    return run


def select(study, runs):
    return by_entry(runs[runs["run_id"].isin(study.run_ids)], [study], study.axes)


def names(runs, axis="size"):
    return sorted(set(zip(runs["graph.n"], runs[axis].fillna("none"), strict=True)))


def test_a_run_of_two_entries_is_made_once_and_belongs_to_both(run, capsys):
    assert str(run(STUDY)) == "6 runs: 6 ok"
    assert "note: size: small and large share the runs of 2 jobs" in capsys.readouterr().err
    runs, (study,) = load_runs("store"), load_studies("store")
    assert (len(runs), names(runs)) == (6, [(20, "small"), (30, "small | large"), (40, "large")])
    assert names(select(study, runs)) == [(20, "small"), (30, "large"), (30, "small"), (40, "large")]
    assert (study.name, study.axes, [*study.plots], [*study.claims]) == (
        "s",
        {"size": ["small", "large"]},
        ["growth"],
        ["few"],
    )


@pytest.mark.slow
def test_renaming_reruns_nothing_and_reaches_the_runs_of_earlier_commands(run):
    run(STUDY, "trials=2")
    summary = run(STUDY.replace("size", "scale").replace("small", "tiny"), "seed=0")
    runs, (study,) = load_runs("store"), load_studies("store")
    assert (summary.reused, len(runs), "size" in runs) == (3, 12, False)
    assert names(runs, "scale") == [(20, "tiny"), (30, "tiny | large"), (40, "large")]
    assert study.run_ids == summary.run_ids


@pytest.mark.slow
def test_two_studies_keep_their_own_names_for_one_run(run):
    run(STUDY)
    run("with: algo=luby out=store report=false\nvary: {size: {mine: graph.n=20}}", name="t.yaml")
    runs, (later, first) = load_runs("store"), load_studies("store")
    assert names(runs)[:2] == [(20, "mine"), (20, "small")]
    assert names(select(later, runs)) == [(20, "mine")]
    assert {*select(first, runs)["size"]} == {"small", "large"}


def test_entries_that_differ_in_trials_alone_keep_their_own_runs(run):
    run("with: algo=luby graph.n=20 out=store report=false\nvary: {effort: {few: trials=1, many: trials=3}}")
    (study,) = load_studies("store")
    assert select(study, load_runs("store"))["effort"].value_counts().to_dict() == {"few": 1, "many": 3}


def test_a_bad_plot_stops_the_study_before_anything_is_written(run):
    with pytest.raises(ValueError, match=r"s\.yaml: plots\.growth: hue: 'sise'.*size"):
        run(STUDY.replace("hue: size", "hue: sise"))
    assert not Path("store").exists()


@pytest.mark.slow
def test_the_command_with_a_module_beside_the_file_and_a_report_drawn_again(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "far/beside.py").write_text(
        "from algorithms import solve\nmis = lambda instance, seed: solve(instance, 'luby')\n"
    )
    (tmp_path / "far/s.yaml").write_text(STUDY.replace("algo=luby", "algo=custom algo.target=beside.mis"))
    assert "6 runs: 6 ok" in finish(start("study", "far/s.yaml", "hydra/launcher=parallel", cwd=tmp_path))
    (tmp_path / "far/s.yaml").unlink()
    finish(start("report", "store", cwd=tmp_path))
    assert (tmp_path / "store/figures/growth.png").is_file()
    assert "\nfew," in (tmp_path / "store/claims.csv").read_text("utf-8")


NAMED_AXIS = """
with: graph.n=20,30 seed=0,1 stats=false out=store
vary:
  AXIS: {first: algo=luby, second: algo=kuw}
plots:
  growth: {x: graph.n, y: rounds, hue: AXIS}
tables:
  depths: {rows: AXIS, columns: graph.n, value: depth}
claims:
  few: {of: rounds, at_most: n, every: true, where: {AXIS: first}}
"""


# An axis must not be taken for an argument of pandas, or for one of the columns that the analysis adds.
@pytest.mark.slow
@pytest.mark.parametrize("axis", ["self", "setting"])
def test_an_axis_may_have_a_name_that_the_code_uses(run, capsys, axis):
    assert str(run(NAMED_AXIS.replace("AXIS", axis))) == "8 runs: 8 ok"
    assert "cannot" not in "".join(capsys.readouterr())
    runs = load_runs("store")
    assert set(zip(runs[axis], runs["algo"], strict=True)) == {("first", "luby"), ("second", "kuw")}
    for name in ("figures/growth.csv", "tables/depths.csv"):
        text = Path("store", name).read_text("utf-8")
        assert "first" in text
        assert "second" in text
    claims = pd.read_csv("store/claims.csv").query("claim == 'few'")
    assert claims["verdict"].tolist() == ["holds", "holds"]
