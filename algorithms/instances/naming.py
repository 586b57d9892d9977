"""Translates between vertex ids and the names by which a caller knows the vertices."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from numbers import Integral, Real
from reprlib import repr as short_repr
from typing import Any

import numpy as np

from algorithms.instances.foreign import is_networkx, is_xgi
from algorithms.instances.graphs import Instance, vertex_ids
from algorithms.instances.tables import check_collection, is_pandas
from algorithms.primitives.jit import Array
from mis_support.errors import InputError


class VertexNames:
    """The caller's names for the vertices of `instance`, which was converted from the caller's `source`.

    For a NetworkX or XGI graph the names are its nodes, and for a DataFrame they are the table's values.
    In every other case they are the ids themselves, even if the instance has labels.
    """

    def __init__(self, source: object, instance: Instance) -> None:
        self.instance = instance
        self._is_table = is_pandas(source, "DataFrame")
        self.are_ids = not (is_networkx(source) or is_xgi(source) or self._is_table)

    def names_of(self, ids: Array) -> Any:
        """Return the vertices as the caller names them: an array of ids, or a list of labels."""
        return ids if self.are_ids else self.instance.labels_of(ids)

    def ids_of(self, names: Any, argument: str) -> Array:
        """Return the ids of a collection of vertices. `argument` says in an error where they were given."""
        check_collection(argument, names)
        if is_pandas(names, "Series") or is_pandas(names, "Index"):
            names = names.to_numpy() if self.are_ids else names.tolist()
        listed = names if isinstance(names, np.ndarray) else list(names)
        if self.are_ids:
            return self._check_ids(listed, argument)
        labels = listed.tolist() if isinstance(listed, np.ndarray) else listed
        return np.array([self._look_up(label, argument) for label in labels], np.uint32)

    def flags_of(self, names: Any, argument: str) -> Array:
        """Return a boolean for each vertex, which is true for those in the collection."""
        flags = np.zeros(self.instance.n, np.bool_)
        flags[self.ids_of(names, argument)] = True
        return flags

    def _check_ids(self, ids: Any, argument: str) -> Array:
        n = self.instance.n
        try:
            return vertex_ids(ids, n)
        except ValueError as error:
            for given in ids.tolist() if isinstance(ids, np.ndarray) else ids:
                if isinstance(given, bool) or not isinstance(given, Integral):
                    raise InputError(
                        f"{argument}: {short_repr(given)} is not a vertex:"
                        f" the vertices of this instance are named by their ids, the integers 0 to {n - 1}"
                    ) from None
                if not 0 <= int(given) < n:
                    raise InputError(
                        f"{argument}: vertex {given} is out of range: n = {n} and ids start at 0"
                    ) from None
            raise InputError(f"{argument}: {error}") from None

    @cached_property
    def _id_by_label(self) -> dict[Any, int]:
        return {label: vertex for vertex, label in enumerate(self.instance.labels)}

    def _look_up(self, label: Any, argument: str) -> int:
        try:
            vertex = self._id_by_label[label]
        except (KeyError, TypeError):
            problem = f"{argument}: {label!r} is not a node of the graph"
            if self._is_table:
                problem += ": if it is in no row of the table, add it with vertices="
            raise InputError(problem) from None
        # True equals 1, so a mask of booleans would pass for the vertices 0 and 1.
        if _is_boolean(label) and not _is_boolean(self.instance.labels[vertex]):
            raise InputError(
                f"{argument}: {label!r} is not a node of the graph: list the vertices, not a mask"
            )
        return vertex


def _is_boolean(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def read_priority(names: VertexNames, priority: Any) -> Array:
    """Turn the caller's priorities into a level for each vertex. Level 0 has the highest priority.

    Vertices of equal priority share a level, and those that were given none share the last level.
    """
    ids, values = _split_priority(names, priority)
    numbers = _check_numbers(names.instance, ids, values)
    distinct, ascending = np.unique(numbers, return_inverse=True)
    levels = np.full(names.instance.n, len(distinct), np.uint32)
    levels[ids] = len(distinct) - 1 - ascending
    return levels


def _split_priority(names: VertexNames, priority: Any) -> tuple[Array, Any]:
    """Return the ids of the vertices that have a priority, and their priorities in the same order."""
    instance = names.instance
    if is_pandas(priority, "Series"):
        ids = names.ids_of(priority.index, "priority")
        repeated = np.flatnonzero(np.bincount(ids) > 1)
        if len(repeated):
            raise InputError(f"priority: vertex {instance.labels_of(repeated[:1])[0]} is listed twice")
        return ids, priority.to_numpy()
    if isinstance(priority, Mapping):
        return names.ids_of(priority.keys(), "priority"), list(priority.values())

    is_array = isinstance(priority, np.ndarray) and priority.ndim == 1
    is_sequence = is_array or (isinstance(priority, Sequence) and not isinstance(priority, str | bytes))
    if not (is_sequence and names.are_ids):
        forms = "a mapping or a Series from vertex to number"
        if names.are_ids:
            forms += ", or a sequence with a number for each id"
        raise InputError(f"priority must be {forms}, not {type(priority).__name__}")
    if len(priority) != instance.n:
        raise InputError(f"priority has {len(priority):,} numbers for {instance.n:,} vertices")
    return np.arange(instance.n), priority


def _check_numbers(instance: Instance, ids: Array, values: Iterable[Any]) -> Array:
    """Return the values as an array that sorts them exactly, if each is a number other than NaN."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        numbers = values
    else:
        listed = list(values)
        for place, value in enumerate(listed):
            if not isinstance(value, int | float | Real | Decimal | np.bool_):
                label = instance.labels_of(ids[place : place + 1])[0]
                raise InputError(f"priority: vertex {label} has {short_repr(value)}, which is not a number")
        numbers = np.array(listed)
        if numbers.dtype.kind == "f" and (np.abs(numbers) >= 2**53).any():
            numbers = np.array(listed, object)  # Floats would round large integers into ties.

    undefined = np.flatnonzero(numbers != numbers)
    if len(undefined):
        label = instance.labels_of(ids[undefined[:1]])[0]
        raise InputError(
            f"priority: vertex {label} has NaN, which has no place in an order: give it a number"
        )
    return numbers
