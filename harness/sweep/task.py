"""The task that Hydra's launchers and sweepers call, in whichever process they choose."""

import os
import pickle
import signal
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from omegaconf import DictConfig

from harness.config.job import JobConfig
from harness.orphans import exit_with
from harness.sweep.progress import Show
from harness.sweep.session import Session
from harness.worker import Worker

NOTES_FILE = "notes.txt"


@dataclass(frozen=True)
class Task:
    """Runs jobs into a store. The launcher pickles this object, and calls it once for each batch of jobs.

    Attributes:
        out: The store.
        folder: The launcher's folder, which also holds the batches and the tasks' notes.
        force: Whether runs that the store already has are made again.
        command: What the runs record as their command.
        show: How much the task prints itself.
        shared_cores: Whether other jobs run on the same cores at the same time.
        sweep_pid: The process that started the sweep. Its children end when it does.
        import_path: That process's import path, on which the user's modules can be found.
    """

    out: Path
    folder: Path
    force: bool
    command: str
    show: Show
    shared_cores: bool
    sweep_pid: int = field(default_factory=os.getpid)
    import_path: list[str] = field(default_factory=lambda: [*sys.path])

    def save_batch(self, name: str, configs: Sequence[JobConfig]) -> list[str]:
        """Write a batch of jobs to a file, and return the overrides that make a task run this batch."""
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / f"{name}.pickle").write_bytes(pickle.dumps(configs))
        return [f"+batch={name}"]

    def __call__(self, config: DictConfig) -> None:
        self._get_worker().say = self._write_note
        batch_file = self.folder / f"{config.batch}.pickle"
        self.run(pickle.loads(batch_file.read_bytes()))

    def _get_worker(self) -> Worker:
        sys.path += [folder for folder in self.import_path if folder not in sys.path]
        return _start_worker_once(self.sweep_pid)

    def _write_note(self, text: str) -> None:
        """Leave a note for the sweep, which prints it once however many tasks say the same."""
        with (self.folder / NOTES_FILE).open("a", encoding="utf-8") as notes:
            print(text, file=notes)

    def run(self, configs: Sequence[JobConfig]) -> float | None:
        """Run the jobs, and return the mean depth of their runs. Return None if any run has no depth."""
        worker = self._get_worker()
        jobs = worker.plan(configs)
        session = Session(
            self.out, force=self.force, show=self.show, command=self.command, shared_cores=self.shared_cores
        )
        summary = session.run(jobs, worker)
        return session.mean_depth(summary.run_ids)


@cache
def _start_worker_once(sweep_pid: int) -> Worker:
    """Start the worker that runs all the jobs of this process, so that jobs on one instance build it once."""
    if os.getppid() == sweep_pid:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The sweep gets Ctrl-C too, and ends this process.
        exit_with(sweep_pid)  # joblib's processes would otherwise outlive a sweep that is killed.
    return Worker()
