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

SHARED = " | "  # between the names of a run that belongs to several entries of one axis


@dataclass(frozen=True)
class Cell:
    """The jobs that have one entry of each axis.

    Attributes:
        names: The entry of each axis.
        overrides: What the file said for each of them, by which an entry is known after it is renamed.
        trials: Of each job, by its id.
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
        started_at: In ISO 8601.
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
    """Remember a study, in place of the one of its name."""
    path = store / "studies" / f"{study.name}.json"
    with locked(store):
        before = _read(path)
        if before:
            study = replace(study, earlier=_left_over(before, study))
        path.parent.mkdir(exist_ok=True)
        with replacing(path) as draft:
            draft.write_text(json.dumps(asdict(study), indent=1), "utf-8")


def _left_over(old: StudyRecord, new: StudyRecord) -> list[Cell]:
    """The jobs of which the study no longer has every run, under the names that their entries have now."""
    entries = {(axis, name): cell.overrides[axis] for cell in new.cells for axis, name in cell.names.items()}
    by_overrides = defaultdict(list)
    for entry, overrides in entries.items():
        by_overrides[tuple(overrides)].append(entry)

    def renamed(axis: str, name: str, overrides: list[str]) -> tuple[str, str]:
        found = by_overrides[tuple(overrides)]
        return found[0] if len(found) == 1 else (axis, name)

    cells: list[Cell] = []
    covered = {job_id: count for cell in new.cells for job_id, count in cell.trials.items()}
    for cell in old.cells + old.earlier:
        if trials := {job: count for job, count in cell.trials.items() if count > covered.get(job, 0)}:
            now = {renamed(axis, name, cell.overrides[axis]): axis for axis, name in cell.names.items()}
            written = {axis: cell.overrides[before] for (axis, _), before in now.items()}
            cells.append(Cell(dict(now.keys()), written, trials))
    return cells


def _names(studies: Sequence[StudyRecord]) -> dict[str, dict[str, tuple[str, ...]]]:
    """For each axis, the entries of each run. Where studies have an axis of one name, the first counts."""
    axes: dict[str, dict[str, tuple[str, ...]]] = {}
    for cells in [*(study.cells for study in studies), *(study.earlier for study in studies)]:
        own: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
        for cell in cells:
            for run_id, (axis, name) in product(cell.run_ids, cell.names.items()):
                if name not in (names := own[axis].get(run_id, ())):
                    own[axis][run_id] = (*names, name)
        axes |= {axis: runs | axes.get(axis, {}) for axis, runs in own.items()}
    return axes


def with_axes(runs: pd.DataFrame, studies: Sequence[StudyRecord]) -> pd.DataFrame:
    """The runs with a column for each axis."""
    columns = {
        axis: pd.array([SHARED.join(names.get(run, ())) or None for run in runs["run_id"].tolist()], "string")
        for axis, names in _names(studies).items()
        if axis not in runs
    }
    return pd.concat([runs, pd.DataFrame(columns, runs.index)], axis="columns")


def by_entry(runs: pd.DataFrame, studies: Sequence[StudyRecord], axes: Iterable[str | None]) -> pd.DataFrame:
    """Rows with a `run_id`, once for each entry of these axes that has the run. Other names are ignored."""
    names = _names(studies)
    for axis in dict.fromkeys(axis for axis in axes if axis in names):
        runs = runs.copy()
        runs[axis] = pd.Series([*map(names[axis].get, runs["run_id"].tolist())], runs.index, object)
        runs = runs.explode(axis, ignore_index=True).astype({axis: "string"})
    return runs
