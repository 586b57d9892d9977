"""Reduces a problem with constraints to a plain one, so that no solver has to know about constraints.

The reduced instance has the vertices that `include` and `exclude` leave undecided, in their original order.
With a `distance` of k, it has the edges of the k-th power of the graph. Any maximal independent set of the
reduced instance, together with the included vertices, is an answer to the original problem.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.constraints import Constraints
from algorithms.instances.graphs import Graph, Hypergraph, Instance, Labels
from algorithms.instances.interop import as_graph
from algorithms.live.compress import compress
from algorithms.live.edges import Edges
from algorithms.live.hypergraph import LiveHypergraph
from algorithms.live.minimal import list_live_edges
from algorithms.live.power import BYTES_PER_EDGE, Power, take_spaced
from algorithms.primitives import bits
from algorithms.primitives.jit import Array
from algorithms.solvers.contract import Algorithm, as_given

# An algorithm that converts the power to a form of its own, such as a hypergraph, needs this much more.
BYTES_PER_CONVERTED_EDGE = 160


@dataclass(frozen=True)
class Reduction:
    """A reduced instance, and the way back from it.

    Attributes:
        instance: What the solver is given.
        undecided: The original id of each of its vertices. It is None if nothing was reduced.
        included: The original ids of the included vertices. It is None if nothing was reduced.
        power: This is set if the algorithm searches the power by itself. `instance` then has no edges.
    """

    instance: Instance
    undecided: Array | None = None
    included: Array | None = None
    power: Power | None = None

    def select(self, by_vertex: Array) -> Array:
        """Keep the entries of an array by vertex that belong to the reduced instance."""
        return by_vertex if self.undecided is None else by_vertex[self.undecided]

    def restore(self, members: Array) -> Array:
        """Turn a set of the reduced instance into the whole answer, as ascending original ids."""
        if self.undecided is None or self.included is None:
            return members
        return np.sort(np.concatenate([self.undecided[members], self.included]))


def reduce_instance(
    instance: Instance, constraints: Constraints | None, algorithm: Algorithm, parameters: Any
) -> Reduction:
    """Reduce the instance for an algorithm with these parameters. The constraints must have been checked."""
    if constraints is None:
        return Reduction(instance)
    included = np.flatnonzero(constraints.included)
    if isinstance(instance, Hypergraph) and constraints.distance == 1:
        return _reduce_hypergraph(instance, constraints, included)

    graph = as_graph(instance)
    _, near_included = take_spaced(graph, included, constraints.distance)
    is_undecided = ~(near_included | constraints.excluded)
    if isinstance(instance, Hypergraph):
        is_undecided[instance.excluded] = False  # These vertices are edges on their own.
    undecided = np.flatnonzero(is_undecided)
    labels = _select_labels(instance, undecided)

    if constraints.distance == 1:
        adjacency = compress(graph.adjacency, bits.from_flags(is_undecided))
        return Reduction(Graph.from_sorted_adjacency(adjacency, labels), undecided, included)
    power = Power(graph, undecided, constraints.distance)
    if algorithm.searches_power(parameters):
        return Reduction(Graph(len(undecided), [], [], labels), undecided, included, power)
    takes_graph = algorithm.prepare in (as_graph, as_given)
    adjacency = power.build(BYTES_PER_EDGE if takes_graph else BYTES_PER_CONVERTED_EDGE)
    return Reduction(Graph.from_sorted_adjacency(adjacency, labels), undecided, included)


def _reduce_hypergraph(hypergraph: Hypergraph, constraints: Constraints, included: Array) -> Reduction:
    """Put the excluded vertices out, let the included ones join, and shrink as a round would."""
    excluded = np.flatnonzero(constraints.excluded).astype(np.uint32)
    rest = LiveHypergraph(Edges.of(hypergraph)._replace(excluded=excluded), None)
    rest.join_and_shrink(bits.from_flags(constraints.included))

    undecided = bits.elements(rest.live.vertices)
    new_ids = np.empty(hypergraph.n, np.uint32)
    new_ids[undecided] = np.arange(len(undecided))
    _, edges = list_live_edges(rest)
    labels = _select_labels(hypergraph, undecided)
    return Reduction(
        Hypergraph(len(undecided), edges.offsets, new_ids[edges.ids], labels), undecided, included
    )


def _select_labels(instance: Instance, vertices: Array) -> Labels:
    """Keep these vertices' labels, by which a user's own algorithm can recognise them."""
    labels = instance.labels
    if isinstance(labels, range):
        labels = np.arange(labels.start, labels.stop, labels.step)
    if isinstance(labels, np.ndarray):
        return labels[vertices]
    return instance.labels_of(vertices)
