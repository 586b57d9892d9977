"""Hands a sweep's unfinished jobs to one of Hydra's launchers, and follows them in the store.

A launcher starts *tasks* in other processes or on other machines. Each task runs a batch of jobs, and writes
their runs into the store itself.
"""

import copy
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import groupby

from hydra.plugins.launcher import Launcher
from omegaconf import DictConfig

from harness.config.arguments import escape_interpolations, key_of, spell
from harness.config.hydra_adapter import SEARCH_PATH_KEY, resolving
from harness.config.hydra_values import first_line
from harness.config.request import SweepRequest
from harness.sweep import slurm
from harness.sweep.progress import Progress, Show
from harness.sweep.session import Session, Work, by_instance, trial_columns
from harness.sweep.summary import Summary
from harness.sweep.task import NOTES_FILE, Task
from harness.worker.process import say_once
from harness.worker.protocol import PlannedJob, failure
from mis_support.cores import CORES

POLL_SECONDS = 0.5
DEFAULT_JOBS_PER_TASK = 16
MAX_TASKS_PER_ARRAY = 1000  # Slurm's default MaxArraySize allows no more.

Launch = Callable[[], object]  # A call that starts some tasks, and waits until they have ended.


def launch(
    request: SweepRequest, session: Session, jobs: Sequence[PlannedJob], jobs_per_task: int | None = None
) -> Summary:
    """Make the runs that the store lacks. A job that is lost with its process gets rows that say so."""
    work = session.find_missing(jobs)
    launches = _prepare_launches(request, session, [job for job, _ in work], jobs_per_task)
    run_count = sum(len(trials) for _, trials in work)
    with Progress(jobs, run_count, Show.ALL, session.entry_names) as progress:
        follower = _Follower(session, work, progress)
        with follower.following():
            if slurm.is_used(request.config):
                errors = slurm.run_arrays(launches, request.config.hydra.launcher.name)
            else:
                errors = _run_one_by_one(launches)
        cause = first_line(errors[0]) if errors else f"see {session.launch_folder}"
        follower.record_lost(f"the launcher's job ended without a result: {cause}")
    return session.summary(jobs, work)


