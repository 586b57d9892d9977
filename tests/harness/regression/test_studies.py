import csv
import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest

from harness.cli import main
from harness.commands.regress import BASELINE
from harness.regression import measuring
from harness.worker import Runner

STUDY = """
with: seed=range(3) trials=4 graph=file graph.path=edges.txt
vary:
  method:
    KUW: algo=kuw
    mine: algo=custom algo.rule=regressed_rule.rule algo.spare=1
"""
RULE = "def rule(live, spare):\n    return {}\n"


@pytest.fixture
def regress(tmp_path, monkeypatch, capsys):
    """The command in a user's folder: returns the status and all it printed."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.syspath_prepend(".")
    Path("study.yaml").write_text(STUDY)
    Path("edges.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(30)))
    Path("regressed_rule.py").write_text(RULE.format("live.vertices[:1]"))

    def run(line="", files="--study study.yaml --baseline study.csv"):
        status = main(["regress", *files.split(), *line.split()])
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.setattr(measuring, "Worker", lambda: nullcontext(Runner()))


@pytest.mark.slow
def test_an_edit_of_a_rule_is_caught_and_a_broken_one_enters_no_baseline(regress):
    assert regress("--update")[0] == 0
    written = Path("study.csv").read_bytes()
    Path("regressed_rule.py").write_text(RULE.format("[live.vertices[live.degree[live.vertices].argmax()]]"))
    status, printed = regress()
    assert status == 1
    assert "The distribution moved (1):\n  custom params.spare=1 rule=regressed_rule.rule on file" in printed
    Path("regressed_rule.py").write_text(RULE.format("__import__('os').abort()"))
    status, printed = regress("--update seed=0 trials=1")
    assert (status, Path("study.csv").read_bytes()) == (1, written)
    assert "seed 0, trial 0: the process crashed" in printed


def test_a_baseline_holds_for_other_threads_order_and_folder(regress, in_process, monkeypatch):
    assert regress("--update")[0] == 0
    rows = list(csv.DictReader(Path("study.csv").read_text().splitlines()))
    assert [(row["algo"], row["graph"]) for row in rows] == [
        ("custom params.spare=1 rule=regressed_rule.rule", "file path=edges.txt"),
        ("kuw", "file path=edges.txt"),
    ]
    assert rows[0]["rounds_histogram"] == "16:12"
    monkeypatch.chdir(shutil.copytree(".", "../moved"))
    status, printed = regress("threads=1,2 seed=2,1,0")
    assert (status, printed.partition(".")[0]) == (0, "Passed: 2 cases with 24 runs in all")
    assert "too few" not in printed
    assert not Path("results").exists()


@pytest.mark.slow
def test_other_seeds_and_other_instances_are_named(regress, in_process):
    regress("--update trials=1")
    status, printed = regress("--algo kuw")
    assert status == 1
    assert "rounds of 12 runs, not 3" in printed
    assert "1 cases have too few runs" in printed
    Path("edges.txt").write_text("1 2\n")
    assert "other instances; other sets" in regress("trials=1")[1]


def test_each_environment_is_a_case_of_its_own(regress, in_process):
    regress("--update method=KUW +hydra.job.env_set.MODE=a,b")
    cases = [line.split(",")[0] for line in Path("study.csv").read_text().splitlines()[1:]]
    assert cases == ["kuw env.MODE=a", "kuw env.MODE=b"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ("--study study.yaml --update", "a baseline of its own"),
        (f"--study study.yaml --baseline {BASELINE} --update", "a baseline of its own"),
        ("--study study.yaml --baseline study.csv", "write one with --update"),
        ("--study study.yaml --baseline study.yaml --update", "not a baseline's columns"),
        ("--study study.yaml --baseline study.csv --update --algo bl", "one of custom, kuw"),
        ("--study none.yaml --baseline study.csv", "none.yaml: No such file"),
        ("--study skipped.yaml --baseline study.csv --update", "every run of the study was skipped"),
        ("seed=1", "goes with --study"),
    ],
)
def test_a_wrong_request_is_refused(regress, in_process, files, message):
    Path("skipped.yaml").write_text("with: algo=luby graph=hyper_complete graph.n=4 seed=0")
    status, printed = regress(files=files)
    assert status == 2
    assert message in printed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hyper_mixed", "hyper_layers"])
def test_the_baselines_of_studies_that_the_release_wrote_still_pass(regress, in_process, name):
    study = BASELINE.with_name(f"{name}.yaml")
    assert regress(files=f"--study {study} --baseline {study.with_suffix('.csv')}")[0] == 0
