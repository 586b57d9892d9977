"""Many small edges and a few large ones: short prefixes for KUW, and too high a dimension for BL."""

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
        """The edges of each size. An unset count shrinks to what can exist."""
        counts: Counter[int] = Counter()
        for key, count, size, default in (
            ("small_edges", self.small_edges, self.small_size, self.n),
            ("large_edges", self.large_edges, self.large_size, self.n // VERTICES_PER_LARGE_EDGE),
        ):
            limit = min(subset_count(self.n, size) - counts[size], MAX_HYPEREDGES - counts.total())
            reason = f"the room for distinct edges of {size} vertices among n={self.n}"
            counts[size] += (
                min(default, limit) if count is None else check_edge_count(count, limit, reason, key)
            )
        return +counts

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
    """Distinct random edges of two sizes: by default n pairs, and n/1024 edges of 64 vertices.

    >>> hyper_mixed(2048)
    Hypergraph(n=2048, m=2050, dimension=64)
    """
    keys = Parameters(n, small_edges, small_size, large_edges, large_size)
    return with_counts(instance_key(seed), keys.n, keys.counts())


FAMILY = Family(hyper_mixed, Parameters)
