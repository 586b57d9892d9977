"""Random sequences of jobs, sweeps, studies, plots and reports, all against one store."""

import random

import pandas as pd
import pytest

from harness.analysis.results import load_results
from harness.cli import main
from harness.config.arguments import parse_arguments
from harness.config.request import read_request
from harness.report import pivots
from harness.report.findings import find
from harness.report.page import write_page
from harness.report.table_files import write_tables
from harness.store import load_runs
from harness.study import run_study
from harness.sweep.running import run_request
from harness.worker import Runner

CRASH = "algo=custom algo.target=tests.harness.analysis.stores.crash"
METHODS = ["algo=luby", "algo=kuw", "algo=greedy", "algo=bl algo.boost=2", "algo=sbl", CRASH]
FAMILIES = ["graph=cycle", "graph=path", "graph=erdos_renyi graph.degree=3"]
SWEEPS = ["graph.n=12 seed=0,1", "graph.n=12,24,48 seed=1", "graph.n=24 seed=0 trials=2 stats=true,false"]
# The two studies share axes, names and runs, and a later version of one replaces the earlier.
STUDY = """
with: threads=1 {family} graph.n={sizes} seed=0,1 report=false
vary:
  {axis}:
    Mine: algo={mine}
    Other: algo=kuw
plots:
  growth: {{x: graph.n, y: depth, hue: {axis}}}
tables:
  depths: {{rows: graph.n, columns: {axis}, value: depth}}
claims:
  shallow: {{of: rounds, at_most: 1000 * n, every: true, where: {{{axis}: Mine}}}}
  shrinks: {{of: edges, at_most: m}}
"""


class Session:
    """A user who runs commands at random, and what the store should hold as a result."""

    def __init__(self, seed, folder):
        self.random, self.folder, self.store = random.Random(seed), folder, folder / "store"
        self.run_ids = set()
        self.answers = {}  # For each study, what its table and its claims said when it was last run.

    def run_job(self):
        self._run(f"graph.n={self.random.choice([12, 24, 100])} seed={self.random.randrange(3)}")

    def run_sweep(self):
        self._run(f"{self.random.choice(SWEEPS)} -m")

    def _run(self, keys):
        line = f"{self.random.choice(METHODS)} {self.random.choice(FAMILIES)} threads=1 report=false {keys}"
        request = read_request(parse_arguments([f"out={self.store}", *line.split()]), None)
        summary = run_request(request, Runner(), line)
        assert summary.violated == 0
        assert summary.failures == (len(summary.run_ids) if CRASH in line else 0)
        self.run_ids |= set(summary.run_ids)

    def run_study(self):
        name, choose = self.random.choice("ab"), self.random.choice
        text = STUDY.format(
            family=choose(FAMILIES),
            sizes=choose(["12", "12,24", "12,24,48"]),
            axis=choose(["method", "who"]),
            mine=choose(["luby", "permutation"]),
        )
        (self.folder / f"{name}.yaml").write_text(text)
        summary = run_study(self.folder / f"{name}.yaml", f"out={self.store}", worker=Runner())
        assert (summary.violated, summary.failures) == (0, 0)
        self.run_ids |= set(summary.run_ids)
        self.answers.pop(name, None)

    def plot(self):
        x, hue = self.random.choice([("n", "algo"), ("algo", "graph"), ("graph", "seed")])
        status = main(
            ["plot", str(self.store), f"x={x}", "y=mis_size", f"hue={hue}", "-o", f"{self.folder}/p.png"]
        )
        assert status == (0 if (load_runs(self.store)["status"] == "ok").any() else 2)

    def report(self):
        assert main(["report", str(self.store)]) == 0
        assert " is not drawn" not in (self.store / "report.html").read_text("utf-8")
        assert len(list(self.store.glob("figures/*growth.png"))) >= len(self.answers)

    def check(self):
        """No run is lost or counted twice, and no command has changed what another study says."""
        assert sorted(pd.read_parquet(self.store / "runs")["run_id"]) == sorted(self.run_ids)
        findings = find(load_results([self.store]))
        write_page(findings, write_tables(findings, self.folder), [], [], self.folder)
        rows = findings.results.rows
        distinct = rows.drop_duplicates(["setting", "seed", "trial"])
        assert findings.summary[["runs", "unfinished"]].to_numpy().sum() == len(distinct)
        assert findings.names["name"].is_unique
        assert findings.tables.failed == {}

        for record, pivot in zip(findings.results.records, findings.tables.made.values(), strict=True):
            own = findings.verdicts[findings.verdicts["study"] == record.name]
            assert own.loc[own["claim"] == "shallow", "verdict"].tolist() == ["holds"] * len(pivot.stub)
            answer = pivots.as_numbers(pivot).to_csv(), sorted(own["measured"].round(9))
            assert self.answers.setdefault(record.name, answer) == answer


def play(session, steps):
    for step in steps:
        print(f"step: {step.__name__}")
        step(session)
        session.check()


def test_a_single_job_after_a_study_with_claims(tmp_path):
    session = Session(0, tmp_path)
    session.run_study()
    play(session, [Session.run_job])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_commands_keeps_the_store_whole(tmp_path, seed):
    session = Session(seed, tmp_path)
    running = [Session.run_job, Session.run_sweep, Session.run_study]
    steps = [*running, Session.run_study, Session.run_job, Session.plot, Session.report]
    session.random.shuffle(steps)
    play(session, [session.random.choice(running), *steps])
