"""A study's `tables`: means with their intervals, with one key down the side and another across the top."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any

import pandas as pd

from harness.analysis.caveats import COST_COLUMNS
from harness.analysis.labels import axis_key, join_texts
from harness.analysis.measuring import by_run
from harness.analysis.plot_arguments import ROUND, PlotArguments, check_plot
from harness.analysis.results import Results
from harness.analysis.selection import check_where, matches, select_rows
from harness.analysis.series import (
    PointWords,
    Roles,
    choose_words,
    label_role,
    number_namesakes,
    side_of_column,
    with_roles,
)
from harness.analysis.settings import as_text
from harness.naming import short_key
from harness.store.reading import column_types
from harness.store.schema import COLUMNS
from mis_support.errors import InputError, suggest_names

MOST_DECIMALS = 12
MOST_COLUMNS = 40
_EXAMPLE = "{rows: graph.n, columns: algo, value: depth}"
# A table is measured as a plot is. These are the table's names for the plot's arguments.
_FROM_PLOT = {"x": "rows", "hue": "columns", "y": "value"}


@dataclass(frozen=True)
class TableArguments:
    """What a table shows.

    Attributes:
        rows: The key, axis or column whose values go down the side.
        value: The column whose means fill the cells, or arithmetic over columns.
        columns: The key, axis or column whose values go across the top.
        where: The runs that the table is about.
        caption: A sentence about the table.
        decimals: How many digits to print after the decimal point. By default that follows from the values.
    """

    rows: str
    value: str
    columns: str | None = None
    where: Mapping[str, Any] = field(default_factory=dict)
    caption: str = ""
    decimals: int | None = None


ARGUMENTS = tuple(item.name for item in fields(TableArguments))


@dataclass(frozen=True)
class Pivot:
    """A pivoted table.

    Attributes:
        arguments: What it shows.
        stub: For each row, the texts that label it. The last column has the values of `arguments.rows`.
        cells: For each column's heading, a table with the rows of `stub`. It has the mean as `measured`, its
            95% interval as `low` and `high`, and the numbers of `runs` that are in the mean and that are
            `unfinished`. A `caveat` is a reason to distrust the interval.
    """

    arguments: TableArguments
    stub: pd.DataFrame
    cells: dict[str, pd.DataFrame]


def check_table(
    arguments: Mapping[str, Any],
    known_names: Collection[str],
    column_types: Mapping[str, Mapping[str, str]] = COLUMNS,
    axes: Mapping[str, Collection[str]] | None = None,
) -> TableArguments:
    """Check a table's arguments as the user wrote them. This needs no runs.

    Args:
        arguments: The table's entry in a study file.
        known_names: The config keys and axes.
        column_types: The columns that the runs and the rounds have, or will have.
        axes: The names of each axis's entries, if a mistyped entry should be refused too.

    Raises:
        InputError: If an argument is wrong. The message starts with that argument's name.
    """
    table = _read_arguments(arguments)
    check_where(table.where, [*known_names, *column_types["runs"]], axes)
    with _in_table_words():
        check_plot({"x": table.rows, "y": table.value, "hue": table.columns}, known_names, column_types)
    return table


@contextmanager
def _in_table_words() -> Iterator[None]:
    """Rewrite a message about a plot's arguments so that it names the table's."""
    try:
        yield
    except InputError as error:
        argument, separator, message = str(error).partition(": ")
        message = message.replace("as x, hue or col", "as rows or columns").replace("as y", "as value")
        raise InputError(_FROM_PLOT.get(argument, argument) + separator + message) from None


def _read_arguments(arguments: Mapping[str, Any]) -> TableArguments:
    """Check which arguments are given, and that each has the right type."""
    for key in arguments:
        if key not in ARGUMENTS:
            raise InputError(f"{key!r} is not an argument of a table: {suggest_names(key, ARGUMENTS)}")
    given = {key: value for key, value in arguments.items() if value is not None}
    for key in ("rows", "value"):
        if key not in given:
            raise InputError(f"{key} is missing: write a table as {_EXAMPLE}")
    for key in ("rows", "columns", "value", "caption"):
        if not isinstance(given.get(key, ""), str):
            wanted = "text" if key == "caption" else "one name"
            raise InputError(f"{key}: {repr(given[key])[:80]} is not allowed: use {wanted}")
    table = TableArguments(**given)

    if table.rows == ROUND:
        raise InputError("rows: a table has means over whole runs; to follow the rounds, plot x: round")
    if table.rows == table.columns:
        raise InputError(f"columns: {table.columns} is the table's rows already")
    is_whole_number = type(table.decimals) is int
    if table.decimals is not None and not (is_whole_number and 0 <= table.decimals <= MOST_DECIMALS):
        raise InputError(f"decimals: use a whole number from 0 to {MOST_DECIMALS}")
    return table


def make_pivot(results: Results, arguments: Mapping[str, Any], caveats: pd.Series | None = None) -> Pivot:
    """Measure a table. A cell is one setting: whatever else varies gets further rows or columns.

    Args:
        results: The study's runs.
        arguments: The table's entry in the study file.
        caveats: By run id, the notes of `interval_notes`. They are passed because `results` may lack tallies.

    Raises:
        InputError: If an argument is wrong, or if no finished run has the value.
    """
    table = check_table(arguments, results.known_names(), column_types(*results.stores))
    results = results.only(select_rows(results, table.where))
    roles = Roles(table.rows, table.columns)
    with _in_table_words():
        means = by_run(results, PlotArguments(table.rows, table.value, table.columns))
    points = with_roles(results, means, roles)
    # A run that two entries of an axis share is listed under both, but `where` may ask for only one of them.
    for role, name in (("x", table.rows), ("hue", table.columns)):
        if name and name in results.names and name in table.where:
            points = points[matches(points[role], table.where[name])].reset_index(drop=True)
    if points["measured"].isna().all():
        raise InputError(f"value: no finished run has a value of {table.value}")

    words = choose_words(results, points, roles)
    points = _label_cells(results, points, table, words)
    points = points.assign(caveat=_find_caveats(results, table, caveats)[points["setting"]].array)
    points = points.loc[words.order]
    if points["heading"].nunique() > MOST_COLUMNS:
        raise InputError(
            f"columns: this needs {points['heading'].nunique():,} columns, and {MOST_COLUMNS} is the limit:"
            " swap rows and columns, or choose runs with `where`"
        )
    return _lay_out(points, table)


def _find_caveats(results: Results, table: TableArguments, caveats: pd.Series | None) -> pd.Series:
    """Give each setting the note that belongs beside its cell's interval, or ""."""
    is_a_cost = any(name in COST_COLUMNS for name in re.findall(r"[\w.]+", table.value))
    if caveats is None or not is_a_cost:
        return pd.Series("", results.settings.index)
    return results.rows["run_id"].map(caveats).groupby(results.rows["setting"]).first().fillna("")


