"""Runs jobs one after another, and stores their runs as they end."""

from __future__ import annotations

import shlex
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.store.converting import Run
from harness.store.user_code import save_user_code
from harness.store.writing import Writer
from harness.sweep.machine import core_sharing, machine_columns
from harness.sweep.progress import Progress, Show
from harness.sweep.summary import Summary
from harness.worker.protocol import Built, PlannedJob, Trial

if TYPE_CHECKING:
    from harness.worker import Runner, Worker

# A run with one of these statuses is not made again, because it would end in the same way.
FINAL_STATUSES = ("ok", "skipped", "gave_up")

# Quick runs are stored together, at a moment when the runner is idle. Writing during a run could disturb its
# timing, so that waits longer, until the run is too long to notice.
STORE_WHEN_IDLE_SECONDS = 0.25
STORE_WHEN_BUSY_SECONDS = 1.0

# Jobs, each with the trials that it still needs.
Work = list[tuple[PlannedJob, list[int]]]


def by_instance(jobs: Sequence[PlannedJob]) -> list[PlannedJob]:
    """Reorder the jobs so that those on one instance are next to each other, and it is built only once."""
    groups = defaultdict(list)
    # Jobs with other environment variables need another process, so they are kept together too.
    for job in sorted(jobs, key=lambda job: repr(job.config.env)):
        groups[repr(job.config.env), job.instance_id].append(job)
    return [job for group in groups.values() for job in group]


