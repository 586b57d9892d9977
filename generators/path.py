"""The path."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from generators.family import Family, Keys, Size, check_n, graph_size


@dataclass(frozen=True)
class Parameters(Keys):
    n: int

    def check(self) -> None:
        check_n(self.n)

    def size(self) -> Size:
        return graph_size(self.n, max(self.n - 1, 0))


def path(n: int = 65_536) -> Graph:
    """The path 0, 1, ..., n - 1, on which greedy in index order has depth n/2.

    >>> list(path(3).edges())
    [(0, 1), (1, 2)]
    """
    vertices = np.arange(Parameters(n).n, dtype=np.uint32)
    return Graph(n, vertices[:-1], vertices[1:])


FAMILY = Family(path, Parameters)
