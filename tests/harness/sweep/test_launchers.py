import os
import re
import signal
import subprocess

import pytest

from harness.cli import main
from harness.config import resolve
from harness.store import load_rounds, load_runs
from harness.sweep import run_configs
from harness.sweep.launching import split_into_batches
from harness.worker import Runner
from tests.harness.sweep.tools import OWN, finish, luby, start, wait_for, whole_runs

SWEEP = ("algo=luby", "graph.n=200", "seed=0,1", "trials=2", "-m", "report=false")
OWN_SWEEP = ("algo=custom", "graph=custom", f"graph.target={OWN}.path", "threads=1", "-m", "report=false")
TIMING = ["seconds", "shared_cores", "finished_at", "command"]

# Without Slurm its tests are not slow, so that `make test` says why it skips them.
on_slurm = (
    pytest.mark.slow
    if "MIS_TEST_SLURM" in os.environ
    else pytest.mark.skip("no Slurm: .ci/with-slurm starts one")
)
LAUNCHERS = [pytest.param("parallel", marks=pytest.mark.slow), pytest.param("slurm", marks=on_slurm)]


def tables(out):
    runs = load_runs(out).drop(columns=TIMING).sort_values("run_id", ignore_index=True)
    return runs, load_rounds(out).sort_values(["run_id", "round"], ignore_index=True)


def squeue(*options):
    return subprocess.check_output(["squeue", "--noheader", "--array", *options], text=True).splitlines()


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_launcher_gives_the_serial_rows(tmp_path, launcher):
    out = tmp_path / "out, é"
    command = (*SWEEP, f"hydra/launcher={launcher}", f"out={out.name}")
    assert "8 runs: 8 ok\n" in finish(start(*command, cwd=tmp_path))
    assert list(tmp_path.iterdir()) == [out]
    run_configs(resolve(SWEEP), tmp_path / "serial", worker=Runner())
    for launched, serial in zip(tables(out), tables(tmp_path / "serial"), strict=True):
        assert launched.equals(serial)

    one_thread = load_runs(out).query("threads == 1")
    assert set(one_thread["shared_cores"]) == {launcher == "parallel" and one_thread["cores"].iloc[0] > 1}
    if launcher == "slurm":
        scripts = [path.read_text() for path in out.glob("hydra/*/.submitit/*/*_submission.sh")]
        assert sorted(re.search(r"--cpus-per-task=(\d+)", script)[1] for script in scripts) == ["1", "2"]
        assert all("--array=0-1" in script for script in scripts)
    assert "reused 8 " in finish(start(*command, cwd=tmp_path))


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_job_that_is_lost_with_its_process_gets_a_row(tmp_path, launcher):
    options = ["hydra.launcher.n_jobs=2"] if launcher == "parallel" else []
    killer = f"algo.target={OWN}.kill_the_launchers_process"
    finish(start(*OWN_SWEEP, killer, "seed=0,1", f"hydra/launcher={launcher}", *options, cwd=tmp_path), 1)
    runs = whole_runs(tmp_path / "results/sweep").set_index("seed")
    assert "ended without a result" in runs["error"][0]
    assert len(runs) == 2
    assert launcher == "parallel" or runs["status"][1] == "ok"


@pytest.mark.parametrize(
    ("size", "mixed", "seeds"),
    [
        (16, False, [[0, 0, 0], [1], [2]]),
        (2, False, [[0, 0], [0], [1], [2]]),
        (2, True, [[0, 0], [0, 1], [2]]),
        (4, True, [[0, 0, 0, 1], [2]]),
        (1, True, [[0], [0], [0], [1], [2]]),
    ],
)
def test_batches_keep_an_instances_jobs_together(size, mixed, seeds):
    jobs = Runner().plan([luby(graph_seed=graph, seed=i) for i, graph in enumerate([0, 1, 0, 2, 0])])
    batches = split_into_batches(jobs, size, mixed)
    assert [[job.config.instance_seed for job in batch] for batch in batches] == seeds