class Session:
    """One sweep's dealings with its store: which runs are missing, making them, and storing them.

    Args:
        out: The store's folder, which is created if it does not exist.
        force: Whether to make runs again that the store already has.
        show: How much to print.
        command: What the rows record as their command. By default it is this process's command line.
        shared_cores: Whether other jobs run on the same cores at the same time.

    Attributes:
        launch_folder: Where Hydra's launchers and sweepers keep their files.
        as_run: For each job whose code or input file was edited during the sweep, its new id by its old one.
        entry_names: For each job of a study, by its id, the name of its entry on each axis.
    """

    def __init__(
        self,
        out: Path,
        *,
        force: bool = False,
        show: Show = Show.ALL,
        command: str | None = None,
        shared_cores: bool = False,
    ) -> None:
        self.out = out
        self.force = force
        self.show = show
        self.command = command or shlex.join(["python", *sys.orig_argv[1:]])
        self.shared_cores = shared_cores

        self.store = Writer(out)
        self.sets = out.absolute() / "sets"
        self.launch_folder = out / "hydra" / f"{datetime.now():%Y-%m-%d_%H-%M-%S_%f}"
        self.as_run: dict[str, str] = {}
        self.entry_names: dict[str, dict[str, str]] = {}

        self._unstored_runs: list[Run] = []
        self._unstored_jobs: list[tuple[PlannedJob, int]] = []  # Each with the count of runs done by its end.
        self._stored_at = time.monotonic()
        self._known_code_versions: set[str] = set()

    def find_missing(self, jobs: Sequence[PlannedJob]) -> Work:
        """List what is left to do. A run that several of the jobs have in common is listed once."""
        work: Work = []
        listed: set[str] = set()
        for job in jobs:
            trials = []
            for trial in range(job.config.trials):
                run_id = job.run_id(trial)
                if run_id not in listed and (self.force or not self._is_complete(job, run_id)):
                    trials.append(trial)
                    listed.add(run_id)
            if trials:
                work.append((job, trials))
        return work

    def _is_complete(self, job: PlannedJob, run_id: str) -> bool:
        run = self.store.runs.get(run_id)
        if run is None or run.status not in FINAL_STATUSES or run.has_lost_rounds:
            return False
        if job.config.keep_sets and run.status == "ok":
            return (self.sets / f"{run_id}.txt").exists()
        return True

    def summary(self, jobs: Sequence[PlannedJob], work: Work) -> Summary:
        """Say how the jobs stand in the store, after `work` has been done."""
        ids = list(dict.fromkeys(job.run_id(trial) for job in jobs for trial in range(job.config.trials)))
        statuses = Counter(self.store.runs[run_id].status for run_id in ids if run_id in self.store.runs)
        made = sum(len(trials) for _, trials in work)
        return Summary(ids, statuses, reused=len(ids) - made, out=self.out)

    def mean_depth(self, run_ids: Iterable[str]) -> float | None:
        """Average the runs' depths. Return None unless every run succeeded and has a round count."""
        depths = []
        for run_id in run_ids:
            run = self.store.runs.get(run_id)
            if run is None or run.status != "ok" or run.depth is None:
                return None
            depths.append(run.depth)
        return sum(depths) / len(depths)

    def run(self, jobs: Sequence[PlannedJob], worker: Worker | Runner) -> Summary:
        """Make the runs that the store lacks. If this is interrupted, the ended ones are still stored."""
        for job in jobs:
            self._prepare_store_for(job)
        work = self.find_missing(jobs)
        total = sum(len(trials) for _, trials in work)
        with Progress(jobs, total, self.show, self.entry_names) as progress, core_sharing(self.out) as shares:
            try:
                for job, trials in work:
                    self._run_job(job, trials, worker, progress, shares)
            finally:
                self._store_ended_runs(progress)
        jobs_as_run = [job._replace(job_id=self.as_run.get(job.job_id, job.job_id)) for job in jobs]
        return self.summary(jobs_as_run, work)

    def _prepare_store_for(self, job: PlannedJob) -> None:
        """Give the store the columns of the job's algorithm, and a copy of the user's code."""
        if job.code_version not in self._known_code_versions:
            self._known_code_versions.add(job.code_version)
            self.store.declare(job.columns)
            save_user_code(self.out, job.code_version, job.user_files)

    def _run_job(
        self,
        planned: PlannedJob,
        trials: list[int],
        worker: Worker | Runner,
        progress: Progress,
        shares_cores: Callable[[int], bool],
    ) -> None:
        job = planned
        common_values = self.job_columns(job)
        for event in worker.run(planned, trials, self.sets):
            if isinstance(event, PlannedJob):
                job = event
                common_values = self.job_columns(job)
                if job.job_id != planned.job_id:
                    self.as_run[planned.job_id] = job.job_id
                    self._prepare_store_for(job)
            elif isinstance(event, Built):
                common_values |= {"n": event.n, "m": event.m, "dimension": event.dimension}
            elif isinstance(event, Trial):
                row = common_values | trial_columns(job, event)
                row["shared_cores"] = self.shared_cores or shares_cores(job.config.threads)
                self._unstored_runs.append((row, event.table))
                progress.note_ended(planned, row)
                if event.number == trials[-1]:
                    self._unstored_jobs.append((planned, progress.done))
            else:
                wait = STORE_WHEN_IDLE_SECONDS if event.idle else STORE_WHEN_BUSY_SECONDS
                if time.monotonic() > self._stored_at + wait:
                    self._store_ended_runs(progress)
                    progress.redraw(planned)

    def _store_ended_runs(self, progress: Progress) -> None:
        if self._unstored_runs:
            self.store.add(self._unstored_runs)
        for job, done in self._unstored_jobs:
            progress.note_stored(job, done)
        self._unstored_runs = []
        self._unstored_jobs = []
        self._stored_at = time.monotonic()

    def job_columns(self, job: PlannedJob) -> dict[str, Any]:
        """Give the values that all of a job's rows have in common."""
        return machine_columns() | {
            "algo": job.config.algo,
            "graph": job.config.graph,
            "threads": job.config.threads,
            "seed": job.config.seed,
            "config": job.config_json,
            "command": self.command,
            "instance_id": job.instance_id,
            "code_version": job.code_version,
            "algo_deterministic": job.is_deterministic,
        }


def trial_columns(job: PlannedJob, trial: Trial) -> dict[str, Any]:
    """Give the values that belong to one run alone."""
    return trial.values | {
        "run_id": job.run_id(trial.number),
        "trial": trial.number,
        "finished_at": datetime.now(UTC),
    }
