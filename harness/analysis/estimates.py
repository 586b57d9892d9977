"""Estimates with 95% intervals. docs/statistics.md explains the methods, and how often they cover the truth.

The functions take one row for each run. Its column `cluster` numbers the independent unit that the run
belongs to, which is usually its instance. Runs of one unit may depend on each other in any way.

An estimate is a table with the columns `measured`, `low` and `high`. An end that is NaN means that the runs
give no interval. `tail` is the chance of missing the truth on one side.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import betaincinv, ndtri, stdtrit

from harness.analysis.quantities import TRAITS, measure_quantity

TAIL = 0.025  # Each side of a 95% interval.


def deterministic(runs: pd.DataFrame) -> pd.Series:
    """Tell which runs use no coins, on an instance that no seed changes. Their results have no uncertainty.

    Args:
        runs: Rows of `load_runs`, with their `setting`.
    """
    settings = runs.groupby("setting")
    has_one_instance = settings["instance_id"].transform("nunique") == 1
    # After a single run we cannot know whether another seed would give another instance.
    was_repeated = settings[["seed", "trial"]].transform("nunique").max(axis="columns") > 1
    has_fixed_instance = has_one_instance & (was_repeated | (runs["graph"] == "file"))
    return (runs["algo_deterministic"] & has_fixed_instance).astype(bool)


# Means


def means(runs: pd.DataFrame, by: list[str], column: str, tail: float = TAIL) -> pd.DataFrame:
    """Estimate the mean of a column in each group of runs. Every independent unit has the same weight.

    The interval is the wider of two at each end. Student's allows for the spread that was seen. Gaffke's
    allows for one more value that was not seen, which matters when the runs are few or an outcome is rare.

    Args:
        runs: A row for each run, with its `cluster`. An optional column `exact` marks deterministic runs.
            The optional columns `step`, `least`, `most` and `fixed` say what the quantity is; see
            `quantities.measure_quantity`. Those that are missing follow from the column's name.
        by: The columns that define the groups.
        column: The column to average. Runs in which it is null are left out.
        tail: The chance of missing the truth on one side.

    Returns:
        For each group, the estimate and its numbers of `runs` and of independent units (`clusters`). One unit
        gives no interval, and neither do equal values that are not counts. One infinite value makes the mean
        and both ends infinite.

    >>> runs = pd.DataFrame({"setting": 0, "cluster": range(5), "rounds": 1})
    >>> means(runs, ["setting"], "rounds").round(2).iloc[0].tolist()
    [1.0, 1.0, 1.52, 5.0, 5.0]
    """
    sample = _summarise(runs[runs[column].notna()], by, column)
    # A rarer surprise may be a larger one.
    step = sample.step * ndtri(tail) / ndtri(TAIL)
    student_low, student_high = _find_student_limits(sample, step, tail)
    gaffke_low, gaffke_high = _find_gaffke_limits(sample, step, tail)
    low = np.maximum(np.minimum(student_low, gaffke_low), np.minimum(sample.least, sample.mean))
    high = np.minimum(np.maximum(student_high, gaffke_high), np.maximum(sample.most, sample.mean))

    # Differences in the last digits come from rounding, and are no spread.
    all_equal = sample.largest - sample.smallest <= 1e-12 * sample.largest.abs()
    ends = pd.DataFrame({"low": low, "high": high}).mask(all_equal & (step == 0))
    ends = ends.mask(all_equal & sample.is_exact, sample.mean, axis="index")

    table = ends.assign(measured=sample.mean)[["measured", "low", "high"]]
    # An outcome that was seen is possible, so an infinite value proves that the true mean is infinite.
    table = table.mask(sample.infinity != 0, sample.infinity, axis="index")
    return table.assign(runs=sample.runs, clusters=sample.units)


@dataclass(frozen=True)
class _Sample:
    """What the interval of a mean needs to know about the values. Each series has an entry for each group."""

    mean: pd.Series
    standard_error: pd.Series
    variance: pd.Series  # Of single runs.
    smallest: pd.Series
    largest: pd.Series
    infinity: pd.Series  # The sum of the infinite values: 0 if there are none, NaN if their signs differ.
    runs: pd.Series
    units: pd.Series
    draws: pd.Series  # How many values each had a chance to be a surprise.
    step: pd.Series
    least: pd.Series
    most: pd.Series
    is_exact: pd.Series

    @property
    def floor(self) -> pd.Series:
        """The lower end of the scale on which the limits are computed: 0 for all positive quantities."""
        return self.least.clip(upper=0)


def _summarise(runs: pd.DataFrame, by: list[str], column: str) -> _Sample:
    traits = {name: runs[name] for name in TRAITS if name in runs}
    if len(traits) < len(TRAITS):
        by_name = measure_quantity(runs, column)
        traits = {name: by_name[name] for name in TRAITS} | traits
    values = runs[column].to_numpy(float)
    is_infinite = np.isinf(values)
    is_exact = traits["fixed"] | runs.get("exact", False)
    # The underscores keep these columns apart from those of `by`, whose names may be a user's.
    frame = runs[[*by, "cluster"]].assign(
        _value=np.where(is_infinite, 0, values),
        _plus_infinity=values == np.inf,
        _minus_infinity=values == -np.inf,
        _exact=is_exact.to_numpy(bool),
        **{f"_{name}": traits[name].to_numpy(float) for name in ("step", "least", "most")},
    )
    groups = frame.groupby(by, observed=True)
    lows = groups[["_value", "_least", "_exact"]].min()
    highs = groups[["_value", "_most", "_plus_infinity", "_minus_infinity"]].max()
    upward = np.where(highs["_plus_infinity"], np.inf, 0)
    downward = np.where(highs["_minus_infinity"], -np.inf, 0)

    units = frame.groupby([*by, "cluster"], observed=True)["_value"]
    unit_means = units.mean().groupby(by, observed=True)
    variance_within_units = units.var(ddof=0).groupby(by, observed=True).mean()
    run_count, unit_count = groups.size(), unit_means.size()
    return _Sample(
        mean=unit_means.mean().clip(lows["_value"], highs["_value"]),
        standard_error=unit_means.sem(),
        variance=unit_means.var(ddof=0) + variance_within_units,
        smallest=lows["_value"],
        largest=highs["_value"],
        infinity=pd.Series(upward, highs.index) + downward,
        runs=run_count,
        units=unit_count,
        # Trials on one instance that never differ are no further evidence.
        draws=run_count.where(variance_within_units > 0, unit_count),
        step=groups["_step"].median(),
        least=lows["_least"],
        most=highs["_most"],
        is_exact=lows["_exact"].astype(bool),
    )


def _find_student_limits(sample: _Sample, step: pd.Series, tail: float) -> tuple[Any, Any]:
    """Find Student's interval, and widen it by the spread that whole numbers can hide."""
    half_width = -stdtrit(sample.units - 1, tail) * sample.standard_error

    # A positive quantity is skewed upward. On the scale of cube roots, that skew is mostly gone.
    is_positive = (sample.floor == 0) & (sample.mean > 0)
    relative = (half_width / sample.mean / 3).where(is_positive)
    down = (sample.mean * (1 - (1 - relative).clip(lower=0) ** 3)).fillna(half_width)
    up = (sample.mean * ((1 + relative) ** 3 - 1)).fillna(half_width)

    # An outcome that none of the draws showed may still have this chance. Gaffke's limit covers rare counts.
    chance_of_the_unseen = 1 - tail ** (1 / sample.draws)
    hidden = (step * chance_of_the_unseen).where(sample.smallest != sample.floor, 0)
    return sample.mean - np.hypot(down, hidden), sample.mean + np.hypot(up, hidden)


