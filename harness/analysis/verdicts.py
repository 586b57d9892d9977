"""Holds every claim against every setting's runs, and collects the verdicts in one table."""

from collections.abc import Collection, Iterator
from functools import partial

import pandas as pd

from harness.analysis.by_round import merge_into_ranges
from harness.analysis.caveats import COST_COLUMNS, interval_notes, join_keys
from harness.analysis.claim_estimates import estimate_claim, estimate_ranges
from harness.analysis.evidence import ALARMS, HOLDS, NO_DATA, UNMET, UNRESOLVED, VERDICTS, VIOLATED, weigh
from harness.analysis.evidence import VACUOUS as VACUOUS
from harness.analysis.evidence import VIOLATION_TAIL as VIOLATION_TAIL
from harness.analysis.labels import label_by_keys
from harness.analysis.own_claims import OwnClaim, measure_own_claim
from harness.analysis.quantities import measure_quantity
from harness.analysis.results import Results
from harness.analysis.text import count_text
from harness.store.studies import StudyRecord
from harness.theory import Claim, Kind, list_claims
from harness.theory.contract import Columns
from mis_support.errors import InputError

__all__ = [
    "HOLDS",
    "VERDICTS",
    "VIOLATED",
    "claims_table",
    "describe_unfinished",
    "digest",
    "judge",
    "judge_claims",
]

BIASED = "runs that did not finish are left out, which biases a mean downward"
NOT_JUDGED = "cannot be judged: "  # Begins the note of a stored claim that cannot be evaluated.

# The columns of claims.csv.
COLUMNS = [
    *("claim", "statement", "method", "instance", "relation", "bound", "measured", "low", "high", "slack"),
    *("verdict", "note", "hits", "total", "runs", "clusters", "unfinished", "parameters", "code_version"),
    *("round", "runs_needed", "study", "lemma", "check"),
]
_TEXTS = ("unfinished", "round", "study", "note", "lemma", "relation")
_NUMBERS = ["bound", "measured", "low", "high", "slack", "runs", "runs_needed"]


def _count_wrong_answers(runs: pd.DataFrame) -> Columns:
    gave_an_answer = runs["wrong"] | (runs["status"] == "ok")
    wrong_in_setting = runs["wrong"].astype(float).groupby(runs["setting"]).transform("sum")
    return {"value": wrong_in_setting.where(gave_an_answer), "bound": 0.0}


ANSWER = Claim(
    algorithm=None,
    name="Answer",
    statement="sets that the verifier rejected",
    relation="≤",
    kind=Kind.ALWAYS,
    measure=_count_wrong_answers,
    needs="wrong",
    lemma="Every answer is a maximal independent set",
    is_check=True,
)


def judge_claims(results: Results) -> pd.DataFrame:
    """Judge the claims of the stored studies, and then the proven claims about the algorithms that ran.

    Returns:
        The verdicts, indexed by setting: a row for each claim and each setting that it is about. `study` is
        empty for a proven claim. `lemma` is the heading under which the row belongs. `check` marks the checks
        of our own code, which are no evidence about an algorithm. docs/statistics.md explains the rest.
    """
    caveats = interval_notes(results)
    parts = [*_judge_studies(results, caveats), *_judge_theories(results, caveats)]
    parts = [part for part in parts if len(part)]
    table = pd.concat(parts) if parts else pd.DataFrame()

    complete = label_by_keys(results.settings, complete=True)
    about_settings = results.settings[["method", "instance", "code_version"]].assign(
        unfinished=describe_unfinished(results.runs),
        parameters=complete["method"] + " on " + complete["instance"],
    )
    table = table.join(about_settings).reindex(columns=COLUMNS).rename_axis("setting")
    types = dict.fromkeys(_TEXTS, object) | dict.fromkeys(_NUMBERS, float) | {"check": bool}
    return table.astype(types).fillna(dict.fromkeys(_TEXTS, ""))


claims_table = judge_claims  # The name under which it was released.


def describe_unfinished(runs: pd.DataFrame) -> pd.Series:
    """Describe each setting's runs that gave no verified answer, as in "2 gave_up, 1 timeout"."""
    counts = runs[runs["status"] != "ok"].groupby(["setting", "status"]).size().reset_index(name="count")
    texts = counts["count"].astype(str) + " " + counts["status"].astype(str)
    return texts.groupby(counts["setting"]).agg(", ".join).astype(object)


def digest(verdicts: pd.DataFrame, most: int = 60) -> pd.DataFrame:
    """Shorten a table of more than `most` verdicts: for each claim and verdict, keep the row of least slack.

    The new column `settings` says how many rows each one stands for.
    """
    verdicts = verdicts.reset_index(drop=True)
    if len(verdicts) <= most:
        return verdicts.assign(settings=1)
    tightest_first = verdicts.sort_values(["slack", "measured"], ascending=[True, False])
    groups = tightest_first.groupby(["study", "claim", "verdict"])
    return groups.head(1).assign(settings=groups["claim"].transform("size")).sort_index()


