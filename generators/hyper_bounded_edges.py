"""Random hypergraphs with few edges of any size, the case that SBL's theorem is about."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Hypergraph
from algorithms.primitives.checks import ParameterError, check_number
from generators.family import Family, Keys, Size, check_n
from generators.parts.hyperedges import edge_limit, random_hypergraph


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    beta: float

    def check(self) -> None:
        limit = edge_limit(check_n(self.n, 2), self.sizes())
        if check_number("beta", self.beta, 0) >= math.log(limit + 0.5, self.n):
            highest = math.floor(1000 * math.log(limit + 0.499, self.n)) / 1000
            allowed = f"at most {highest}, as a hypergraph on n={self.n} vertices holds at most {limit} edges"
            raise ParameterError("beta", self.beta, allowed)

    def sizes(self) -> range:
        """List the sizes that an edge can have."""
        return range(2, self.n + 1)

    def size(self) -> Size:
        m = min(round(self.n**self.beta), edge_limit(self.n, self.sizes()))
        return Size(self.n, m, round(m * (self.n - 1) / math.log((self.n + 1) / 2)))


def hyper_bounded_edges(n: int = 16_384, beta: float = 0.7, *, seed: int = 0) -> Hypergraph:
    """Draw a random hypergraph with few edges, which may be of any size from 2 to n.

    The logarithm of an edge's size is uniform, so sizes from 10 to 100 are as common as those from 100 to
    1,000.

    Args:
        n: The number of vertices.
        beta: The hypergraph has n^beta distinct edges.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_bounded_edges(10_000, beta=0.5).m
    100
    """
    keys = Parameters(n, beta)
    weights = np.log1p(1 / np.arange(2, keys.n + 1))  # ln(k + 1) - ln k
    return random_hypergraph(seed, keys.n, keys.size().m, keys.sizes(), weights)


FAMILY = Family(hyper_bounded_edges, Parameters)
