"""What a store remembers of its studies, as `studies/NAME.json`: their names for runs, plots and claims."""

import json
import os
import warnings
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, fields, is_dataclass, replace
from datetime import datetime
from itertools import product
from pathlib import Path
from typing import Any, get_args, get_origin

import pandas as pd

from harness.store.journal import locked
from mis_support.atomic import replacing

# This stands between the names of a run that belongs to several entries of one axis.
SHARED = " | "

# For each axis, and for each run's id, the names of the entries that the run belongs to.
_Entries = dict[str, dict[str, tuple[str, ...]]]


@dataclass(frozen=True)
class Cell:
    """The jobs that have one entry of each axis.

    Attributes:
        names: The name of the entry on each axis.
        overrides: What the study file set in each of those entries. It identifies an entry that is renamed.
        trials: The number of trials of each job, by the job's id.
    """

    names: dict[str, str]
    overrides: dict[str, list[str]]
    trials: dict[str, int]

    @property
    def run_ids(self) -> list[str]:
        return [f"{job_id}-{trial}" for job_id, count in self.trials.items() for trial in range(count)]


@dataclass(frozen=True)
class StudyRecord:
    """A study as it was last run.

    Attributes:
        axes: The names of each axis's entries, in the file's order.
        plots: For each figure, the arguments of `plot`.
        tables: For each pivoted table, its arguments.
        started_at: When the study was last run, in ISO 8601.
        earlier: Jobs that only earlier commands had. They keep their names, but are in no plot or claim.
    """

    name: str
    axes: dict[str, list[str]]
    plots: dict[str, dict[str, Any]]
    claims: dict[str, dict[str, Any]]
    command: str
    started_at: str
    cells: list[Cell] = field(repr=False)
    earlier: list[Cell] = field(default_factory=list, repr=False)
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def run_ids(self) -> list[str]:
        """The study's runs, whether or not they have been made."""
        return list(dict.fromkeys(run_id for cell in self.cells for run_id in cell.run_ids))


class DamagedStudyWarning(UserWarning):
    """A study's record cannot be read. The study's runs are unharmed, but they lack its names."""


def load_studies(*stores: str | os.PathLike[str]) -> list[StudyRecord]:
    """List the studies that were run into these stores, the latest first. Warn of a damaged record."""
    studies, problems = read_studies(*stores)
    for problem in problems:
        warnings.warn(problem, DamagedStudyWarning, stacklevel=2)
    return studies


def read_studies(*stores: str | os.PathLike[str]) -> tuple[list[StudyRecord], list[str]]:
    """Give the studies as `load_studies` does, and a sentence about each record that cannot be read."""
    studies, problems = [], []
    for store in stores:
        for path in sorted(Path(store, "studies").glob("*.json")):
            study = _read(path)
            if study:
                studies.append(study)
            else:
                problems.append(
                    f"{path} is damaged, so that study's names, plots, tables and claims are left out."
                    " Its runs are unharmed. Run the study again to restore them, or remove the file."
                )
    return sorted(studies, key=lambda study: study.started_at, reverse=True), problems


def _read(path: Path) -> StudyRecord | None:
    """Read a record, or return None if it is missing or damaged."""
    try:
        content = json.loads(path.read_bytes())
        cells = {key: [Cell(**cell) for cell in content[key]] for key in ("cells", "earlier")}
        study = StudyRecord(**content | cells)
        started_at = datetime.fromisoformat(study.started_at)
    except (OSError, ValueError, TypeError, KeyError, RecursionError):
        return None
    if started_at.tzinfo is None or not _has_type(study, StudyRecord):
        return None
    has_all_overrides = all(
        cell.names.keys() <= cell.overrides.keys() for cell in study.cells + study.earlier
    )
    return study if has_all_overrides else None


def _has_type(value: Any, kind: Any) -> bool:
    """Check a value from JSON against a type that is made of dataclasses, dicts and lists."""
    if kind is Any:
        return True
    if is_dataclass(kind):
        return all(_has_type(getattr(value, item.name), item.type) for item in fields(kind))
    if not isinstance(value, get_origin(kind) or kind):
        return False
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return all(_has_type(item, get_args(kind)[-1]) for item in items)
    return True


