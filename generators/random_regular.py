"""Random regular graphs. Each vertex gets `degree` half-edges, called stubs, which are paired at random."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError, check_integer
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import below, subkey
from generators.family import Family, Keys, Size, check_n, graph_size
from generators.parts.pairs import ends_of, pair_code, set_aside_faults, sorted_ends
from generators.parts.sampling import instance_key

MAX_STUBS = 2**32  # the range of `below`


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    degree: int

    def check(self) -> None:
        n = max(check_n(self.n), 1)
        check_integer("degree", self.degree, 0, min(n - 1, MAX_STUBS // n))
        if self.degree * n % 2:
            raise ParameterError("degree", self.degree, f"an even degree, since n={n} is odd")

    def size(self) -> Size:
        return graph_size(self.n, self.n * self.degree // 2)


@kernel
def _pair_at_random(key: int, stubs: Array, codes: Array) -> None:
    for i in range(len(stubs)):
        other = below(key, i, i + 1)
        stubs[i], stubs[other] = stubs[other], stubs[i]
    for i in range(len(codes)):
        codes[i] = pair_code(stubs[2 * i], stubs[2 * i + 1])


def _pair(key: int, stubs: Array) -> tuple[Array, Array]:
    """Pair the stubs at random. Return the distinct edges in order, and the faults: loops and repeats."""
    codes = np.empty(len(stubs) // 2, np.int64)
    _pair_at_random(key, stubs, codes)
    codes.sort()
    count = set_aside_faults(codes)
    return codes[:count], codes[count:].copy()


def _edge_codes(key: int, n: int, degree: int) -> Array:
    """Pair all the stubs, and then pair those of the faults again until no fault is left."""
    edges, faults = _pair(subkey(key, 0), np.repeat(np.arange(n, dtype=np.uint32), degree))
    while len(faults):
        key = subkey(key, 1)
        fresh, faults = _pair(subkey(key, 0), ends_of(faults).flatten())
        places = edges.searchsorted(fresh)
        new = places == edges.searchsorted(fresh, side="right")
        faults = np.append(faults, fresh[~new])
        if new.any():
            edges = np.insert(edges, places[new], fresh[new])
        elif len(edges):  # the stubs that are left may have no way out: open up an edge
            opened = below(subkey(key, 2), 0, len(edges))
            edges, faults = np.delete(edges, opened), np.append(faults, edges[opened])
    return edges


def random_regular(n: int = 65_536, degree: int = 3, *, seed: int = 0) -> Graph:
    """Draw a random graph in which all vertices have the same degree.

    All such graphs are nearly, but not exactly, equally likely.

    Args:
        n: The number of vertices.
        degree: The degree of every vertex. It must be even if n is odd.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> random_regular(10, degree=3)
    Graph(n=10, m=15, dimension=2)
    """
    keys, key = Parameters(n, degree), instance_key(seed)
    n, degree = keys.n, keys.degree
    if 2 * degree <= n:
        return Graph(n, *sorted_ends(_edge_codes(key, n, degree)))
    # Pairing is slow in a dense graph, so we draw the pairs that are not edges.
    joined = ~np.tri(n, dtype=bool)
    joined[sorted_ends(_edge_codes(key, n, n - 1 - degree))] = False
    vertices = np.broadcast_to(np.arange(n, dtype=np.uint32), (n, n))
    return Graph(n, vertices.T[joined], vertices[joined])


FAMILY = Family(random_regular, Parameters)
