"""Runs the paper's experiments, each into a store of its own."""

import multiprocessing
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from harness.config import CONF_DIR, JobConfig, resolve
from harness.config.arguments import spell
from harness.orphans import exit_with
from harness.paper.plan import EXPERIMENTS, TIMED
from harness.study import run_study
from harness.sweep import Summary
from harness.worker import Worker
from mis_support.cores import CORES


def study_path(experiment: str) -> Path:
    """Give the path of an experiment's study file."""
    return CONF_DIR / "experiment" / f"{experiment}.yaml"


def configs(name: str, quick: bool) -> list[JobConfig]:
    """List the jobs of an experiment. With `quick`, they have small instances and few seeds."""
    return resolve([f"+experiment={name}", *_overrides(name, quick)])


def _overrides(name: str, quick: bool) -> list[str]:
    overrides = []
    if name in TIMED:
        powers_of_two = [2**power for power in range(CORES.bit_length())]
        thread_counts = sorted({1, 2, CORES, *powers_of_two})
        overrides.append(f"threads={','.join(map(str, thread_counts))}")
    if quick:
        overrides += EXPERIMENTS[name]
    return overrides


@contextmanager
def process_pool(processes: int) -> Iterator[Executor | None]:
    """Start this many fresh processes that end with this one. For one process there is no pool."""
    if processes < 2:
        yield None
        return
    # A forked copy would share this process's threads and connections, so the processes are spawned.
    context = multiprocessing.get_context("spawn")
    earlier_children = set(context.active_children())
    with ProcessPoolExecutor(processes, context, initializer=exit_with, initargs=(os.getpid(),)) as pool:
        try:
            yield pool
        except BaseException:
            # After an error or Ctrl-C, the pool would first finish every task that it has been given.
            for process in set(context.active_children()) - earlier_children:
                process.terminate()
            raise


@dataclass(frozen=True)
class Experiments:
    """Some of the paper's experiments, and how to run them.

    Attributes:
        stores: The folder that gets a store for each experiment.
        command: What the runs record as their command.
    """

    names: Sequence[str]
    stores: Path
    quick: bool
    command: str

    @property
    def _order(self) -> list[str]:
        return sorted(self.names, key=lambda name: name in TIMED)

    def run(self, pool: Executor | None) -> dict[str, Summary]:
        """Run the untimed experiments side by side in the pool, and then the others one at a time."""
        summaries = {}
        if pool is not None:
            untimed = [name for name in self.names if name not in TIMED]
            summaries = dict(zip(untimed, pool.map(self._run_in_pool, untimed), strict=True))
        remaining = [name for name in self._order if name not in summaries]
        if remaining:
            with Worker() as worker:
                for name in remaining:
                    summaries[name] = self._run_one(name, worker, shared_cores=False)
        return summaries

    def _run_in_pool(self, name: str) -> Summary:
        return self._run_one(name, _worker_of_this_process(), shared_cores=True)

    def _run_one(self, name: str, worker: Worker, shared_cores: bool) -> Summary:
        # Unlike `print`, this writes the line in one piece, so the lines of two processes cannot mix.
        sys.stderr.write(f"[{self._order.index(name) + 1}/{len(self.names)}] {name}\n")
        return run_study(
            study_path(name),
            f"out={spell(str(self.stores / name))}",
            f"force={name in TIMED}",
            "report=false",
            *_overrides(name, self.quick),
            progress=False,
            command=self.command,
            worker=worker,
            shared_cores=shared_cores,
        )


@cache
def _worker_of_this_process() -> Worker:
    """Start one worker for all the experiments of a pool's process. It ends when that process does."""
    return Worker()
