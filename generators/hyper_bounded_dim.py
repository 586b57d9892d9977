"""Random hypergraphs of small dimension, the case that BL is made for."""

from dataclasses import dataclass

from algorithms.instances.graphs import MAX_VERTICES, Hypergraph
from algorithms.primitives.checks import check_flag, check_integer
from generators.family import Family, Keys, Size, check_n
from generators.parts.hyperedges import even_sizes, random_hypergraph


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    m: int | None
    dimension: int
    uniform: bool

    def check(self) -> None:
        check_n(self.n)
        largest = MAX_VERTICES
        if check_flag("uniform", self.uniform):
            # The default is allowed at any n, so that a sweep over n alone may start at tiny sizes.
            largest = max(self.n, FAMILY.defaults()["dimension"])
        check_integer("dimension", self.dimension, 1, largest)
        self.size()

    def sizes(self) -> range:
        """List the sizes that an edge can have."""
        smallest = self.dimension if self.uniform else min(2, self.dimension)
        return range(smallest, min(self.dimension, self.n) + 1)

    def size(self) -> Size:
        return even_sizes(self.n, self.m, 3 * self.n, self.sizes())


def hyper_bounded_dim(
    n: int = 16_384,
    m: int | None = None,
    dimension: int = 3,
    uniform: bool = True,
    *,
    seed: int = 0,
) -> Hypergraph:
    """Draw a random hypergraph whose edges are small and distinct.

    Args:
        n: The number of vertices.
        m: The number of edges. The default is 3n, or all that can exist if that is fewer.
        dimension: The number of vertices in the largest edges.
        uniform: If true, every edge has `dimension` vertices. If false, all sizes from 2 up to that are
            equally likely.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_bounded_dim(100, 250)
    Hypergraph(n=100, m=250, dimension=3)
    """
    keys = Parameters(n, m, dimension, uniform)
    return random_hypergraph(seed, keys.n, keys.size().m, keys.sizes())


FAMILY = Family(hyper_bounded_dim, Parameters)
