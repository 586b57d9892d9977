"""The formulas that SBL itself evaluates. `algorithms.bounds` offers them to users."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def sbl_rounds(n: int, p: float) -> float:
    """Return r = 2·log(n)/p. SBL takes at most r rounds unless a sample is too small (event A)."""
    return 2 * math.log2(max(n, 1)) / p


def sbl_finite_p(n: int, alpha: float) -> float:
    """Return the sampling probability of the finite regime, min(1/2, n^−alpha)."""
    return min(0.5, math.pow(max(n, 1), -alpha))


def sbl_finite_d(n: int, m: int, p: float) -> int:
    """Return the least d ≥ 1 for which r·m·p^(d+1), the union bound on event B, is at most 1/n."""
    ratio = math.log2(max(sbl_rounds(n, p) * m * n, 1)) / -math.log2(p)
    return max(1, math.ceil(ratio - 1e-9) - 1)  # A rounding error must not lift an exact integer.


def sbl_event_b_in_round(edges_by_size: Floats, p: float, d: float) -> float:
    """Bound the chance of event B in one round, by the sum of p^size over the edges larger than d."""
    sizes = np.arange(math.floor(d) + 1, len(edges_by_size))
    return float(edges_by_size[sizes] @ p**sizes)


class PaperParameters(NamedTuple):
    """SBL's parameters as its paper sets them, and the most edges that its theorem allows."""

    log2_p: float
    d: float
    log2_max_edges: float


def sbl_paper_parameters(log2_n: float) -> PaperParameters:
    """Return the paper's p = n^(−1/L3) and d = L2/(4·L3), and its limit of n^(L2/(8·L3²)) edges.

    Here L2 = log log n and L3 = log L2. L3 is positive only from n = 5 on, so smaller instances get the
    values of n = 5.
    """
    log2_n = max(log2_n, math.log2(5))
    l2 = math.log2(log2_n)
    l3 = math.log2(l2)
    return PaperParameters(-log2_n / l3, l2 / (4 * l3), log2_n * l2 / (8 * l3 * l3))
