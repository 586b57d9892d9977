"""Layers that wait for each other, on which the permutation algorithm takes about n^(1/3) rounds.

A layer is s disjoint pairs. Each of its vertices also has a link, which is an edge of three vertices, with
every pair of the layer before. While those pairs are live, the vertex is last in one of its links unless it
is among the first 1/√s of the random order. So a layer hardly changes for about √s rounds, or until the layer
before it has gone. This holds with `absorb=false`; absorbing deletes the nested links.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.checks import ParameterError, check_choice, check_integer
from generators.family import Family, Keys, Size, check_n


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    layers: int | None
    links: str

    def check(self) -> None:
        check_choice("links", self.links, ("nested", "padded", "crossed"))
        check_n(self.n, 2 * self.own_size())
        if self.layers is not None:
            check_integer("layers", self.layers, 1, self.n // (2 * self.own_size()))
        if self.size().m > MAX_HYPEREDGES:
            raise ParameterError(
                "n", self.n, f"a smaller n or more layers, for at most {MAX_HYPEREDGES} edges"
            )

    def own_size(self) -> int:
        """Give the size of the edge that each pair forms within its layer."""
        return 3 if self.links == "padded" else 2

    def shape(self) -> tuple[int, int]:
        """Give the number of layers, and the number of pairs in each, which is at least two."""
        pairs = self.n // self.own_size()
        layers = self.layers or min(round(self.n ** (1 / 3)), pairs // 2)
        return layers, pairs // layers

    def size(self) -> Size:
        layers, pairs = self.shape()
        own, links = layers * pairs, (layers - 1) * 2 * pairs**2
        return Size(self.n, own + links, own * self.own_size() + 3 * links)


def hyper_layers(n: int = 2048, layers: int | None = None, links: str = "nested") -> Hypergraph:
    """Build layers of disjoint pairs, in which each layer is linked to the one before it.

    A link is an edge of three vertices: one from a layer, and two from the layer before it.

    Args:
        n: The number of vertices. Those that do not fill a layer are isolated.
        layers: The number of layers. The default is n^(1/3).
        links: With `nested`, a link's two earlier vertices are a pair, so the link contains an edge. With
            `padded`, each pair's edge also has a third vertex of its own, so no edge contains another until
            that vertex joins. With `crossed`, a link takes its two earlier vertices from two different pairs.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(hyper_layers(8).edges())[:3]
    [(0, 1), (0, 1, 4), (0, 1, 5)]
    """
    keys = Parameters(n, layers, links)
    layers, pairs = keys.shape()
    ends = np.arange(2 * layers * pairs, dtype=np.uint32).reshape(layers, pairs, 2)
    own = ends.reshape(-1, 2)
    if links == "padded":
        own = np.column_stack([own, ends.size + np.arange(len(own), dtype=np.uint32)])
    # There is a link for each layer but the last, each of its pairs, and each vertex of the next layer.
    triples = np.empty((layers - 1, pairs, 2 * pairs, 3), np.uint32)
    triples[..., 0] = ends[:-1, :, :1]
    second_from_other_pair = 1 if links == "crossed" else 0
    triples[..., 1] = np.roll(ends[:-1, :, 1:], second_from_other_pair, axis=1)
    triples[..., 2] = ends[1:].reshape(layers - 1, 1, 2 * pairs)
    offsets = np.repeat([0, own.shape[1], 3], [1, len(own), triples.size // 3]).cumsum()
    return Hypergraph(keys.n, offsets, np.concatenate([own.ravel(), triples.ravel()]))


FAMILY = Family(hyper_layers, Parameters)
