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
        fewest_rows = next(filter(self._is_modulus, count(2)))
        check_n(self.n, self.dimension * fewest_rows)
        if self.m is not None:
            reason = f"the most lines of {self.dimension} vertices that this family has at n={self.n}"
            check_edge_count(self.m, self._limit(), reason)

    def _is_modulus(self, q: int) -> bool:
        """Tell whether a grid may have q rows.

        Two points must fix a line, so the distance between any two columns must have an inverse modulo q.
        """
        return math.gcd(q, math.factorial(self.dimension - 1)) == 1

    def _limit(self) -> int:
        return min(self.modulus() ** 2, MAX_HYPEREDGES)

    def modulus(self) -> int:
        """Give the height q of the grid."""
        return next(filter(self._is_modulus, range(self.n // self.dimension, 1, -1)))

    def size(self) -> Size:
        m = min(3 * self.n, self._limit()) if self.m is None else self.m
        return Size(self.n, m, m * self.dimension)


def hyper_linear(n: int = 16_384, m: int | None = None, dimension: int = 3, *, seed: int = 0) -> Hypergraph:
    """Draw a random hypergraph in which two edges share at most one vertex.

    The vertices form a grid of `dimension` columns and q rows, where q is about n/dimension. The edges are
    random lines: the line (a, b) takes row a + b·i modulo q in column i. Unlike adding random edges one by
    one, this can reach about q² edges without getting stuck. The ids are shuffled.

    Args:
        n: The number of vertices.
        m: The number of edges. The default is 3n, or all q² lines if that is fewer.
        dimension: The number of vertices in each edge.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_linear(15, m=25)
    Hypergraph(n=15, m=25, dimension=3)
    """
    keys, key = Parameters(n, m, dimension), instance_key(seed)
    q, columns = keys.modulus(), np.arange(keys.dimension)
    lines = subset(subkey(key, 0), q * q, keys.size().m)
    slopes, starts = np.divmod(lines[:, None], q)
    points = columns * q + (starts + slopes * columns) % q
    shuffled_ids = random_order(subkey(key, 1), keys.n)
    return Hypergraph.from_edges(keys.n, np.sort(shuffled_ids[points]))


FAMILY = Family(hyper_linear, Parameters)
