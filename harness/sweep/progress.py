"""Shows a sweep's progress on standard error: as a bar on a terminal, or else as a line for each job."""

import json
import os
import sys
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

from rich import progress as bars
from rich.console import Console

from harness.config.job import ENV_KEY, flatten
from harness.naming import SIDES, as_typed, find_distinguishing_keys, value_text
from harness.sweep.summary import FAILURES
from harness.worker.protocol import PlannedJob

# For each job of a study, by its id, the name of its entry on each axis.
EntryNames = Mapping[str, Mapping[str, str]]


class Show(IntEnum):
    """How much a sweep prints. Each level includes those before it."""

    NOTHING = 0
    FAILURES = 1
    NOTES = 2  # This also shows the bar, on a terminal.
    ALL = 3  # This also shows each job, and the runs that an algorithm skips.


def job_labels(jobs: Sequence[PlannedJob], entry_names: EntryNames) -> dict[str, str]:
    """Label each job, by its id, with the overrides that tell it from the others.

    A job of a study is called by the names of its entries. Any other job's label also has its algorithm, its
    family and its environment variables, even if all the jobs share them.
    """
    settings: dict[str, dict[str, Any]] = {}
    for job in jobs:
        if job.job_id not in settings:
            keys = flatten(json.loads(job.config_json)) | {"graph.seed": job.config.graph_seed}
            settings[job.job_id] = {**entry_names.get(job.job_id, {}), **keys}
    _shorten_paths(list(settings.values()))

    axes = list(dict.fromkeys(axis for names in entry_names.values() for axis in names))
    distinguishing = find_distinguishing_keys(list(settings.values()), axes)
    labels = {}
    for (job_id, setting), needed in zip(settings.items(), distinguishing, strict=True):
        always = list(entry_names.get(job_id, ()))
        if not always:
            always = [*SIDES, *(key for key in setting if key.startswith(ENV_KEY))]
        shown = [key for key in setting if key in always or key in needed]
        labels[job_id] = " ".join(f"{as_typed(key)}={value_text(setting[key])}" for key in shown)
    return labels


def _shorten_paths(settings: list[dict[str, Any]]) -> None:
    """Name each input file from the folder that holds them all."""
    with_file = [setting for setting in settings if setting.get("graph.path")]
    if with_file:
        folder = os.path.commonpath([setting["graph.path"] for setting in with_file])
        for setting in with_file:
            setting["graph.path"] = os.path.relpath(setting["graph.path"], folder)


def printable(text: str) -> str:
    """Escape control characters. Labels and errors hold users' text, which must not steer the terminal."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


class Progress:
    """The display for a sweep of these jobs, which has `total` runs to make. Use it in a `with` block.

    Attributes:
        done: The number of runs that have ended so far.
    """

    def __init__(
        self, jobs: Sequence[PlannedJob], total: int, show: Show, entry_names: EntryNames | None = None
    ) -> None:
        self.total = total
        self.show = show
        self.done = 0
        self._jobs = jobs
        self._entry_names = entry_names or {}
        self._topics_said: set[tuple[str, ...]] = set()

        self._has_bar = show >= Show.NOTES and sys.stderr.isatty()
        # We redraw the bar ourselves, because a thread that did so would disturb the timings.
        self._bar = bars.Progress(
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeElapsedColumn(),
            bars.TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
        )
        self._bar_task = self._bar.add_task("", total=total)
        if show >= Show.NOTES:
            self._note_equal_files()

    def __enter__(self) -> Self:
        if self._has_bar:
            self._bar.start()
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, KeyboardInterrupt):
            error.add_note("the finished runs are stored, and the same command makes the rest")
        if self._has_bar:
            self._bar.stop()

    def redraw(self, job: PlannedJob) -> None:
        """Show on the bar that this job is under way."""
        if self._has_bar:
            label = printable(self._labels[job.job_id])
            self._bar.update(self._bar_task, completed=self.done, description=label)
            self._bar.refresh()

    def note_ended(self, job: PlannedJob, row: dict[str, Any]) -> None:
        """Count a run, and show its error and its notes at once."""
        self.done += 1
        status, error = row["status"], row.get("error")
        shown_from = Show.FAILURES if status in FAILURES else Show.ALL
        if error and self.show >= shown_from:
            label = self._labels[job.job_id]
            if job.config.trials > 1:
                label += f" trial={row['trial']}"
            self._say_once(f"{status}: {label}: {error}", topic=(job.job_id, error))
        if row.get("notes") and self.show >= Show.NOTES:
            for note in row["notes"].splitlines():
                self._say_once(f"note: {note}", topic=(note,))

    def note_stored(self, job: PlannedJob, done: int) -> None:
        """Say that a job's runs are in the store. `done` runs of the total had ended when the job did."""
        if self.show == Show.ALL and not self._has_bar:
            print(f"[{done}/{self.total}] {printable(self._labels[job.job_id])}", file=sys.stderr, flush=True)

    @cached_property
    def _labels(self) -> dict[str, str]:
        return job_labels(self._jobs, self._entry_names)

    def _note_equal_files(self) -> None:
        first_path: dict[str, str] = {}  # By instance id.
        for job in self._jobs:
            path = job.config.graph_parameters.get("path")
            if not path:
                continue
            first = first_path.setdefault(job.instance_id, path)
            if path != first:
                self._say_once(f"note: {path} equals {first}, so they share their runs", topic=(path,))

    def _say_once(self, text: str, topic: tuple[str, ...]) -> None:
        if topic not in self._topics_said:
            self._topics_said.add(topic)
            print(printable(text), file=sys.stderr, flush=True)
