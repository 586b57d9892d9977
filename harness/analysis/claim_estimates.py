"""Turns what a claim measured in each run into an estimate for each setting, ready for `evidence.weigh`.

Beside `measured`, `low`, `high`, `bound`, `runs` and `clusters`, an estimate has three flags:

- `binding`: the runs could have broken the bound.
- `certain`: the claim allows no exception, so it is judged without an interval.
- `failed`: the claim is certain, and a run broke it.
"""

import numpy as np
import pandas as pd

from harness.analysis.estimates import TAIL, frequencies, least_mean, means, shares, shares_of_sums
from harness.theory import Claim, Kind

# Fewer independent units can agree by chance, and so show too little variance to call a mean violated.
LEAST_UNITS_FOR_A_MEAN = 5

_BY = ["setting"]


def measure_excess(rows: pd.DataFrame, relation: str) -> pd.Series:
    """Find by how much each `value` breaks its `bound`. It is negative for a value that keeps to it."""
    excess = rows["value"] - rows["bound"]
    return -excess if relation == "≥" else excess


def find_worst(rows: pd.DataFrame, key: str, relation: str) -> pd.DataFrame:
    """For each value of the column `key`, pick the row that keeps least well to its bound."""
    worst_first = np.argsort(-measure_excess(rows, relation).to_numpy(), kind="stable")
    return rows.iloc[worst_first].drop_duplicates(key).set_index(key).sort_index()


def find_infinities(rows: pd.DataFrame, key: str, relation: str) -> pd.DataFrame:
    """For each `key` that has an infinite `value` or `bound`, find the infinity that decides its mean.

    An infinity against the claim outweighs any number in its favour. Finite entries of the result are NaN.
    """
    has_infinity = np.isinf(measure_excess(rows, relation))
    worst = find_worst(rows[has_infinity], key, relation)[["value", "bound"]]
    return worst.where(np.isinf(worst))


