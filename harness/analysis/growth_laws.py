"""Fits laws of growth to rounds against n, and names one only if the data rule out the others.

There are three laws: `log` is a + b·log n, `polylog` is a + c·(log n)^k, and `power` is c·n^k.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc, ndtri, stdtrit

from algorithms.bounds import Floats
from harness.analysis.estimates import TAIL

LAWS = ("log", "polylog", "power")
UNDECIDED = "undecided"
# If a law were true, a misfit as large as the one seen would have some chance. Below the first of these
# chances the law is ruled out, and above the second it fits.
RULED_OUT, FITS = 0.001, 0.05

# The exponents that are tried in a law with an additive constant. Smaller ones would imitate the law `log`.
_POLYLOG_EXPONENTS = np.arange(150, 1001) / 100
_POWER_EXPONENTS = np.arange(10, 401) / 200


class Line(NamedTuple):
    """A fitted line. `margin` is half the width of the 95% interval of its slope."""

    intercept: float
    slope: float
    margin: float

    def at(self, x: Floats) -> Floats:
        """Compute the line's height at x."""
        return self.intercept + self.slope * x


def fit_line(x: Floats, y: Floats, coins: Floats | None = None) -> Line:
    """Fit a line by least squares.

    The margin comes from the jackknife, which fits the line again without each point in turn. Points with the
    same value in `coins` may depend on each other, so they are left out together.
    """
    slope = _find_slope_weights(x) @ (y - y.mean())
    blocks = np.arange(len(x)) if coins is None else np.unique(coins, return_inverse=True)[1]

    def sum_without_each_block(terms: Floats) -> Floats:
        return np.asarray(terms.sum() - np.bincount(blocks, terms))

    dx, dy = x - x.mean(), y - y.mean()
    count = sum_without_each_block(np.ones(len(x)))
    sum_x, sum_y = sum_without_each_block(dx), sum_without_each_block(dy)
    with np.errstate(divide="ignore", invalid="ignore"):
        covariance = sum_without_each_block(dx * dy) - sum_x * sum_y / count
        variance = sum_without_each_block(dx * dx) - sum_x * sum_x / count
        slopes = covariance / variance
    freedom = len(slopes) - 1
    margin = -stdtrit(freedom, TAIL) * np.sqrt(freedom * slopes.var())
    return Line(float(y.mean() - slope * x.mean()), float(slope), float(margin))


def _find_slope_weights(x: Floats) -> Floats:
    """Find the weight that each y has in the least-squares slope."""
    centred = x - x.mean()
    return np.asarray(centred / (centred @ centred))


class _Means(NamedTuple):
    """The mean rounds at each size n, with their standard errors."""

    n: Floats
    mean: Floats
    error: Floats
    hidden_error: Floats  # The least error that a mean of whole numbers has, even if they are all equal.
    freedom: float  # The degrees of freedom behind the errors.


def _average_by_size(n: Floats, rounds: Floats, exact: bool) -> _Means:
    sizes = pd.Series(rounds).groupby(n).agg(["mean", "sem", "size"])
    mean, count = sizes["mean"].to_numpy(), sizes["size"].to_numpy()
    hidden = np.full(len(mean), 1e-9) if exact else (1 - TAIL ** (1 / count)) / -ndtri(TAIL)
    seen = sizes["sem"].fillna(0).to_numpy()
    # A few runs can agree by chance, so no size is trusted more than the sizes are on average.
    typical = mean * np.sqrt(np.mean((seen / mean) ** 2))
    error = np.maximum.reduce([seen, typical, hidden])
    return _Means(sizes.index.to_numpy(), mean, error, hidden, np.inf if exact else (count - 1).sum())


