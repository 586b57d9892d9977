"""What a measured quantity is: whether it is a count, and which values it can take.

An interval needs both. Five runs that all took 4 rounds leave room for a run of 3 or 5, and no interval of a
share may reach above 1. Both facts follow from the columns that the quantity is made of, so a quantity has
the same interval in every table, figure and claim.
"""

import itertools
from collections.abc import Collection, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from harness.analysis.expressions import COMPARISONS, Expression, read_numbers
from harness.store.schema import COLUMNS
from harness.theory import load_theories

# The columns that `measure_quantity` returns beside `value`, and that `estimates.means` reads.
TRAITS = ("step", "least", "most", "fixed")

_TYPES = {**COLUMNS["rounds"], **COLUMNS["runs"], "depth": "Int64"}
# A run with a live vertex takes at least one round.
_AT_LEAST_ONE = ("rounds", "inner_rounds", "depth")
# For the columns that every algorithm has: the columns that count the same things and more.
_PART_OF = {
    "mis_size": ("n",),
    "vertices": ("n",),
    "marked": ("vertices",),
    "joined": ("vertices_removed",),
    "vertices_removed": ("vertices",),
    "edges": ("m",),
    "edges_removed": ("edges",),
}
_SIZES = ("n", "m")
_FAR = 1024  # A large factor. Multiplying by a power of two causes no rounding.


class _Range(NamedTuple):
    """The least and the greatest value that something can take. Each is a number, or one for each row."""

    least: Any
    most: Any


def is_given(name: str) -> bool:
    """Tell whether the config sets this column. All other columns are measured."""
    return name in (*_SIZES, "threads") or name.startswith(("algo.", "graph."))


