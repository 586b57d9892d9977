"""Shows a sweep on standard error: a bar on a terminal, and otherwise a line for each job."""

import os
import sys
from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, Self

from rich import progress as bars
from rich.console import Console

from harness.config.arguments import canonical_key
from harness.config.job import ENV_KEY, GROUPS, flatten
from harness.sweep.summary import FAILURES
from harness.worker.protocol import PlannedJob


class Show(IntEnum):
    """How much a sweep says."""

    NOTHING = 0
    FAILURES = 1
    NOTES = 2  # and on a terminal the bar
    ALL = 3  # and each job, skipped ones too


def job_labels(jobs: Sequence[PlannedJob]) -> dict[str, dict[str, Any]]:
    """For each job id, the algorithm, the family, and the keys in which it differs from its like."""
    configs = {job.job_id: flatten(job.config.to_tree()) for job in reversed(jobs)}

    def owner(config: dict[str, Any], key: str) -> tuple[str, Any]:
        return key, config.get(key.partition(".")[0]) if "." in key else None

    paths = [config["graph.path"] for config in configs.values() if "graph.path" in config]
    folder = os.path.commonpath(paths) if paths else None
    values = defaultdict(set)
    for config in configs.values():
        for key, value in config.items():
            values[owner(config, key)].add(repr(value))
    return {
        job_id: {
            key: os.path.relpath(value, folder) if key == "graph.path" else value
            for key, value in config.items()
            if key in GROUPS
            or key.startswith(ENV_KEY)
            or (len(values[owner(config, key)]) > 1 and value is not None)
        }
        for job_id, config in configs.items()
    }


def printable(text: str) -> str:
    """Labels and errors hold users' text, which must not steer the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


class Progress:
    """The display for `total` runs of these jobs."""

    def __init__(self, jobs: Sequence[PlannedJob], total: int, show: Show) -> None:
        self.total, self.show, self.done = total, show, 0
        self._labels = job_labels(jobs)
        self._said: set[tuple[str, ...]] = set()
        # It is redrawn by hand, since a thread that did so would disturb the timings.
        self._bar = bars.Progress(
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeElapsedColumn(),
            bars.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
        )
        self._on_terminal = show >= Show.NOTES and sys.stderr.isatty()
        self._task = self._bar.add_task("", total=total)
        if show >= Show.NOTES:
            self._note_equal_files(jobs)

    def _note_equal_files(self, jobs: Sequence[PlannedJob]) -> None:
        first: dict[str, str] = {}
        for job in jobs:
            path = job.config.graph_parameters.get("path")
            if path and first.setdefault(job.instance_id, path) != path:
                self._say_once(
                    f"note: {path} equals {first[job.instance_id]}, so they share their runs", path
                )

    def __enter__(self) -> Self:
        if self._on_terminal:
            self._bar.start()
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, KeyboardInterrupt):
            error.add_note("the finished runs are stored, and the same command makes the rest")
        if self._on_terminal:
            self._bar.stop()

    def _label(self, job: PlannedJob) -> str:
        return " ".join(f"{canonical_key(key)}={value}" for key, value in self._labels[job.job_id].items())

    def _say_once(self, text: str, *about: str) -> None:
        if about not in self._said:
            self._said.add(about)
            print(printable(text), file=sys.stderr, flush=True)

    def redraw(self, job: PlannedJob) -> None:
        """Show that this job is under way."""
        if self._on_terminal:
            self._bar.update(self._task, completed=self.done, description=printable(self._label(job)))
            self._bar.refresh()

    def ended(self, job: PlannedJob, row: dict[str, Any]) -> None:
        """Count a run, and show at once what is wrong or worth a note."""
        self.done += 1
        status, error = row["status"], row.get("error")
        if error and self.show >= (Show.FAILURES if status in FAILURES else Show.ALL):
            trial = f" trial={row['trial']}" if job.config.trials > 1 else ""
            self._say_once(f"{status}: {self._label(job)}{trial}: {error}", job.job_id, str(error))
        for note in (row.get("notes") or "").splitlines() if self.show >= Show.NOTES else ():
            self._say_once(f"note: {note}", note)

    def stored(self, job: PlannedJob, done: int) -> None:
        """Say that a job's runs are in the store, which then had `done` of the total."""
        if self.show == Show.ALL and not self._on_terminal:
            print(f"[{done}/{self.total}] {printable(self._label(job))}", file=sys.stderr, flush=True)