def _find_gaffke_limits(sample: _Sample, step: pd.Series, tail: float) -> tuple[Any, Any]:
    """Guess how low and how high one more value could be, and find how far each would move the mean."""
    draws = sample.draws
    predicted = -stdtrit(draws - 1, tail) * np.sqrt(sample.variance * (draws + 1) / (draws - 1))

    # Values that are limited below have a long tail upward, so one more may lie at its prediction limit.
    # If they touch that limit, the others may be rare ones, and one more may lie beyond them all.
    reach_up = np.maximum(step, predicted.where(sample.floor > -np.inf, 0))
    beyond_the_largest = sample.largest + step.where(sample.smallest == sample.floor, 0)
    above = np.minimum(np.maximum(beyond_the_largest, sample.mean + reach_up), sample.most)

    # The same holds downward for values that touch their upper limit, as shares of 1 do.
    touches_the_top = sample.largest == sample.most
    reach_down = np.maximum(step, predicted.where(touches_the_top, 0))
    beyond_the_smallest = sample.smallest - step.where(touches_the_top, 0)
    below = np.maximum(np.minimum(beyond_the_smallest, sample.mean - reach_down), sample.floor)

    low = _move_towards(sample, start=sample.largest, extra=below, tail=tail)
    high = _move_towards(sample, start=sample.smallest, extra=above, tail=tail)
    return low, high


def _move_towards(sample: _Sample, start: Any, extra: Any, tail: float) -> Any:
    """Find how far the mean may lie towards `extra`. On the other side, the values end at `start`.

    This is Gaffke's limit: give uniformly random weights to the values and to one more value at `extra`, and
    take a quantile of the weighted mean. We approximate its distribution by the beta distribution with the
    same mean and variance. If there are just two different values, that is Clopper and Pearson's exact limit.
    """
    count = sample.draws
    # On this scale `start` is 0 and `extra` is 1.
    width = extra - start
    mean = (sample.mean - start) / width
    variance = sample.variance / width**2

    mean_with_extra = (count * mean + 1) / (count + 1)
    squares = count * (variance + (mean - mean_with_extra) ** 2) + (1 - mean_with_extra) ** 2
    variance_with_extra = squares / (count + 1)
    weight = mean_with_extra * (1 - mean_with_extra) * (count + 2) / variance_with_extra - 1
    quantile = betaincinv(mean_with_extra * weight, (1 - mean_with_extra) * weight, 1 - tail)
    return (start + width * quantile).fillna(sample.mean)


