"""Estimates with 95% intervals. docs/statistics.md explains the methods, and how often they cover the truth.

The functions take one row for each run. Its column `cluster` numbers the independent unit that the run
belongs to, which is usually its instance. Runs of one unit may depend on each other in any way.

An estimate is a table with the columns `measured`, `low` and `high`. An end that is NaN means that the runs
give no interval. `tail` is the chance of missing the truth on one side.

pandas does the grouping. The formulas work on NumPy arrays, which costs far less for small tables. They may
divide by zero, as for a single unit, and the NaN that results means "no interval".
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
    with np.errstate(all="ignore"):
        # A rarer surprise may be a larger one.
        step = sample.step * ndtri(tail) / ndtri(TAIL)
        student_low, student_high = _find_student_limits(sample, step, tail)
        gaffke_low, gaffke_high = _find_gaffke_limits(sample, step, tail)
        # Differences in the last digits come from rounding, and are no spread.
        all_equal = sample.largest - sample.smallest <= 1e-12 * np.abs(sample.largest)
    low = np.maximum(np.minimum(student_low, gaffke_low), np.minimum(sample.least, sample.mean))
    high = np.minimum(np.maximum(student_high, gaffke_high), np.maximum(sample.most, sample.mean))

    ends = np.where(all_equal & (step == 0), np.nan, [low, high])
    ends = np.where(all_equal & sample.is_exact, sample.mean, ends)
    # An outcome that was seen is possible, so an infinite value proves that the true mean is infinite.
    measured, low, high = np.where(sample.infinity != 0, sample.infinity, [sample.mean, *ends])
    columns = {"measured": measured, "low": low, "high": high, "runs": sample.runs, "clusters": sample.units}
    return pd.DataFrame(columns, sample.groups)


@dataclass(frozen=True)
class _Sample:
    """What the interval of a mean needs to know about the values. Each array has an entry for each group."""

    groups: pd.Index
    mean: np.ndarray
    standard_error: np.ndarray
    variance: np.ndarray  # Of single runs.
    smallest: np.ndarray
    largest: np.ndarray
    infinity: np.ndarray  # The sum of the infinite values: 0 if there are none, NaN if their signs differ.
    runs: np.ndarray
    units: np.ndarray
    draws: np.ndarray  # How many values each had a chance to be a surprise.
    step: np.ndarray
    least: np.ndarray
    most: np.ndarray
    is_exact: np.ndarray

    @property
    def floor(self) -> np.ndarray:
        """The lower end of the scale on which the limits are computed: 0 for all positive quantities."""
        return self.least.clip(max=0)


def _summarise(runs: pd.DataFrame, by: list[str], column: str) -> _Sample:
    traits = {name: runs[name] for name in TRAITS if name in runs}
    if len(traits) < len(TRAITS):
        by_name = measure_quantity(runs, column)
        traits = {name: by_name[name] for name in TRAITS} | traits
    values = runs[column].to_numpy(float)
    is_infinite = np.isinf(values)
    is_exact = traits["fixed"] | runs.get("exact", False)
    # The underscores keep these columns apart from those of `by`, whose names may be a user's.
    frame = pd.DataFrame(
        {
            **{name: runs[name].array for name in (*by, "cluster")},
            "_value": np.where(is_infinite, 0, values),
            "_plus_infinity": values == np.inf,
            "_minus_infinity": values == -np.inf,
            "_exact": is_exact.to_numpy(bool),
            **{f"_{name}": traits[name].to_numpy(float) for name in ("step", "least", "most")},
        }
    )
    groups = frame.groupby(by, observed=True)
    smallest, largest = groups["_value"].min().to_numpy(), groups["_value"].max().to_numpy()
    upward, downward = groups["_plus_infinity"].max().to_numpy(), groups["_minus_infinity"].max().to_numpy()

    units = frame.groupby([*by, "cluster"], observed=True)["_value"]
    unit_means = units.mean().groupby(by, observed=True)
    variance_within_units = units.var(ddof=0).groupby(by, observed=True).mean().to_numpy()
    run_count, unit_count = groups.size(), unit_means.size()
    return _Sample(
        groups=unit_count.index,
        mean=np.clip(unit_means.mean().to_numpy(), smallest, largest),
        standard_error=unit_means.sem().to_numpy(),
        variance=unit_means.var(ddof=0).to_numpy() + variance_within_units,
        smallest=smallest,
        largest=largest,
        infinity=np.select([upward & downward, upward, downward], [np.nan, np.inf, -np.inf], 0),
        runs=run_count.to_numpy(),
        units=unit_count.to_numpy(),
        # Trials on one instance that never differ are no further evidence.
        draws=np.where(variance_within_units > 0, run_count, unit_count),
        step=groups["_step"].median().to_numpy(),
        least=groups["_least"].min().to_numpy(),
        most=groups["_most"].max().to_numpy(),
        is_exact=groups["_exact"].min().to_numpy(bool),
    )


def _fill_missing(values: np.ndarray, fallback: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(values), fallback, values)


def _find_student_limits(sample: _Sample, step: np.ndarray, tail: float) -> tuple[Any, Any]:
    """Find Student's interval, and widen it by the spread that whole numbers can hide."""
    half_width = -stdtrit(sample.units - 1, tail) * sample.standard_error

    # A positive quantity is skewed upward. On the scale of cube roots, that skew is mostly gone.
    is_positive = (sample.floor == 0) & (sample.mean > 0)
    relative = np.where(is_positive, half_width / sample.mean / 3, np.nan)
    down = _fill_missing(sample.mean * (1 - np.maximum(1 - relative, 0) ** 3), half_width)
    up = _fill_missing(sample.mean * ((1 + relative) ** 3 - 1), half_width)

    # An outcome that none of the draws showed may still have this chance. Gaffke's limit covers rare counts.
    chance_of_the_unseen = 1 - tail ** (1 / sample.draws)
    hidden = np.where(sample.smallest != sample.floor, step * chance_of_the_unseen, 0)
    return sample.mean - np.hypot(down, hidden), sample.mean + np.hypot(up, hidden)


