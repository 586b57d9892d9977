"""The proven bounds and the papers' parameters, as functions and constants.

docs/algorithms.md states the results and defines their symbols. n is the number of vertices, and m that of
edges. Logarithms are base 2 unless they are written ln. Some bounds are too large for a float, so functions
with `log2` in their name return the bound's logarithm. An argument of type `Floats` is a NumPy array.

>>> float(prefix_rounds(np.array(10_000.0)))
200.0
>>> decay_edges(1024, EDGES_REMOVED["luby_priority"], np.arange(3.0)).tolist()
[1024.0, 512.0, 256.0]
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc

from algorithms.solvers.bl.potential import bl_log2_potential as bl_log2_potential
from algorithms.solvers.bl.potential import log2_log2
from algorithms.solvers.sbl.formulas import PaperParameters as PaperParameters
from algorithms.solvers.sbl.formulas import sbl_event_b_in_round as sbl_event_b_in_round
from algorithms.solvers.sbl.formulas import sbl_finite_d as sbl_finite_d
from algorithms.solvers.sbl.formulas import sbl_finite_p as sbl_finite_p
from algorithms.solvers.sbl.formulas import sbl_paper_parameters as sbl_paper_parameters
from algorithms.solvers.sbl.formulas import sbl_rounds as sbl_rounds

Floats = NDArray[np.float64]


# The lower bounds of Luby's five lemmas. The one on good edges always holds, and the others in expectation.
LUBY_MARKED_NEIGHBOR = -math.expm1(-1 / 6)
LUBY_STAYS_MARKED = 1 / 2
LUBY_GOOD_REMOVED = LUBY_MARKED_NEIGHBOR * LUBY_STAYS_MARKED
LUBY_GOOD_EDGES = 1 / 2
# For each algorithm, f: a round removes at least this share of the live edges in expectation.
EDGES_REMOVED = {"luby": LUBY_GOOD_REMOVED * LUBY_GOOD_EDGES, "luby_priority": 1 / 2}

# A small marked set stays marked in a round of BL with at least this probability (Lemma 2).
BL_STAYS_MARKED = 1 / 2

# The share of the vertices that greedy takes in a random order, as n grows: on a path, and on a random
# graph in which every vertex has three neighbours.
GREEDY_DENSITY_ON_PATH = -math.expm1(-2) / 2
GREEDY_DENSITY_ON_CUBIC = 3 / 8


def greedy_density_on_erdos_renyi(degree: float) -> float:
    """Compute the share of vertices that random-order greedy takes on G(n, c/n): ln(1 + c)/c for degree c."""
    return math.log1p(degree) / degree if degree else 1.0


def decay_edges(m: Floats | float, f: Floats | float, rounds: Floats) -> Floats:
    """Bound the expected edges after t rounds that each remove a share f of them: m·(1 − f)^t."""
    return m * (1 - f) ** rounds


def decay_rounds(m: Floats, f: float) -> Floats:
    """Bound the expected rounds if each removes a share f of the edges. This is O(log m) with its constants.

    Some edge outlives t rounds with probability at most min(1, m·(1 − f)^t). The bound is the sum of these
    probabilities over all t, plus one last round for the isolated vertices.
    """
    return np.ceil(np.log(np.maximum(m, 1)) / -math.log1p(-f)) + 1 / f + 1


def decay_work(n: Floats, m: Floats, f: Floats | float) -> Floats:
    """Bound the expected number of live vertices and edges, summed over all rounds: n + 3m/f.

    If each round removes a share f of the edges, the live edges add up to m/f. Each of them keeps at most two
    vertices live, and a vertex without an edge leaves in the next round.
    """
    return n + 3 * m / f


def bl_log2_progress(d: Floats, j: Floats, epsilon: float = 1.0) -> Floats:
    """Compute the logarithm of BL's least chance of progress at a set x, which is (ε/2^(d+1))^j / 4.

    The set must have d_j(x) ≥ εΔ. Progress means that the other j vertices of one of those edges all join.
    """
    return j * (math.log2(epsilon) - d - 1) - 2


def kelsen_exponent(gap: Floats) -> Floats:
    """Compute Kelsen's exponent c = 2^(gap + 1), for edges that shrink by `gap` vertices in one round."""
    return 2 ** (gap + 1)


