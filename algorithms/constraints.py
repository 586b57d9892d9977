"""Reads and checks `include`, `exclude` and `distance`, which `solve` and `verify` both take."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.instances.interop import UnsuitableInstance, as_graph
from algorithms.instances.naming import VertexNames
from algorithms.instances.witnesses import find_close_members, find_witness
from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array
from mis_support.errors import InputError


class Constraints(NamedTuple):
    """What the caller asks of the set, besides being independent and maximal.

    Attributes:
        included, excluded: A boolean for each vertex.
        distance: No two members may be joined by a path of this many edges or fewer.
    """

    included: Array
    excluded: Array
    distance: int


def read_constraints(
    names: VertexNames, include: Iterable[Any] | None, exclude: Iterable[Any] | None, distance: int | None
) -> Constraints | None:
    """Check that some set can meet the constraints, and return them. Return None if they ask for nothing."""
    instance = names.instance
    distance = 1 if distance is None else check_integer("distance", distance, 1)
    if distance > 1 and instance.dimension > 2:
        raise UnsuitableInstance(
            f"distance={distance} is for graphs,"
            f" but this hypergraph has an edge of {instance.dimension} vertices"
        )
    if include is None and exclude is None and distance == 1:
        return None

    included = names.flags_of(() if include is None else include, "include")
    excluded = names.flags_of(() if exclude is None else exclude, "exclude")
    if not included.any() and not excluded.any() and distance == 1:
        return None
    in_both = np.flatnonzero(included & excluded)
    if len(in_both):
        raise InputError(f"vertex {instance.labels_of(in_both[:1])[0]} is in both include and exclude")
    if included.any():
        _check_included(instance, included, distance)
    return Constraints(included, excluded, distance)


def _check_included(instance: Instance, included: Array, distance: int) -> None:
    witness = find_witness(instance, included)
    if witness is not None and witness.edge is not None:
        edge = describe_edge(instance.labels_of(witness.edge))
        raise InputError(f"include holds the whole edge {edge}, so no independent set can contain it")
    if distance > 1:
        path, _ = find_close_members(as_graph(instance), included, distance)
        if path is not None:
            closeness = describe_path(instance.labels_of(path))
            raise InputError(f"include does not fit distance={distance}: {closeness}")


def describe_edge(labels: Iterable[Any]) -> str:
    """Write an edge for a message, as in `{a, b}`."""
    return f"{{{', '.join(map(str, labels))}}}"


def describe_path(labels: list[Any]) -> str:
    """Say how far apart the two ends of a path are, and list the path if it is short enough to read."""
    text = f"vertices {labels[0]} and {labels[-1]} are only {len(labels) - 1} edges apart"
    if len(labels) <= 10:
        text += f", by the path {' - '.join(map(str, labels))}"
    return text