def configure_launcher(request: SweepRequest, session: Session, threads: int) -> DictConfig:
    """Make the config with which Hydra launches jobs of this many threads, and asks for cores to match."""
    config = copy.deepcopy(request.config)
    config.threads = threads
    with resolving(request.config):
        # The name holds the time of day, which must not be read again later.
        config.hydra.job.name = escape_interpolations(request.config.hydra.job.name)

    # Launchers and sweepers keep their files inside the store. Each task composes its config anew from
    # `overrides`, so the folder must stand there too.
    folder = str(session.launch_folder)
    config.hydra.sweep.dir = escape_interpolations(folder)
    search_path = [text for text in config.hydra.overrides.hydra if key_of(text) == SEARCH_PATH_KEY]
    config.hydra.overrides.hydra = [*search_path, escape_interpolations(f"hydra.sweep.dir={spell(folder)}")]

    launcher = config.hydra.launcher
    if "cpus_per_task" in launcher and launcher.cpus_per_task is None:
        launcher.cpus_per_task = threads
    if launcher.get("n_jobs") == -1:
        launcher.n_jobs = max(1, CORES // threads)
    if slurm.is_used(config):
        slurm.check_time_limit(launcher)
    return config


def create_task(request: SweepRequest, session: Session, config: DictConfig) -> Task:
    """Create what the launcher calls in its processes, for a config from `configure_launcher`."""
    launches_here = request.has_launcher and not slurm.is_used(config)
    runs_side_by_side = launches_here and config.hydra.launcher.get("n_jobs") != 1
    return Task(
        out=session.out.absolute(),
        folder=session.launch_folder.absolute(),
        force=session.force,
        command=session.command,
        # A sweep finds its tasks' failures in the store and prints them. A search does not.
        show=Show.FAILURES if request.is_search else Show.NOTHING,
        shared_cores=session.shared_cores or runs_side_by_side,
    )


def split_into_batches(jobs: Sequence[PlannedJob], size: int, mix_instances: bool) -> list[list[PlannedJob]]:
    """Split jobs into batches of at most `size`, keeping the jobs on one instance together if they fit.

    With `mix_instances`, a batch that has room also takes the jobs of the next instance.
    """
    batches: list[list[PlannedJob]] = []
    for _, group in groupby(by_instance(jobs), lambda job: job.instance_id):
        same_instance = list(group)
        if mix_instances and batches and len(batches[-1]) + len(same_instance) <= size:
            batches[-1] += same_instance
        else:
            batches += [same_instance[start : start + size] for start in range(0, len(same_instance), size)]
    return batches


def _prepare_launches(
    request: SweepRequest, session: Session, jobs: Sequence[PlannedJob], jobs_per_task: int | None
) -> list[Launch]:
    """Prepare a launch for each thread count, since all tasks of one launch get the same number of cores."""
    launches: list[Launch] = []
    for threads in dict.fromkeys(job.config.threads for job in jobs):
        config = configure_launcher(request, session, threads)
        task = create_task(request, session, config)
        launcher = request.hydra.create_launcher(task, config)

        # joblib's processes keep their instance from task to task, so there single jobs balance best.
        default_size = 1 if "n_jobs" in config.hydra.launcher else DEFAULT_JOBS_PER_TASK
        batches = split_into_batches(
            [job for job in jobs if job.config.threads == threads],
            size=jobs_per_task or default_size,
            mix_instances=jobs_per_task is not None,
        )
        overrides_of_tasks = [
            task.save_batch(f"jobs-{threads}-{number}", [job.config for job in batch])
            for number, batch in enumerate(batches)
        ]

        tasks_per_launch = MAX_TASKS_PER_ARRAY if slurm.is_used(config) else len(batches)
        for start in range(0, len(batches), tasks_per_launch):
            launches.append(
                partial(_run_tasks, launcher, overrides_of_tasks[start : start + tasks_per_launch])
            )
    return launches


def _run_tasks(launcher: Launcher, overrides_of_tasks: list[list[str]]) -> list[object]:
    results = launcher.launch(overrides_of_tasks, initial_job_idx=0)
    # Reading a task's value raises its error, if it had one that it could not store as a failed run.
    return [result.return_value for result in results]


def _run_one_by_one(launches: Sequence[Launch]) -> list[Exception]:
    """Run the launches in turn, because each may use every core. Return their errors."""
    errors = []
    for run_launch in launches:
        try:
            run_launch()
        except Exception as error:  # For example, one of the launcher's processes was killed.
            errors.append(error)
    return errors


class _Follower:
    """Watches the store, and shows the runs that the tasks add to it."""

    def __init__(self, session: Session, work: Work, progress: Progress) -> None:
        self._session = session
        self._progress = progress
        self._awaited = work
        self._runs_before = dict(session.store.runs)

    @contextmanager
    def following(self) -> Iterator[None]:
        """Keep looking at the store until the `with` block ends, and look once more afterwards."""
        ended = threading.Event()

        def follow() -> None:
            while not ended.wait(POLL_SECONDS):
                self._look()

        thread = threading.Thread(target=follow, daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
        self._look()

    def _look(self) -> None:
        self._print_notes()
        if not self._session.store.refresh():
            return
        still_awaited = []
        for job, trials in self._awaited:
            missing_trials = self._show_new_runs(job, trials)
            if missing_trials:
                still_awaited.append((job, missing_trials))
            else:
                self._progress.note_stored(job, self._progress.done)
        self._awaited = still_awaited

    def _print_notes(self) -> None:
        with suppress(OSError):  # The file exists only once a task has something to say.
            text = (self._session.launch_folder / NOTES_FILE).read_text("utf-8")
            *whole_lines, _unfinished_line = text.split("\n")
            for line in whole_lines:
                say_once(line)

    def _show_new_runs(self, job: PlannedJob, trials: list[int]) -> list[int]:
        """Show those of a job's trials that have reached the store, and return the others."""
        missing_trials = []
        for trial in trials:
            run_id = job.run_id(trial)
            run = self._session.store.runs.get(run_id)
            # A run that is being retried or forced has an old row, which does not count.
            if run and run != self._runs_before.get(run_id):
                self._progress.note_ended(job, run._asdict() | {"trial": trial})
                self._progress.redraw(job)
            else:
                missing_trials.append(trial)
        return missing_trials

    def record_lost(self, reason: str) -> None:
        """Store a failed run for each trial that never arrived."""
        for job, trials in self._awaited:
            job_columns = self._session.job_columns(job)
            rows = [job_columns | trial_columns(job, failure(trial, reason)) for trial in trials]
            self._session.store.add([(row, None) for row in rows])
            for row in rows:
                self._progress.note_ended(job, row)
