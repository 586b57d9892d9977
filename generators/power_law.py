"""Chung–Lu graphs whose expected degrees follow a power law."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import check_number
from algorithms.primitives.jit import Array
from algorithms.primitives.machine import prefetch
from algorithms.primitives.parallel import Block, parallel
from algorithms.primitives.random import gap, random_order, subkey, uniform
from generators.family import Family, Keys, Size, check_n, graph_size
from generators.parts.pairs import pair_code, sorted_ends
from generators.parts.sampling import instance_key
from generators.parts.shelves import Shelves, collect, shelf_of

MIN_EXPONENT = 1.1  # nearer to 1, products of weights underflow


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    degree: float
    exponent: float

    def check(self) -> None:
        check_number("degree", self.degree, 0, max(check_n(self.n) - 1, 0))
        check_number("exponent", self.exponent, MIN_EXPONENT)

    def size(self) -> Size:
        return graph_size(self.n, self.n * self.degree / 2)


def _calibrate(weights: Array, m: float) -> tuple[float, Array]:
    """Find the constant c that gives m edges in expectation, for weights that descend from 1.

    A pair is an edge with probability min(1, c·w_u·w_v), and is called capped if that minimum is 1.

    Returns:
        The constant, and for each vertex the expected number of its edges to later vertices.
    """
    weight_from, negated = np.append(weights[::-1].cumsum()[::-1], 0), -weights
    uncapped = weights * weight_from[1:]
    # The vertices with a capped pair after them form a clique, so there are about √(2m) at most.
    hubs = weights[: math.isqrt(int(2 * m)) + 2]
    after, rest = np.arange(1, len(hubs) + 1), uncapped[len(hubs) :].sum()

    def hub_shares(c: float) -> Any:
        capped_until = np.maximum(after, negated.searchsorted(-1 / np.maximum(c * hubs, 0.5)))
        return capped_until - after + c * hubs * weight_from[capped_until]

    low, high = math.log(m) - 2 * math.log(len(weights)), -2 * math.log(weights[-1])
    for _ in range(64):  # bisection on ln c
        middle = (low + high) / 2
        c = math.exp(middle)
        expected_edges = hub_shares(c).sum() + c * rest
        if expected_edges < m:
            low = middle
        else:
            high = middle
    c = math.exp(high)
    return c, np.append(hub_shares(c), c * uncapped[len(hubs) :])


@parallel
def _skip_along_rows(block: Block, shelves: Shelves, key: int, weights: Array, ids: Array) -> int:
    """Draw each vertex's edges to later vertices.

    The probabilities fall along a row. So we skip ahead as if the last one that we saw still held, and accept
    the pair that we land on with the ratio of its true probability to that one.
    """
    shelf, place, limit = shelf_of(block, shelves)
    for u in range(block.start, block.stop):
        row_key, step = subkey(key, u), 0
        v, bound = u, min(1.0, weights[u] * weights[u])
        while bound > 0:
            v += 1 + gap(row_key, step, math.log1p(-bound))
            if v >= len(weights):
                break
            prefetch(ids, v)
            p = min(1.0, weights[u] * weights[v])
            if uniform(row_key, step + 1) * bound < p:
                if place < limit:
                    shelves.items[0, place] = pair_code(ids[u], ids[v])
                place += 1
            bound, step = p, step + 2
    shelves.ends[shelf] = place
    return 0


def _edge_codes(key: int, keys: Parameters) -> Array:
    if keys.degree == 0:
        return np.empty(0, np.int64)
    weights = np.arange(1.0, keys.n + 1) ** (-1 / (keys.exponent - 1))
    c, means = _calibrate(weights, keys.n * keys.degree / 2)
    weights *= math.sqrt(c)
    ids = random_order(subkey(key, 0), keys.n)
    return collect(_skip_along_rows, means, 1, np.int64, subkey(key, 1), weights, ids).ravel()


def power_law(
    n: int = 65_536,
    degree: float = 8.0,
    exponent: float = 2.3,
    *,
    seed: int = 0,
) -> Graph:
    """Draw a Chung–Lu graph, in which the share of the vertices with degree k falls as k^-exponent.

    The vertex of rank i has the weight w_i = i^(-1/(exponent - 1)). Each pair is an edge independently, with
    probability min(1, c·w_i·w_j). The constant c is chosen to give the wanted mean degree. The ids are
    shuffled, so that they say nothing about the degrees.

    Args:
        n: The number of vertices.
        degree: The expected mean degree.
        exponent: The exponent of the power law. A smaller one gives larger hubs.
        seed: It fixes the instance, on any number of threads.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> power_law(1000, degree=4).n
    1000
    """
    keys = Parameters(n, degree, exponent)
    return Graph(keys.n, *sorted_ends(_edge_codes(instance_key(seed), keys)))


FAMILY = Family(power_law, Parameters)
