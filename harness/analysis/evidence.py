"""What an estimate says about a bound: the verdict, and how many runs it would take to reach one."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from harness.analysis.estimates import TAIL, frequencies
from harness.theory import Claim, Kind

VIOLATED = "violated"
SUSPECT = "suspect"
UNRESOLVED = "unresolved"
HOLDS = "holds"
NO_DATA = "no data"
VACUOUS = "vacuous at this size"
UNMET = "premise not met"
# From the most alarming to the least telling.
VERDICTS = (VIOLATED, SUSPECT, UNRESOLVED, HOLDS, NO_DATA, VACUOUS, UNMET)
ALARMS = (VIOLATED, SUSPECT)
SILENT = (NO_DATA, VACUOUS, UNMET)  # These say nothing for or against the claim.

# A table can have thousands of rows, and some bounds are tight. So "violated" asks for far more than 95%.
VIOLATION_TAIL = 1e-5
# An estimate this many times beyond its bound is suspect, however wide its interval is.
SUSPECT_RATIO = 10
FEASIBLE_RUNS = 10**7

# The columns of an estimate, by name. For a small table, arrays cost far less than series.
_Arrays = dict[str, np.ndarray]


def weigh(claim: Claim, estimate: Callable[[float], pd.DataFrame]) -> pd.DataFrame:
    """Give a verdict on each row of an estimate.

    Args:
        claim: The claim that was measured.
        estimate: Takes a tail, and returns a table from `harness.analysis.claim_estimates`.

    Returns:
        The 95% estimate, with the further columns `slack`, `verdict`, `note` and `runs_needed`.
    """
    estimates = estimate(TAIL)
    table = _as_arrays(estimates)
    measured, bound = table["measured"], table["bound"]
    with np.errstate(all="ignore"):
        slack = measured / bound if claim.relation == "≥" else bound / measured

    is_beyond = is_surely_beyond = _is_beyond(claim, table)
    if is_beyond.any():
        is_surely_beyond = _is_beyond(claim, _as_arrays(estimate(VIOLATION_TAIL)))
    is_far_beyond = (slack <= 1 / SUSPECT_RATIO) & (measured >= 0) & (bound > 0)
    if is_far_beyond.any():
        is_far_beyond &= _is_more_than_a_fluke(claim, estimates)
    verdict = _choose_first(
        [
            (table["failed"] | is_surely_beyond, VIOLATED),
            ((is_beyond | is_far_beyond) & ~table["certain"], SUSPECT),
            (~table["binding"], VACUOUS),
            (table["certain"] | _is_inside(claim, table), HOLDS),
        ],
        otherwise=np.full(len(bound), UNRESOLVED, object),
    )

    note = np.full(len(bound), "", object)
    note[verdict == SUSPECT] = "the runs are beyond the bound, but that could still be chance"
    runs_needed = np.full(len(bound), np.nan)
    is_unresolved = verdict == UNRESOLVED
    if is_unresolved.any():
        unresolved = {name: values[is_unresolved] for name, values in table.items()}
        with np.errstate(all="ignore"):
            note[is_unresolved], runs_needed[is_unresolved] = _explain_unresolved(claim, unresolved)
    return estimates.assign(
        slack=np.where(np.isfinite(slack) & (slack >= 0) & (claim.relation != "="), slack, np.nan),
        verdict=pd.Series(verdict, estimates.index, object),
        note=pd.Series(note, estimates.index, object),
        runs_needed=runs_needed,
    )


def _as_arrays(table: pd.DataFrame) -> _Arrays:
    return {str(name): values.to_numpy() for name, values in table.items()}


def _choose_first(cases: list[tuple[np.ndarray | bool, str]], otherwise: np.ndarray) -> np.ndarray:
    """For each row, choose the text of the first case whose condition is true there."""
    conditions = [np.broadcast_to(condition, len(otherwise)) for condition, _ in cases]
    return np.select(conditions, [text for _, text in cases], otherwise)


def _is_beyond(claim: Claim, table: _Arrays) -> np.ndarray:
    """Tell where the whole interval breaks the bound."""
    is_above, is_below = table["low"] > table["bound"], table["high"] < table["bound"]
    if claim.relation == "=":
        return is_above | is_below
    return is_above if claim.relation == "≤" else is_below


def _is_inside(claim: Claim, table: _Arrays) -> np.ndarray | bool:
    """Tell where the whole interval keeps to the bound. No interval can show an equality."""
    if claim.relation == "=":
        return False
    return table["high"] <= table["bound"] if claim.relation == "≤" else table["low"] >= table["bound"]


def _is_more_than_a_fluke(claim: Claim, table: pd.DataFrame) -> np.ndarray:
    """Tell where the ratio to the bound means anything. One rare event can exceed a bound many times over."""
    if claim.counts_hits:
        # All the edges of a clique may survive a round together. So the trials are rounds, and not edges.
        trials = table["draws"].clip(upper=table["total"])
        return _is_beyond(claim, _as_arrays(table.assign(**frequencies(table["measured"] * trials, trials))))
    expected, seen = table["bound"] * table["runs"], table["measured"] * table["runs"]
    saw_at_most_one = (seen == 0) | np.isclose(seen, 1)
    is_plausible = expected.between(TAIL, -np.log(TAIL))
    return ~(saw_at_most_one & is_plausible).to_numpy()


def _explain_unresolved(claim: Claim, table: _Arrays) -> tuple[np.ndarray, np.ndarray]:
    """Say why each of these rows is unresolved, and how many runs would settle it, if we can tell."""
    runs_needed = _estimate_runs_needed(claim, table)
    has_no_interval = np.isnan(table["low"])
    is_the_worst_round = "ranges" in table
    looks_broken = _is_beyond(claim, table | {"low": table["measured"], "high": table["measured"]})
    # If a proven bound is true, an estimate beyond it will move as runs are added, so it predicts nothing.
    is_beyond_a_proof = looks_broken & (claim.algorithm is not None)

    agreement = "the data agree with the bound"
    if claim.tight_on:
        agreement = f"the data agree with a tight bound, which is met exactly on {claim.tight_on}"
    reasons: list[tuple[np.ndarray | bool, str]] = [
        (claim.relation == "=", "agrees with the exact value; no number of runs can prove an equality"),
        (has_no_interval & (table["clusters"] < 2), "one run or instance gives no interval; about 5 would"),
        (has_no_interval, "equal values that are not counts give no interval, however many runs there are"),
        (looks_broken & is_the_worst_round, f"{agreement}; the worst of many rounds looks worse than it is"),
        (is_beyond_a_proof | is_the_worst_round | bool(claim.tight_on), agreement),
        (np.isnan(runs_needed), "no feasible number of runs would settle it"),
    ]
    promises = np.array([f"about {count:,.0f} runs would settle it" for count in runs_needed], object)
    notes = _choose_first(reasons, otherwise=promises)
    return notes, np.where(notes == promises, runs_needed, np.nan)


def _estimate_runs_needed(claim: Claim, table: _Arrays) -> np.ndarray:
    """Estimate how many runs would shrink the interval to one side of the bound, if the estimate stayed."""
    gap = table["bound"] - table["measured"]
    end_towards_the_bound = np.where(gap > 0, table["high"], table["low"])
    # An estimate that equals its bound gives infinity here: no interval around it is narrow enough.
    too_wide_by = np.abs((end_towards_the_bound - table["measured"]) / gap)

    # An interval usually shrinks with the square root of the runs. More units also shorten Student's tail.
    factor = too_wide_by**2
    if claim.kind is not Kind.EVENT:
        factor *= (ndtri(TAIL) / stdtrit(table["clusters"] - 1, TAIL)) ** 2

    # The limit on something that was never seen falls faster, as −ln(TAIL)/trials.
    if claim.counts_hits:
        never_varied, trials = np.isin(table["measured"], [0, 1]), table["total"]
    else:
        never_varied, trials = table["all_equal"], table["clusters"]
    limit_now = 1 - TAIL ** (1 / trials)
    factor = np.where(never_varied, too_wide_by * -np.log(TAIL) / trials / limit_now, factor)

    # Ask for at least half as many runs again, and round up to one significant digit.
    needed = table["runs"] * np.maximum(factor, 1.5)
    unit = 10 ** np.floor(np.log10(np.where(needed <= FEASIBLE_RUNS, needed, np.nan)))
    return np.asarray(np.ceil(needed / unit) * unit)
