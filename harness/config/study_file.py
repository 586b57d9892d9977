"""Reads a study file, and checks its form. docs/configs.md describes the sections."""

import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.config.arguments import canonical_key, is_in_quotes, key_of, quote_paths
from harness.config.errors import locating_errors_in
from harness.config.job import ENV_KEY, SWEEP_KEYS
from harness.config.yaml_files import expect_mapping, read_limited_bytes, read_yaml_as_text
from mis_support.errors import InputError, suggest_names

# Each of these sections maps names to arguments. The example is shown to a user who writes something else.
ITEM_EXAMPLES = {
    "plots": "{x: graph.n, y: rounds}",
    "tables": "{rows: graph.n, columns: algo, value: depth}",
    "claims": "{of: rounds, at_most: 9}",
}
SECTIONS = ("with", "vary", *ITEM_EXAMPLES)
# These arguments stay text even if they look like a number, as the title `2024` does.
TEXT_ARGUMENTS = ("caption", "title", "xlabel", "ylabel", "bound_label", "style", "relative_to")

# One override in a line of several. A space ends it, except in these places.
_OVERRIDE = re.compile(
    r"""(?: '[^']*' | "[^"]*"                       # in quotes
          | \([^()]*\) | \[[^][]*] | \{[^{}]*}      # in brackets
          | ,\s+(?![^\s,=]+=)                       # after a comma, unless a new KEY= follows
          | \S
        )+""",
    re.VERBOSE,
)
_SECTION_HEADING = re.compile(rf"^({'|'.join(SECTIONS)}) *:", re.MULTILINE)

_added_import_folders: list[str] = []


@dataclass(frozen=True)
class StudyFile:
    """What a study file says. Its overrides are still text.

    Attributes:
        shared: The overrides of the section `with`.
        axes: For each axis of the section `vary`, the overrides of each of its entries.
        plots: For each figure, the arguments of `plot`.
        claims: For each claim, its arguments.
        tables: For each table, its arguments.
    """

    path: Path
    shared: list[str]
    axes: dict[str, dict[str, list[str]]]
    plots: dict[str, dict[str, Any]]
    claims: dict[str, dict[str, Any]]
    tables: dict[str, dict[str, Any]]

    @property
    def name(self) -> str:
        """The name by which a store knows the study."""
        return self.path.stem

    @property
    def all_overrides(self) -> list[str]:
        """The overrides of `with` and of every entry."""
        overrides = list(self.shared)
        for entries in self.axes.values():
            for entry in entries.values():
                overrides += entry
        return overrides


def is_study(path: Path) -> bool:
    """Tell whether a YAML file is a study, and not an ordinary config of Hydra's."""
    with locating_errors_in(path):
        text = read_limited_bytes(path).decode("utf-8-sig", "replace")
    return _SECTION_HEADING.search(text) is not None


def read_study_file(path: str | os.PathLike[str]) -> StudyFile:
    """Read a study file, and raise `InputError` if it does not have the form of one.

    Whether its keys, plots, tables and claims make sense is checked later, when its jobs are known.
    """
    path = Path(os.path.expanduser(path))
    with locating_errors_in(path):
        content = expect_mapping(read_yaml_as_text(path), "with: KEY=VALUE…")
        _check_sections(content)
        with locating_errors_in("with"):
            shared = _read_overrides(content.get("with", ""), path.parent)
        axes = _read_axes(content.get("vary"), path.parent)
        items = {section: _read_items(section, content.get(section), axes) for section in ITEM_EXAMPLES}
    return StudyFile(path, shared, axes, **items)


def add_study_folder_to_import_path(study: StudyFile | None) -> None:
    """Let Python find the user's modules beside this study, and no longer beside the previous study."""
    for folder in _added_import_folders:
        if folder in sys.path:
            sys.path.remove(folder)
    _added_import_folders.clear()

    # A changed import path restarts the worker, so it is changed only for a study that may name a module.
    if study is None or not any(_may_name_function(text) for text in study.all_overrides):
        return
    folder = str(study.path.absolute().parent)
    if folder not in sys.path:
        sys.path.append(folder)
        _added_import_folders.append(folder)


def _may_name_function(override: str) -> bool:
    key, _, value = override.partition("=")
    return key.endswith((".rule", ".target")) or (key.endswith(".inner") and "." in value)