# Proven claims


def judge(claim: Claim, results: Results) -> pd.DataFrame:
    """Judge one proven claim, with all rounds pooled.

    Returns:
        For each setting that has a value for it: the bound, the measurement with its 95% interval, the slack,
        the verdict and a note.
    """
    return results.compute_once(claim, partial(_judge_pooled, claim, results))


def _judge_pooled(claim: Claim, results: Results) -> pd.DataFrame:
    runs = _select_runs(claim, results.runs)
    if runs.empty:
        return _weigh_runs(claim, runs)
    measured = claim.measure(runs)
    values = runs[["setting", "cluster", "exact"]].assign(**measured)
    if not claim.counts_hits and "value" not in measured:
        values = values.join(measure_quantity(runs, claim.needs))
    table = _weigh_runs(claim, values)

    one_run_each = join_keys(runs.drop_duplicates("setting"), results).set_index("setting")
    objections = pd.Series(claim.premise(one_run_each), one_run_each.index).reindex(table.index)
    return _overrule(table, objections != "", UNMET, objections)


def _select_runs(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    if claim.needs not in runs:
        return runs[:0]
    is_usable = runs[claim.needs].notna()
    if claim.algorithm is not None:
        is_usable &= runs["algo"] == claim.algorithm
    if claim.kind is Kind.MEAN:
        is_usable &= runs["status"] == "ok"  # A run that gave up stopped short.
    runs = runs[is_usable]
    return runs.drop_duplicates(["setting", "seed", "trial"]) if claim.coins_only else runs


def _judge_theories(results: Results, caveats: pd.Series) -> Iterator[pd.DataFrame]:
    all_outcomes = _find_outcomes(results.runs)
    algorithms = results.settings["algo"][all_outcomes.index]
    for claim in (ANSWER, *list_claims()):
        outcomes = all_outcomes if claim.algorithm is None else all_outcomes[algorithms == claim.algorithm]
        if outcomes.empty:
            continue
        pooled = judge(claim, results)
        # A setting in which no run finished gets a row that says so. Others may just lack the statistics.
        table = _allow_for_unfinished(claim, pooled, outcomes, outcomes.index[outcomes["none_finished"]])
        yield _label(claim, _add_caveats(claim, table, [claim.needs], caveats))
        if claim.by_round and len(results.by_round):
            sums = results.by_round[results.by_round["claim"] == claim.name]
            yield _judge_by_round(claim, pooled, sums, outcomes)


# The claims of studies


def _judge_studies(results: Results, caveats: pd.Series) -> Iterator[pd.DataFrame]:
    for record in results.records:
        settings = results.rows["setting"][results.rows["run_id"].isin(record.run_ids)]
        if settings.empty:
            continue
        for name in record.claims:
            try:
                tables = _judge_entry(name, record, results, caveats)
            except Exception as error:  # A stored claim stays, so it must not break every later report.
                tables = [_report_failure(name, error, settings.min())]
            for table in tables:
                yield table.assign(study=record.name)


def _report_failure(name: str, error: Exception, setting: int) -> pd.DataFrame:
    """Make the one row of a claim that cannot be judged. It is filed under the study's first setting."""
    reason = str(error) if isinstance(error, InputError) else repr(error)
    row = {"claim": name, "statement": "not judged", "lemma": name, "check": False, "runs": 0.0}
    return pd.DataFrame(row | {"verdict": NO_DATA, "note": NOT_JUDGED + reason[:300]}, [setting])


def _judge_entry(name: str, record: StudyRecord, results: Results, caveats: pd.Series) -> list[pd.DataFrame]:
    """Judge one entry of a study's `claims:`."""
    rows, measured_claims = measure_own_claim(name, record, results)
    outcomes, tables = _find_outcomes(rows), []
    for own in measured_claims:
        pooled = _weigh_runs(own.claim, own.runs)
        table = _allow_for_unfinished(own.claim, pooled, outcomes, outcomes.index)
        table = _add_caveats(own.claim, _note_odd_values(own, table), own.columns, caveats)
        tables += [_label(own.claim, table), _judge_by_round(own.claim, pooled, own.by_round, outcomes)]
    return tables


def _note_odd_values(own: OwnClaim, table: pd.DataFrame) -> pd.DataFrame:
    counts = own.runs.groupby("setting")[["infinite", "undefined"]].sum()
    infinite = counts["infinite"][counts["infinite"] > 0]
    undefined = counts["undefined"][counts["undefined"] > 0]
    about_infinite = infinite.map(lambda count: f"it counts {count_text(count, 'infinite value')}")
    about_undefined = undefined.map(
        lambda count: f"it leaves out {count_text(count, 'undefined value')}, like 0/0"
    )
    return _add_notes(_add_notes(table, about_infinite), about_undefined)


# Steps that both kinds of claim take


def _weigh_runs(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    if len(runs):
        runs = runs[runs["total"] > 0] if claim.counts_hits else runs.dropna(subset="value")
    if runs.empty:
        return pd.DataFrame(columns=["measured", "low", "high", "bound", "verdict", "note"])
    return weigh(claim, partial(estimate_claim, claim, runs)).assign(relation=claim.relation)


def _judge_by_round(
    claim: Claim, pooled: pd.DataFrame, sums: pd.DataFrame, outcomes: pd.DataFrame
) -> pd.DataFrame:
    """Judge all ranges of rounds. For each setting, keep the one with the worst verdict and least slack."""
    if pooled.empty or sums.empty:
        return pd.DataFrame()
    run_counts = pooled["runs"][pooled["verdict"] != UNMET]
    ranges = merge_into_ranges(sums).join(run_counts, on="setting", how="inner")
    if ranges.empty:
        return pd.DataFrame()
    table = weigh(claim, partial(estimate_ranges, claim, ranges))
    table = table.assign(rank=table["verdict"].map(VERDICTS.index)).sort_values(["setting", "rank", "slack"])
    table = table.drop_duplicates("setting").set_index("setting")
    table = _label(claim, _allow_for_unfinished(claim, table, outcomes, table.index))
    statement = f"{claim.statement}, in round " + table["round"] + ", the tightest"
    return table.assign(claim=f"{claim.name} by round", statement=statement)


def _label(claim: Claim, table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        claim=claim.name,
        statement=claim.statement,
        relation=claim.relation,
        lemma=claim.lemma or claim.name,
        check=claim.is_check,
    )


def _find_outcomes(runs: pd.DataFrame) -> pd.DataFrame:
    """Tell for each setting whether some runs stopped short, and whether none finished."""
    runs = runs[runs["status"] != "skipped"]
    some_stopped_short = runs["status"].isin(["gave_up", "timeout"]).groupby(runs["setting"]).any()
    none_finished = (runs["status"] != "ok").groupby(runs["setting"]).all()
    return pd.DataFrame({"some_stopped_short": some_stopped_short, "none_finished": none_finished})


def _allow_for_unfinished(
    claim: Claim, table: pd.DataFrame, outcomes: pd.DataFrame, required_settings: pd.Index
) -> pd.DataFrame:
    """Weaken the verdicts that rest on too few finished runs. The required settings get a row in any case."""
    is_complete = required_settings.isin(table.index).all()
    if is_complete and not (outcomes["some_stopped_short"] | outcomes["none_finished"]).to_numpy().any():
        return table
    table = table.reindex(index=table.index.union(required_settings), columns=table.columns.union(_NUMBERS))
    if table.empty:
        return table
    table = table.astype({"verdict": object, "note": object} | dict.fromkeys(_NUMBERS, float))
    table["runs"] = table["runs"].fillna(0)
    outcomes = outcomes.reindex(table.index, fill_value=False)

    table = _overrule(table, table["verdict"].isna(), NO_DATA, "no run has a value for it")
    stands_anyway = table["verdict"].isin([*ALARMS, UNMET])
    table = _overrule(table, outcomes["none_finished"] & ~stands_anyway, NO_DATA, "no run finished")
    if claim.kind is not Kind.MEAN:
        return table
    is_biased = outcomes["some_stopped_short"] & table["measured"].notna()
    if claim.relation == "≤":
        # The runs that are left out are the long ones, so the others cannot show that a mean is small.
        table = _overrule(table, is_biased & (table["verdict"] == HOLDS), UNRESOLVED, "")
    return _add_notes(table, pd.Series(BIASED, table.index[is_biased]))


def _overrule(table: pd.DataFrame, where: pd.Series, verdict: str, note: pd.Series | str) -> pd.DataFrame:
    """Replace the verdict and the note in some rows."""
    if not where.any():
        return table
    return table.assign(
        verdict=table["verdict"].mask(where, verdict),
        note=table["note"].mask(where, note),
        runs_needed=table["runs_needed"].mask(where),
    )


def _add_caveats(
    claim: Claim, table: pd.DataFrame, columns: Collection[str], caveats: pd.Series
) -> pd.DataFrame:
    """Add the settings' caveats to a claim on a mean that reads a column of cost."""
    if claim.kind is Kind.MEAN and not set(COST_COLUMNS).isdisjoint(columns):
        return _add_notes(table, caveats[caveats != ""])
    return table


def _add_notes(table: pd.DataFrame, notes: pd.Series) -> pd.DataFrame:
    """Append a text to the notes of the settings that `notes` has."""
    if notes.empty or table.empty:
        return table
    joined = (table["note"] + "; " + notes.reindex(table.index).astype(object)).str.removeprefix("; ")
    return table.assign(note=joined.fillna(table["note"]))
