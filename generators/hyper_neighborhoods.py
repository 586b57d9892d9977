"""The closed neighbourhoods of a graph. The complement of an MIS is a minimal dominating set."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph, Hypergraph
from algorithms.primitives.checks import ParameterError
from generators.catalog import check_family, lookup
from generators.family import Family, Keys, Size
from generators.parts.calls import merged_params


@dataclass(frozen=True)
class Parameters(Keys):
    n: int | None
    family: str
    params: dict[str, Any] | None

    def check(self) -> None:
        check_family("family", self.family, lambda name: not name.startswith("hyper_"))
        self.graph_keys()

    def graph_keys(self) -> Any:
        """Check the parameters of the graph's family, and return them."""
        given = merged_params(self.params, self.n)
        try:
            return lookup(self.family).configure(**given)
        except ParameterError as error:
            key = error.key if error.key == "n" and self.n is not None else f"params.{error.key}"
            raise ParameterError(key, error.value, error.allowed) from None

    def size(self) -> Size | None:
        graph = lookup(self.family).size(self.graph_keys())
        if graph is None:
            return None
        return Size(graph.n, graph.n, graph.n + graph.pins)


def hyper_neighborhoods(
    n: int | None = None,
    family: str = "random_regular",
    params: dict[str, Any] | None = None,
    *,
    seed: int = 0,
) -> Hypergraph:
    """Turn a graph into a hypergraph that has one edge for each vertex: that vertex with its neighbours.

    Equal edges merge. The vertices outside a maximal independent set of this hypergraph are a minimal
    dominating set of the graph.

    Args:
        n: If it is set, it is passed to the graph's family as `n`.
        family: The name of the graph's family.
        params: That family's other keys.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(hyper_neighborhoods(3, "path").edges())
    [(0, 1), (0, 1, 2), (1, 2)]
    """
    keys = Parameters(n, family, params)
    graph = lookup(family).build(keys.graph_keys(), seed)
    if not isinstance(graph, Graph):
        raise ParameterError("family", family, "a family that gives a graph, not a hypergraph")
    offsets, neighbors = graph.adjacency
    pins = np.insert(neighbors, offsets[:-1], np.arange(graph.n))
    return Hypergraph(graph.n, offsets + np.arange(graph.n + 1), pins, graph.labels, graph.notes)


FAMILY = Family(hyper_neighborhoods, Parameters)