def _label_cells(
    results: Results, points: pd.DataFrame, table: TableArguments, words: PointWords
) -> pd.DataFrame:
    """Give each point its column's `heading`, its `row`, and the label of its `group` of rows.

    Variants of a method go with the methods, and variants of an instance with the instances. So the words
    about one side join the headings or the rows if those are about the same side. The others make groups.
    """
    halves = {"algo": number_namesakes(words.method, words.instance, words.identity), "graph": words.instance}
    headings = pd.Series(table.value, points.index)
    if table.columns is not None:
        variants = halves.pop(_side_of(results, table.columns), "")
        headings = join_texts(label_role(results, table.columns, points["hue"]), variants, by=", ")
        headings = headings.mask(headings == "", f"without {short_key(table.columns)}")
    rows = as_text(points["x"])
    if not pd.api.types.is_float_dtype(points["x"]):  # A column of numbers is better left without words.
        rows = join_texts(rows, halves.pop(_side_of(results, table.rows), ""), by=", ")
    groups = join_texts(pd.Series("", points.index), *halves.values(), points.get("apart", ""), by=", ")
    return points.assign(heading=headings, row=rows, group=groups)


def _side_of(results: Results, name: str) -> str:
    if name in results.names:
        return results.vocabulary.axes[axis_key(name)]
    return side_of_column(results, name) or ""


def _lay_out(points: pd.DataFrame, table: TableArguments) -> Pivot:
    """Turn points, which are in the order of their settings, into rows and columns."""
    points = points.assign(group=pd.Categorical(points["group"], points["group"].unique()))
    in_row_order = points.sort_values(["group", "x"], kind="stable")
    points["line"] = in_row_order.groupby(["group", "row"], observed=True, sort=False).ngroup()
    lines = points.drop_duplicates("line").set_index("line").sort_index()
    stub = pd.DataFrame({table.rows: lines["row"]})
    if (lines["group"] != "").any():
        stub.insert(0, "setting", as_text(lines["group"]), allow_duplicates=True)

    numbers = ["measured", "low", "high", "runs", "unfinished"]
    cells = {}
    for heading, column in points.sort_values("hue", kind="stable").groupby("heading", sort=False):
        by_line = column.set_index("line").reindex(stub.index)
        cells[str(heading)] = by_line[numbers].astype(float).assign(caveat=by_line["caveat"].fillna(""))
    return Pivot(table, stub, cells)
