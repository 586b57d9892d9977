"""The arguments of `plot`, and their check. It needs no runs, so a study is checked before it starts."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from harness.analysis.expressions import Expression
from harness.analysis.selection import check_where, matches
from harness.naming import as_typed, value_text
from harness.store.schema import COLUMNS
from mis_support.errors import InputError, suggest_names

ROUND = "round"
OWN_PREFIX = "own."
MEAN = "mean"
TAIL = "tail"
# In the bound of a tail plot, this name stands for the value along the x axis.
THRESHOLD = "t"

_CHOICES = {"kind": (MEAN, TAIL), "xscale": ("linear", "log"), "yscale": ("linear", "log")}
_MAY_BE_NUMBERS = ("bound", "bound_label", "relative_to", "xlabel", "ylabel", "title", "caption")
_NUMERIC_TYPES = ("Int64", "Float64", "boolean")
_LONGEST_NAME = 200  # in bytes; a file's name may have 255
_LONGEST_LABEL = 500
_MOST_NAMES_LISTED = 20

# For "runs" and "rounds", the pandas type of each column.
ColumnTypes = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class PlotArguments:
    """What a plot shows. `harness.figures.plot` explains each argument. A tail plot has an empty `x`."""

    x: str
    y: str
    hue: str | None = None
    col: str | None = None
    xscale: str | None = None
    yscale: str | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    caption: str = ""
    kind: str = MEAN
    bound: str | None = None
    relative_to: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    title: str | None = None
    style: str | None = None
    bound_label: str | None = None


ARGUMENTS = tuple(item.name for item in fields(PlotArguments))


def is_arithmetic(text: str) -> bool:
    """Tell whether `y` is arithmetic, such as `mis_size / n`, rather than the name of a column."""
    return re.search(r"[-+*/%^(<>=]", text) is not None


def columns_in(text: str) -> list[str]:
    """List the columns that `y` needs."""
    return Expression(text).names if is_arithmetic(text) else [text]


def describe_unknown(name: object, kind: str, allowed: Collection[str]) -> str:
    """Write the message for a name that is not among the allowed ones."""
    message = f"{name!r} is not {kind}"
    # A key without its group, such as `degree` for `graph.degree`, is the commonest slip.
    with_group = [other for other in allowed if other.endswith(f".{name}")]
    if with_group:
        return f"{message}: did you mean {min(with_group, key=len)}?"
    advice = suggest_names(name, sorted(allowed), list_all=0 < len(allowed) <= _MOST_NAMES_LISTED)
    return f"{message}: {advice}" if advice else message


def check_plot_name(name: object) -> None:
    """Raise `InputError` unless NAME.png would be a file in the folder of the figures."""
    text = str(name)
    is_one_name = bool(text.strip(". ")) and "/" not in text and "\\" not in text
    if not (is_one_name and text.isprintable() and len(text.encode()) <= _LONGEST_NAME):
        raise InputError(
            f"{name!r} cannot name a figure's files: use up to {_LONGEST_NAME} characters and no slash"
        )


def with_style_beside(arguments: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Give a study's plot the full path of its `style`, if that names a file in the study's folder."""
    style = arguments.get("style")
    if isinstance(style, str) and os.path.isfile(folder / os.path.expanduser(style)):
        return {**arguments, "style": os.path.abspath(folder / os.path.expanduser(style))}
    return dict(arguments)


def check_plot(
    arguments: Mapping[str, Any],
    known_names: Collection[str],
    column_types: ColumnTypes = COLUMNS,
    axes: Mapping[str, Collection[str]] | None = None,
) -> PlotArguments:
    """Check a plot's arguments as the user wrote them, and return them as `PlotArguments`.

    Args:
        known_names: The config keys and axes.
        column_types: The columns that the runs have or will have. Any `own.NAME` is allowed too, because
            what a rule records is known only once it has run.
        axes: The names of each axis's entries, if a mistyped entry should be refused too.

    Raises:
        InputError: If an argument is wrong. The message starts with that argument's name.
    """
    plot = read_plot(arguments)
    names = _Names(known_names, column_types)
    if plot.x not in ("", ROUND):
        names.check_run_column("x", plot.x)
    for role, name in (("hue", plot.hue), ("col", plot.col)):
        if name is not None and not (plot.x == ROUND and names.is_per_round(name)):
            names.check_run_column(role, name)
    check_where(plot.where, names.of_runs, axes)
    with _about("y"):
        _check_y(plot, names)
    with _about("bound"):
        _check_bound(plot, names)
    with _about("relative_to"):
        _check_relative_to(plot, axes or {})
    with _about("style"):
        _check_style(plot.style)
    return plot


