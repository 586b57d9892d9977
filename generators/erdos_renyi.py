"""Erdős–Rényi graphs: G(n, p) and G(n, m)."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError, check_number
from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.random import gap, subkey
from generators.family import Family, Keys, Size, check_edge_count, check_n, graph_size
from generators.parts.sampling import instance_key, subset
from generators.parts.shelves import Shelves, close_gaps, collect, shelf_of

DEFAULT_DEGREE = 8


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    degree: float | None
    p: float | None
    m: int | None

    def check(self) -> None:
        check_n(self.n)
        given = [key for key in ("degree", "p", "m") if getattr(self, key) is not None]
        if len(given) > 1:
            allowed = f"only one of degree, p and m ({given[0]} is set too)"
            raise ParameterError(given[1], getattr(self, given[1]), allowed)
        if self.degree is not None:
            check_number("degree", self.degree, 0, max(self.n - 1, 0))
        if self.p is not None:
            check_number("p", self.p, 0, 1)
        if self.m is not None:
            check_edge_count(self.m, math.comb(self.n, 2), f"the number of pairs of n={self.n} vertices")

    def probability(self) -> float:
        """Compute the p of G(n, p)."""
        if self.p is not None:
            return self.p
        degree = DEFAULT_DEGREE if self.degree is None else self.degree
        return min(1.0, degree / max(self.n - 1, 1))

    def size(self) -> Size:
        if self.m is not None:
            return graph_size(self.n, self.m)
        return graph_size(self.n, self.probability() * math.comb(self.n, 2))


@parallel
def _skip_along_rows(block: Block, shelves: Shelves, key: int, n: int, log_miss: float) -> int:
    """Draw each vertex's edges to later vertices, by drawing how many pairs lie between one and the next."""
    shelf, place, limit = shelf_of(block, shelves)
    for u in range(block.start, block.stop):
        row_key, step = subkey(key, u), 0
        v = u + 1 + gap(row_key, step, log_miss)
        while v < n:
            if place < limit:
                shelves.items[0, place], shelves.items[1, place] = u, v
            place, step = place + 1, step + 1
            v += 1 + gap(row_key, step, log_miss)
    shelves.ends[shelf] = place
    return 0


def _independent_pairs(key: int, n: int, p: float) -> Array:
    """Draw the edges of G(n, p) as sorted columns, by skipping the pairs between them."""
    if p == 0:
        return np.empty((2, 0), np.uint32)
    log_miss = math.log1p(-p) if p < 1 else -math.inf
    return collect(_skip_along_rows, np.linspace(p * (n - 1), 0, n), 2, np.uint32, key, n, log_miss)


def _exact_pairs(key: int, n: int, m: int) -> Array:
    """Draw the edges of G(n, m).

    Given its number of edges, G(n, p) is uniform. So we draw one with slightly more than m edges, and drop a
    uniform choice of the surplus.
    """
    p = min(1.0, (m + 3 * math.sqrt(m)) / max(math.comb(n, 2), 1))
    pairs = _independent_pairs(subkey(key, 0), n, p)
    while pairs.shape[1] < m:
        key = subkey(key, 1)
        pairs = _independent_pairs(subkey(key, 0), n, p)
    count = pairs.shape[1]
    surplus = subset(subkey(key, 2), count, count - m).astype(np.int64)
    return close_gaps(pairs, np.append(0, surplus + 1), np.append(surplus, count))


def erdos_renyi(
    n: int = 65_536,
    degree: float | None = None,
    *,
    p: float | None = None,
    m: int | None = None,
    seed: int = 0,
) -> Graph:
    """Draw a random graph in which every pair of vertices is equally likely to be an edge.

    Give at most one of `degree`, `p` and `m`. With none of them, the mean degree is 8.

    Args:
        n: The number of vertices.
        degree: The expected degree of a vertex, which makes p = degree / (n - 1).
        p: Each pair is an edge with this probability, independently of the others.
        m: The exact number of edges. Every graph with that many is equally likely.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> erdos_renyi(5, p=1)
    Graph(n=5, m=10, dimension=2)
    """
    keys, key = Parameters(n, degree, p, m), instance_key(seed)
    if keys.m is None:
        tails, heads = _independent_pairs(key, keys.n, keys.probability())
    else:
        tails, heads = _exact_pairs(key, keys.n, keys.m)
    return Graph(keys.n, tails, heads)


FAMILY = Family(erdos_renyi, Parameters)