def save_study(store: Path, study: StudyRecord) -> None:
    """Remember a study. It replaces an earlier record of the same name, whose other runs keep their names."""
    path = store / "studies" / f"{study.name}.json"
    with locked(store):
        before = _read(path)
        if before:
            study = replace(study, earlier=_find_earlier_cells(before, study))
        path.parent.mkdir(exist_ok=True)
        with replacing(path) as draft:
            draft.write_text(json.dumps(asdict(study), indent=1), "utf-8")


def _find_earlier_cells(old: StudyRecord, new: StudyRecord) -> list[Cell]:
    """Find the jobs that have runs which the study no longer has, and give them its present names.

    An entry that sets the same overrides as exactly one entry of the new study counts as renamed to it.
    """
    new_entries: dict[tuple[str, ...], set[tuple[str, str]]] = defaultdict(set)  # By their overrides.
    for cell in new.cells:
        for axis, name in cell.names.items():
            new_entries[tuple(cell.overrides[axis])].add((axis, name))
    new_trials = {job_id: count for cell in new.cells for job_id, count in cell.trials.items()}

    earlier = []
    for cell in old.cells + old.earlier:
        trials = {job_id: count for job_id, count in cell.trials.items() if count > new_trials.get(job_id, 0)}
        if not trials:
            continue
        names, overrides = {}, {}
        for old_axis, old_name in cell.names.items():
            matches = new_entries[tuple(cell.overrides[old_axis])]
            axis, name = next(iter(matches)) if len(matches) == 1 else (old_axis, old_name)
            names[axis] = name
            overrides[axis] = cell.overrides[old_axis]
        earlier.append(Cell(names, overrides, trials))
    return earlier


def _find_entries(studies: Sequence[StudyRecord]) -> _Entries:
    """Find each run's entries on each axis.

    If several studies have a run and an axis of one name, the first of them counts. A study that has the run
    now counts before one that only had it earlier.
    """
    present = [study.cells for study in studies]
    earlier = [study.earlier for study in studies]
    entries: _Entries = {}
    for cells in present + earlier:
        for axis, entries_of_run in _find_entries_in(cells).items():
            entries[axis] = entries_of_run | entries.get(axis, {})
    return entries


def _find_entries_in(cells: list[Cell]) -> _Entries:
    entries: _Entries = defaultdict(dict)
    for cell in cells:
        for run_id, (axis, name) in product(cell.run_ids, cell.names.items()):
            names = entries[axis].get(run_id, ())
            if name not in names:
                entries[axis][run_id] = (*names, name)
    return entries


def with_axes(runs: pd.DataFrame, studies: Sequence[StudyRecord]) -> pd.DataFrame:
    """Add a column for each axis, which holds the name of each run's entry, or null if it has none."""
    run_ids = runs["run_id"].tolist()
    columns = {}
    for axis, entries_of_run in _find_entries(studies).items():
        if axis not in runs:
            names = [SHARED.join(entries_of_run.get(run_id, ())) or None for run_id in run_ids]
            columns[axis] = pd.array(names, "string")
    return pd.concat([runs, pd.DataFrame(columns, runs.index)], axis="columns")


def by_entry(runs: pd.DataFrame, studies: Sequence[StudyRecord], axes: Iterable[str | None]) -> pd.DataFrame:
    """Repeat each row once for each entry of these axes that its run belongs to, with that entry's name.

    The rows need a column `run_id`. A name in `axes` that is not an axis of the studies is ignored.
    """
    entries = _find_entries(studies)
    for axis in dict.fromkeys(axis for axis in axes if axis in entries):
        names = [entries[axis].get(run_id) for run_id in runs["run_id"].tolist()]
        runs = runs.copy()
        runs[axis] = pd.Series(names, runs.index, object)
        runs = runs.explode(axis, ignore_index=True).astype({axis: "string"})
    return runs
