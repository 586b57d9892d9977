"""Reads a study file, and checks its form."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

import yaml

from harness.config.arguments import key_of, setting_of, with_quoted_paths
from harness.config.errors import use_one_of
from harness.config.job import SWEEP_KEYS
from mis_support.errors import InputError

SECTIONS = ("with", "vary", "plots", "tables", "claims")
# A space ends an override, unless it is in quotes or brackets, or follows a comma in a list of values.
OVERRIDE = re.compile(r"""(?:'[^']*'|"[^"]*"|\([^()]*\)|\[[^][]*]|\{[^{}]*}|,\s+(?![^\s,=]+=)|\S)+""")
# These arguments stay text even if they look like a number, as the title `2024` does.
TEXT_ARGUMENTS = ("caption", "title", "xlabel", "ylabel", "style", "relative_to")

_beside: list[str] = []  # the folder that the last study added to the import path


@dataclass(frozen=True)
class StudyFile:
    """What a study file says.

    Attributes:
        shared: The overrides of `with`.
        axes: For each axis of `vary`, the overrides of each of its entries.
        plots: For each figure, the arguments of `plot`.
    """

    path: Path
    shared: list[str]
    axes: dict[str, dict[str, list[str]]]
    plots: dict[str, dict[str, Any]]
    claims: dict[str, dict[str, Any]]
    tables: dict[str, dict[str, Any]]

    @property
    def name(self) -> str:
        """By which a store knows the study."""
        return self.path.stem


@contextmanager
def located(*places: object) -> Iterator[None]:
    """Put the file and the key before the message of a mistake."""
    try:
        yield
    except ValueError as error:
        raise InputError(": ".join(map(str, (*places, error)))) from None


def import_from_beside(study: StudyFile | None) -> None:
    """Look for a study's modules in its folder too, and no longer in the last study's."""
    if _beside and (last := _beside.pop()) in sys.path:
        sys.path.remove(last)
    if study and re.search(r"\.(rule|target)=", repr([study.shared, study.axes])):
        folder = str(study.path.absolute().parent)
        if folder not in sys.path:
            sys.path.append(folder)
            _beside.append(folder)


def is_study(path: Path) -> bool:
    """Whether an experiment is a study file, and not in Hydra's long form."""
    return bool(re.search(rf"^({'|'.join(SECTIONS)}) *:", path.read_text("utf-8-sig", "replace"), re.M))


def read_study_file(path: str | os.PathLike[str]) -> StudyFile:
    """The file's content. Whether its keys, plots and claims make sense shows only with its jobs."""
    path = Path(path).expanduser()
    with located(path):
        try:
            content = _mapping(_plain(yaml.compose(path.read_bytes(), yaml.BaseLoader)), "with: KEY=VALUE…")
        except OSError as error:
            raise ValueError(error.strerror) from None
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise ValueError(f"line {line} is not YAML: {error.problem}") from None
        except (yaml.YAMLError, RecursionError) as error:
            raise ValueError(f"this is not YAML: {str(error).splitlines()[0]}") from None
        if "hydra" in content:
            raise ValueError("this is Hydra's long form: run it with --config-dir and +experiment=NAME")
        for key in content.keys() - SECTIONS:
            raise ValueError(f"{key} is not a key of a study: {use_one_of(SECTIONS, key)}")
        if not content:
            raise ValueError(f"the study is empty: give it any of {', '.join(SECTIONS)}")
        with located("with"):
            shared = _overrides(content.get("with", ""), path.parent)
        axes = _axes(content.get("vary"), path.parent)
        plots = _named(content, "plots", "{x: graph.n, y: rounds}", axes)
        claims = _named(content, "claims", "{of: rounds, at_most: 9}", axes)
        tables = _named(content, "tables", "{rows: graph.n, columns: algo, value: depth}", axes)
        return StudyFile(path, shared, axes, plots, claims, tables)


def _plain(node: yaml.Node | None) -> Any:
    """Dicts, lists and text. YAML's own reading would drop a repeated name, and make False of `no`."""
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node.value if node else ""
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        name, line = _plain(key), key.start_mark.line + 1
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"line {line}: a name must be text; put it in quotes")
        if name in mapping:
            raise ValueError(f"line {line}: {name} is there twice")
        mapping[name] = _plain(value)
    return _mapping(mapping.pop("<<", ""), "<<: *anchor") | mapping


def _mapping(value: Any, example: str) -> dict[str, Any]:
    if value and not isinstance(value, dict):
        raise ValueError(f"{str(value)[:60]!r} is not allowed: write {example}")
    return value or {}


def _overrides(value: Any, folder: Path) -> list[str]:
    lines = value if isinstance(value, list) else [value]
    if not all(isinstance(line, str) for line in lines):
        raise ValueError("write KEY=VALUE as on the command line, such as seed=range(10) trials=3")
    found: dict[str, str] = {}
    for text in (text for line in lines for text in OVERRIDE.findall(line)):
        text = text[1:-1] if text[0] == text[-1] in "'\"" else text  # as pasted from a shell
        if "=" not in text and not text.startswith("~"):
            raise ValueError(f"cannot read {text!r}: use KEY=VALUE, with odd text as KEY='VALUE'")
        if setting_of(text) in found:
            raise ValueError(f"{key_of(text)} is there twice: give it several values as {key_of(text)}=A,B")
        found[setting_of(text)] = with_quoted_paths(text, folder)
    return list(found.values())


def _axes(section: Any, folder: Path) -> dict[str, dict[str, list[str]]]:
    with located("vary"):
        axes = _mapping(section, "AXIS: {NAME: KEY=VALUE…}")
    for axis in axes:
        with located(f"vary.{axis}"):
            if not (entries := _mapping(axes[axis], "NAME: KEY=VALUE… for each entry")):
                raise ValueError("an axis needs entries, each as NAME: KEY=VALUE…")
        for name in entries:
            with located(f"vary.{axis}.{name}"):
                entries[name] = _overrides(entries[name], folder)
                for key in map(key_of, entries[name]):
                    if key in (*SWEEP_KEYS, "experiment") or re.match(r"hydra[./](?!job\.env_set)", key):
                        raise ValueError(f"{key} has one value for a whole study: move it to `with`")
    keys = {axis: {setting_of(text) for entry in axes[axis].values() for text in entry} for axis in axes}
    for first, second in combinations(axes, 2):
        if both := keys[first] & keys[second]:
            raise ValueError(f"vary.{second}: {min(both)} is set by the axis {first} too; keep it in one")
    return axes


def _named(content: dict[str, Any], section: str, example: str, axes: dict[str, Any]) -> dict[str, Any]:
    """The plots or the claims."""
    with located(section):
        items = _mapping(content.get(section), f"NAME: {example}")
    for name in items:
        with located(f"{section}.{name}"):
            items[name] = {
                key: value if key in TEXT_ARGUMENTS and value not in ("", "null") else _typed(value, axes)
                for key, value in _mapping(items[name], example).items()
            }
    return items


def _typed(value: Any, axes: dict[str, Any]) -> Any:
    if not isinstance(value, str) or value in axes:
        return value
    for number in (int, float):
        with suppress(ValueError):
            return number(value)
    return {"true": True, "false": False, "null": None, "": None}.get(value.lower(), value)
