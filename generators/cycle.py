"""The cycle."""

from dataclasses import dataclass

from algorithms.instances.graphs import Graph
from generators.family import Family, Keys, Size, check_n, graph_size
from generators.torus import torus


@dataclass(frozen=True)
class Parameters(Keys):
    n: int

    def check(self) -> None:
        check_n(self.n, 3)

    def size(self) -> Size:
        return graph_size(self.n, self.n)


def cycle(n: int = 65_536) -> Graph:
    """Build the cycle 0, 1, ..., n - 1, 0.

    Args:
        n: The number of vertices, at least 3.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(cycle(4).edges())
    [(0, 1), (0, 3), (1, 2), (2, 3)]
    """
    return torus(n, dim=1)


FAMILY = Family(cycle, Parameters)