@contextmanager
def _about(argument: str) -> Iterator[None]:
    """Put an argument's name before the message of a mistake."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None


def read_plot(arguments: Mapping[str, Any]) -> PlotArguments:
    """Check which arguments are given and that each has the right type, but not what they name."""
    if not isinstance(arguments, Mapping):
        raise InputError(f"{arguments!r} is not a plot: use, for example, {{x: graph.n, y: depth}}")
    given: dict[str, Any] = {}
    for key, value in arguments.items():
        if key not in ARGUMENTS:
            message = describe_unknown(key, "an argument of plot", ARGUMENTS)
            # YAML ends a value at a comma, and takes the rest for a key that has no value.
            if value is None:
                message = f"{key!r} is not an argument of plot: put a value that has a comma in quotes"
            raise InputError(message)
        if value is not None:
            with _about(key):
                given[key] = value if key == "where" else _read_text(key, value)

    if "y" not in given:
        raise InputError("y is missing: a plot needs x and y, such as x=graph.n y=depth")
    if given.get("kind") == TAIL:
        if "x" in given:
            raise InputError("x: a tail plot has the values of y along its x axis, so use hue or col instead")
        return PlotArguments(x="", **given)
    if not given.get("x"):
        raise InputError("x is missing: a plot needs x and y, such as x=graph.n y=depth")
    return PlotArguments(**given)


def _read_text(key: str, value: object) -> str:
    if key in _MAY_BE_NUMBERS and isinstance(value, Real):
        return value_text(value)
    if key == "style" and isinstance(value, os.PathLike):
        return str(value)
    if not isinstance(value, str):
        raise InputError(f"{repr(value)[:80]} is not allowed: use text")
    if key in _CHOICES and value not in _CHOICES[key]:
        raise InputError(describe_unknown(value, "allowed", _CHOICES[key]))
    if key in ("xlabel", "ylabel", "bound_label", "title") and len(value) > _LONGEST_LABEL:
        raise InputError(f"this may have {_LONGEST_LABEL} characters: put a longer text into `caption`")
    return value


class _Names:
    """The names that a plot may use."""

    def __init__(self, known_names: Collection[str], column_types: ColumnTypes) -> None:
        self.of_runs = {*column_types["runs"], "depth", *known_names, *map(as_typed, known_names)}
        self._of_rounds = set(column_types["rounds"])
        self._types = {**column_types["rounds"], **column_types["runs"]}

    def is_per_round(self, name: str) -> bool:
        return name in self._of_rounds or name.startswith(OWN_PREFIX)

    def check_run_column(self, argument: str, name: str) -> None:
        if name in self.of_runs:
            return
        if self.is_per_round(name):
            raise InputError(f"{argument}: {name} has a value in each round, so use it as y")
        allowed = {*self.of_runs, ROUND} if argument == "x" else self.of_runs
        raise InputError(f"{argument}: {describe_unknown(name, 'a key, axis or column', allowed)}")

    def check_number(self, name: str) -> None:
        if name not in self.of_runs and not self.is_per_round(name):
            numbers = [other for other in self.of_runs | self._of_rounds if self._may_be_number(other)]
            raise InputError(describe_unknown(name, "a column of the runs or the rounds", numbers))
        if not self._may_be_number(name):
            raise InputError(f"{name} is not a number: use it as x, hue or col")

    def _may_be_number(self, name: str) -> bool:
        # The type of a config key shows only in the runs.
        return name not in self._types or self._types[name] in _NUMERIC_TYPES


def _check_y(plot: PlotArguments, names: _Names) -> None:
    columns = columns_in(plot.y)
    if not columns:
        raise InputError(f"{plot.y!r} names no column")
    for name in columns:
        names.check_number(name)
    if plot.x == ROUND and not any(names.is_per_round(name) for name in columns):
        raise InputError(f"{plot.y} has one value a run, so x cannot be round")


def _check_bound(plot: PlotArguments, names: _Names) -> None:
    if plot.bound is None:
        if plot.bound_label is not None:
            raise InputError("it is missing, so bound_label has nothing to label")
        return
    columns = Expression(plot.bound).names
    if plot.kind == TAIL and THRESHOLD in columns:
        columns = [name for name in columns if name != THRESHOLD]
        for name in columns:
            if name not in names.of_runs and names.is_per_round(name):
                raise InputError(f"{name} has a value in each round, so it cannot be used together with t")
    for name in columns:
        names.check_number(name)


def _check_relative_to(plot: PlotArguments, axes: Mapping[str, Collection[str]]) -> None:
    if plot.relative_to is None:
        return
    if plot.hue is None:
        raise InputError("this names a value of hue, so the plot needs a hue, such as hue=algo")
    if plot.kind == TAIL or plot.x == ROUND:
        raise InputError("ratios compare whole runs, so they cannot be used with kind=tail or x=round")
    if plot.hue in axes and plot.relative_to not in axes[plot.hue]:
        raise InputError(describe_unknown(plot.relative_to, f"an entry of {plot.hue}", axes[plot.hue]))
    if plot.hue in plot.where:
        selected = check_where({plot.hue: plot.where[plot.hue]}, [plot.hue])[plot.hue]
        if not matches(pd.Series([plot.relative_to]), selected).any():
            raise InputError(f"`where` leaves out the runs of {plot.relative_to}: add it to {plot.hue} there")


def _check_style(style: str | None) -> None:
    if style is None:
        return
    # Matplotlib is slow to load, and only a plot that has a style needs it for its check.
    import matplotlib.style

    names = ["default", *(name for name in matplotlib.style.available if not name.startswith("_"))]
    if style in names:
        return
    if not os.path.isfile(style):
        raise InputError(describe_unknown(style, "a file or the name of a Matplotlib style", names))
    try:
        matplotlib.rc_params_from_file(style, fail_on_error=True, use_default_template=False)
    except (ValueError, OSError) as error:
        raise InputError(f"Matplotlib cannot read {style}: {error}") from None
