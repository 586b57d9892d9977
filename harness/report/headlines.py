"""The sentences that open a report and end a sweep. They are about the settings of the latest command."""

from weakref import WeakKeyDictionary

import pandas as pd

from harness.analysis.evidence import (
    HOLDS,
    NO_DATA,
    SILENT,
    SUSPECT,
    UNMET,
    UNRESOLVED,
    VACUOUS,
    VERDICTS,
    VIOLATED,
)
from harness.analysis.text import count_text, interval_text, number_text, percent_text
from harness.analysis.verdicts import NOT_JUDGED
from harness.report.comparisons import describe_ranking, describe_trends
from harness.report.findings import Findings, against_bound
from harness.theory import find_theory

MOST_OWN_CLAIMS = 3

DEPTH_DEFINITION = (
    "Depth is the number of parallel rounds that a run needs, one after the other. It stands for the time on"
    " a machine with unlimited processors."
)
# How each verdict is said of one thing and of several, in the order in which they are listed.
_VERDICT_WORDS = {
    VIOLATED: ("is violated", "are violated"),
    SUSPECT: ("is suspect", "are suspect"),
    HOLDS: ("holds", "hold"),
    UNRESOLVED: ("is unresolved", "are unresolved"),
    NO_DATA: ("has no data", "have no data"),
    VACUOUS: ("cannot be broken at this size", "cannot be broken at this size"),
    UNMET: ("is not proven for these parameters", "are not proven for these parameters"),
}

# The terminal and the page show the same sentences, so they are written once.
_written: WeakKeyDictionary[Findings, list[str]] = WeakKeyDictionary()


def headlines(findings: Findings) -> list[str]:
    """Say what was run, what it cost, how the settings compare, and what became of the bounds.

    Returns:
        Short paragraphs of plain text, each of one or more full sentences.
    """
    if findings not in _written:
        _written[findings] = _write_headlines(findings)
    return list(_written[findings])


def _write_headlines(findings: Findings) -> list[str]:
    summary = findings.summary.loc[findings.latest]
    # An axis of a study may have the name of a label.
    rows = summary.drop(columns=findings.names.columns, errors="ignore").join(findings.names)

    paragraphs = [_describe_scope(findings, rows), *describe_trends(findings)]
    if len(rows) == 1:
        paragraphs.append(_describe_cost(findings, rows.iloc[0]))
    else:
        paragraphs.append(describe_ranking(findings, rows))
    if rows["depth"].notna().any():
        paragraphs.append(DEPTH_DEFINITION)
    paragraphs += _describe_algorithms(findings)

    verdicts = findings.verdicts[findings.verdicts.index.isin(findings.latest)]
    is_own = verdicts["study"] != ""
    paragraphs += _describe_own_claims(findings, verdicts[is_own])
    paragraphs.append(_describe_proven_bounds(findings, verdicts[~is_own & ~verdicts["check"]]))
    return [paragraph for paragraph in paragraphs if paragraph]


def _list_in_words(items: list[str]) -> str:
    if len(items) <= 1:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


# What was run


def _describe_scope(findings: Findings, rows: pd.DataFrame) -> str:
    stored = findings.results.rows
    statuses = stored["status"][stored["setting"].isin(rows.index)].value_counts()
    total, verified = statuses.sum(), statuses.get("ok", 0)

    if verified == total == 1:
        subject = "The run"
    elif verified == total:
        subject = f"All {count_text(total, 'run')}"
    else:
        subject = f"{verified:,} of {count_text(total, 'run')}"
    where = (
        f"of {_name_with_size(rows.iloc[0])}" if len(rows) == 1 else f"in {count_text(len(rows), 'setting')}"
    )
    sentences = [f"{subject} {where} gave a verified maximal independent set."]

    if verified < total:
        others = [f"{count:,} {status}" for status, count in statuses.items() if status != "ok"]
        sentences.append(f"The means leave out the others ({', '.join(others)}).")
    earlier = len(findings.summary) - len(rows)
    if earlier:
        sentences.append(f"The store also holds {count_text(earlier, 'setting')} of earlier commands.")
    return " ".join(sentences)


def _name_with_size(row: pd.Series) -> str:
    if pd.isna(row["n"]):
        return str(row["name"])
    name = row["name"].replace(f" n={row['n']:.0f}", "")
    return f"{name} ({row['n']:,.0f} vertices, {row['m']:,.0f} edges)"


def _describe_cost(findings: Findings, row: pd.Series) -> str:
    """Give the size of the set, the depth and the time of a command that ran just one setting."""
    if not row["runs"]:
        return ""
    text = f"set had {number_text(row['mis_size'])} vertices"
    if row["n"]:
        text += f" ({percent_text(row['mis_size'] / row['n'])} of all)"
    if pd.notna(row["depth"]):
        text += f", and the depth was {number_text(row['depth'])}{_describe_interval(findings, row)}"
    opening = "The" if row["runs"] == 1 else f"On average over {_count_runs(findings)}, the"

    time = f"A run took {number_text(row['seconds'], 2)} s"
    speedups = row.filter(regex=r"^speedup_\d+$").dropna()
    if len(speedups):
        threads = speedups.index[-1].removeprefix("speedup_")
        time += f", and on {threads} threads it was {number_text(speedups.iloc[-1], 2)}× as fast"
    return f"{opening} {text}. {time}."


