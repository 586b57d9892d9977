"""Runs jobs one after another, and stores their runs as they end."""

from __future__ import annotations

import shlex
import sys
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.store.writing import Run, Writer
from harness.sweep.machine import core_sharing, machine_columns
from harness.sweep.progress import Progress, Show
from harness.sweep.summary import Summary
from harness.worker.protocol import Built, PlannedJob, Trial

if TYPE_CHECKING:
    from harness.worker import Runner, Worker

FINAL = ("ok", "skipped", "gave_up")  # the same job would end the same way again
# Quick jobs are stored together, between two of them. A write during a run could disturb its timing,
# so it waits until that run is long enough not to notice.
STORE_WHEN_IDLE_SECONDS, STORE_WHEN_BUSY_SECONDS = 0.25, 1.0

Work = list[tuple[PlannedJob, list[int]]]  # jobs, each with the trials that it still needs


def by_instance(jobs: Sequence[PlannedJob]) -> list[PlannedJob]:
    """The jobs in their order, but with those on one instance next to each other."""
    groups: dict[tuple[str, str], list[PlannedJob]] = {}
    for job in sorted(jobs, key=lambda job: repr(job.config.env)):  # other variables need another worker
        groups.setdefault((repr(job.config.env), job.instance_id), []).append(job)
    return [job for group in groups.values() for job in group]


class Session:
    """A sweep's dealings with its store. `shared_cores` says that other jobs run beside these."""

    def __init__(
        self,
        out: Path,
        *,
        force: bool = False,
        show: Show = Show.ALL,
        command: str | None = None,
        shared_cores: bool = False,
    ) -> None:
        self.out, self.store, self.sets = out, Writer(out), out.absolute() / "sets"
        self.force, self.show, self.shared_cores = force, show, shared_cores
        self.command = command or shlex.join(["python", *sys.orig_argv[1:]])
        self.launch_folder = out / "hydra" / f"{datetime.now():%Y-%m-%d_%H-%M-%S_%f}"
        self.as_run: dict[str, str] = {}  # the new ids of jobs whose code or file was edited during the sweep
        self._unstored: list[Run] = []
        self._ended: list[tuple[PlannedJob, int]] = []
        self._stored_at = time.monotonic()

    def missing(self, jobs: Sequence[PlannedJob]) -> Work:
        """What is left to do. A run that is listed twice is made once."""
        work: Work = []
        listed: set[str] = set()
        for job in jobs:
            ids = {trial: job.run_id(trial) for trial in range(job.config.trials)}
            if trials := [t for t, run in ids.items() if run not in listed and not self._has(job, run)]:
                work.append((job, trials))
                listed.update(ids.values())
        return work

    def _has(self, job: PlannedJob, run_id: str) -> bool:
        status = run_id in self.store.runs and self.store.runs[run_id].status
        lacks_set = status == "ok" and job.config.keep_sets and not (self.sets / f"{run_id}.txt").exists()
        return status in FINAL and not lacks_set and not self.force

    def summary(self, jobs: Sequence[PlannedJob], work: Work) -> Summary:
        """How the jobs stand in the store, after `work` has been done."""
        ids = list(dict.fromkeys(job.run_id(trial) for job in jobs for trial in range(job.config.trials)))
        statuses = Counter(self.store.runs[run_id].status for run_id in ids if run_id in self.store.runs)
        return Summary(ids, statuses, len(ids) - sum(len(trials) for _, trials in work), self.out)

    def mean_depth(self, run_ids: Iterable[str]) -> float | None:
        """The runs' mean round count, with inner rounds where there are any; None unless each has one."""
        runs = [self.store.runs.get(run_id) for run_id in run_ids]
        depths = [run.depth for run in runs if run and run.status == "ok" and run.depth is not None]
        return sum(depths) / len(runs) if len(depths) == len(runs) else None

    def run(self, jobs: Sequence[PlannedJob], worker: Worker | Runner) -> Summary:
        """Make the runs that the store lacks."""
        work = self.missing(jobs)
        total = sum(len(trials) for _, trials in work)
        with Progress(jobs, total, self.show) as progress, core_sharing(self.out) as self._is_shared:
            try:
                for job, trials in work:
                    self._run_job(job, trials, worker, progress)
            finally:
                self._store(progress)
        return self.summary(
            [job._replace(job_id=self.as_run.get(job.job_id, job.job_id)) for job in jobs], work
        )

    def _run_job(
        self, job: PlannedJob, trials: list[int], worker: Worker | Runner, progress: Progress
    ) -> None:
        self.store.declare(job.columns)
        actual, shared = job, self.job_columns(job)
        for event in worker.run(job, trials, self.sets):
            if isinstance(event, PlannedJob):
                if event.job_id != job.job_id:
                    self.as_run[job.job_id] = event.job_id
                actual, shared = event, self.job_columns(event)
            elif isinstance(event, Built):
                shared |= {"n": event.n, "m": event.m, "dimension": event.dimension}
            elif isinstance(event, Trial):
                row = shared | trial_columns(actual, event)
                row["shared_cores"] = self.shared_cores or self._is_shared(job.config.threads)
                self._unstored.append((row, event.table))
                progress.ended(job, row)
                if event.number == trials[-1]:
                    self._ended.append((job, progress.done))
            else:
                wait = STORE_WHEN_IDLE_SECONDS if event.idle else STORE_WHEN_BUSY_SECONDS
                if time.monotonic() > self._stored_at + wait:
                    self._store(progress)
                    progress.redraw(job)

    def _store(self, progress: Progress) -> None:
        if self._unstored:
            self.store.add(self._unstored)
        for job, done in self._ended:
            progress.stored(job, done)
        self._unstored, self._ended, self._stored_at = [], [], time.monotonic()

    def job_columns(self, job: PlannedJob) -> dict[str, Any]:
        """The values that all of a job's rows share."""
        config = job.config
        return machine_columns() | {
            "algo": config.algo,
            "graph": config.graph,
            "threads": config.threads,
            "seed": config.seed,
            "config": job.config_json,
            "command": _storable(self.command),
            "instance_id": job.instance_id,
            "code_version": job.code_version,
            "algo_deterministic": job.is_deterministic,
        }


def trial_columns(job: PlannedJob, trial: Trial) -> dict[str, Any]:
    """The values of one run's own."""
    texts = {key: _storable(text) for key in ("error", "notes") if (text := trial.values.get(key))}
    own = {"run_id": job.run_id(trial.number), "trial": trial.number, "finished_at": datetime.now(UTC)}
    return trial.values | texts | own


def _storable(text: str) -> str:
    """Parquet takes only UTF-8, which a file's name need not be."""
    return text.encode(errors="backslashreplace").decode()