def fit_growth(
    n: Floats, rounds: Floats, coins: Floats | None = None, *, exact: bool = False
) -> dict[str, float | str]:
    """Fit the three laws to the rounds of runs on at least three sizes.

    Args:
        n: The size of each run.
        rounds: Its rounds.
        coins: Its seed, if runs of different sizes share their coins.
        exact: Whether the rounds are deterministic.

    Returns:
        `better` is the law that fits while the other two are `ruled_out`, or else "undecided". For each law,
        `LAW_intercept`, `LAW_slope` and `LAW_margin` describe its line on the axes that make it straight. For
        `polylog` that line is the law without its constant, c·(log n)^k. If that does not fit but the law
        with a constant does, `polylog_exponent` is its k; otherwise it is NaN.
    """
    means = _average_by_size(n, rounds, exact)
    fit: dict[str, float | str] = {}
    chances = {}
    for law in LAWS:
        x, y = _straighten(law, means.n, means.mean)
        # On a logarithmic axis, an error counts by its share of the mean.
        scale = 1.0 if law == "log" else 1 / (means.mean * np.log(2))
        chances[law] = _test_misfit(_measure_misfit(x, y, means.error * scale), len(x) - 2, means.freedom)

        line = fit_line(*_straighten(law, n, rounds), coins)
        least_margin = -ndtri(TAIL) * np.linalg.norm(_find_slope_weights(x) * means.hidden_error * scale)
        line = line._replace(margin=0.0 if exact else float(np.maximum(line.margin, least_margin)))
        for part, value in line._asdict().items():
            fit[f"{law}_{part}"] = round(value, 9) + 0.0  # Adding 0.0 turns -0.0 into 0.0.

    # At small sizes an additive constant can make a polylogarithm look like a power.
    exponent, chance_with_constant = _fit_with_constant(np.log2(means.n), _POLYLOG_EXPONENTS, means)
    needs_constant = chances["polylog"] <= FITS < chance_with_constant
    chances["polylog"] = max(chances["polylog"], chance_with_constant)
    if needs_constant:
        # The reverse is also true, so the power gets a constant as well before we prefer the polylogarithm.
        chances["power"] = max(chances["power"], _fit_with_constant(means.n, _POWER_EXPONENTS, means)[1])

    ruled_out = [law for law in LAWS if chances[law] < RULED_OUT]
    fitting = [law for law in LAWS if chances[law] > FITS]
    if exact and not np.ptp(rounds):
        better = "constant"
    elif fitting and len(ruled_out) == len(LAWS) - 1:
        better = fitting[0]
    else:
        better = UNDECIDED
    fit["polylog_exponent"] = exponent if needs_constant else np.nan
    return {"better": better, "ruled_out": " ".join(ruled_out), **fit}


def _straighten(law: str, n: Floats, rounds: Floats) -> tuple[Floats, Floats]:
    """Put the points on the axes on which the law, without a constant, is a straight line."""
    if law == "log":
        return np.log2(n), rounds
    if law == "polylog":
        return np.log2(np.log2(n)), np.log2(rounds)
    return np.log2(n), np.log2(rounds)


def _fit_with_constant(base: Floats, exponents: Floats, means: _Means) -> tuple[float, float]:
    """Fit a + c·base^k for each of the exponents k. Return the best k, and the chance of its misfit."""
    curves = (base / base.max()) ** exponents[:, np.newaxis]
    misfits = _measure_misfit(curves, means.mean, means.error)
    best = int(misfits.argmin())
    # Three parameters could match three sizes exactly, but for the limits on k.
    spare_sizes = max(len(base) - 3, 1)
    return float(exponents[best]), _test_misfit(misfits[best], spare_sizes, means.freedom)


def _measure_misfit(x: Floats, y: Floats, error: Floats) -> Floats:
    """Fit a line to y against each row of x, and sum the squares of its misses, in standard errors."""
    weights = error**-2 / np.sum(error**-2)
    dx = x - (x @ weights)[..., np.newaxis]
    dy = y - y @ weights
    slope = (dx * dy) @ weights / (dx**2 @ weights)
    misses = (dy - slope[..., np.newaxis] * dx) / error
    return np.asarray((misses**2).sum(axis=-1))


def _test_misfit(misfit: Floats, spare_sizes: int, freedom: float) -> float:
    """Find the chance of so large a misfit if the law were true. This is the F test for lack of fit."""
    if freedom == np.inf:
        return float(chdtrc(spare_sizes, misfit))
    return float(fdtrc(spare_sizes, freedom, misfit / spare_sizes))
