"""Estimates with intervals over independent clusters of runs. docs/statistics.md has their coverage.

Every function takes one row a run, with a column `cluster`. Runs in a cluster may be correlated in any way.
"""

from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtri, stdtrit

TAIL = 0.025  # each side of a 95% interval
_SET_BY_THE_CONFIG = ("n", "m")


def deterministic(runs: pd.DataFrame) -> pd.Series:
    """Which rows of `load_runs`, with their `setting`, use no coins, on an instance that no seed changes."""
    instances = runs.groupby("setting")["instance_id"]
    repeated = (runs["graph"] == "file") | (
        runs[["seed", "trial"]].groupby(runs["setting"]).transform("nunique").max(axis=1) > 1
    )
    same = (instances.transform("nunique") == 1) & repeated
    return (runs["algo_deterministic"] & same).astype(bool)


def means(runs: pd.DataFrame, by: list[str], column: str, tail: float = TAIL) -> pd.DataFrame:
    """For each group, the mean of its clusters' means, with an interval; one cluster gives none.

    The interval holds two: Student's, for spread, and `_one_more`, for values that are few or rare.
    Two optional columns say what the values cannot. `step` is by how much another run might differ from
    equal ones: by default 1 for whole numbers, while other equal values get no interval. `exact` marks
    deterministic runs, whose equal values get width zero.
    """
    runs = runs[runs[column].notna()]
    values = runs[column].astype(float)
    frame = runs[[*by, "cluster"]].assign(
        _value=values,
        _step=runs["step"] if "step" in runs else (values % 1 == 0).astype(float),
        _exact=runs.get("exact", False) | (column in _SET_BY_THE_CONFIG),
    )
    groups = frame.groupby(by, observed=True)
    least, most, size = groups["_value"].min(), groups["_value"].max(), groups.size()
    step = groups["_step"].median() if "step" in runs else groups["_step"].min()
    step = step * ndtri(tail) / ndtri(TAIL)  # a rarer surprise may be a larger one

    clusters = frame.groupby([*by, "cluster"], observed=True)["_value"]
    centres = clusters.mean().groupby(by, observed=True)
    mean, count = centres.mean().clip(least, most), centres.size()
    within = clusters.var(ddof=0).groupby(by, observed=True).mean()
    variance = centres.var(ddof=0) + within
    draws = size.where(within > 0, count)  # trials that never differ are no further evidence
    floor = pd.Series(np.where(least >= 0, 0, -np.inf), least.index)

    low, high = _student(mean, centres.sem(), count, least >= 0, tail)
    unseen = (step * (1 - tail ** (1 / draws))).where(least != 0, 0)
    low, high = mean - np.hypot(mean - low, unseen), mean + np.hypot(high - mean, unseen)

    # Counts have long upper tails, so one more may lie at its prediction limit, or above all rare ones.
    predicted = -stdtrit(draws - 1, tail) * np.sqrt(variance * (draws + 1) / (draws - 1))
    above = np.maximum(
        most + step.where(least == 0, 0), mean + np.maximum(step, predicted.where(least >= 0, 0))
    )
    below = np.minimum(least, mean - step).clip(lower=floor)
    low = np.minimum(low.clip(lower=floor), _one_more(mean, variance, draws, most, below, tail))
    high = np.maximum(high, _one_more(mean, variance, draws, least, above, tail))

    equal = most - least <= 1e-12 * most.abs()  # rounding is no spread
    ends = pd.DataFrame({"low": low, "high": high}).mask(equal & (step == 0))
    ends = ends.mask(equal & groups["_exact"].all(), mean, axis="index")
    return ends.assign(measured=mean, runs=size, clusters=count)[["measured", *ends, "runs", "clusters"]]


def _student(mean: Any, error: Any, count: Any, positive: Any, tail: float) -> tuple[Any, Any]:
    """Student's interval; for a positive quantity on the scale of cube roots, which allows for its skew."""
    half = -stdtrit(count - 1, tail) * error
    third = (half / mean / 3).where(positive & (mean > 0))
    low, high = mean * (1 - third).clip(lower=0) ** 3, mean * (1 + third) ** 3
    return low.fillna(mean - half), high.fillna(mean + half)


