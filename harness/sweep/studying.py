"""What a study adds to a sweep: a check before any run, and a record in the store afterwards."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from harness.analysis.own_claims import check_claim
from harness.analysis.pivot import check_table
from harness.analysis.plot_arguments import check_plot, check_plot_name
from harness.config.arguments import key_of
from harness.config.errors import located
from harness.config.grids import Grid
from harness.config.job import SWEEP_KEYS, JobConfig, flatten
from harness.config.study_file import StudyFile
from harness.store.schema import COLUMNS
from harness.store.studies import Cell, StudyRecord, save_study
from harness.sweep.progress import printable
from harness.sweep.session import Session
from harness.worker.protocol import PlannedJob
from mis_support.errors import InputError

# An axis becomes a column of the runs, and a key of the command line. So it cannot have one of these names.
RESERVED_NAMES = (*COLUMNS["runs"], *COLUMNS["rounds"], *SWEEP_KEYS, "depth", "experiment", "hydra")
RESERVED_PREFIXES = ("algo.", "graph.", "own.", "hydra.")


@dataclass(frozen=True)
class StudyContext:
    """What a plot, table or claim of a study can refer to, besides the columns of the store.

    Attributes:
        study: The study file. Its folder is `study.path.parent`.
        configs: The checked jobs that are about to run. The command line may have left some entries out.
        keys: The dotted keys of the study's jobs, such as `graph.n`.
        axes: For each axis, the names of all its entries.
    """

    study: StudyFile
    configs: Sequence[JobConfig]
    keys: set[str]
    axes: dict[str, list[str]]


def _check_plot(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    check_plot_name(name)
    check_plot(arguments, [*context.keys, *context.axes])


def _check_claim(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    check_claim(arguments, context.keys, context.axes)


def _check_table(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    check_plot_name(name)
    check_table(arguments, [*context.keys, *context.axes], axes=context.axes)


# For each section of a study file, the function that checks one of its items. It raises `InputError`.
SECTION_CHECKS: dict[str, Callable[[str, dict[str, Any], StudyContext], None]] = {
    "plots": _check_plot,
    "tables": _check_table,
    "claims": _check_claim,
}


def check_study(study: StudyFile, configs: Sequence[JobConfig]) -> None:
    """Raise `InputError` unless the axes can be columns, and the plots, tables and claims suit these jobs."""
    written_keys = {key_of(text) for text in study.all_overrides}
    keys = {key for config in configs for key in flatten(config.to_tree())}
    # A plot may use a key that only some entries have, even if the command line leaves those entries out.
    keys |= {key for key in written_keys if key.startswith(("algo.", "graph."))}

    taken_names = {*keys, *written_keys, *RESERVED_NAMES}
    for axis in study.axes:
        with located(study.path, f"vary.{axis}"):
            if axis in taken_names or axis.startswith(RESERVED_PREFIXES):
                raise InputError(
                    "a key or column has this name: give the axis another, such as method or shape"
                )

    axes = {axis: list(entries) for axis, entries in study.axes.items()}
    context = StudyContext(study, configs, keys, axes)
    for section, check in SECTION_CHECKS.items():
        for name, arguments in getattr(study, section).items():
            with located(study.path, f"{section}.{name}"):
                check(name, arguments, context)


def remember_study(
    study: StudyFile, planned: Sequence[tuple[Grid, list[PlannedJob]]], session: Session
) -> list[Cell]:
    """Save the study in the store, with the ids that its jobs have as the session ran them."""
    cells = []
    for grid, jobs in planned:
        by_trials = sorted(jobs, key=lambda job: job.config.trials)  # of equal jobs, the longest counts
        trials = {session.as_run.get(job.job_id, job.job_id): job.config.trials for job in by_trials}
        cells.append(Cell(grid.names, grid.entry_texts, trials))
        for job in jobs:
            session.entry_names.setdefault(job.job_id, grid.names)
    axes = {axis: list(dict.fromkeys(cell.names[axis] for cell in cells)) for axis in study.axes}
    now = datetime.now(UTC).isoformat(timespec="microseconds")
    record = StudyRecord(
        study.name, axes, study.plots, study.claims, session.command, now, cells, tables=study.tables
    )
    save_study(session.out, record)
    return cells


def note_shared_jobs(cells: list[Cell]) -> None:
    """Print a note for each set of entries that have jobs in common, since that may be a slip."""
    for axis in cells[0].names:
        entries_of_job: dict[str, list[str]] = defaultdict(list)
        for cell in cells:
            entry = cell.names[axis]
            for job_id in cell.trials:
                if entry not in entries_of_job[job_id]:
                    entries_of_job[job_id].append(entry)

        shared = Counter(tuple(entries) for entries in entries_of_job.values() if len(entries) > 1)
        for entries, count in shared.items():
            jobs = "1 job" if count == 1 else f"{count:,} jobs"
            note = f"note: {axis}: {' and '.join(entries)} share the runs of {jobs}"
            print(printable(note), file=sys.stderr)
