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
        """List the sizes that an edge can have."""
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
    """Draw a random hypergraph with edges of many sizes.

    Each edge first draws its size, with all sizes equally likely, and then its vertices. No two edges are
    equal.

    Args:
        n: The number of vertices.
        m: The number of edges. The default is 4n, or all that can exist if that is fewer.
        min_size: The fewest vertices in an edge.
        max_size: The most vertices in an edge.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_random(100, min_size=2, max_size=5)
    Hypergraph(n=100, m=400, dimension=5)
    """
    keys = Parameters(n, m, min_size, max_size)
    return random_hypergraph(seed, keys.n, keys.size().m, keys.sizes())


FAMILY = Family(hyper_random, Parameters)
