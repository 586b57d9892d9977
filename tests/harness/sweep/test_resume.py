import shutil
from dataclasses import replace

import networkx
import pytest

from algorithms import solve
from harness.config import JobConfig
from harness.store import load_rounds, load_runs
from harness.sweep import run_configs
from harness.worker import Runner, code, identity
from tests.harness.sweep.tools import OWN, luby, own, whole_runs


def sweep(configs, out, **options):
    return run_configs(configs, out, worker=Runner(), **options)


def job_id(config):
    """The id that a new process would give."""
    for cached in (identity._read_code, code._read, code._locate):
        cached.cache_clear()
    return Runner().plan([config])[0].job_id


def test_rows_hold_what_solve_returns(tmp_path):
    config = luby(seed=4, trials=3, threads=2)
    summary = sweep([config], tmp_path)
    runs, instance = whole_runs(tmp_path), config.build_instance()
    assert runs["run_id"].tolist() == summary.run_ids
    for trial, row in enumerate(runs.itertuples()):
        result = solve(instance, "luby", seed=4, trial=trial, stats=True)
        assert (row.status, row.verified, row.trial, row.m) == ("ok", True, trial, instance.m)
        assert (row.set_hash, row.rounds, row.mis_size) == (result.set_hash, result.rounds, len(result.ids))
        stored = load_rounds(tmp_path, run_ids=[row.run_id])
        assert stored.drop(columns="run_id").equals(result.stats.drop(columns="run_id"))
    assert runs[["inner_rounds", "error", "sbl_p"]].isna().all(axis=None)


def test_only_missing_runs_are_made_and_only_their_instances_built(tmp_path):
    log, out = tmp_path / "log", tmp_path / "out"
    config = JobConfig("luby", "custom", {}, {"target": f"{OWN}.path", "log": str(log)}, trials=2)
    assert sweep([config, config], out).reused == 0
    first = whole_runs(out)
    assert sweep([replace(config, timeout=9)], out).reused == 2
    assert log.read_text().count("built") == 1
    assert sweep([replace(config, trials=3)], out).reused == 2
    assert whole_runs(out)[:2].equals(first)
    assert sweep([config], out, force=True).reused == 0
    forced = whole_runs(out).set_index("run_id").loc[first["run_id"]]
    assert forced["finished_at"].min() > first["finished_at"].max()
    assert len(whole_runs(out)) == 3


def test_jobs_on_one_instance_build_it_once(tmp_path):
    log = tmp_path / "log"
    graph = {"target": f"{OWN}.path", "log": str(log)}
    configs = [JobConfig("luby", "custom", {}, graph, seed=s, threads=t) for t in (1, 2) for s in (0, 1)]
    assert sweep(configs, tmp_path / "out", share_instances=True).statuses == {"ok": 4}
    assert log.read_text().count("built") == 2


def test_a_failed_run_is_retried_and_replaced(tmp_path):
    config = own("misbehave", {"how": "raise", "mended": str(tmp_path / "mended")}, trials=2)
    assert sweep([config], tmp_path).statuses == {"failed": 1, "ok": 1}
    (tmp_path / "mended").touch()
    assert str(sweep([config], tmp_path)) == "2 runs: 2 ok; reused 1 that the store already had"
    assert whole_runs(tmp_path)["status"].tolist() == ["ok", "ok"]


def test_a_bad_job_stops_the_sweep_before_its_first_run(tmp_path):
    with pytest.raises(ValueError, match="threads=0"):
        sweep([luby(), luby(threads=0)], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_file_is_known_by_its_content_and_its_sets_by_its_labels(tmp_path):
    data, out = tmp_path / "data", tmp_path / "out"
    data.mkdir()
    (data / "one.txt").write_text("ann bob\nbob zoë\n", "utf-8")
    config = JobConfig("greedy", "file", {}, {"path": data})
    (run_id,) = sweep([config], out).run_ids
    shutil.move(data / "one.txt", data / "renamed.txt")
    assert sweep([config], out).reused == 1
    assert sweep([replace(config, keep_sets=True)], out).reused == 0
    assert (out / "sets" / f"{run_id}.txt").read_text("utf-8") == "ann\nzoë\n"

    (data / "renamed.txt").write_text("ann bob\nann zoë\nann ann\n", "utf-8")
    (data / "short.gr").write_text("p tw 3 2\n1 2\n")
    assert sweep([config], out).statuses == {"ok": 1, "failed": 1}
    _, edited, short = load_runs(out).itertuples()
    assert (edited.mis_size, "self-loop" in edited.notes, "short.gr" in short.error) == (1, True, True)


def test_a_file_that_changes_during_the_sweep_is_stored_under_its_new_content(tmp_path):
    file = tmp_path / "g.txt"
    file.write_text("1 2\n")

    class Overtaken(Runner):
        def plan(self, configs):
            jobs = super().plan(configs)
            file.write_text("1 2\n2 3\n")
            return jobs

    config = JobConfig("luby", "file", {}, {"path": file})
    summary = run_configs([config], tmp_path, worker=Overtaken())
    assert (summary.statuses, summary.run_ids) == ({"ok": 1}, [f"{job_id(config)}-0"])
    assert whole_runs(tmp_path)[["run_id", "n"]].values.tolist() == [[summary.run_ids[0], 3]]


@pytest.mark.parametrize("group", ["algo", "graph"])
def test_the_id_follows_the_users_source_and_what_it_imports(tmp_path, monkeypatch, group):
    monkeypatch.syspath_prepend(tmp_path)
    package = tmp_path / f"my_{group}"
    package.mkdir()
    (package / "main.py").write_text("def f(instance=None, seed=0):\n    from . import helper\n")
    (package / "helper.py").write_text("K = 1\n")
    config = replace(luby(), **{group: "custom", f"{group}_parameters": {"target": f"my_{group}.main.f"}})
    ids = [job_id(config)]
    for name in ("unused.py", "helper.py", "main.py"):
        with (package / name).open("a") as source:
            source.write("K = 2\n")
        ids.append(job_id(config))
    assert [ids.index(each) for each in ids] == [0, 0, 2, 3]


def test_the_id_follows_a_programs_content(tmp_path):
    program = tmp_path / "mis"
    program.touch(0o755)
    before = job_id(JobConfig("external", "cube", {"program": program}))
    program = program.rename(tmp_path / "moved")
    assert job_id(JobConfig("external", "cube", {"program": program})) == before
    program.write_text("#!/bin/sh\n")
    assert job_id(JobConfig("external", "cube", {"program": program})) != before


@pytest.mark.parametrize(
    ("edited", "counts"),
    [
        ("algorithms.solvers.luby", True),
        ("algorithms.primitives.random", True),
        ("algorithms.verification", True),
        ("generators.erdos_renyi", True),
        ("algorithms.solvers.sbl.sbl", False),
        ("generators.cube", False),
    ],
)
def test_the_id_follows_the_code_that_computes_the_run(tmp_path, monkeypatch, edited, counts):
    before, locate = job_id(luby()), code._locate
    copy = tmp_path / "edited.py"
    copy.write_bytes(locate(edited, "").read_bytes() + b"EDITED = True\n")
    with monkeypatch.context() as patch:
        patch.setattr(code, "_locate", lambda name, home: copy if name == edited else locate(name, home))
        identity._read_code.cache_clear()
        after = Runner().plan([luby()])[0].job_id
    assert job_id(luby()) == before
    assert (after != before) == counts


def test_a_peers_version_is_part_of_its_code():
    versions = code.find_code("algorithms.solvers.peers.networkx").hashes
    assert versions["networkx version"] == networkx.__version__
