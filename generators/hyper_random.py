"""Random hypergraphs with edges of many sizes."""

from dataclasses import dataclass

from algorithms.instances.graphs import Hypergraph
from algorithms.primitives.checks import check_integer
from generators.family import Family, Keys, Size, check_n
from generators.parts.hyperedges import even_sizes, random_hypergraph


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    m: int | None
    min_size: int
    max_size: int

    def check(self) -> None:
        check_integer("min_size", self.min_size, 1, max(check_n(self.n), 2))
        check_integer("max_size", self.max_size, self.min_size)
        self.size()

    def sizes(self) -> range:
        """The sizes that an edge can have."""
        return range(self.min_size, min(self.max_size, self.n) + 1)

    def size(self) -> Size:
        return even_sizes(self.n, self.m, 4 * self.n, self.sizes())


def hyper_random(
    n: int = 65_536,
    m: int | None = None,
    min_size: int = 2,
    max_size: int = 24,
    *,
    seed: int = 0,
) -> Hypergraph:
    """m distinct edges (by default 4n), each of a uniform size and then of uniform vertices.

    >>> hyper_random(100, min_size=2, max_size=5)
    Hypergraph(n=100, m=400, dimension=5)
    """
    keys = Parameters(n, m, min_size, max_size)
    return random_hypergraph(seed, keys.n, keys.size().m, keys.sizes())


FAMILY = Family(hyper_random, Parameters)
