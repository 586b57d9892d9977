"""What estimates say about a bound: the verdict, and what it would take to reach one."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from harness.analysis.estimates import TAIL, frequencies
from harness.theory import Claim, Kind

# From the most alarming to the least telling.
VERDICTS = VIOLATED, SUSPECT, UNRESOLVED, HOLDS, NO_DATA, VACUOUS, UNMET = (
    "violated",
    "suspect",
    "unresolved",
    "holds",
    "no data",
    "vacuous at this size",
    "premise not met",
)
ALARMS, SILENT = (VIOLATED, SUSPECT), (NO_DATA, VACUOUS, UNMET)

# A table has thousands of rows, and some bounds are tight, so "violated" asks far more than 95%.
VIOLATION_TAIL = 1e-5
SUSPECT_RATIO = 10
FEASIBLE_RUNS = 10**7


def weigh(claim: Claim, estimate: Callable[[float], pd.DataFrame]) -> pd.DataFrame:
    """The 95% estimates with `slack`, `verdict`, `note` and `runs_needed`; `estimate` takes a tail."""
    table = estimate(TAIL)
    measured, bound = table["measured"], table["bound"]
    beyond = _beyond(claim, table)
    violated = _beyond(claim, estimate(VIOLATION_TAIL)) if beyond.any() else beyond
    inside = {"≤": table["high"] <= bound, "≥": table["low"] >= bound}.get(claim.relation, False)
    slack = measured / bound if claim.relation == "≥" else bound / measured
    far = (slack <= 1 / SUSPECT_RATIO) & (measured >= 0) & (bound > 0) & _beyond_chance(claim, table)
    verdict = np.select(
        [violated, beyond | far, ~table["binding"], inside], [VIOLATED, SUSPECT, VACUOUS, HOLDS], UNRESOLVED
    )

    needed = _runs_needed(claim, table).where((verdict == UNRESOLVED) & (claim.relation != "="))
    notes = {
        "beyond the bound, without the confidence for violated": verdict == SUSPECT,
        "": verdict != UNRESOLVED,
        "agrees with the exact value; no number of runs can prove an equality": claim.relation == "=",
        "one run or instance gives no interval; about 5 would": table["low"].isna() & (table["clusters"] < 2),
        "equal fractions give no interval, however many runs there are": table["low"].isna(),
        "no feasible number of runs would settle it": needed.isna(),
    }
    about = [f"about {count:,.0f} runs would settle it" for count in needed]
    note = np.select([np.broadcast_to(case, len(table)) for case in notes.values()], list(notes), about)
    slack = slack.where(np.isfinite(slack) & (slack >= 0) & (claim.relation != "="))
    return table.assign(slack=slack, verdict=verdict, note=note, runs_needed=needed)


def _beyond(claim: Claim, table: pd.DataFrame) -> pd.Series:
    above, below = table["low"] > table["bound"], table["high"] < table["bound"]
    return {"≤": above, "≥": below}.get(claim.relation, above | below)


def _beyond_chance(claim: Claim, table: pd.DataFrame) -> pd.Series:
    """Whether a ratio to the bound means anything: that of a handful of events does not."""
    if claim.counts_hits:
        return _beyond(claim, table.assign(**frequencies(table["hits"], table["total"])))
    expected, seen = table["bound"] * table["runs"], table["measured"] * table["runs"]
    one_event = (seen == 0) | np.isclose(seen, 1)
    return ~(one_event & expected.between(TAIL, -np.log(TAIL)))


def _runs_needed(claim: Claim, table: pd.DataFrame) -> pd.Series:
    """About how many runs would shrink the interval to one side of the bound, if the estimate stayed."""
    gap = table["bound"] - table["measured"]
    reach = (table["high"].where(gap > 0, table["low"]) - table["measured"]) / gap
    factor = reach**2
    if claim.kind is not Kind.EVENT:  # more clusters also shorten Student's tail
        factor *= (ndtri(TAIL) / stdtrit(table["clusters"] - 1, TAIL)) ** 2
    # The limit for something never seen falls faster: as -ln(TAIL)/runs.
    unseen = (
        table["measured"] % 1 == 0 if claim.counts_hits else table.get("equal", pd.Series(False, table.index))
    )
    trials = table["total" if claim.counts_hits else "clusters"]
    factor = factor.mask(unseen, reach * -np.log(TAIL) / trials / (1 - TAIL ** (1 / trials)))
    needed = table["runs"] * np.maximum(factor, 1.5)
    digit = 10 ** np.floor(np.log10(needed.where(needed <= FEASIBLE_RUNS)))
    return pd.Series(np.ceil(needed / digit) * digit)
