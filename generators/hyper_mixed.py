"""Many small edges and a few large ones. The small ones slow KUW down, and the large ones rule BL out."""

from collections import Counter
from dataclasses import dataclass

from algorithms.instances.graphs import MAX_HYPEREDGES, MAX_VERTICES, Hypergraph
from algorithms.primitives.checks import check_integer
from generators.family import Family, Keys, Size, check_edge_count, check_n
from generators.parts.hyperedges import subset_count, with_counts
from generators.parts.sampling import instance_key

VERTICES_PER_LARGE_EDGE = 1024


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    small_edges: int | None
    small_size: int
    large_edges: int | None
    large_size: int

    def check(self) -> None:
        check_n(self.n)
        check_integer("small_size", self.small_size, 1, MAX_VERTICES)
        check_integer("large_size", self.large_size, self.small_size, MAX_VERTICES)
        self.counts()

    def counts(self) -> Counter[int]:
        """Count the edges of each size. A default that is more than can exist is lowered to what can."""
        counts: Counter[int] = Counter()
        for key, count, size, default in (
            ("small_edges", self.small_edges, self.small_size, self.n),
            ("large_edges", self.large_edges, self.large_size, self.n // VERTICES_PER_LARGE_EDGE),
        ):
            limit = min(subset_count(self.n, size) - counts[size], MAX_HYPEREDGES - counts.total())
            reason = f"the room for distinct edges of {size} vertices among n={self.n}"
            if count is None:
                counts[size] += min(default, limit)
            else:
                counts[size] += check_edge_count(count, limit, reason, key)
        return Counter({size: count for size, count in counts.items() if count})

    def size(self) -> Size:
        counts = self.counts()
        return Size(self.n, counts.total(), sum(size * count for size, count in counts.items()))


def hyper_mixed(
    n: int = 65_536,
    small_edges: int | None = None,
    small_size: int = 2,
    large_edges: int | None = None,
    large_size: int = 64,
    *,
    seed: int = 0,
) -> Hypergraph:
    """Draw a random hypergraph with many small edges and a few large ones, all distinct.

    Args:
        n: The number of vertices.
        small_edges: The number of small edges. The default is n.
        small_size: The number of vertices in a small edge.
        large_edges: The number of large edges. The default is n/1024.
        large_size: The number of vertices in a large edge.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_mixed(2048)
    Hypergraph(n=2048, m=2050, dimension=64)
    """
    keys = Parameters(n, small_edges, small_size, large_edges, large_size)
    return with_counts(instance_key(seed), keys.n, keys.counts())


FAMILY = Family(hyper_mixed, Parameters)