def measure_quantity(
    table: pd.DataFrame, quantity: str | Expression, types: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """Compute a quantity in each row of a table of runs or rounds, and describe it for `estimates.means`.

    Args:
        table: The columns that the quantity reads, and also `n` and `m`, which limit many counts.
        quantity: The name of a column, or an expression over columns.
        types: The pandas types of the columns that a new algorithm declares, if the table has them as floats.

    Returns:
        For each row: the `value`; the `step` by which it changes when one of its counts changes by one, which
        is 0 if it involves no count; the `least` and the `most` that it could have been; and whether it is
        `fixed` by the config.

    >>> rounds = pd.DataFrame({"joined": [4], "vertices": [4]})
    >>> measure_quantity(rounds, "100 * joined / vertices").to_dict("records")
    [{'value': 100.0, 'step': 25.0, 'least': 0.0, 'most': 100.0, 'fixed': False}]
    """
    if isinstance(quantity, str):
        quantity = Expression.of_column(quantity) if quantity in table else Expression(quantity)
    known_types = {**_TYPES, **(types or {})}
    own_types = {name: known_types.get(name) or _type_in(table, name) for name in quantity.names}
    numbers = pd.DataFrame({name: read_numbers(table, name) for name in (*quantity.names, *_SIZES)})

    value = quantity.evaluate(numbers).to_numpy()
    with np.errstate(all="ignore"):
        step = _find_step(quantity, numbers, own_types, value)
        least, most = _find_range(quantity, numbers, own_types)
    columns = {
        "value": value,
        "step": step,
        # What was seen is possible. A run in which no vertex was ever live has no rounds, for example.
        "least": np.fmin(least, value),
        "most": np.fmax(most, value),
        "fixed": all(map(is_given, quantity.names)),
    }
    return pd.DataFrame(columns, table.index)


def average_by_run(measured: pd.DataFrame, run: Any) -> pd.DataFrame:
    """Reduce what `measure_quantity` gives for rounds to one row for each run, whose value is their mean.

    Args:
        measured: A row for each round. Those without a value are left out.
        run: The run of each row, as a series or a list of series. It becomes the index of the result.
    """
    groups = measured.where(measured["value"].notna()).astype(float).groupby(run, observed=True)
    means = groups[["value", "step"]].mean()
    fixed = groups["fixed"].min() == 1
    return means.assign(least=groups["least"].min(), most=groups["most"].max(), fixed=fixed)


def _type_in(table: pd.DataFrame, name: str) -> str:
    if name in table and pd.api.types.is_bool_dtype(table[name]):
        return "boolean"
    if name in table and pd.api.types.is_integer_dtype(table[name]):
        return "Int64"
    return "Float64"


# Counts


def _find_step(quantity: Expression, numbers: pd.DataFrame, types: Mapping[str, str], value: Any) -> Any:
    """Find the largest change in the quantity when one measured count grows by one."""
    counts = [name for name in quantity.names if types[name] != "Float64"]
    step = np.zeros(len(numbers))
    for name in counts:
        if not is_given(name):
            change = np.abs(quantity.evaluate(numbers.assign(**{name: numbers[name] + 1})).to_numpy() - value)
            step = np.maximum(step, np.where(np.isfinite(change), change, 0))

    # One more round seldom changes `rounds > 500`, but that is a whole number all the same.
    if quantity.fold(float.is_integer, counts.__contains__, _gives_whole_numbers):
        return np.where(step > 0, step, 1.0)
    return step


def _gives_whole_numbers(function: np.ufunc, arguments_are_whole: list[bool]) -> bool:
    if function in (*COMPARISONS.values(), np.floor, np.ceil, np.rint, np.floor_divide):
        return True
    if function in (np.divide, np.power, np.sqrt, np.exp, np.log, np.log2, np.log10):
        return False
    return all(arguments_are_whole)


# Ranges


def _find_wholes(name: str) -> set[str]:
    """Find all the columns that this column can never exceed."""
    direct = set(_PART_OF.get(name, ()))
    for theory in load_theories().values():
        direct.update(theory.part_of.get(name, ()))
    return direct.union(*map(_find_wholes, direct))


def _find_range(quantity: Expression, numbers: pd.DataFrame, types: Mapping[str, str]) -> _Range:
    """Find the range of an expression from the ranges of its columns.

    The two columns of `joined / vertices` cannot vary freely, since one is a part of the other. So we hold
    the whole still, once far below its measured value and once far above it, and let only the part vary.
    """
    given = [name for name in quantity.names if is_given(name)]
    all_wholes = set().union(*map(_find_wholes, quantity.names))
    wholes = [name for name in quantity.names if name in all_wholes and name not in given]

    def find_range_with(factor: float) -> _Range:
        scaled = numbers.assign(**{name: numbers[name] * factor for name in wholes})
        ranges = {name: _range_of_column(name, types[name], scaled) for name in quantity.names}
        for name in (*given, *wholes):
            ranges[name] = _Range(scaled[name].to_numpy(), scaled[name].to_numpy())
        return quantity.fold(lambda number: _Range(number, number), ranges.__getitem__, _range_of_operation)

    if not wholes:
        return find_range_with(1)
    small, large = find_range_with(1 / _FAR), find_range_with(_FAR)
    return _Range(np.fmin(small.least, large.least), np.fmax(small.most, large.most))


def _range_of_column(name: str, dtype: str, numbers: pd.DataFrame) -> _Range:
    if dtype == "boolean" or any(name in theory.probabilities for theory in load_theories().values()):
        return _Range(0.0, 1.0)
    most = _find_ceiling(_find_wholes(name), numbers)
    if name in _AT_LEAST_ONE:
        return _Range(1.0, most)
    # Counts and times are never negative. Of a number that a user's rule records, only its values can tell.
    return _Range(-np.inf if (numbers[name] < 0).any() else 0.0, most)


def _find_ceiling(wholes: Collection[str], numbers: pd.DataFrame) -> Any:
    ceiling = np.full(len(numbers), np.inf)
    for whole in wholes:
        if whole in numbers:
            ceiling = np.fmin(ceiling, numbers[whole].to_numpy())
    return ceiling


def _range_of_operation(function: np.ufunc, arguments: list[_Range]) -> _Range:
    """Find the range of a function's result from the ranges of its arguments. It may be too wide."""
    first, last = arguments[0], arguments[-1]
    if function in COMPARISONS.values():
        return _Range(0.0, 1.0)
    if function is np.absolute:
        distance_from_zero = np.maximum(0, np.maximum(first.least, -first.most))
        return _Range(distance_from_zero, np.maximum(np.abs(first.least), np.abs(first.most)))
    if function is np.mod:
        return _Range(np.minimum(last.least, 0), np.maximum(last.most, 0))
    if function in (np.sqrt, np.log, np.log2, np.log10):
        return _Range(function(np.maximum(first.least, 0)), function(np.maximum(first.most, 0)))
    if function is np.floor_divide:
        quotient = _range_of_operation(np.divide, arguments)
        return _Range(np.floor(quotient.least), np.floor(quotient.most))

    # The other functions rise or fall with each argument, so their extremes lie at the ends of the ranges.
    corners = [function(*corner) for corner in itertools.product(*arguments)]
    least, most = reduce(np.fmin, corners), reduce(np.fmax, corners)
    is_unbounded = np.isnan(least)
    if function is np.divide:
        is_unbounded = is_unbounded | ((last.least < 0) & (last.most >= 0))
    if function is np.power:
        is_unbounded = is_unbounded | (first.least < 0)
    return _Range(np.where(is_unbounded, -np.inf, least), np.where(is_unbounded, np.inf, most))