def kim_vu_exponent(gap: Floats) -> Floats:
    """Compute the smaller exponent c = 2·gap, which the concentration inequality of Kim and Vu gives."""
    return 2 * gap


def bl_log2_migration(larger_deltas: Floats, n: Floats, exponent: Callable[[Floats], Floats]) -> Floats:
    """Compute the logarithm of the bound on how much one round of BL raises a degree among edges of size j.

    The bound is the sum of (log n)^c·Δ_k over all sizes k > j.

    Args:
        larger_deltas: For each round, a row with Δ_(j+1), Δ_(j+2) and so on.
        n: For each round, the number of vertices of its instance.
        exponent: Computes c from k − j. It is `kelsen_exponent` or `kim_vu_exponent`.
    """
    gaps = np.arange(1.0, larger_deltas.shape[1] + 1)
    log2_factors = np.outer(log2_log2(n), exponent(gaps))
    with np.errstate(divide="ignore"):
        return np.asarray(np.logaddexp2.reduce(np.log2(larger_deltas) + log2_factors, axis=1))


def bl_log2_rounds(n: float, d: int) -> float:
    """Compute the logarithm of (log n)^((d+4)!), which bounds BL's rounds at dimension d.

    The bound is proven only if d is at most the `d` of `sbl_paper_parameters`.
    """
    return float(math.factorial(d + 4) * log2_log2(n))


def sbl_vertices(n: float, p: float, rounds: Floats) -> Floats:
    """Bound SBL's live vertices after t rounds in which no sample was too small: n·(1 − p/2)^t."""
    return n * (1 - p / 2) ** rounds


def sbl_event_a_in_round(vertices: Floats, p: Floats) -> Floats:
    """Bound the chance that a sample has at most half its expected size (event A): exp(−p·vertices/8)."""
    return np.exp(-p * vertices / 8)


def sbl_event_a_exactly(vertices: Floats, p: Floats) -> Floats:
    """Compute the exact chance of event A, that at most p·vertices/2 of the live vertices are sampled."""
    most = np.floor(p * vertices / 2)
    return np.asarray(betainc(vertices - most, most + 1, 1 - p))


def sbl_event_a_in_attempt(r: Floats, p: Floats) -> Floats:
    """Bound the chance of event A in any of r rounds that have 1/p² live vertices or more: r·exp(−1/(8p))."""
    return r * sbl_event_a_in_round(1 / p**2, p)


def sbl_event_b_in_attempt(r: Floats | float, m: Floats, p: Floats, d: Floats) -> Floats:
    """Bound the chance that any of r samples contains an edge of more than d vertices (event B).

    Such an edge has at least ⌊d⌋ + 1 vertices, so the bound is r·m·p^(⌊d⌋+1).
    """
    return np.asarray(r * m * p ** (np.floor(d) + 1))


def sbl_log2_time(log2_n: float) -> float:
    """Compute the logarithm of the time that the SBL paper proves: n^(2/log log log n), which is 1/p²."""
    return -2 * sbl_paper_parameters(log2_n).log2_p


def kuw_rounds(n: Floats) -> Floats:
    """Compute √n, the order of KUW's expected rounds. `prefix_rounds` is a bound with a constant."""
    return np.sqrt(n)


def prefix_rounds(n: Floats) -> Floats:
    """Bound the expected rounds of KUW, and of the permutation algorithm, by 2√n.

    Suppose that k vertices are live, and that KUW's prefix has i vertices so far. The prefix ends here if the
    next vertex is one that it rules out, which has probability (the number ruled out)/(k − i). So the round
    decides at least s vertices with probability at least the product of (k − s + 1)/(k − i) over all i < s.
    These probabilities add up to at least √k, which therefore bounds the expected progress from below. The
    expected rounds are then at most the sum of 1/√k for k up to n, which is less than 2√n.

    Given the same random order, a round of the permutation algorithm decides every vertex that KUW's decides.
    """
    return 2 * np.sqrt(n)