def _count_runs(findings: Findings) -> str:
    """Count the runs of the command's one setting, and their instances too if several runs share each."""
    runs = findings.results.select_verified()
    runs = runs[runs["setting"] == findings.latest[0]]
    text = f"{len(runs):,} distinct runs"
    units = runs["cluster"].nunique()
    if units < len(runs):
        text += f" on {count_text(units, 'instance')}"
    return text


def _describe_interval(findings: Findings, row: pd.Series) -> str:
    remarks = []
    if row["depth_low"] < row["depth_high"]:
        remarks.append(f"95% interval {interval_text(row['depth_low'], row['depth_high'])}")
    caveat = findings.caveats[findings.latest[0]]
    if caveat:
        remarks.append(caveat)
    return f" ({'; '.join(remarks)})" if remarks else ""


def _describe_algorithms(findings: Findings) -> list[str]:
    """Let the theory of each algorithm that ran in just one setting say what happened."""
    runs = findings.results.select_verified()
    paragraphs = []
    for algorithm, own_runs in runs[runs["setting"].isin(findings.latest)].groupby("algo"):
        if own_runs["setting"].nunique() == 1:
            paragraphs += find_theory(str(algorithm)).headlines(own_runs)
    return paragraphs


# What became of the bounds


def _describe_own_claims(findings: Findings, verdicts: pd.DataFrame) -> list[str]:
    # A claim that cannot be judged is among the alarms.
    verdicts = verdicts[~verdicts["note"].str.startswith(NOT_JUDGED)]
    is_by_round = verdicts["round"] != ""
    claims = [rows for _, rows in verdicts[~is_by_round].groupby(["claim", "statement"], sort=False)]
    paragraphs = [
        _describe_own_claim(findings, rows) + _describe_bad_rounds(rows, verdicts[is_by_round])
        for rows in claims[:MOST_OWN_CLAIMS]
    ]
    if len(claims) > MOST_OWN_CLAIMS:
        paragraphs.append(
            f"The report has {count_text(len(claims) - MOST_OWN_CLAIMS, 'more claim')} of yours."
        )
    return paragraphs


def _describe_own_claim(findings: Findings, rows: pd.DataFrame) -> str:
    counts = rows["verdict"].value_counts()
    outcomes = [
        f"{singular} in {count_text(counts[verdict], 'setting')}"
        for verdict, (singular, _) in _VERDICT_WORDS.items()
        if verdict in counts
    ]
    first = rows.iloc[0]
    text = f"Your claim {first['claim']} ({first['statement']}) {_list_in_words(outcomes)}."
    measured = rows[rows["measured"].notna()]
    if measured.empty:
        return text
    return f"{text} The worst case is {_describe_case(findings, _find_worst(measured))}."


def _describe_bad_rounds(pooled: pd.DataFrame, by_round: pd.DataFrame) -> str:
    """Say if single rounds speak against a claim, since pooling all rounds can hide that."""
    name = f"{pooled['claim'].iloc[0]} by round"
    is_same_claim = (by_round["claim"] == name) & by_round["study"].isin(pooled["study"])
    counts = by_round.loc[is_same_claim, "verdict"].value_counts()
    outcomes = [
        f"{_VERDICT_WORDS[verdict][0]} in {count_text(counts[verdict], 'setting')}"
        for verdict in (VIOLATED, SUSPECT)
        if verdict in counts
    ]
    if not outcomes:
        return ""
    return f" That pools all rounds. Judged round by round, the claim {_list_in_words(outcomes)}."


def _describe_proven_bounds(findings: Findings, verdicts: pd.DataFrame) -> str:
    is_silent = verdicts["verdict"].isin(SILENT)
    tested = verdicts[~is_silent]
    if tested.empty:
        return ""
    counts = tested["verdict"].value_counts()
    sentences = [
        "A proven bound is violated." if VIOLATED in counts else "No proven bound is violated.",
        f"Of {count_text(len(tested), 'comparison')} with such a bound, {_list_counts(tested)}.",
    ]
    if UNRESOLVED in counts:
        sentences.append(
            "Unresolved means that the runs agree with the bound, but do not show that it holds."
        )
    if is_silent.any():
        sentences.append(f"Of the other bounds, {_list_counts(verdicts[is_silent])}.")

    holding = tested[(tested["verdict"] == HOLDS) & tested["slack"].notna()]
    if len(holding):
        row = _find_worst(holding)
        case = _describe_case(findings, row)
        sentences.append(f"The closest of those that hold is {row['claim']} ({row['statement']}): {case}.")
    return " ".join(sentences)


def _list_counts(verdicts: pd.DataFrame) -> str:
    """Count the verdicts in words, as in "1 holds and 7 are unresolved"."""
    counts = verdicts["verdict"].value_counts()
    parts = []
    for verdict, (singular, plural) in _VERDICT_WORDS.items():
        if verdict in counts:
            parts.append(f"{counts[verdict]:,} {singular if counts[verdict] == 1 else plural}")
    return _list_in_words(parts)


def _find_worst(verdicts: pd.DataFrame) -> pd.Series:
    """Pick the row with the most alarming verdict, and of those the one with the least slack."""
    ranked = verdicts.reset_index()
    ranked["rank"] = ranked["verdict"].map(VERDICTS.index)
    return ranked.sort_values(["rank", "slack"], kind="stable").iloc[0]


def _describe_case(findings: Findings, row: pd.Series) -> str:
    if len(findings.latest) == 1:
        return against_bound(row)
    return f"{against_bound(row)}, for {findings.names['name'][row['setting']]}"
