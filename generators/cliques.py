"""Disjoint cliques."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array, kernel
from generators.family import Family, Keys, Size, check_n, graph_size


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    clique_size: int

    def check(self) -> None:
        check_n(self.n)
        check_integer("clique_size", self.clique_size, 1)

    def size(self) -> Size:
        whole, rest = divmod(self.n, self.clique_size)
        return graph_size(self.n, whole * math.comb(self.clique_size, 2) + math.comb(rest, 2))


@kernel
def _join_within_runs(n: int, size: int, tails: Array, heads: Array) -> None:
    edge = 0
    for u in range(n):
        for v in range(u + 1, min(u - u % size + size, n)):
            tails[edge], heads[edge] = u, v
            edge += 1


def cliques(n: int = 65_536, clique_size: int = 16) -> Graph:
    """Build disjoint cliques, each on consecutive vertices.

    Args:
        n: The number of vertices.
        clique_size: The number of vertices in each clique. The last clique takes those that are left.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(cliques(5, clique_size=3).edges())
    [(0, 1), (0, 2), (1, 2), (3, 4)]
    """
    keys = Parameters(n, clique_size)
    tails, heads = np.empty((2, keys.size().m), np.uint32)
    _join_within_runs(keys.n, keys.clique_size, tails, heads)
    return Graph(keys.n, tails, heads)


FAMILY = Family(cliques, Parameters)
