"""Complete uniform hypergraphs."""

from dataclasses import dataclass

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.checks import ParameterError, check_integer
from generators.family import Family, Keys, Size, check_n
from generators.parts.hyperedges import subset_count, with_counts


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    dimension: int

    def check(self) -> None:
        check_integer("dimension", self.dimension, 1, check_n(self.n, 1))
        if self.size().m > MAX_HYPEREDGES:
            allowed = f"an n with at most {MAX_HYPEREDGES} subsets of dimension={self.dimension} vertices"
            raise ParameterError("n", self.n, allowed)

    def size(self) -> Size:
        m = subset_count(self.n, self.dimension)
        return Size(self.n, m, m * self.dimension)


def hyper_complete(n: int = 64, dimension: int = 3) -> Hypergraph:
    """Build the hypergraph in which every set of `dimension` vertices is an edge.

    Every maximal independent set of it has `dimension` - 1 vertices.

    Args:
        n: The number of vertices.
        dimension: The number of vertices in each edge.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(hyper_complete(4, 3).edges())
    [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)]
    """
    keys = Parameters(n, dimension)
    return with_counts(0, keys.n, {keys.dimension: keys.size().m})  # choosing all leaves nothing to chance


FAMILY = Family(hyper_complete, Parameters)