def _one_more(mean: Any, variance: Any, count: Any, start: Any, extra: Any, tail: float) -> Any:
    """How far the mean may lie towards `extra`, given values that begin at `start` on its other side.

    This is Gaffke's limit: a quantile of the mean under uniformly random weights on the values and one more
    at `extra`, here from the beta distribution with its two moments. For two values it is Clopper–Pearson's.
    """
    width = extra - start
    own = (mean - start) / width
    centre = (count * own + 1) / (count + 1)
    spread = (count * (variance / width**2 + (own - centre) ** 2) + (1 - centre) ** 2) / (count + 1)
    weight = centre * (1 - centre) * (count + 2) / spread - 1
    return (start + width * betaincinv(centre * weight, (1 - centre) * weight, 1 - tail)).fillna(mean)


def least_mean(runs: pd.DataFrame, by: list[str], column: str, tail: float) -> pd.Series:
    """A lower limit that assumes only that no value is negative: Markov's inequality, for each cluster."""
    clusters = runs.groupby([*by, "cluster"])[column].mean().groupby(by)
    least = clusters.min()
    return (least * tail ** (1 / clusters.size())).where(least >= 0)


def frequencies(hits: pd.Series, trials: pd.Series, tail: Any = TAIL) -> pd.DataFrame:
    """Clopper and Pearson's interval, whose ends are where the exact binomial tail is `tail`."""
    misses = trials - hits
    low = pd.Series(betaincinv(hits, misses + 1, tail), hits.index).mask(hits == 0, 0)
    high = pd.Series(betaincinv(hits + 1, misses, 1 - tail), hits.index).mask(misses == 0, 1)
    return pd.DataFrame({"measured": hits / trials, "low": low, "high": high})


def moments(clusters: pd.DataFrame) -> pd.DataFrame:
    """Rows of `hits`, `total` and `draws`, with the further terms whose sums `shares_of_sums` takes."""
    hits, total = clusters["hits"].astype(float), clusters["total"].astype(float)
    return clusters.assign(hits_hits=hits**2, hits_total=hits * total, total_total=total**2, clusters=1)


def shares(runs: pd.DataFrame, by: list[str], tail: float = TAIL) -> pd.DataFrame:
    """For each group, all `hits` over all `total`, with Korn and Graubard's interval for clustered counts.

    That is the Clopper–Pearson interval for the number of independent trials that would give the
    variance seen between clusters, shrunk when the clusters are few. Where no variance shows, as for an
    event never seen, the trials are the `draws`: those that have coins of their own.
    """
    runs = runs[runs["total"] > 0].assign(runs=1)
    clusters = runs.groupby([*by, "cluster"], observed=True)[["hits", "total", "draws", "runs"]].sum()
    sums = moments(clusters).groupby(by, observed=True).sum()
    return sums[["hits", "total", "runs", "clusters"]].join(shares_of_sums(sums, tail))


def shares_of_sums(sums: pd.DataFrame, tail: Any = TAIL) -> pd.DataFrame:
    """The estimates of `shares`, from each group's sums of `moments`."""
    share, count, total = (sums["hits"] / sums["total"]).clip(0, 1), sums["clusters"], sums["total"]
    squares = sums["hits_hits"] - 2 * share * sums["hits_total"] + share**2 * sums["total_total"]
    variance = squares.where(squares > 1e-14 * sums["hits_hits"]) / total**2 * count / (count - 1)
    draws = sums["draws"].clip(upper=total)
    trials = (share * (1 - share) / variance).clip(upper=total).fillna(draws)
    trials = (trials * (ndtri(tail) / stdtrit(count - 1, tail)) ** 2).where(share % 1 > 0, draws)
    return frequencies(share * trials, trials, tail).assign(measured=share)


def differences(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """One table's estimates less another's, with the arms of their intervals added in squares (MOVER)."""
    measured = first["measured"] - second["measured"]
    down = np.hypot(first["measured"] - first["low"], second["high"] - second["measured"])
    up = np.hypot(first["high"] - first["measured"], second["measured"] - second["low"])
    return pd.DataFrame({"measured": measured, "low": measured - down, "high": measured + up})


def ratios(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """One table's positive estimates over another's: the `differences` of their logarithms."""
    with np.errstate(divide="ignore"):
        logs = [table[["measured", "low", "high"]].apply(np.log) for table in (first, second)]
    return differences(*logs).apply(np.exp)


def __getattr__(name: str) -> Any:
    """Release 0.1.0 had the fits here. Their module imports this one, so it is loaded on demand."""
    if name not in ("Line", "fit_line", "fit_growth"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("harness.analysis.growth_laws"), name)
