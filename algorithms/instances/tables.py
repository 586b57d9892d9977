"""Reads the edges of a graph from a pandas DataFrame. We never import pandas: the caller already has."""

import sys
from collections.abc import Iterable
from reprlib import repr as short_repr
from typing import Any, NamedTuple

import numpy as np

from algorithms.instances.labels import sorted_labels
from algorithms.primitives.jit import Array
from mis_support.errors import InputError, suggest_names


def is_pandas(source: object, class_name: str) -> bool:
    """Tell whether the source is an instance of the pandas class with this name, such as `DataFrame`."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(source, getattr(pandas, class_name))


def check_collection(argument: str, vertices: object) -> None:
    """Refuse one vertex in place of a collection of them. A text would be read letter by letter."""
    is_scalar_array = isinstance(vertices, np.ndarray) and vertices.ndim == 0
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable) or is_scalar_array:
        raise InputError(
            f"{argument} must be a collection of vertices, such as a list, not {short_repr(vertices)}"
        )
    if is_pandas(vertices, "DataFrame"):
        raise InputError(f"{argument} must be a collection of vertices: give one column of the table")


class NumberedTable(NamedTuple):
    """A table of edges in which each vertex has been given an id."""

    labels: list[Any]
    sources: Array
    targets: Array
    notes: list[str]


def number_table(table: Any, source: Any, target: Any, vertices: Iterable[Any] | None) -> NumberedTable:
    """Number the values of two columns, and any further `vertices`, in their sorted order."""
    if not is_pandas(table, "DataFrame"):
        raise InputError(f"expected a pandas DataFrame, not {type(table).__name__}")
    source_codes, source_labels = _factorize(_pick_column(table, source))
    target_codes, target_labels = _factorize(_pick_column(table, target))
    further = [] if vertices is None else _list_further_vertices(vertices)

    labels = sorted_labels(dict.fromkeys([*source_labels, *target_labels, *further]))
    id_of = {label: vertex for vertex, label in enumerate(labels)}
    source_ids = np.array([id_of[label] for label in source_labels], np.int32)
    target_ids = np.array([id_of[label] for label in target_labels], np.int32)
    return NumberedTable(labels, source_ids[source_codes], target_ids[target_codes], _note_lookalikes(id_of))


def _pick_column(table: Any, name: Any) -> Any:
    names = list(table.columns)
    if name not in names:
        raise InputError(f"the table has no column {name!r}: {suggest_names(name, map(str, names))}")
    if names.count(name) > 1:
        raise InputError(f"the table has {names.count(name)} columns that are named {name!r}")
    return table.iloc[:, names.index(name)]


def _factorize(column: Any) -> tuple[Array, list[Any]]:
    """Return the column's distinct values, and before them the place of each row's value among those."""
    try:
        codes, distinct = column.factorize()
    except TypeError as error:
        raise InputError(f"column {column.name!r} has a value that cannot name a vertex: {error}") from None
    if (codes < 0).any():
        row = column.index.tolist()[codes.argmin()]
        raise InputError(
            f"column {column.name!r} has no value in row {row!r}, but an edge needs two ends:"
            " drop such rows, and give the vertices that have no edge as `vertices`"
        )
    return codes, distinct.tolist()


def _list_further_vertices(vertices: Any) -> list[Any]:
    check_collection("vertices", vertices)
    listed: list[Any] = vertices.tolist() if hasattr(vertices, "tolist") else list(vertices)
    try:
        set(listed)
    except TypeError as error:
        raise InputError(f"vertices has a value that cannot name a vertex: {error}") from None
    if any(isinstance(vertex, bool | np.bool_) for vertex in listed):
        raise InputError(
            "vertices has True or False, so it looks like a mask: list the vertices, such as series.index"
        )
    if sys.modules["pandas"].Series(listed, dtype=object).isna().any():
        raise InputError("vertices has a missing value, such as NaN or None, which cannot name a vertex")
    return listed


def _note_lookalikes(id_of: dict[Any, int]) -> list[str]:
    """Warn if ids were read as numbers in one place and as text in another, which splits each vertex."""
    for label in id_of:
        if isinstance(label, int) and str(label) in id_of:
            return [f"the number {label} and the text '{label}' are two different vertices"]
    return []
