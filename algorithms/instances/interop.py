"""Converts whatever `solve` is given to an instance, and an instance to the form that a solver takes."""

from collections.abc import Iterable
from typing import Any

from algorithms.instances.foreign import is_networkx, is_scipy, is_xgi, number_groups
from algorithms.instances.graphs import Graph, Hypergraph, Instance
from algorithms.instances.tables import is_pandas
from mis_support.errors import InputError


class UnsuitableInstance(InputError):
    """The algorithm does not take this instance. A sweep records such a run as skipped."""


def as_graph(instance: Instance) -> Graph:
    """Return the graph of the two-vertex edges. Raise `UnsuitableInstance` if there are larger edges."""
    if instance.dimension > 2:
        raise UnsuitableInstance(
            f"a graph algorithm cannot take dimension {instance.dimension}:"
            " use sbl, kuw, permutation or greedy"
        )
    return instance if isinstance(instance, Graph) else instance.graph


def as_hypergraph(instance: Instance) -> Hypergraph:
    """Return the instance as a hypergraph. A graph is converted only once."""
    return instance if isinstance(instance, Hypergraph) else instance.hypergraph


def as_instance(source: Any, vertices: Iterable[Any] | None = None) -> Instance:
    """Convert the source to a Graph or Hypergraph. `vertices` adds vertices without edges to a DataFrame."""
    if is_pandas(source, "DataFrame"):
        return _convert_table(source, vertices)
    if vertices is not None:
        raise InputError(f"vertices is only for a DataFrame: a {type(source).__name__} lists its own")
    if isinstance(source, Graph | Hypergraph):
        return source
    if is_networkx(source):
        return Graph.from_networkx(source)
    if is_scipy(source):
        return Graph.from_scipy(source)
    if is_xgi(source):  # `members` merges the head and the tail of a directed edge.
        labels, offsets, pins = number_groups(source.nodes, source.edges.members())
        return Hypergraph(len(labels), offsets, pins, labels)
    raise InputError(
        "expected a Graph, a Hypergraph, a NetworkX graph, a SciPy sparse array, an XGI hypergraph"
        f" or a pandas DataFrame, not {type(source).__name__}"
    )


def _convert_table(table: Any, vertices: Iterable[Any] | None) -> Graph:
    if table.shape[1] != 2:
        raise InputError(
            f"a table of edges needs exactly two columns, and this one has {table.shape[1]}:"
            " pick them with table[[source, target]] or Graph.from_pandas(table, source, target)"
        )
    source, target = table.columns
    return Graph.from_pandas(table, source, target, vertices)
