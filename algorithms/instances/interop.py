"""Converts whatever `solve` is given to an instance, and an instance to the form that a solver takes."""

from typing import Any

import numpy as np

from algorithms.instances.foreign import is_networkx, is_scipy, is_xgi, number_groups
from algorithms.instances.graphs import Graph, Hypergraph, Instance
from algorithms.primitives.jit import Array
from mis_support.errors import InputError


class UnsuitableInstance(InputError):
    """The algorithm does not take this instance; a sweep records the run as skipped."""


def as_graph(instance: Instance) -> Graph:
    """The instance's edges of two vertices; larger ones are refused."""
    if instance.dimension > 2:
        raise UnsuitableInstance(
            f"a graph algorithm cannot take dimension {instance.dimension}:"
            " use sbl, kuw, permutation or greedy"
        )
    return instance if isinstance(instance, Graph) else instance.graph


def as_hypergraph(instance: Instance) -> Hypergraph:
    """The instance as a hypergraph."""
    return instance if isinstance(instance, Hypergraph) else instance.hypergraph


def as_instance(source: Any) -> Instance:
    """The source as a Graph or Hypergraph."""
    if isinstance(source, Graph | Hypergraph):
        return source
    if is_networkx(source):
        return Graph.from_networkx(source)
    if is_scipy(source):
        return Graph.from_scipy(source)
    if is_xgi(source):  # `members` merges a directed edge's head and tail
        labels, offsets, pins = number_groups(source.nodes, source.edges.members())
        return Hypergraph(len(labels), offsets, pins, labels)
    raise ValueError(
        "expected a Graph, a Hypergraph, a NetworkX graph, a SciPy sparse array or an XGI hypergraph,"
        f" not {type(source).__name__}"
    )


def names_of(source: object, instance: Instance, ids: Array) -> Any:
    """The vertices as `source` names them; `instance` is `as_instance(source)`."""
    return instance.labels_of(ids) if is_networkx(source) or is_xgi(source) else ids


def ids_of(source: object, instance: Instance, names: Any) -> Any:
    """The inverse of `names_of`."""
    if not (is_networkx(source) or is_xgi(source)):
        return names
    id_of = {label: vertex for vertex, label in enumerate(instance.labels)}
    ids = []
    for name in names:
        try:
            ids.append(id_of[name])
        except (KeyError, TypeError):
            raise ValueError(f"{name!r} is not a node of the graph") from None
    return np.array(ids, np.int32)
