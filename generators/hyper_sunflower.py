"""Sunflowers: edges that share a core and are otherwise disjoint."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import MAX_VERTICES, Hypergraph
from algorithms.primitives.checks import check_integer
from generators.family import Family, Keys, Size, check_n


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    petals: int
    core: int
    petal_size: int

    def check(self) -> None:
        for key in ("petals", "core", "petal_size"):
            check_integer(key, getattr(self, key), 1, MAX_VERTICES)
        check_n(self.n, self.core + self.petal_size)

    def span(self) -> int:
        """Count the vertices of a whole sunflower."""
        return self.core + self.petals * self.petal_size

    def size(self) -> Size:
        whole, rest = divmod(self.n, self.span())
        m = whole * self.petals + max(rest - self.core, 0) // self.petal_size
        return Size(self.n, m, m * (self.core + self.petal_size))


def hyper_sunflower(
    n: int = 16_384,
    petals: int = 64,
    core: int = 2,
    petal_size: int = 2,
) -> Hypergraph:
    """Build disjoint sunflowers. The edges of a sunflower share a core, and each has a petal of its own.

    When a vertex of a petal joins the set, one edge at the core becomes smaller. When a vertex of the core
    joins, they all do. This movement of edges to smaller sizes is called migration, and the analysis of BL
    has to bound it.

    Args:
        n: The number of vertices. The last sunflower has as many petals as still fit.
        petals: The number of edges in a sunflower.
        core: The number of vertices that the edges of a sunflower share.
        petal_size: The number of vertices that each edge has to itself.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(hyper_sunflower(8, petals=2, core=1).edges())
    [(0, 1, 2), (0, 3, 4), (5, 6, 7)]
    """
    keys = Parameters(n, petals, core, petal_size)
    flower, petal = np.divmod(np.arange(keys.size().m)[:, None], keys.petals)
    edges = flower * keys.span() + np.arange(keys.core + keys.petal_size)
    edges[:, keys.core :] += petal * keys.petal_size
    return Hypergraph.from_edges(keys.n, edges)


FAMILY = Family(hyper_sunflower, Parameters)
