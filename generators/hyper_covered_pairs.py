"""Disjoint pairs that are covered by triples, on which the permutation algorithm takes √(2n/π) rounds.

Once both vertices of some pair have appeared in a round's random order, every later vertex is last in a
triple. So only the prefix before that point joins, exactly as in KUW. With k pairs left, that prefix has
about √(πk) vertices, as in the birthday problem, and each of them settles one pair. This holds with
`absorb=false`. Absorbing deletes all the triples, and one round then settles every pair.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.checks import ParameterError
from generators.family import Family, Keys, Size, check_n


@dataclass(frozen=True)
class Parameters(Keys):
    n: int

    def check(self) -> None:
        check_n(self.n, 2)
        if self.n % 2:
            raise ParameterError("n", self.n, "an even number, since the vertices form pairs")
        if self.size().m > MAX_HYPEREDGES:
            raise ParameterError("n", self.n, f"a smaller n, for at most {MAX_HYPEREDGES} edges")

    def size(self) -> Size:
        pairs = self.n // 2
        triples = pairs * (self.n - 2)
        return Size(self.n, pairs + triples, 2 * pairs + 3 * triples)


def hyper_covered_pairs(n: int = 512) -> Hypergraph:
    """Build disjoint pairs, and every triple that consists of one of those pairs and another vertex.

    The triples do not change which sets are independent, because each contains a pair. They only slow down
    an algorithm that keeps them.

    Args:
        n: The number of vertices, which must be even. There are n(n − 1)/2 edges.

    Returns:
        The instance, as a `Hypergraph`. Its pairs are {0, 1}, {2, 3} and so on.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> sorted(hyper_covered_pairs(4).edges())
    [(0, 1), (0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3), (2, 3)]
    """
    n = Parameters(n).n
    pairs = np.arange(n, dtype=np.uint32).reshape(-1, 2)
    triples = np.empty((len(pairs), n - 2, 3), np.uint32)
    triples[..., :2] = pairs[:, None, :]
    # A pair's third vertices are the n − 2 that follow it, continuing from 0 after the last.
    triples[..., 2] = (pairs[:, :1] + np.arange(2, n, dtype=np.uint32)) % n
    offsets = np.repeat([0, 2, 3], [1, len(pairs), triples.size // 3]).cumsum()
    return Hypergraph(n, offsets, np.concatenate([pairs.ravel(), triples.ravel()]))


FAMILY = Family(hyper_covered_pairs, Parameters)
