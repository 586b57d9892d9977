"""The arguments of `plot`, and their check, which needs no runs and no Matplotlib."""

import difflib
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from harness.analysis.expressions import Expression
from harness.naming import as_typed as as_typed
from harness.store.schema import COLUMNS

ROUND = "round"
SCALES = ("linear", "log")
OWN = "own."
_NUMERIC = ("Int64", "Float64", "boolean")


@dataclass(frozen=True)
class PlotArguments:
    """What to draw; `harness.figures.plot` explains each."""

    x: str
    y: str
    hue: str | None = None
    col: str | None = None
    xscale: str | None = None
    yscale: str | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    caption: str = ""

    @property
    def formula(self) -> Expression | None:
        """y, if it is arithmetic over columns, such as `mis_size / n`."""
        return Expression(self.y) if re.search(r"[-+*/%^(<>=]", self.y) else None

    @property
    def measured(self) -> list[str]:
        """The columns that y needs."""
        return self.formula.names if self.formula else [self.y]


ARGUMENTS = tuple(item.name for item in fields(PlotArguments))


def unknown_name(name: object, kind: str, valid: Collection[str]) -> str:
    """The message for a name that is not among the valid ones."""
    text, names = str(name), sorted(valid)
    nearest = [other for other in names if other.rpartition(".")[2] == text.rpartition(".")[2]]
    nearest += difflib.get_close_matches(text, names, 3, 0.6) or difflib.get_close_matches(text, names, 3, 0)
    if len(names) <= len(ARGUMENTS):
        return f"{name!r} is not {kind}: use one of {', '.join(dict.fromkeys([*nearest, *names]))}"
    return f"{name!r} is not {kind}; nearest: {', '.join(dict.fromkeys(nearest))}"


def check_plot_name(name: object) -> None:
    """Raise `ValueError` unless NAME.png is a file in the folder of the figures."""
    text = str(name)
    if not (text.strip(". ") and text.isprintable() and len(text.encode()) <= 200) or {"/", "\\"} & set(text):
        raise ValueError(f"{name!r} cannot name a figure's files: use up to 200 characters and no slash")


def check_plot(arguments: Mapping[str, Any], known_names: Collection[str]) -> PlotArguments:
    """The arguments, or a `ValueError` that starts with the one at fault.

    Args:
        known_names: The config keys and axes. The tables' columns are known anyway, and so is any `own.*`.
    """
    if not isinstance(arguments, Mapping):
        raise ValueError(f"{arguments!r} is not a plot: use, for example, {{x: graph.n, y: depth}}")
    given = {key: value for key, value in arguments.items() if value is not None}
    for key, value in given.items():
        if key not in ARGUMENTS:
            raise ValueError(unknown_name(key, "an argument of plot", ARGUMENTS))
        if not isinstance(value, Mapping if key == "where" else str):
            wanted = "a mapping, such as {algo: [sbl, kuw]}" if key == "where" else "text"
            raise ValueError(f"{key}: {value!r} is not allowed: use {wanted}")
        if key.endswith("scale") and value not in SCALES:
            raise ValueError(f"{key}: {unknown_name(value, 'a scale', SCALES)}")
    for key in "xy":
        if key not in given:
            raise ValueError(f"{key} is missing: a plot needs x and y, such as x=graph.n y=depth")
    plot = PlotArguments(**given)

    of_runs = {*COLUMNS["runs"], "depth", *known_names, *map(as_typed, known_names)}
    for key, name in [("x", plot.x), *(("where", name) for name in plot.where)]:
        if name not in of_runs and (key, name) != ("x", ROUND):
            raise ValueError(f"{key}: {unknown_name(name, 'a key, axis or column', {*of_runs, ROUND})}")
    for key, split in (("hue", plot.hue), ("col", plot.col)):
        if split is not None and split not in of_runs and not (plot.x == ROUND and _is_of_rounds(split)):
            raise ValueError(f"{key}: {unknown_name(split, 'a key, axis or column', of_runs)}")
    try:
        _check_y(plot, of_runs)
    except ValueError as error:
        raise ValueError(f"y: {error}") from None
    return plot


def _is_of_rounds(name: str) -> bool:
    return name in COLUMNS["rounds"] or name.startswith(OWN)


def _check_y(plot: PlotArguments, of_runs: set[str]) -> None:
    table = "rounds" if plot.x == ROUND else "runs"
    types = COLUMNS["runs"] | COLUMNS[table]
    numbers = {name for name in {*of_runs, *types} if types.get(name, "Int64") in _NUMERIC}
    for name in plot.measured:
        if name in numbers or (table == "rounds" and name.startswith(OWN)):
            continue
        if name in types:
            raise ValueError(f"{name} is not a number: use it as x, hue or col")
        if _is_of_rounds(name):
            raise ValueError(f"{name} has a value in each round, so it needs x=round")
        valid = numbers & set(COLUMNS[table]) if table == "rounds" else numbers
        raise ValueError(unknown_name(name, f"a column of the {table} table", valid))
    if not plot.measured:
        raise ValueError(f"{plot.y!r} names no column")
    if table == "rounds" and not any(map(_is_of_rounds, plot.measured)):
        raise ValueError(f"{plot.y} has one value a run, so x cannot be round")
