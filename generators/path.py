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
    """Build the path 0, 1, ..., n - 1.

    It is the worst case for `greedy_parallel` in index order, which takes n/2 rounds on it.

    Args:
        n: The number of vertices.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(path(3).edges())
    [(0, 1), (1, 2)]
    """
    vertices = np.arange(Parameters(n).n, dtype=np.uint32)
    return Graph(n, vertices[:-1], vertices[1:])


FAMILY = Family(path, Parameters)