def _check_sections(content: dict[str, Any]) -> None:
    if not content:
        raise InputError(f"the study is empty: give it any of {', '.join(SECTIONS)}")
    if "hydra" in content:
        raise InputError("this is Hydra's long form: run it with --config-dir and +experiment=NAME")
    for key in content:
        if key not in SECTIONS:
            raise InputError(f"{key} is not a key of a study: {suggest_names(key, SECTIONS)}")


def _read_overrides(value: Any, folder: Path) -> list[str]:
    """Split a line, or a list of lines, into overrides."""
    lines = value if isinstance(value, list) else [value]
    if not all(isinstance(line, str) for line in lines):
        raise InputError("write KEY=VALUE as on the command line, such as seed=range(10) trials=3")

    overrides: dict[str, str] = {}
    for line in lines:
        for text in _OVERRIDE.findall(line):
            if is_in_quotes(text):  # It was pasted from a shell, which needs the quotes.
                text = text[1:-1]
            key = key_of(text)
            if "=" not in text and not text.startswith("~"):
                raise InputError(
                    f"cannot read {text!r}: use KEY=VALUE, and put text with spaces in quotes, as KEY='VALUE'"
                )
            if canonical_key(text) in overrides:
                raise InputError(f"{key} is there twice: give it several values as {key}=A,B")
            overrides[canonical_key(text)] = quote_paths(text, folder)
    return list(overrides.values())


def _read_axes(section: Any, folder: Path) -> dict[str, dict[str, list[str]]]:
    with locating_errors_in("vary"):
        written_axes = expect_mapping(section, "AXIS: {NAME: KEY=VALUE…}")
    axes: dict[str, dict[str, list[str]]] = {}
    for axis, written_entries in written_axes.items():
        with locating_errors_in(f"vary.{axis}"):
            entries = expect_mapping(written_entries, "NAME: KEY=VALUE… for each entry")
            if not entries:
                raise InputError("an axis needs entries, each as NAME: KEY=VALUE…")
        axes[axis] = {}
        for name, value in entries.items():
            with locating_errors_in(f"vary.{axis}.{name}"):
                axes[axis][name] = _read_entry(value, folder)
    _check_axes_share_no_key(axes)
    return axes


def _read_entry(value: Any, folder: Path) -> list[str]:
    overrides = _read_overrides(value, folder)
    for key in map(key_of, overrides):
        is_for_hydra = key.startswith(("hydra.", "hydra/")) and not key.startswith(ENV_KEY)
        if is_for_hydra or key in (*SWEEP_KEYS, "experiment"):
            raise InputError(f"{key} has one value for a whole study: move it to `with`")
    return overrides


def _check_axes_share_no_key(axes: dict[str, dict[str, list[str]]]) -> None:
    """Refuse a key that two axes set. The axes are crossed, so it would have two values in one job."""
    axis_of_key: dict[str, str] = {}
    for axis, entries in axes.items():
        keys = {canonical_key(text) for entry in entries.values() for text in entry}
        for key in sorted(keys):
            if key in axis_of_key:
                raise InputError(
                    f"vary.{axis}: {key} is set by the axis {axis_of_key[key]} too; keep it in one"
                )
            axis_of_key[key] = axis


def _read_items(section_name: str, section: Any, axes: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Read the plots, the tables or the claims."""
    example = ITEM_EXAMPLES[section_name]
    with locating_errors_in(section_name):
        written_items = expect_mapping(section, f"NAME: {example}")
    items = {}
    for name, written_arguments in written_items.items():
        with locating_errors_in(f"{section_name}.{name}"):
            arguments = expect_mapping(written_arguments, example)
        items[name] = {key: _convert_argument(key, value, axes) for key, value in arguments.items()}
    return items


def _convert_argument(key: str, value: Any, axes: dict[str, Any]) -> Any:
    """Turn an argument's text into the number, flag or null that it spells. An axis's name stays text."""
    if not isinstance(value, str) or value in axes:
        return value
    if value.lower() in ("", "null"):
        return None
    if key in TEXT_ARGUMENTS:
        return value
    if value.lower() in ("true", "false"):
        return value.lower() == "true"
    for number_type in (int, float):
        with suppress(ValueError):
            return number_type(value)
    return value
