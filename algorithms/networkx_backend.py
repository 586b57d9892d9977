"""The NetworkX backend `mis_harness`. NetworkX imports this module only when a call asks for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import networkx as nx
import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.jit import Array
from algorithms.solving import solve


@dataclass(frozen=True)
class BackendGraph:
    """A converted graph, which NetworkX keeps for later calls, and its nodes that have a self-loop."""

    __networkx_backend__: ClassVar[str] = "mis_harness"
    graph: Graph
    looped: frozenset[Any]


def convert_from_nx(graph: Any, **_: Any) -> BackendGraph:
    """Convert a NetworkX graph. NetworkX's options say which attributes to keep, and none is needed here."""
    return BackendGraph(Graph.from_networkx(graph), frozenset(nx.nodes_with_selfloops(graph)))


def convert_to_nx(result: Any, **_: Any) -> Any:
    """Return a result as it is. The only result of this backend is a list of nodes."""
    return result


def maximal_independent_set(
    G: BackendGraph, nodes: Iterable[Any] | None = None, seed: Any = None
) -> list[Any]:
    """Find the set that the greedy algorithm gives in a random order. A node with a self-loop is never in it.

    Args:
        G: The converted graph.
        nodes: Nodes that must be in the set.
        seed: Anything that NetworkX accepts as a seed.

    Returns:
        The nodes of the set, in sorted order.

    Raises:
        networkx.NetworkXUnfeasible: `nodes` is not an independent set of the graph's nodes.
    """
    graph = G.graph
    required = set() if nodes is None else set(nodes)
    is_barred = np.zeros(graph.n, np.bool_)
    if required or G.looped:
        # Deleting the edges of the barred vertices leaves each required vertex alone, so it must join. The
        # barred vertices then join too, but keep no other vertex out, and are removed from the answer.
        edges = graph.edge_array()
        is_barred = _flag_barred(G, edges, required)
        kept_edges = edges[~is_barred[edges].any(axis=1)]
        graph = Graph.from_edges(graph.n, kept_edges)

    own_seed = nx.utils.create_py_random_state(seed).randrange(2**31)
    ids = solve(graph, "greedy_parallel", order="random", seed=int(own_seed)).ids
    return G.graph.labels_of(ids[~is_barred[ids]])


def _flag_barred(source: BackendGraph, edges: Array, required: set[Any]) -> Array:
    """Flag the vertices that may not join, because they have a self-loop or a required neighbour."""
    labels = source.graph.labels
    is_required = np.array([label in required for label in labels], np.bool_)
    if is_required.sum() < len(required):
        raise nx.NetworkXUnfeasible(f"{required} is not a subset of the nodes of G")

    is_barred = np.array([label in source.looped for label in labels], np.bool_)
    tails, heads = edges.T
    is_barred[heads[is_required[tails]]] = True
    is_barred[tails[is_required[heads]]] = True
    if (is_barred & is_required).any():
        raise nx.NetworkXUnfeasible(f"{required} is not an independent set of G")
    return is_barred
