"""Linear hypergraphs: two edges share at most one vertex."""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.checks import check_integer
from algorithms.primitives.random import random_order, subkey
from generators.family import Family, Keys, Size, check_edge_count, check_n
from generators.parts.sampling import instance_key, subset

MAX_DIMENSION = 1024


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    m: int | None
    dimension: int

    def check(self) -> None:
        check_integer("dimension", self.dimension, 2, MAX_DIMENSION)
        check_n(self.n, self.dimension * next(filter(self._is_modulus, count(2))))
        if self.m is not None:
            reason = f"the most lines of {self.dimension} vertices that this family has at n={self.n}"
            check_edge_count(self.m, self._limit(), reason)

    def _is_modulus(self, q: int) -> bool:
        """Whether any two columns' distance can be divided by modulo q, so that two points fix a line."""
        return math.gcd(q, math.factorial(self.dimension - 1)) == 1

    def _limit(self) -> int:
        return min(self.modulus() ** 2, MAX_HYPEREDGES)

    def modulus(self) -> int:
        """The height q of the grid."""
        return next(filter(self._is_modulus, range(self.n // self.dimension, 1, -1)))

    def size(self) -> Size:
        m = min(3 * self.n, self._limit()) if self.m is None else self.m
        return Size(self.n, m, m * self.dimension)


def hyper_linear(n: int = 16_384, m: int | None = None, dimension: int = 3, *, seed: int = 0) -> Hypergraph:
    """m random lines (by default 3n) of a grid of `dimension` columns and q ≈ n/dimension rows, ids shuffled.

    The line (a, b) takes row a + b·i modulo q in column i. Unlike random packing, this reaches about
    (n/dimension)² edges without ever getting stuck.

    >>> hyper_linear(15, m=25)
    Hypergraph(n=15, m=25, dimension=3)
    """
    keys, key = Parameters(n, m, dimension), instance_key(seed)
    q, columns = keys.modulus(), np.arange(keys.dimension)
    slopes, starts = np.divmod(subset(subkey(key, 0), q * q, keys.size().m)[:, None], q)
    points = columns * q + (starts + slopes * columns) % q
    return Hypergraph.from_edges(keys.n, np.sort(random_order(subkey(key, 1), keys.n)[points]))


FAMILY = Family(hyper_linear, Parameters)
