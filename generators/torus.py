"""Grids that wrap around."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array, kernel
from generators.family import Family, Keys, Size, check_n, graph_size

MAX_DIM = 19  # a side is at least 3, and 3^20 vertices are too many


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    dim: int

    def check(self) -> None:
        check_n(self.n, 3 ** check_integer("dim", self.dim, 1, MAX_DIM))

    def side(self) -> int:
        """Find the longest side that n vertices allow."""
        nearest: int = round(self.n ** (1 / self.dim))
        return nearest if nearest**self.dim <= self.n else nearest - 1

    def size(self) -> Size:
        n = self.side() ** self.dim
        return graph_size(n, n * self.dim)


@kernel
def _step_along_each_axis(n: int, side: int, tails: Array, heads: Array) -> None:
    edge = 0
    for u in range(n):
        stride = 1
        while stride < n:
            place = u // stride % side
            if place < side - 1:
                tails[edge], heads[edge] = u, u + stride
                edge += 1
            if place == 0:  # listing the wrapping edge at its smaller end keeps the pairs sorted
                tails[edge], heads[edge] = u, u + stride * (side - 1)
                edge += 1
            stride *= side


def torus(n: int = 65_536, dim: int = 2) -> Graph:
    """Build a grid with equal sides that wraps around in every direction, numbered row by row.

    Args:
        n: The most vertices that the grid may have. If no grid has exactly n, the largest that fits is built,
            with a note.
        dim: The number of directions.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> torus(1000, dim=3)
    Graph(n=1000, m=3000, dimension=2)
    """
    keys = Parameters(n, dim)
    size, side = keys.size(), keys.side()
    tails, heads = np.empty((2, size.m), np.uint32)
    _step_along_each_axis(size.n, side, tails, heads)
    notes = [f"n={n} is rounded down to {side}^{dim} = {size.n}"] if size.n < n else []
    return Graph(size.n, tails, heads, notes=notes)


FAMILY = Family(torus, Parameters)