def least_mean(runs: pd.DataFrame, by: list[str], column: str, tail: float) -> pd.Series:
    """Find a lower limit on each group's mean that assumes nothing but that no value can be negative.

    By Markov's inequality, an independent unit exceeds k times the true mean with a chance of at most 1/k.
    """
    unit_means = runs.groupby([*by, "cluster"])[column].mean().groupby(by)
    smallest = unit_means.min()
    return (smallest * tail ** (1 / unit_means.size())).where(smallest >= 0)


# Frequencies and shares


def frequencies(hits: pd.Series, trials: pd.Series, tail: Any = TAIL) -> pd.DataFrame:
    """Estimate the chance of a hit in independent trials, with Clopper and Pearson's exact interval."""
    misses = trials - hits
    low = pd.Series(betaincinv(hits, misses + 1, tail), hits.index).mask(hits == 0, 0)
    high = pd.Series(betaincinv(hits + 1, misses, 1 - tail), hits.index).mask(misses == 0, 1)
    return pd.DataFrame({"measured": hits / trials, "low": low, "high": high})


def shares(runs: pd.DataFrame, by: list[str], tail: float = TAIL) -> pd.DataFrame:
    """Estimate, in each group, all `hits` as a share of all `total`. The things counted may be dependent.

    The interval is Korn and Graubard's. It asks how many independent trials would give the variance that is
    seen between the units, and takes Clopper and Pearson's interval for that many. If no variance shows, as
    for an event that never happened, the trials are the column `draws`: the rounds with coins of their own.
    """
    runs = runs[runs["total"] > 0].assign(runs=1)
    units = runs.groupby([*by, "cluster"], observed=True)[["hits", "total", "draws", "runs"]].sum()
    sums = moments(units).groupby(by, observed=True).sum()
    return sums[["hits", "total", "runs", "clusters"]].join(shares_of_sums(sums, tail))


def moments(units: pd.DataFrame) -> pd.DataFrame:
    """To each unit's `hits`, `total` and `draws`, add the products that `shares_of_sums` needs."""
    hits, total = units["hits"].astype(float), units["total"].astype(float)
    return units.assign(hits_hits=hits**2, hits_total=hits * total, total_total=total**2, clusters=1)


def shares_of_sums(sums: pd.DataFrame, tail: Any = TAIL) -> pd.DataFrame:
    """Compute the estimates of `shares` from each group's sums of `moments`."""
    total, unit_count = sums["total"], sums["clusters"]
    share = (sums["hits"] / total).clip(0, 1)
    squares = sums["hits_hits"] - 2 * share * sums["hits_total"] + share**2 * sums["total_total"]
    # What is left of a cancellation is rounding, and no variance.
    squares = squares.where(squares > 1e-14 * sums["hits_hits"])
    variance = squares / total**2 * unit_count / (unit_count - 1)

    draws = sums["draws"].clip(upper=total)
    trials = (share * (1 - share) / variance).clip(upper=total).fillna(draws)
    # A variance from few units is uncertain itself, so it counts for fewer trials.
    trials = trials * (ndtri(tail) / stdtrit(unit_count - 1, tail)) ** 2
    trials = trials.where(share.between(0, 1, inclusive="neither"), draws)
    return frequencies(share * trials, trials, tail).assign(measured=share)


# Comparisons


def differences(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """Subtract the second table's estimates from the first's, taking the two as independent.

    The distances from the estimates to the ends of their intervals add in squares (the MOVER method).
    """
    measured = first["measured"] - second["measured"]
    down = np.hypot(first["measured"] - first["low"], second["high"] - second["measured"])
    up = np.hypot(first["high"] - first["measured"], second["measured"] - second["low"])
    return pd.DataFrame({"measured": measured, "low": measured - down, "high": measured + up})


def ratios(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """Divide the first table's positive estimates by the second's, by the `differences` of logarithms."""
    with np.errstate(divide="ignore"):
        logarithms = [table[["measured", "low", "high"]].apply(np.log) for table in (first, second)]
    return differences(*logarithms).apply(np.exp)


def __getattr__(name: str) -> Any:
    """Release 0.1.0 had the fits of growth here. Their module imports this one, so it is loaded on demand."""
    if name not in ("Line", "fit_line", "fit_growth"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("harness.analysis.growth_laws"), name)
