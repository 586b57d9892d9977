"""The hypercube."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array, kernel
from generators.family import Family, Keys, Size, graph_size


@dataclass(frozen=True)
class Parameters(Keys):
    dim: int

    def check(self) -> None:
        check_integer("dim", self.dim, 0, 30)

    def size(self) -> Size:
        return graph_size(2**self.dim, self.dim * 2**self.dim // 2)


@kernel
def _set_each_bit(dim: int, tails: Array, heads: Array) -> None:
    edge = 0
    for u in range(1 << dim):
        for bit in range(dim):
            if not u >> bit & 1:
                tails[edge], heads[edge] = u, u | 1 << bit
                edge += 1


def cube(dim: int = 16) -> Graph:
    """Build the hypercube, in which two vertices are neighbours if their ids differ in exactly one bit.

    Args:
        dim: The number of bits. The graph has 2^dim vertices, each with `dim` neighbours.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> cube(3)
    Graph(n=8, m=12, dimension=2)
    """
    keys = Parameters(dim)
    tails, heads = np.empty((2, keys.size().m), np.uint32)
    _set_each_bit(keys.dim, tails, heads)
    return Graph(keys.size().n, tails, heads)


FAMILY = Family(cube, Parameters)
