"""Arranges overrides in grids. A grid has one job for each combination of its overrides' values.

A plain sweep is one grid. A study has a grid for each way to choose one entry of each of its axes.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from harness.config.arguments import canonical_key, key_of
from harness.config.errors import BadKeyError, locating_errors_in
from harness.config.hydra_adapter import HydraAdapter
from harness.config.job import GROUPS
from harness.config.limits import MAX_COMBINATIONS
from harness.config.overrides import COMMAND_LINE, Assignment, Interval, NumberRange, Override
from harness.config.study_file import StudyFile
from mis_support.errors import InputError, suggest_names

JobValues = tuple[Assignment, ...]  # The values that one job puts over the defaults.


class Entry(NamedTuple):
    """One entry of a study's axis."""

    axis: str
    name: str
    overrides: list[Override]


@dataclass(frozen=True)
class Grid:
    """The overrides of a whole sweep, or of the part of a study that has one entry of each axis.

    If a key is set more than once, `typed` beats `entries`, and `entries` beat `shared`.

    Attributes:
        typed: The overrides of the command line.
        shared: Those of a study's `with`, those of `hydra.sweeper.params`, or those that `-m` adds.
        entries: The chosen entry of each axis of the study.
        study_path: The file of the study, if there is one.
    """

    typed: list[Override]
    shared: list[Override] = field(default_factory=list)
    entries: Sequence[Entry] = ()
    study_path: Path | None = None

    @property
    def names(self) -> dict[str, str]:
        """The name of the chosen entry of each axis."""
        return {entry.axis: entry.name for entry in self.entries}

    @property
    def entry_texts(self) -> dict[str, list[str]]:
        """For each axis, the chosen entry's overrides as they were written."""
        return {entry.axis: [override.text for override in entry.overrides] for entry in self.entries}

    @property
    def written(self) -> list[Override]:
        """The overrides that would count if the command line had none."""
        of_entries = [override for entry in self.entries for override in entry.overrides]
        return _replace_keys(self.shared, of_entries)

    @cached_property
    def overrides(self) -> list[Override]:
        """The overrides that count. If the command line repeats a key, the last one counts."""
        by_left_side = {override.left_side: override for override in _replace_keys(self.written, self.typed)}
        return list(by_left_side.values())

    def first_job(self) -> JobValues:
        """Give each key its first value."""
        assignments = [override.assign_first() for override in self.overrides]
        return tuple(assignment for assignment in assignments if assignment is not None)

    def count_jobs(self) -> int:
        """Count the jobs without listing them."""
        return math.prod(count_values(override) for override in self.overrides)

    def expand(self) -> list[JobValues]:
        """List the jobs. The last key changes fastest."""
        choices = [[override.assign(value) for value in list_values(override)] for override in self.overrides]
        return list(product(*choices))

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Put the study's file, and the place where the mistake was made, before an error's message."""
        try:
            yield
        except InputError as error:
            if self.study_path is None:
                raise
            with locating_errors_in(self.study_path, self._find_origin(getattr(error, "key", None))):
                raise

    def _find_origin(self, key: str | None) -> str:
        """Name the place that sets the key. If there is none, name the entries that the grid is made of."""
        for override in self.overrides:
            if key is not None and override.canonical_key == canonical_key(key):
                return override.origin
        return " and ".join(f"vary.{entry.axis}.{entry.name}" for entry in self.entries) or "with"


def list_values(override: Override) -> list[Any] | NumberRange:
    """Return the values that a grid gives to a key. An interval has no list of values, and is refused."""
    if isinstance(override.values, Interval):
        message = f"{override.key}: an interval needs hydra/sweeper=hardest; use range here"
        raise BadKeyError(override.key, message)
    return override.values


def count_values(override: Override) -> int:
    """Count the values that a grid gives to a key, and refuse a key that has none."""
    values = list_values(override)
    count = values.count if isinstance(values, NumberRange) else len(values)
    if count == 0:
        raise BadKeyError(override.key, f"{override.text} has no values, so the sweep has no jobs")
    return count


def _replace_keys(earlier: Sequence[Override], later: Sequence[Override]) -> list[Override]:
    """Join two lists, leaving out the earlier overrides whose key is set again."""
    later_keys = {override.canonical_key for override in later}
    kept = [override for override in earlier if override.canonical_key not in later_keys]
    return [*kept, *later]


def make_study_grids(study: StudyFile, command_line: Sequence[str], hydra: HydraAdapter) -> list[Grid]:
    """Parse a study's overrides and those of its command line, and cross the axes.

    A word such as `method=Luby,lazy` on the command line keeps only those entries of the axis `method`.
    """

    def parse_all(texts: Sequence[str], origin: str) -> list[Override]:
        with locating_errors_in(study.path, origin):
            return [hydra.parse(text, origin) for text in texts]

    selections = {key_of(text): text.partition("=")[2] for text in command_line if key_of(text) in study.axes}
    with locating_errors_in(study.path):
        chosen_names = {axis: _choose_entries(study, axis, selections.get(axis)) for axis in study.axes}
        _check_combinations(chosen_names)

    typed = parse_all([text for text in command_line if key_of(text) not in selections], COMMAND_LINE)
    shared = parse_all(study.shared, "with")
    axes = []
    for axis, names in chosen_names.items():
        entries = []
        for name in names:
            overrides = parse_all(study.axes[axis][name], f"vary.{axis}.{name}")
            entries.append(_rename_if_replaced(Entry(axis, name, overrides), typed))
        axes.append(entries)
    return [Grid(typed, shared, entries, study.path) for entries in product(*axes)]


def _choose_entries(study: StudyFile, axis: str, selection: str | None) -> list[str]:
    """List the names of the entries to run, in the order of the file."""
    entries = study.axes[axis]
    if selection is None:
        return list(entries)
    # An entry's name may itself hold a comma.
    wanted = [selection] if selection in entries else selection.split(",")
    for name in wanted:
        if name not in entries:
            raise InputError(f"vary.{axis} has no entry {name!r}: {suggest_names(name, entries)}")
    return [name for name in entries if name in wanted]


def _check_combinations(chosen_names: dict[str, list[str]]) -> None:
    if math.prod(len(names) for names in chosen_names.values()) > MAX_COMBINATIONS:
        raise InputError(
            f"vary: crossing the axes gives over {MAX_COMBINATIONS:,} combinations of entries:"
            " use fewer axes, or choose some entries with AXIS=NAME,NAME"
        )


def _rename_if_replaced(entry: Entry, typed: Sequence[Override]) -> Entry:
    """Say in an entry's name that the command line gives it another algorithm or family.

    Otherwise `algo=sbl` would put SBL's runs under an entry that is named KUW.
    """
    own_groups = {override.key for override in entry.overrides if override.key in GROUPS}
    own_texts = {override.text for override in entry.overrides}
    replacing = [
        override for override in typed if override.key in own_groups and override.text not in own_texts
    ]
    if not replacing:
        return entry
    replacements = " ".join(override.text for override in replacing)
    return Entry(entry.axis, f"{entry.name} ({replacements})", [*entry.overrides, *replacing])
