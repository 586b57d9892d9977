"""R-MAT graphs, whose edges fall into recursively chosen quarters of the adjacency matrix."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError, check_number
from algorithms.primitives.jit import Array, inline
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.random import random_order, subkey, uniform
from generators.family import Family, Keys, Size, check_n, graph_size
from generators.parts.pairs import pair_code, sorted_ends
from generators.parts.sampling import instance_key

ROUNDING = 1e-12  # lets a + b + c reach 1 as written in decimals


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    degree: float
    a: float
    b: float
    c: float

    def check(self) -> None:
        check_number("degree", self.degree, 0, max(check_n(self.n) - 1, 0))
        total = sum(check_number(key, getattr(self, key), 0, 1) for key in "abc")
        if total > 1 + ROUNDING:
            raise ParameterError("a", self.a, f"a + b + c of at most 1 (b={self.b} and c={self.c})")

    def size(self) -> Size:
        return graph_size(self.n, self.n * self.degree / 2)


@inline
def _halve(start: int, length: int, upper: bool) -> tuple[int, int]:
    """Give the start and length of the lower or the upper half of a range. A range of one stays as it is."""
    lower = (length + 1) >> 1
    move = upper & (length > 1)
    return start + move * lower, lower - move * (length & 1)


@parallel
def _drop_edges(block: Block, key: int, a: float, b: float, c: float, ids: Array, codes: Array) -> int:
    for edge in range(block.start, block.stop):
        u, v, rows, columns, index = 0, 0, len(ids), len(ids), edge << 5
        while rows > 1 or columns > 1:  # at most 31 levels
            x = uniform(key, index)
            u, rows = _halve(u, rows, x >= a + b)
            # The quarters b and d are on the right. The side changes at each of the three thresholds.
            goes_right = (x >= a) ^ (x >= a + b) ^ (x >= a + b + c)
            v, columns = _halve(v, columns, goes_right)
            index += 1
        codes[edge] = pair_code(ids[u], ids[v])
    return 0


def _edge_codes(key: int, keys: Parameters) -> Array:
    count, ids = keys.size().m, random_order(subkey(key, 0), keys.n)
    codes, crew = np.empty(count, np.int64), team_for(count, count * keys.n.bit_length())
    _drop_edges(crew, count, subkey(key, 1), float(keys.a), float(keys.b), float(keys.c), ids, codes)
    return codes


def rmat(
    n: int = 65_536,
    degree: float = 8.0,
    *,
    a: float = 0.57,
    b: float = 0.19,
    c: float = 0.19,
    seed: int = 0,
) -> Graph:
    """Draw an R-MAT graph, the model of a social network that the Graph500 benchmark uses.

    An edge is drawn by choosing one quarter of the adjacency matrix, then one quarter of that quarter, and so
    on until one entry is left. Loops and repeated edges are dropped, not drawn again. The ids are shuffled.

    Args:
        n: The number of vertices.
        degree: There are n·degree/2 draws, so the mean degree is at most this.
        a: The probability of the top left quarter.
        b: The probability of the top right quarter.
        c: The probability of the bottom left quarter. The bottom right one has what is left.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> rmat(1000, degree=4).m <= 2000
    True
    """
    keys = Parameters(n, degree, a, b, c)
    return Graph(keys.n, *sorted_ends(_edge_codes(instance_key(seed), keys)))


FAMILY = Family(rmat, Parameters)
