"""What a study adds to a sweep: a check before any run, and a record in the store afterwards."""

import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import pandas as pd

from harness.analysis.own_claims import check_claim
from harness.analysis.pivot import check_table
from harness.analysis.plot_arguments import check_plot, check_plot_name, with_style_beside
from harness.analysis.selection import MOST_LISTED, check_where, matches
from harness.config.arguments import key_of
from harness.config.errors import locating_errors_in
from harness.config.grids import Grid
from harness.config.job import SWEEP_KEYS, flatten
from harness.config.study_file import StudyFile
from harness.naming import as_typed, value_text
from harness.store.schema import COLUMNS
from harness.store.studies import Cell, StudyRecord, save_study
from harness.sweep.progress import printable
from harness.sweep.session import Session
from harness.worker.protocol import PlannedJob
from mis_support.errors import InputError, suggest_names

# An axis becomes a column of the runs, and a key of the command line. So it cannot have the name of a column
# or a key that the study's jobs have, nor one of these.
RESERVED_NAMES = (*SWEEP_KEYS, "depth", "experiment", "hydra")
RESERVED_PREFIXES = ("algo.", "graph.", "own.", "hydra.")


@dataclass(frozen=True)
class StudyContext:
    """What a plot, table or claim of a study can refer to.

    Attributes:
        study: The study file. Its folder is `study.path.parent`.
        jobs: The jobs that are about to run. The command line may have left some entries out.
        keys: The dotted keys of the study's jobs, such as `graph.n`.
        axes: For each axis, the names of all its entries.
        column_types: The columns of the tables `runs` and `rounds`, with those that the study's algorithms
            declare, each with its pandas type.
    """

    study: StudyFile
    jobs: Sequence[PlannedJob]
    keys: set[str]
    axes: dict[str, list[str]]
    column_types: dict[str, dict[str, str]]


def _check_plot(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    check_plot_name(name)
    arguments = with_style_beside(arguments, context.study.path.parent)
    check_plot(arguments, [*context.keys, *context.axes], context.column_types, context.axes)


def _check_claim(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    types = context.column_types["rounds"] | context.column_types["runs"]
    check_claim(arguments, context.keys, context.axes, types)
    for key, values in check_where(arguments.get("where"), [*context.keys, *context.axes, *types]).items():
        _check_key_values(as_typed(key), values, context)


def _check_key_values(key: str, wanted: list[Any], context: StudyContext) -> None:
    """Refuse a value in a claim's `where` that the study never gives to the key. It is probably mistyped."""
    configs = [flatten(job.config.to_tree()) for job in context.jobs]
    given = [value for config in configs for name, value in config.items() if as_typed(name) == key]
    if not given:
        return  # The key is an axis or a measured column.
    # The command line may have left a value out, so those in the file count too.
    written = [text.partition("=")[2] for text in context.study.all_overrides if key_of(text) == key]
    if any("(" in text for text in written):
        return  # A function such as range() does not spell its values out.
    texts = [*map(value_text, given), *(item for text in written for item in text.split(","))]
    choices = list(dict.fromkeys(texts))
    for value in wanted:
        if value not in (None, "null") and not matches(pd.Series(choices), value).any():
            advice = suggest_names(value_text(value), choices[:MOST_LISTED])
            raise InputError(f"where: no job has {key}={value_text(value)}: {advice}")


def _check_table(name: str, arguments: dict[str, Any], context: StudyContext) -> None:
    check_plot_name(name)
    check_table(arguments, [*context.keys, *context.axes], context.column_types, context.axes)


# For each section of a study file, the function that checks one of its items. It raises `InputError`.
SECTION_CHECKS: dict[str, Callable[[str, dict[str, Any], StudyContext], None]] = {
    "plots": _check_plot,
    "tables": _check_table,
    "claims": _check_claim,
}


def check_study(study: StudyFile, jobs: Sequence[PlannedJob]) -> None:
    """Raise `InputError` unless the axes can be columns, and the plots, tables and claims suit these jobs."""
    written_keys = {key_of(text) for text in study.all_overrides}
    keys = {key for job in jobs for key in flatten(job.config.to_tree())}
    # A plot may use a key that only some entries have, even if the command line leaves those entries out.
    keys |= {key for key in written_keys if key.startswith(("algo.", "graph."))}

    column_types = {table: dict(types) for table, types in COLUMNS.items()}
    for job in jobs:
        for table, declared in job.columns.items():
            column_types[table].update(declared)

    taken_names = {*keys, *written_keys, *column_types["runs"], *column_types["rounds"], *RESERVED_NAMES}
    for axis in study.axes:
        with locating_errors_in(study.path, f"vary.{axis}"):
            if axis in taken_names or axis.startswith(RESERVED_PREFIXES):
                raise InputError(
                    "a key or column has this name: give the axis another, such as method or shape"
                )

    axes = {axis: list(entries) for axis, entries in study.axes.items()}
    context = StudyContext(study, jobs, keys, axes, column_types)
    for section, check in SECTION_CHECKS.items():
        for name, arguments in getattr(study, section).items():
            with locating_errors_in(study.path, f"{section}.{name}"):
                check(name, arguments, context)


def remember_study(
    study: StudyFile, planned: Sequence[tuple[Grid, list[PlannedJob]]], session: Session
) -> list[Cell]:
    """Save the study in the store, with the ids that its jobs have as the session ran them."""
    cells = []
    for grid, jobs in planned:
        # Jobs that differ only in `trials` have one id. Sorting lets the one with the most trials count.
        by_trials = sorted(jobs, key=lambda job: job.config.trials)
        trials = {session.as_run.get(job.job_id, job.job_id): job.config.trials for job in by_trials}
        cells.append(Cell(grid.names, grid.entry_texts, trials))
        for job in jobs:
            session.entry_names.setdefault(job.job_id, grid.names)
    axes = {axis: list(dict.fromkeys(cell.names[axis] for cell in cells)) for axis in study.axes}
    now = datetime.now(UTC).isoformat(timespec="microseconds")
    plots = {name: with_style_beside(plot, study.path.parent) for name, plot in study.plots.items()}
    record = StudyRecord(
        study.name, axes, plots, study.claims, session.command, now, cells, tables=study.tables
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
