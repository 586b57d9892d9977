"""Real signals and real concurrent processes."""

import os
import random
import signal
import subprocess
import time

import pandas as pd
import pytest

from harness.store import load_runs
from harness.sweep import run_configs
from harness.worker import Runner
from tests.harness.sweep.tools import OWN, finish, luby, start, wait_for, whole_runs

SWEEP = ("algo=luby", "graph.n=50", "threads=1", "-m", "report=false", "out=store")


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return state[:1] not in ("", "Z")


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (signal.SIGINT, 130),
        pytest.param(signal.SIGTERM, 130, marks=pytest.mark.slow),
        pytest.param(signal.SIGKILL, -signal.SIGKILL, marks=pytest.mark.slow),
    ],
)
def test_a_signal_ends_a_stuck_solver_and_its_children_and_keeps_finished_runs(tmp_path, sent, status):
    pids, out = tmp_path / "pids", tmp_path / "store"
    sweep = start(
        *SWEEP[2:],
        "algo=custom",
        f"algo.target={OWN}.hang_with_a_child",
        "algo.pids=pids",
        "graph=custom",
        f"graph.target={OWN}.path",
        cwd=tmp_path,
    )
    try:
        wait_for(lambda: sweep.poll() is not None or pids.exists())
        if sent == signal.SIGKILL:  # the others give the sweep time to store what it has
            wait_for(lambda: len(pd.read_parquet(out / "runs")))
    finally:
        os.killpg(sweep.pid, sent)
    finish(sweep, status)
    wait_for(lambda: not any(map(is_running, pids.read_text().split())))
    assert whole_runs(out)[["seed", "status"]].values.tolist() == [[0, "ok"]]


@pytest.mark.slow
def test_the_same_command_completes_a_store_after_kills(tmp_path):
    command, out, moments = (*SWEEP, "seed=range(300)", "trials=10"), tmp_path / "store", random.Random(0)
    stored = 0
    for _ in range(3):
        sweep = start(*command, cwd=tmp_path)
        wait_for(lambda: sweep.poll() is not None or (out / ".staging").exists())  # noqa: B023
        time.sleep(moments.uniform(0, 0.3))
        sweep.kill()
        sweep.communicate()
        if (out / "rounds").exists():
            runs, rounds = (pd.read_parquet(out / table) for table in ("runs", "rounds"))
            assert runs["run_id"].is_unique
            assert rounds["run_id"].isin(runs["run_id"]).all()
            assert len(runs) >= stored
            stored = len(load_runs(out))
    output = finish(start(*command, cwd=tmp_path))
    assert stored == 0 or f"reused {stored:,} " in output
    assert len(whole_runs(out)) == 3000


@pytest.mark.slow
def test_several_sweeps_write_one_store_while_pandas_reads_it(tmp_path):
    out = tmp_path / "store"
    sweeps = [start(*SWEEP, f"seed=range({at},{at + 100})", "trials=8", cwd=tmp_path) for at in (0, 50, 100)]
    while any(sweep.poll() is None for sweep in sweeps):
        if (out / "rounds").exists():
            assert pd.read_parquet(out / "runs")["run_id"].is_unique
        time.sleep(0.1)
    for sweep in sweeps:
        finish(sweep)
    assert whole_runs(out).groupby("seed").size().to_dict() == dict.fromkeys(range(200), 8)


@pytest.mark.slow
def test_rows_tell_that_another_sweep_ran_beside_them(tmp_path):
    hang = "algo=custom", f"algo.target={OWN}.hang_with_a_child", "algo.pids=pids"
    other = start(*hang, "graph=cube", "graph.dim=1", "seed=1", "out=.", cwd=tmp_path)
    try:
        wait_for(lambda: other.poll() is not None or (tmp_path / "pids").exists())
        run_configs([luby()], tmp_path, worker=Runner())
    finally:
        other.kill()
        other.communicate()
    run_configs([luby(seed=1)], tmp_path, worker=Runner())
    assert whole_runs(tmp_path)["shared_cores"].tolist() == [True, False]
