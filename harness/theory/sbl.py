"""The analysis of SBL, the sampling algorithm of Bercea, Goyal, Harris and Srinivasan.

In each round SBL samples the live vertices with probability p, and solves the sample with BL. The proof
bounds the chances of three bad events:

- A: the sample has at most half of its expected size. That only slows the run down.
- B: the sample holds an edge of more than d vertices.
- C: BL uses up its budget of rounds on the sample.

Without A, a run has at most r = 2·log(n)/p sampling rounds. docs/algorithms.md has the details.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from algorithms import bounds
from harness.analysis.text import count_text, number_text, percent_text
from harness.theory.contract import (
    Claim,
    Columns,
    Kind,
    Tallies,
    Theory,
    count_event,
    is_in_final_attempt,
    require,
)

# From this chance of a restart in one run, an interval from runs without any restart gets a caveat.
NOTABLE_RESTART_CHANCE = 0.01

# The values that the keys may have in the paper's own algorithm. "" is a key that is not set.
_KEYS_OF_THE_PAPER = {
    "algo.regime": ["paper"],
    "algo.tail": ["kuw"],
    "algo.p": [""],
    "algo.d": [""],
    "algo.boost": ["", "1"],
    "algo.inner": ["", "bl"],
}


# What to count


def _count(rounds: pd.DataFrame) -> Tallies:
    is_sample = rounds["phase"] == "sample"
    vertices, m, p, d = rounds[["vertices", "m", "sbl_p", "sbl_d"]].to_numpy().T
    exact_chance_of_a = bounds.sbl_event_a_exactly(vertices, p)
    chernoff_bound = bounds.sbl_event_a_in_round(vertices, p)
    made_progress = (rounds["event_a"] == 0) & (rounds["vertices_removed"] > 0)
    sums = {
        "samples": is_sample,
        "a_seen": rounds["event_a"],
        "a_exact": np.where(is_sample, exact_chance_of_a, 0),
        "a_expected": np.where(is_sample, chernoff_bound, 0),
        "b_seen": rounds["event_b"],
        "b_expected": rounds["bound_b"].clip(upper=1),
        "b_paper": np.where(is_sample, bounds.sbl_event_b_in_attempt(1.0, m, p, d), 0),
        "c_seen": rounds["event_c"],
        "bl_calls": rounds["event_c"].notna(),
        "fast_rounds": made_progress & is_in_final_attempt(rounds),
    }

    # The bounds on a whole attempt are about its first r samples.
    is_first_try = (rounds["attempt"] == 0) & (rounds["redraw"] == 0)
    is_covered = is_sample & is_first_try & (rounds["round"] <= rounds["sbl_r"])
    share_of_chernoff = exact_chance_of_a / np.maximum(chernoff_bound, np.finfo(float).tiny)
    maxima = {
        "chernoff_used": np.where(is_sample, share_of_chernoff, np.nan),
        "a_in_first": is_covered & (rounds["event_a"] == 1),
        "b_in_first": is_covered & (rounds["event_b"] == 1),
    }
    return Tallies(sums=sums, maxima=maxima)


# The premises


def _require_no_budget(settings: pd.DataFrame) -> Any:
    return require(settings["algo.bl_max_rounds"] == "", otherwise="a budget below the paper's has no bound")


def _require_the_papers_setting(settings: pd.DataFrame) -> Any:
    keys = settings.reindex(columns=list(_KEYS_OF_THE_PAPER), fill_value="")
    has_the_papers_keys = keys.isin(_KEYS_OF_THE_PAPER).all(axis="columns")
    has_few_edges = settings["sbl_premise_held"] == 1
    about_the_edges = require(has_few_edges, otherwise="more edges than the theorem allows")
    return np.where(has_the_papers_keys, about_the_edges, "not the paper's parameters")


# The claims


def _measure_in_round(seen: str, expected: str, runs: pd.DataFrame) -> Columns:
    return count_event(runs[seen], runs["samples"], runs[expected])


def _measure_in_first_attempt(seen: str, bound: bounds.Floats, runs: pd.DataFrame) -> Columns:
    attempts = (runs["samples"] > 0).astype(float)
    return count_event(runs[seen], attempts, attempts * bound)


def _measure_any_a(runs: pd.DataFrame) -> Columns:
    r, p = runs[["sbl_r", "sbl_p"]].to_numpy().T
    return _measure_in_first_attempt("a_in_first", bounds.sbl_event_a_in_attempt(r, p), runs)


def _measure_any_b(runs: pd.DataFrame) -> Columns:
    r, m, p, d = runs[["sbl_r", "m", "sbl_p", "sbl_d"]].to_numpy().T
    return _measure_in_first_attempt("b_in_first", bounds.sbl_event_b_in_attempt(r, m, p, d), runs)


def _measure_c(runs: pd.DataFrame) -> Columns:
    # The paper's budget is never reached, and a lower one has no bound. So only the frequency is of interest.
    calls = runs["bl_calls"]
    return {"hits": runs["c_seen"], "total": calls, "draws": calls, "bound": np.nan, "binding": False}


def _measure_chernoff(runs: pd.DataFrame) -> Columns:
    return {"value": runs["chernoff_used"], "bound": 1.0}


def _measure_sampling_rounds(runs: pd.DataFrame) -> Columns:
    sampled_to_the_end = (runs["samples"] > 0) & (runs["status"] == "ok")
    return {"value": runs["fast_rounds"].where(sampled_to_the_end), "bound": runs["sbl_r"]}


def _bound_the_depth(runs: pd.DataFrame) -> Columns:
    log2_n = np.log2(runs["n"].clip(lower=1))
    bound = 2 ** np.vectorize(bounds.sbl_log2_time)(log2_n)
    return {"bound": bound, "binding": bound < runs["n"]}


_EVENT_A = "SBL's event A: a sample is rarely too small"
_EVENT_B = "SBL's event B: a sample rarely holds an edge of more than d vertices"
_THEOREM = "SBL's theorem: its rounds and its depth"

_make_claim = partial(Claim, algorithm="sbl", relation="≤", kind=Kind.EVENT, needs="samples")
EVENTS = {
    "A": _make_claim(
        name="SBL A",
        statement="a round samples too few vertices, against Chernoff's bound",
        measure=partial(_measure_in_round, "a_seen", "a_expected"),
        coins_only=True,
        by_round=True,
        lemma=_EVENT_A,
    ),
    "A exact": _make_claim(
        name="SBL A exact",
        statement="a round samples too few vertices, against the exact binomial tail",
        relation="=",
        measure=partial(_measure_in_round, "a_seen", "a_exact"),
        coins_only=True,
        lemma=_EVENT_A,
    ),
    "B": _make_claim(
        name="SBL B",
        statement="a round samples an edge larger than d, against our sum of p^size",
        measure=partial(_measure_in_round, "b_seen", "b_expected"),
        by_round=True,
        lemma=_EVENT_B,
    ),
    "B paper": _make_claim(
        name="SBL B paper",
        statement="a round samples an edge larger than d, against the paper's m·p^(d+1)",
        measure=partial(_measure_in_round, "b_seen", "b_paper"),
        lemma=_EVENT_B,
    ),
    "C": _make_claim(
        name="SBL C",
        statement="a BL call exceeds its budget",
        kind=Kind.SHARE,
        measure=_measure_c,
        premise=_require_no_budget,
        lemma="SBL's event C: BL rarely uses up its budget on a sample",
    ),
}
CLAIMS = (
    EVENTS["A"],
    EVENTS["A exact"],
    _make_claim(
        name="SBL any A",
        statement="the first attempt sees A",
        measure=_measure_any_a,
        coins_only=True,
        lemma=_EVENT_A,
    ),
    # This compares two formulas, and no coin plays a part in it.
    _make_claim(
        name="SBL A Chernoff",
        statement="the exact chance of A as a share of Chernoff's bound, at worst",
        kind=Kind.ALWAYS,
        measure=_measure_chernoff,
        lemma=_EVENT_A,
        is_check=True,
    ),
    EVENTS["B"],
    EVENTS["B paper"],
    _make_claim(
        name="SBL any B", statement="the first attempt sees B", measure=_measure_any_b, lemma=_EVENT_B
    ),
    EVENTS["C"],
    # This follows from the definition of A, so only a fault in our counting could break it.
    _make_claim(
        name="SBL rounds",
        statement="most sampling rounds without A, against r",
        kind=Kind.ALWAYS,
        measure=_measure_sampling_rounds,
        lemma=_THEOREM,
        is_check=True,
    ),
    _make_claim(
        name="SBL time",
        statement="mean depth, against n^(2/log log log n)",
        kind=Kind.MEAN,
        measure=_bound_the_depth,
        needs="inner_rounds",
        premise=_require_the_papers_setting,
        lemma=_THEOREM,
    ),
)


# The sentences


def _write_headlines(runs: pd.DataFrame) -> list[str]:
    p, d, rounds = runs[["sbl_p", "sbl_d", "rounds"]].mean()
    # The last round is no sample: it solves whatever is left.
    samples_per_run = rounds - 1
    if not samples_per_run > 0:
        return ["SBL usually solves one random sample after another, but here it solved the instance whole."]

    sentences = [
        f"SBL solves one random sample after another, each with about {percent_text(p)} of the undecided"
        f" vertices. A run took {number_text(samples_per_run)} samples on average, and its depth adds up the"
        " rounds spent on all of them and on the rest."
    ]
    if "samples" in runs and runs["samples"].any():
        samples, a_seen, b_seen = runs[["samples", "a_seen", "b_seen"]].sum()
        a_bound, b_bound = runs[["a_expected", "b_expected"]].sum()
        sentences.append(
            f"Its proof needs two mishaps to be rare. Of {count_text(samples, 'sample')}, {a_seen:,.0f} had"
            f" at most half the expected size (event A), and {b_seen:,.0f} held an edge of more than"
            f" {number_text(d)} vertices (event B). The bounds allow {number_text(a_bound, 2)} and"
            f" {number_text(b_bound, 2)} on average."
        )
    return sentences


def _warn_of_unseen_restarts(runs: pd.DataFrame) -> str:
    """Warn if restarts are to be expected but none happened: the runs then hide a costly kind of run."""
    if "b_expected" not in runs or not (runs["algo.on_failure"] == "restart").all():
        return ""
    if (runs["restarts"] > 0).any():
        return ""
    chance = runs["b_expected"].clip(upper=1).mean()
    if not chance >= NOTABLE_RESTART_CHANCE:
        return ""
    return (
        f"no run restarted, but up to {percent_text(chance)} of all runs would (event B), so the true mean"
        " may lie above the interval"
    )


THEORY = Theory(
    claims=CLAIMS,
    round_columns=("redraw", "vertices_removed", "event_a", "event_b", "event_c", "bound_b"),
    run_columns=("sbl_p", "sbl_d", "sbl_r", "sbl_premise_held", "restarts"),
    count=_count,
    headlines=_write_headlines,
    caveat=_warn_of_unseen_restarts,
    part_of={"sample_edges": ("edges",)},
    probabilities=("sbl_p",),
)
