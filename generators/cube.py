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
    """The graph on 0..2^dim - 1 that joins the numbers that differ in one bit.

    >>> cube(3)
    Graph(n=8, m=12, dimension=2)
    """
    keys = Parameters(dim)
    tails, heads = np.empty((2, keys.size().m), np.uint32)
    _set_each_bit(keys.dim, tails, heads)
    return Graph(keys.size().n, tails, heads)


FAMILY = Family(cube, Parameters)
