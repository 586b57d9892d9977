"""Times what a user waits for: whole runs with their statistics, and whole commands.

Each measurement runs in a new process. Given another checkout, the two take turns, so that a slow spell of
the machine hits both alike.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pandas as pd

import harness
from harness.usage import MAIN_JOB
from mis_support.errors import InputError

OURS, OTHER = "ours", "other"
STOPWATCH = Path(__file__).with_name("stopwatch.py")
STUDY = """\
with: seed=range(20) threads=1 graph.n=5000
vary:
  method: {permutation: algo=permutation, KUW: algo=kuw, SBL: algo=sbl}
  shape: {skewed: graph=power_law, triples: graph=hyper_bounded_dim}
plots:
  size: {x: shape, y: mis_size, hue: method}
"""


class Workload(NamedTuple):
    """An instance, and the algorithms that are timed on it."""

    name: str
    family: str
    keys: dict[str, int]
    algorithms: list[str]


def list_cases(n: int, hyper_n: int, hyper_m: int) -> list[Workload]:
    """List the instances, at the sizes that the benchmark's keys give."""
    size = {"n": hyper_n, "m": hyper_m}
    return [
        Workload("`hyper_random`", "hyper_random", size, ["sbl", "kuw", "permutation"]),
        Workload("random triples", "hyper_bounded_dim", size, ["bl"]),
        Workload("Erdős–Rényi", "erdos_renyi", {"n": n, "degree": 16}, ["luby", "luby_priority"]),
    ]


def find_checkouts(other: Path | None) -> dict[str, Path]:
    """Give the folder that holds our packages and, if there is one, that of the code to compare with."""
    checkouts = {OURS: Path(harness.__file__).parents[1]}
    if other is not None:
        if not (other / "harness" / "__main__.py").is_file():
            raise InputError(f"{other} is not a checkout of this project: make one with `git worktree add`")
        checkouts[OTHER] = other.resolve()
    return checkouts


def _order_turns(checkouts: dict[str, Path], repeat: int) -> list[tuple[str, Path]]:
    """Let the checkouts go first in turn, since the second finds the memory that the first has just freed."""
    turns = list(checkouts.items())
    return turns[::-1] if repeat % 2 else turns


def _run_python(checkout: Path, folder: str, *arguments: str, **environment: str) -> str:
    """Run Python with the checkout's packages, and return what it prints."""
    # The stopwatch's own folder must stay off the import path, where its neighbours could hide other modules.
    variables = {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1", **environment}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)
    if done.returncode != 0:
        raise ChildProcessError(f"a timed process failed in {checkout}: {done.stderr.strip()[-500:]}")
    return done.stdout


def time_runs(cases: list[Workload], checkouts: dict[str, Path], repeats: int) -> pd.DataFrame:
    """Give a row of times for each repeat, checkout, instance and algorithm."""
    rows: list[dict[str, Any]] = []
    with TemporaryDirectory(prefix="mis-bench-") as folder:
        for repeat in range(repeats):
            for case in cases:
                print(f"{repeat + 1} of {repeats}: whole runs on {case.name}", file=sys.stderr, flush=True)
                request = json.dumps(
                    {"family": case.family, "keys": case.keys, "algorithms": case.algorithms}
                )
                for code, checkout in _order_turns(checkouts, repeat):
                    measured = json.loads(_run_python(checkout, folder, str(STOPWATCH), request))
                    rows += [
                        {"repeat": repeat, "code": code, "instance": case.name, **row} for row in measured
                    ]
    return pd.DataFrame(rows)


def _time_commands_once(checkout: Path) -> dict[str, float]:
    with TemporaryDirectory(prefix="mis-bench-") as folder:
        Path(folder, "study.yaml").write_text(STUDY, "utf-8")

        def time_command(*arguments: str) -> float:
            start = time.perf_counter()
            _run_python(checkout, folder, "-m", "harness", *arguments, NUMBA_CACHE_DIR=f"{folder}/kernels")
            return time.perf_counter() - start

        times = {"the main job, which has to compile its kernels": time_command(*MAIN_JOB, "out=cold")}
        times["the main job, once they are compiled"] = time_command(*MAIN_JOB, "out=warm")
        time_command("study", "study.yaml", "out=study")
        times["repeating a finished study of 120 runs"] = time_command("study", "study.yaml", "out=study")
    return times


def time_commands(checkouts: dict[str, Path], repeats: int) -> pd.DataFrame:
    """Give a row with the wall time of each repeat, checkout and command."""
    rows = []
    for repeat in range(repeats):
        print(f"{repeat + 1} of {repeats}: whole commands", file=sys.stderr, flush=True)
        for code, checkout in _order_turns(checkouts, repeat):
            for command, seconds in _time_commands_once(checkout).items():
                rows.append({"repeat": repeat, "code": code, "command": command, "seconds": seconds})
    return pd.DataFrame(rows)
