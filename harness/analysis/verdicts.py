"""Holds each claim against each setting's runs."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from harness.analysis.by_round import merge_into_ranges
from harness.analysis.estimates import TAIL, frequencies, least_mean, means, shares, shares_of_sums
from harness.analysis.evidence import ALARMS, HOLDS, NO_DATA, UNMET, UNRESOLVED, VERDICTS, VIOLATED, weigh
from harness.analysis.evidence import VACUOUS as VACUOUS
from harness.analysis.evidence import VIOLATION_TAIL as VIOLATION_TAIL
from harness.analysis.labels import label_by_keys
from harness.analysis.own_claims import own_claims
from harness.analysis.results import Results
from harness.analysis.settings import parameters
from harness.theory import Claim, Kind, list_claims

__all__ = ["HOLDS", "VERDICTS", "VIOLATED", "claims_table", "digest", "judge", "judge_claims", "unfinished"]

LEAST_CLUSTERS_FOR_A_MEAN = 5  # fewer can agree by chance, and so show no variance
BIASED = "runs that did not finish are left out, which biases a mean downward"

COLUMNS = [
    *("claim", "statement", "method", "instance", "relation", "bound", "measured", "low", "high", "slack"),
    *("verdict", "note", "hits", "total", "runs", "clusters", "unfinished", "parameters", "code_version"),
    *("round", "runs_needed", "study", "lemma", "check"),
]


def _measure_wrong_answers(runs: pd.DataFrame) -> dict[str, object]:
    answered = runs["wrong"] | (runs["status"] == "ok")
    wrong = runs["wrong"].astype(float).groupby(runs["setting"]).transform("sum")
    return {"value": wrong.where(answered), "bound": 0.0}


ANSWER = Claim(
    None,
    "Answer",
    "sets that the verifier rejected",
    "≤",
    Kind.ALWAYS,
    _measure_wrong_answers,
    "wrong",
    lemma="Every answer is a maximal independent set",
    is_check=True,
)


def judge_claims(results: Results, for_alarms: bool = False) -> pd.DataFrame:
    """A row for each claim and each setting that can speak to it, indexed by setting; users' claims first.

    `for_alarms` leaves out built-in claims whose bound nothing passes, since they can raise no alarm.
    """
    complete = label_by_keys(results.settings, complete=True)
    settings = results.settings.assign(
        unfinished=unfinished(results.runs), parameters=complete["method"] + " on " + complete["instance"]
    )
    parts = [part for part in (*_own_rows(results), *_built_in_rows(results, for_alarms)) if len(part)]
    table = pd.concat(parts) if parts else pd.DataFrame()
    table = table.join(settings[[name for name in COLUMNS if name in settings]]).reindex(columns=COLUMNS)
    texts = ["unfinished", "round", "study", "note"]
    return table.astype(dict.fromkeys(texts, object)).fillna(dict.fromkeys(texts, "")).rename_axis("setting")


claims_table = judge_claims  # The name under which it was released.


def unfinished(runs: pd.DataFrame) -> pd.Series:
    """By setting, the runs that gave no verified answer, as in "2 gave_up, 1 timeout"."""
    counts = runs[runs["status"] != "ok"].groupby(["setting", "status"]).size().reset_index(name="count")
    texts = counts["count"].astype(str) + " " + counts["status"].astype(str)
    return texts.groupby(counts["setting"]).agg(", ".join).astype(object)


def judge(claim: Claim, results: Results, for_alarms: bool = False) -> pd.DataFrame:
    """By setting: the bound, the measurement with its 95% interval, the slack, the verdict and a note."""
    runs = results.runs if claim.algorithm is None else results.runs[results.runs["algo"] == claim.algorithm]
    runs = runs.dropna(subset=claim.needs) if claim.needs in runs else runs[:0]
    if claim.kind is Kind.MEAN:  # a run that gave up stopped short
        runs = runs[runs["status"] == "ok"]
    if claim.coins_only:
        runs = runs.drop_duplicates(["setting", "seed", "trial"])
    if runs.empty:
        return _judged(claim, runs)
    values = runs[["setting", "cluster", "exact"]].assign(
        **{"value": runs[claim.needs]} | claim.measure(runs)
    )
    values = values[values["total"] > 0] if claim.counts_hits else values.dropna(subset="value")
    if for_alarms and _within(claim, values):
        return _judged(claim, values[:0])
    one_each = runs.drop_duplicates("setting").set_index("setting")
    keys = results.settings.loc[one_each.index, parameters(results.settings, "algo")]
    one_each = one_each.drop(columns=keys.columns, errors="ignore").join(keys)
    unmet = pd.Series(claim.premise(one_each), one_each.index)
    table = _judged(claim, values)
    return _overruled(table, unmet.reindex(table.index) != "", UNMET, unmet)


def _within(claim: Claim, rows: pd.DataFrame) -> bool:
    """Whether every row keeps to its bound, so that any mean of them does."""
    excess = (rows["hits"] / rows["total"] if claim.counts_hits else rows["value"]) - rows["bound"]
    return bool({"≤": excess <= 0, "≥": excess >= 0}.get(claim.relation, excess == 0).all())


def _judged(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    if runs.empty:
        return pd.DataFrame(columns=["measured", "low", "high", "bound", "verdict", "note"])
    binding = runs.groupby("setting")["binding"].any() if "binding" in runs else True
    table = weigh(claim, lambda tail: _binding(claim, _estimate(claim, runs, tail), binding))
    if claim.kind is Kind.ALWAYS:
        table = table.assign(low=np.nan, high=np.nan)  # a worst case is no estimate
    return table.assign(relation=claim.relation)


def _binding(claim: Claim, table: pd.DataFrame, binding: pd.Series | bool) -> pd.DataFrame:
    return table.assign(binding=~(claim.counts_hits & (table["bound"] >= 1)) & binding)


def _overruled(table: pd.DataFrame, where: pd.Series, verdict: str, note: pd.Series | str) -> pd.DataFrame:
    if not where.any():
        return table
    return table.assign(
        verdict=table["verdict"].mask(where, verdict),
        note=table["note"].mask(where, note),
        runs_needed=table.get("runs_needed", pd.Series(dtype=float)).mask(where),
    )


def _estimate(claim: Claim, runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    by = ["setting"]
    if claim.counts_hits:
        table = shares(runs, by, tail)
        if claim.kind is Kind.EVENT:
            table = table.assign(**frequencies(table["hits"], table["total"], tail))
        expected = (runs["bound"] * runs["total"]).groupby(runs["setting"]).sum(min_count=1)
        return table.assign(bound=expected / table["total"])
    if claim.kind is Kind.ALWAYS:
        excess = runs["value"] - runs["bound"]
        order = np.argsort(excess.to_numpy() * (1 if claim.relation == "≥" else -1), kind="stable")
        worst = runs.iloc[order].drop_duplicates(by).set_index(by).sort_index()
        counts = runs.groupby(by).agg(runs=("cluster", "size"), clusters=("cluster", "nunique"))
        return counts.assign(
            bound=worst["bound"], **dict.fromkeys(["measured", "low", "high"], worst["value"])
        )
    return _mean(runs, tail)


def _mean(runs: pd.DataFrame, tail: float) -> pd.DataFrame:
    """Where the bound differs from run to run, the interval is for the distance from it."""
    by = ["setting"]
    bound = runs.groupby([*by, "cluster"])["bound"].mean().groupby(by).mean()
    varies = runs.groupby(by)["bound"].transform("nunique") > 1
    step = runs.get("step", (runs["value"] % 1 == 0).astype(float))
    shift = (runs["setting"].map(bound) - runs["bound"]).where(varies, 0)
    table = means(runs.assign(value=runs["value"] + shift, step=step), by, "value", tail)
    if tail < TAIL:
        few = (table["clusters"] < LEAST_CLUSTERS_FOR_A_MEAN) & (table["low"] != table["high"])
        certain = least_mean(runs, by, "value", tail).where(table["clusters"] > 1)
        table = table.assign(low=np.fmax(table["low"].mask(few), certain), high=table["high"].mask(few))
    return table.assign(bound=bound, equal=runs.groupby(by)["value"].nunique() == 1)


def _tightest_round(claim: Claim, pooled: pd.DataFrame, sums: pd.DataFrame) -> pd.DataFrame:
    """By setting, the range of rounds with the worst verdict, and then the least slack."""
    ranges = merge_into_ranges(sums)
    if ranges.empty:
        return ranges
    facts = ranges[["setting", "round", "hits", "total", "clusters"]].join(pooled["runs"], on="setting")

    def estimate(tail: float) -> pd.DataFrame:
        each = tail / ranges["ranges"]  # so that the intervals hold together, whichever is picked
        exact = claim.kind is Kind.EVENT
        ends = frequencies(ranges["hits"], ranges["total"], each) if exact else shares_of_sums(ranges, each)
        return _binding(claim, facts.assign(bound=ranges["bound"], **ends), True)

    table = weigh(claim, estimate).assign(relation=claim.relation)
    table = table.assign(rank=table["verdict"].map(VERDICTS.index)).sort_values(["setting", "rank", "slack"])
    table = table.drop_duplicates("setting").set_index("setting")
    return table[table.index.isin(pooled.index[pooled["verdict"] != UNMET])]


def _built_in_rows(results: Results, for_alarms: bool) -> Iterator[pd.DataFrame]:
    outcomes = _outcomes(results.runs)
    algorithms = results.settings["algo"][outcomes.index]
    for claim in (ANSWER, *list_claims()):
        if claim.algorithm and claim.algorithm not in algorithms.array:
            continue
        theirs = outcomes[algorithms == claim.algorithm] if claim.algorithm else outcomes
        finish = partial(_with_outcomes, claim, theirs)
        sums = results.by_round
        if by_round := claim.by_round and len(sums) > 0:
            sums = sums[(sums["claim"] == claim.name) & (sums["total"] > 0)]
            by_round = not (
                for_alarms and _within(claim, sums.assign(bound=sums["expected"] / sums["total"]))
            )
        pooled = judge(claim, results, for_alarms and not by_round)
        yield finish(pooled, theirs.index[theirs["none_finished"]]).assign(
            claim=claim.name, statement=claim.statement, lemma=claim.lemma, check=claim.is_check
        )
        if by_round and len(pooled):
            table = _tightest_round(claim, pooled, sums)
            if len(table):
                statement = f"{claim.statement}, in round " + table["round"] + ", the tightest"
                yield finish(table, table.index).assign(
                    claim=f"{claim.name} by round",
                    statement=statement,
                    lemma=claim.lemma,
                    check=claim.is_check,
                )


def _own_rows(results: Results) -> Iterator[pd.DataFrame]:
    for record in (record for record in results.records if record.claims):
        rows = results.rows[results.rows["run_id"].isin(record.run_ids)]
        rows = rows.join(results.runs[["cluster", "exact"]], on="run")
        outcomes = _outcomes(rows)
        for name, spec in record.claims.items():
            for claim, values in own_claims(name, spec, results, rows):
                table = _with_outcomes(claim, outcomes, _judged(claim, values), outcomes.index)
                yield table.assign(
                    claim=name, statement=claim.statement, study=record.name, lemma=name, check=False
                )


def _outcomes(runs: pd.DataFrame) -> pd.DataFrame:
    """By setting that was not skipped, whether some runs stopped short, and whether none finished."""
    runs = runs[runs["status"] != "skipped"]
    short = runs["status"].isin(["gave_up", "timeout"]).groupby(runs["setting"]).any()
    return pd.DataFrame(
        {"short": short, "none_finished": (runs["status"] != "ok").groupby(runs["setting"]).all()}
    )


def _with_outcomes(claim: Claim, outcomes: pd.DataFrame, table: pd.DataFrame, owed: pd.Index) -> pd.DataFrame:
    """The verdicts, allowing for the runs that did not finish. The settings `owed` get a row in any case."""
    table = table.reindex(table.index.union(owed)).assign(relation=claim.relation)
    if table.empty:
        return table
    table = table.astype(
        {"verdict": object, "note": object} | dict.fromkeys(["measured", "low", "high", "bound"], float)
    )
    table["runs"] = table.get("runs", pd.Series(0.0, table.index)).fillna(0)
    outcomes = outcomes.reindex(table.index, fill_value=False)
    table = _overruled(table, table["verdict"].isna(), NO_DATA, "no run has a value for it")
    quiet = ~table["verdict"].isin([*ALARMS, UNMET])
    table = _overruled(table, quiet & outcomes["none_finished"], NO_DATA, "no run finished")
    if claim.kind is Kind.MEAN:
        biased = outcomes["short"] & table["measured"].notna()
        # The runs left out are the long ones, so the others cannot show that a mean is small.
        table = _overruled(
            table, biased & (table["verdict"] == HOLDS) & (claim.relation == "≤"), UNRESOLVED, ""
        )
        table["note"] = table["note"].mask(biased, (table["note"] + "; " + BIASED).str.removeprefix("; "))
    return table


def digest(claims: pd.DataFrame, most: int = 60) -> pd.DataFrame:
    """A table short enough to read: if it is longer, the least slack for each claim and verdict.

    `settings` says how many rows each stands for.
    """
    claims = claims.reset_index(drop=True)
    if len(claims) <= most:
        return claims.assign(settings=1)
    groups = claims.sort_values(["slack", "measured"], ascending=[True, False]).groupby(
        ["study", "claim", "verdict"]
    )
    return groups.head(1).assign(settings=groups["claim"].transform("size")).sort_index()