def _find_gaffke_limits(sample: _Sample, step: np.ndarray, tail: float) -> tuple[Any, Any]:
    """Guess how low and how high one more value could be, and find how far each would move the mean."""
    draws = sample.draws
    predicted = -stdtrit(draws - 1, tail) * np.sqrt(sample.variance * (draws + 1) / (draws - 1))

    # Values that are limited below have a long tail upward, so one more may lie at its prediction limit.
    # If they touch that limit, the others may be rare ones, and one more may lie beyond them all.
    reach_up = np.maximum(step, np.where(sample.floor > -np.inf, predicted, 0))
    beyond_the_largest = sample.largest + np.where(sample.smallest == sample.floor, step, 0)
    above = np.minimum(np.maximum(beyond_the_largest, sample.mean + reach_up), sample.most)

    # The same holds downward for values that touch their upper limit, as shares of 1 do.
    touches_the_top = sample.largest == sample.most
    reach_down = np.maximum(step, np.where(touches_the_top, predicted, 0))
    beyond_the_smallest = sample.smallest - np.where(touches_the_top, step, 0)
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
    return _fill_missing(start + width * quantile, sample.mean)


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
    low, high = _find_exact_limits(hits.to_numpy(float), trials.to_numpy(float), np.asarray(tail))
    return pd.DataFrame({"measured": hits / trials, "low": low, "high": high})


def _find_exact_limits(hits: np.ndarray, trials: np.ndarray, tail: np.ndarray) -> tuple[Any, Any]:
    misses = trials - hits
    low = np.where(hits == 0, 0, betaincinv(hits, misses + 1, tail))
    high = np.where(misses == 0, 1, betaincinv(hits + 1, misses, 1 - tail))
    return low, high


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
    names = ["hits", "total", "draws", "clusters", "hits_hits", "hits_total", "total_total"]
    hits, total, draws, unit_count, hits_hits, hits_total, total_total = sums[names].to_numpy(float).T
    tail = np.asarray(tail)
    with np.errstate(all="ignore"):
        share = np.clip(hits / total, 0, 1)
        squares = hits_hits - 2 * share * hits_total + share**2 * total_total
        # What is left of a cancellation is rounding, and no variance.
        squares = np.where(squares > 1e-14 * hits_hits, squares, np.nan)
        variance = squares / total**2 * unit_count / (unit_count - 1)

        draws = np.minimum(draws, total)
        trials = _fill_missing(np.minimum(share * (1 - share) / variance, total), draws)
        # A variance from few units is uncertain itself, so it counts for fewer trials.
        trials = trials * (ndtri(tail) / stdtrit(unit_count - 1, tail)) ** 2
        trials = np.where((share > 0) & (share < 1), trials, draws)
        low, high = _find_exact_limits(share * trials, trials, tail)
    return pd.DataFrame({"measured": share, "low": low, "high": high}, sums.index)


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