@on_slurm
def test_a_task_builds_its_instance_once_and_a_minute_is_enough(tmp_path):
    for name in ("algorithms.py", "generators.py"):
        (tmp_path / name).write_text("raise SystemExit('the wrong one')\n")
    jobs = "algo=luby,greedy,kuw", "seed=0,1", "graph.log=log", "hydra.job.env_set.MIS_TEST_CHOICE=1"
    limit = "hydra/launcher=slurm", "hydra.launcher.timeout_min=1", "hydra.sweep.dir=out"
    assert "6 runs: 6 ok" in finish(start(*OWN_SWEEP[1:], *jobs, *limit, cwd=tmp_path))
    assert (tmp_path / "log").read_text().count("built") == 2
    (script,) = (path.read_text() for path in tmp_path.glob("out/hydra/*/.submitit/*/*_submission.sh"))
    assert re.findall(r"--(?:array|signal|time)=[^%\s]+", script) == [
        "--array=0-1",
        "--signal=USR2@0",
        "--time=1",
    ]


@on_slurm
def test_a_task_at_its_limit_keeps_what_it_has_finished(tmp_path):
    hang = f"algo.target={OWN}.hang_with_a_child", "algo.pids=pids", "seed=0,1,2", "jobs_per_task=3"
    sweep = start(*OWN_SWEEP, *hang, "hydra/launcher=slurm", "hydra.launcher.timeout_min=1", cwd=tmp_path)
    finish(sweep, 1)
    runs = whole_runs(tmp_path / "results/sweep").sort_values("seed")
    assert runs["status"].tolist() == ["ok", "failed", "failed"]


@pytest.mark.slow
def test_a_signal_that_would_end_every_task_at_once_is_refused(tmp_path, capsys):
    assert main(["hydra/launcher=submitit_slurm", "hydra.launcher.timeout_min=2", f"out={tmp_path}"]) == 2
    assert "signal_delay_s=120 leaves a task nothing of timeout_min=2" in capsys.readouterr().err


@on_slurm
def test_an_interrupt_cancels_the_arrays(tmp_path):
    hang = f"algo.target={OWN}.hang_with_a_child", "algo.pids=pids"
    sweep = start(*OWN_SWEEP, *hang, "seed=1", "hydra/launcher=slurm", cwd=tmp_path)
    wait_for(lambda: sweep.poll() is not None or (tmp_path / "pids").exists())
    assert len(squeue("--states=running")) == 1
    sweep.send_signal(signal.SIGINT)
    finish(sweep, 130)
    wait_for(lambda: not squeue())


@pytest.mark.slow
def test_the_search_finds_the_hardest_case_and_measures_it_on_fresh_seeds(tmp_path):
    space = "graph.degree=choice(0,20,1000)"  # no edges, many, and more than there can be
    command = ("algo=luby", "graph.n=100", space, "trials=3", "out=.")
    output = finish(start("hydra/sweeper=hardest", "hydra.sweeper.n_trials=10", *command, cwd=tmp_path))
    assert "winner: graph.degree=20\n" in output
    assert "graph.degree=1000.0 is not allowed" in output

    winner = load_runs(tmp_path).query("`graph.degree` == 20")
    searched, fresh = winner.query("seed == 0"), winner.query("seed > 0")
    assert (len(searched), len(fresh), fresh["instance_id"].nunique()) == (3, 60, 20)
    assert f"in the search: {searched['rounds'].mean():.2f} rounds" in output
    line = re.search(r"on seeds 1 to 20: (\S+) rounds, 95% interval (\S+) to (\S+)", output)
    assert line[1] == f"{fresh['rounds'].mean():.2f}"
    table_row = re.search(r"^  luby +60 +(\S+) +(\S+) to (\S+)", output, re.MULTILINE)
    assert line.groups() == table_row.groups()


@pytest.mark.slow
def test_in_a_search_a_range_has_its_end(tmp_path):
    command = ("algo=luby", "graph=cube", "graph.dim=range(1,2)", "report=false", "hydra.sweep.dir=out")
    finish(start("hydra/sweeper=hardest", "hydra.sweeper.n_trials=8", *command, cwd=tmp_path))
    assert set(load_runs(tmp_path / "out")["graph.dim"]) == {1, 2}
