"""The argument `where`, which compares one column with a number, and the ways to name a column."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from algorithms.primitives.checks import ParameterError
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Plan
from generators.files.io.errors import escape, quote
from generators.files.text.cells import is_number, to_number, unquote
from generators.files.text.document import Document
from generators.files.text.table import Table
from mis_support.errors import suggest_names

# A column is given by its name, or by its number from 1.
Column = str | int

_COMPARISONS: dict[str, Callable[[Any, float], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
}
_CONDITION = re.compile(r"\s*([^<>=]+?)\s*(<=|>=|==|!=|<|>|=)\s*([^\s<>=]+)\s*")
_NO_VALUE = ("", "na", "n/a", "nan", "null", "none", ".")


class Condition(NamedTuple):
    """A comparison of one column with a number."""

    column: Column
    comparison: str
    number: float


def parse_column(text: str) -> Column:
    """Read digits as a column's number, and other text as its name. Digits in quotes are a name."""
    text = text.strip()
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else unquote(text)


def parse_condition(where: object) -> Condition:
    """Take a text such as `Kinship>0.0884` apart, or raise `ParameterError`."""
    match = _CONDITION.fullmatch(where) if isinstance(where, str) else None
    if match is None or math.isnan(to_number(match[3])):
        allowed = (
            "a column, one of < <= > >= == !=, and a number, such as 'Kinship>0.0884'."
            " A shell needs those quotes, and a sweep needs \"graph.where='Kinship>0.0884'\""
        )
        raise ParameterError("where", where, allowed)
    return Condition(parse_column(match[1]), match[2], to_number(match[3]))


def _match_name(name: str, names: Sequence[str]) -> list[int]:
    """List the columns of that name. The case of the letters counts only if some name matches exactly."""
    exact = [index for index, other in enumerate(names) if other == name]
    plain = name.lstrip("#").casefold()
    return exact or [index for index, other in enumerate(names) if other.lstrip("#").casefold() == plain]


def has_column(names: Sequence[str], column: str) -> bool:
    """Tell whether one of the names is that of the column."""
    return bool(_match_name(column, names))


def find_column(document: Document, column: Column, names: Sequence[str], width: int) -> int:
    """Give the index, from 0, of a column that the user named, or raise an error that lists the columns."""
    if isinstance(column, int) and 1 <= column <= width:
        return column - 1
    matches = _match_name(str(column), names)
    if len(matches) == 1:
        return matches[0]
    if matches:
        numbers = " and ".join(str(index + 1) for index in matches)
        raise document.error(f"the columns {numbers} are both named {quote(column)}: give its number instead")
    if isinstance(column, str) and column.isdecimal() and len(column) < 10:
        return find_column(document, int(column), names, width)

    cause = f"there is no column {quote(column)}"
    if names:
        suggestion = suggest_names(column, [escape(name) for name in names if name])
        raise document.error(f"{cause}: {suggestion}, or a number from 1 to {width}")
    raise document.error(f"{cause}: no header names the columns, so use a number from 1 to {width}")


def _parse_values(cells: Table) -> Array:
    """Give the cells as numbers. A cell that is empty, NA or the like gives NaN."""
    values = cells.cells.astype(np.float64)
    positions = np.flatnonzero(cells.cells < 0)
    if positions.size == 0:
        return values
    texts = cells.texts(cells.cells[positions])
    try:
        values[positions] = texts.cast(pa.float64()).to_numpy()
        return values
    except pa.ArrowInvalid:
        pass  # Arrow is fast, but knows neither quotes nor decimal commas nor NA.
    words = cells.words
    distinct = [unquote(text) for text in words.texts]
    is_bad = np.array([not is_number(text) and text.casefold() not in _NO_VALUE for text in distinct])
    if is_bad.any():
        position = int(words.positions[is_bad[words.codes].argmax()])
        raise cells.bad_token_error(position, "a number, because `where` compares this column with one")
    values[words.positions] = np.array([to_number(text) for text in distinct])[words.codes]
    return values


def compare_values(document: Document, where: str, values: Array) -> Array:
    """Tell for each value whether it meets the condition, and note how many do not. NaN never does."""
    condition = parse_condition(where)
    is_missing = np.isnan(values)
    meets: Array = _COMPARISONS[condition.comparison](values, condition.number) & ~is_missing
    failed = len(values) - np.count_nonzero(meets)
    if failed:
        note = f"rows that do not meet {escape(where)}, and so give no edge: {failed} of {len(values)}"
        if is_missing.any():
            note += f", including {np.count_nonzero(is_missing)} with no value"
        document.notes.append(note)
    return meets


def select_by_condition(document: Document, plan: Plan, rows: Table) -> Array | None:
    """Tell for each row whether it meets the plan's `where`. Without one, the result is None."""
    if plan.where is None or len(rows) == 0:
        return None
    index = find_column(document, parse_condition(plan.where).column, plan.names, plan.width)
    # The empty cells at the end of a row have been dropped, so a row may be too short.
    is_long_enough = rows.widths > index
    values = np.full(len(rows), np.nan)
    values[is_long_enough] = _parse_values(rows.select_rows(is_long_enough).column(index))
    return compare_values(document, plan.where, values)