def estimate_claim(claim: Claim, runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    """Estimate a claim in each setting.

    Args:
        claim: The claim.
        runs: For each run, its `setting`, `cluster` and `exact`, and what the claim's `measure` returned.
        tail: The chance of missing the truth on one side.
    """
    if claim.counts_hits:
        table = _estimate_share(claim, runs, tail)
    elif claim.kind is Kind.ALWAYS:
        table = _find_worst_case(claim, runs)
    else:
        table = _estimate_mean(claim, runs, tail)
    if "binding" in runs:
        table["binding"] &= runs.groupby(_BY)["binding"].any()
    return _drop_intervals_of_certain_claims(table)


def estimate_ranges(claim: Claim, ranges: pd.DataFrame, tail: float) -> pd.DataFrame:
    """Estimate a claim in each range of rounds that `by_round.merge_into_ranges` gives."""
    # The ranges share the tail (Bonferroni), so that the intervals hold together, whichever one is picked.
    tail_of_each = tail / ranges["ranges"]
    if claim.kind is Kind.EVENT:
        estimate = frequencies(ranges["hits"], ranges["total"], tail_of_each)
    else:
        estimate = shares_of_sums(ranges, tail_of_each)
    table = ranges[
        ["setting", "round", "ranges", "hits", "total", "draws", "runs", "clusters", "bound"]
    ].join(estimate)
    return _drop_intervals_of_certain_claims(_flag_share(claim, table))


def _drop_intervals_of_certain_claims(table: pd.DataFrame) -> pd.DataFrame:
    if not table["certain"].any():
        return table
    return table.assign(low=table["low"].mask(table["certain"]), high=table["high"].mask(table["certain"]))


def _estimate_share(claim: Claim, runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    table = shares(runs, _BY, tail).assign(draws=runs.groupby(_BY)["draws"].sum())
    if claim.kind is Kind.EVENT:
        table = table.assign(**frequencies(table["hits"], table["total"], tail))
    expected_hits = (runs["bound"] * runs["total"]).groupby(runs["setting"]).sum(min_count=1)
    return _flag_share(claim, table.assign(bound=expected_hits / table["total"]))


def _flag_share(claim: Claim, table: pd.DataFrame) -> pd.DataFrame:
    """Flag the bounds on a share that no run can break, and those that allow no exception.

    Every share keeps to "at most 1", and "at most 0" allows no hit. Lower bounds are the mirror image.
    """
    measured, bound = table["measured"].to_numpy(), table["bound"].to_numpy()
    if claim.relation == "≥":
        always_true, certain, is_beyond = bound <= 0, bound >= 1, measured < bound
    else:
        always_true, certain, is_beyond = bound >= 1, bound <= 0, measured > bound
    return table.assign(binding=~always_true, certain=certain, failed=certain & is_beyond)


def _find_worst_case(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    worst = find_worst(runs, "setting", claim.relation)
    failed = measure_excess(worst, claim.relation) > 0
    counts = runs.groupby(_BY).agg(runs=("cluster", "size"), clusters=("cluster", "nunique"))
    return counts.assign(
        measured=worst["value"],
        low=np.nan,
        high=np.nan,
        bound=worst["bound"],
        all_equal=False,
        binding=np.isfinite(worst["bound"]) | failed,
        certain=True,
        failed=failed,
    )


def _estimate_mean(claim: Claim, runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    setting = runs["setting"]
    finite = runs[["value", "bound"]].where(np.isfinite(runs[["value", "bound"]]), 0)
    bounds = finite["bound"].groupby(setting)
    bound = finite["bound"].groupby([setting, runs["cluster"]]).mean().groupby(_BY).mean()
    bound = bound.clip(bounds.min(), bounds.max())  # The mean of equal bounds must not differ by rounding.

    # Where the bound differs from run to run, each value is moved as far as its own bound is from the mean
    # bound. That leaves the mean as it is, and makes the interval one for the distance from the bound.
    shifted = runs.assign(value=finite["value"] + (setting.map(bound) - finite["bound"]))
    table = means(shifted, _BY, "value", tail)
    if tail < TAIL:
        table = _distrust_few_units(table, runs.assign(**finite), tail)

    certain = _allows_no_exception(claim, runs)
    any_run_is_beyond = (measure_excess(runs, claim.relation) > 0).groupby(setting).any()
    table = table.assign(
        bound=bound,
        all_equal=runs.groupby(_BY)["value"].nunique() == 1,
        binding=True,
        certain=certain,
        failed=certain & any_run_is_beyond,
    )
    return _let_infinities_decide(claim, table, runs)


def _distrust_few_units(table: pd.DataFrame, runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    """Far out in the tails, replace the interval from a few units by the limit that needs no variance."""
    is_uncertain = table["low"] != table["high"]
    too_few = (table["clusters"] < LEAST_UNITS_FOR_A_MEAN) & is_uncertain
    markov_limit = least_mean(runs, _BY, "value", tail).where(table["clusters"] > 1)
    if "least" in runs:
        markov_limit = markov_limit.where(runs.groupby(_BY)["least"].min() >= 0)
    low = np.fmax(table["low"].mask(too_few), markov_limit)
    return table.assign(low=low, high=table["high"].mask(too_few))


def _allows_no_exception(claim: Claim, runs: pd.DataFrame) -> pd.Series:
    """Tell in which settings a claim on a mean is really a claim on every run.

    A count whose mean is at most 0 must always be 0, and a share whose mean is at least 1 must always be 1.
    """
    setting = runs["setting"]
    if claim.relation == "≥":
        is_at_the_end_of_the_range = runs["bound"] >= runs.get("most", np.inf)
    else:
        is_at_the_end_of_the_range = runs["bound"] <= runs.get("least", -np.inf)
    is_exactly_zero = (runs["bound"] == 0) & (runs["value"] == 0)
    return is_at_the_end_of_the_range.groupby(setting).all() | is_exactly_zero.groupby(setting).all()


def _let_infinities_decide(claim: Claim, table: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """Let an infinite value decide its mean. A value that was seen is possible, so the mean is infinite."""
    infinities = find_infinities(runs, "setting", claim.relation)
    if infinities.empty:
        return table
    decided = table.loc[infinities.index]
    value = infinities["value"].fillna(decided["measured"])
    bound = infinities["bound"].fillna(decided["bound"])
    failed = measure_excess(pd.DataFrame({"value": value, "bound": bound}), claim.relation) > 0
    binding = np.isfinite(bound) | failed
    decided = decided.assign(measured=value, bound=bound, binding=binding, certain=True, failed=failed)
    return pd.concat([table.drop(index=decided.index), decided]).sort_index()
