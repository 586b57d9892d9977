"""A graph on which barely half of the edges are good, which is the least that Luby's lemma allows.

A vertex is good if at least a third of its neighbours have a degree no greater than its own. Here a vertex of
layer i has 2i + 1 edges to the layer above, where the degrees are higher, and about i edges to the layer
below. That is just under a third, so almost every vertex outside the top layer is bad. The good edges are
then those into the top layer. They are about half of all edges, because the edges double with each layer.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import MAX_VERTICES, Graph
from algorithms.primitives.checks import ParameterError, check_integer
from generators.family import Family, Keys, Size, graph_size

# From a smaller base, some layer would be too small to give each vertex below it distinct neighbours.
LEAST_BASE = 2
# With more layers, even the least base gives too many vertices.
MOST_LAYERS = 33


@dataclass(frozen=True)
class Parameters(Keys):
    layers: int
    base: int

    def check(self) -> None:
        check_integer("layers", self.layers, 1, MOST_LAYERS)
        check_integer("base", self.base, LEAST_BASE, MAX_VERTICES)
        if self.size().n > MAX_VERTICES:
            allowed = f"fewer layers or a smaller base, for at most {MAX_VERTICES} vertices"
            raise ParameterError("layers", self.layers, allowed)

    def layer_sizes(self) -> list[int]:
        """Give the number of vertices in each layer, from the bottom one to the top one."""
        sizes = [self.base]
        for layer in range(self.layers - 1):
            sizes.append(sizes[layer] * _upward_degree(layer) // (layer + 1))
        top_size = _upward_degree(self.layers - 1)
        return [*sizes, top_size]

    def size(self) -> Size:
        sizes = self.layer_sizes()
        edges = sum(sizes[layer] * _upward_degree(layer) for layer in range(self.layers))
        return graph_size(sum(sizes), edges)


def _upward_degree(layer: int) -> int:
    return 2 * layer + 1


def staircase(layers: int = 10, base: int = 256) -> Graph:
    """Build layers of rising degree, on which Luby's lemma about good edges is nearly tight.

    Each vertex of layer i has 2i + 1 edges to the layer above, and these are dealt out to that layer's
    vertices in turn. The share of good edges falls towards 1/2 as the number of layers grows.

    Args:
        layers: The number of layers below the top one. Each further layer about doubles the graph.
        base: The number of vertices in the bottom layer.

    Returns:
        The instance, as a `Graph`. Its vertices are numbered layer by layer, from the bottom.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(staircase(layers=2, base=2).edges())
    [(0, 2), (1, 3), (2, 4), (2, 5), (2, 6), (3, 4), (3, 5), (3, 6)]
    """
    keys = Parameters(layers, base)
    sizes = keys.layer_sizes()
    starts = np.cumsum([0, *sizes])
    tails, heads = [], []
    for layer in range(keys.layers):
        degree = _upward_degree(layer)
        edges = np.arange(sizes[layer] * degree)
        tails.append((starts[layer] + edges // degree).astype(np.uint32))
        heads.append((starts[layer + 1] + edges % sizes[layer + 1]).astype(np.uint32))
    return Graph(sum(sizes), np.concatenate(tails), np.concatenate(heads))


FAMILY = Family(staircase, Parameters)
