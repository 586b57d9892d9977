"""`where`: the selection of runs that a plot, a claim or a table is about.

A selection maps keys, axes or columns to the values that are wanted, as in
`{"method": "Mine", "graph.n": [1000, 4000]}`. A run is selected if, for every name, it has one of the values.
"""

import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from harness.analysis.results import Results
from harness.analysis.settings import as_names, as_text
from harness.naming import as_typed, value_text
from harness.store.schema import COLUMNS
from harness.store.studies import by_entry
from mis_support.errors import InputError, suggest_names

MOST_LISTED = 12  # A message lists the right names if there are no more than this.
_EXAMPLE = "{graph.n: [1000, 4000]}"


def check_where(
    where: object, known_names: Collection[str], axes: Mapping[str, Collection[str]] | None = None
) -> dict[str, list[Any]]:
    """Check the form of a selection. This needs no runs, so a study is checked before it starts.

    Args:
        where: The selection as the user wrote it, or None to select every run.
        known_names: The config keys and axes. The columns of the runs table are known anyway.
        axes: The names of each axis's entries, if a mistyped entry should be refused too.

    Returns:
        The selection with a list of values for each name.

    Raises:
        InputError: If the selection has another form, or names something unknown.

    >>> check_where({"graph.n": 50}, ["graph.n"])
    {'graph.n': [50]}
    """
    if where is None:
        return {}
    if not isinstance(where, Mapping):
        raise InputError(f"where: {_quote(where)} is not allowed: use a mapping, such as {_EXAMPLE}")
    allowed = {*COLUMNS["runs"], "depth", *known_names, *map(as_typed, known_names)}
    checked = {}
    for name, wanted in where.items():
        if name not in allowed:
            raise InputError(f"where: {_describe_unknown(name, 'a key, axis or column', sorted(allowed))}")
        checked[name] = _check_values(name, wanted)
        if axes and name in axes:
            _require_values(name, checked[name], pd.Series(list(axes[name]), dtype=str))
    return checked


def select_rows(results: Results, where: Mapping[str, Any] | None) -> pd.Series:
    """Say for each of `results.rows` whether the selection has it.

    Raises:
        InputError: If the selection has the wrong form, asks for a value that no run has, or selects no run.
    """
    selected = pd.Series(True, results.rows.index)
    for name, wanted in check_where(where, results.known_names()).items():
        values = _values_by_row(results, name)
        _require_values(name, wanted, values)
        selected &= selected.index.isin(values.index[matches(values, wanted)])
    if not selected.any():
        raise InputError("where: no run has all of these values at once")
    return selected


def matches(values: pd.Series, wanted: object) -> pd.Series:
    """Say which of the values are wanted. `wanted` is one value or a list of them.

    A study file gives every value as text, so "0.50" matches the number 0.5, and "null" a missing value.
    A file's path may be given by its end, as labels show it.
    """
    texts = as_text(values)
    present = set(texts.unique())
    return texts.isin([text for value in _as_list(wanted) for text in _find_spellings(value, present)])


def _as_list(wanted: Any) -> list[Any]:
    if isinstance(wanted, np.ndarray | np.generic | pd.Series | pd.Index):
        wanted = wanted.tolist()
    values = list(wanted) if isinstance(wanted, list | tuple | set | frozenset | range) else [wanted]
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _check_values(name: str, wanted: object) -> list[Any]:
    if isinstance(wanted, Mapping):
        inner = next(iter(wanted), "KEY")
        raise InputError(
            f"where: {name} needs a value or a list of values, not a mapping."
            f" Write a nested key with a dot, as in {{{name}.{inner}: VALUE}}"
        )
    values = _as_list(wanted)
    if not values:
        raise InputError(f"where: the list for {name} is empty, so it would select no run")
    for value in values:
        if value is not None and not isinstance(value, str | int | float):
            raise InputError(f"where: {_quote(value)} is not a value of {name}: use text or a number")
    return values


def _values_by_row(results: Results, name: str) -> pd.Series:
    """Give a column, indexed like `results.rows`. A run that two entries of an axis share comes twice."""
    if name not in results.names:
        return results.column(name)
    # An axis cannot be called `trial`, so that name is free to carry each row's place.
    rows = results.rows[["run_id"]].assign(trial=results.rows.index)
    return by_entry(rows, results.records, [name]).set_index("trial")[name]


def _require_values(name: str, wanted: list[Any], values: pd.Series) -> None:
    names = as_names(values)
    present = set(names.unique())
    for value in wanted:
        if not _find_spellings(value, present):
            choices = [text for text in names.cat.categories if text]
            raise InputError(f"where: {_describe_unknown(value_text(value), f'a value of {name}', choices)}")


def _find_spellings(value: object, present: Collection[str]) -> list[str]:
    """List those of the texts that the runs have which mean a wanted value."""
    text = value_text(value)
    for spelling in (text, _as_stored(text)):
        if spelling in present:
            return [spelling]
    ending = os.sep + os.path.normpath(text)
    return [path for path in present if os.path.isabs(path) and path.endswith(ending)]


def _as_stored(text: str) -> str:
    """Rewrite a number, a truth value or null as `value_text` would write it."""
    for number in (int, float):
        with suppress(ValueError):
            return value_text(number(text))
    return {"true": "true", "false": "false", "null": ""}.get(text.lower(), text)


def _describe_unknown(given: object, kind: str, choices: list[str]) -> str:
    advice = suggest_names(given, choices, list_all=0 < len(choices) <= MOST_LISTED)
    return f"{_quote(given)} is not {kind}: {advice}" if advice else f"{_quote(given)} is not {kind}"


def _quote(value: object) -> str:
    return repr(value)[:80]
