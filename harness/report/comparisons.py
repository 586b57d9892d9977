"""The headlines that compare settings: which method leads, and how a result moves along a swept number."""

import re

import pandas as pd

from harness.analysis.measuring import by_run
from harness.analysis.plot_arguments import PlotArguments
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.settings import SIZE
from harness.analysis.summary import setting_means, swept_keys, usual_measure
from harness.analysis.text import number_text
from harness.naming import as_typed, short_key
from harness.report.findings import Findings

MOST_TRENDS = 2
# The columns whose trend is worth a sentence, if a study plots them.
_RESULTS = ("depth", "rounds", "inner_rounds", "mis_size", "work", "span", "restarts", "seconds")


def _list_plotted(findings: Findings) -> list[tuple[str, str]]:
    """List the x and y of the latest study's plots. They show what its author wants to know."""
    if not findings.results.records:
        return []
    pairs = []
    for plot in findings.results.records[0].plots.values():
        # A stored plot may have no x, or be no valid plot at all.
        if isinstance(plot, dict):
            x, y = str(plot.get("x")), str(plot.get("y"))
            pairs.append((SIZE if x == "graph.n" else as_typed(x), y))
    return pairs


# The ranking


def describe_ranking(findings: Findings, rows: pd.DataFrame) -> str:
    """Rank the methods on the largest instance that several of them solved, or else give the range of means.

    Args:
        findings: The findings.
        rows: The summary of the latest command's settings, with their labels.
    """
    plotted = _list_plotted(findings)
    asks_for_the_size = bool(plotted) and "mis_size" in plotted[0][1]
    y = "mis_size" if asks_for_the_size else usual_measure(findings.results, rows.index)

    estimates = setting_means(findings.results, y)[["measured", "low", "high"]]
    rows = rows[["method", "instance", "name", "n", "m"]].join(estimates, how="inner")
    # The best comes first: a small depth is good, and so is a large set.
    rows = rows.dropna(subset="measured").sort_values("measured", ascending=y == "depth", kind="stable")
    if len(rows) < 2:
        return ""
    first, last = rows.iloc[0], rows.iloc[-1]
    if first["measured"] == last["measured"]:
        return f"The mean {y} is {number_text(first['measured'])} throughout."

    rows = rows.assign(rivals=rows.groupby("instance")["method"].transform("size"))
    contested = rows[rows["rivals"] > 1]
    if contested.empty:
        return (
            f"The mean {y} ranges from {number_text(first['measured'])}, for {first['name']},"
            f" to {number_text(last['measured'])}, for {last['name']}."
        )
    return _rank_methods(contested, y)


def _rank_methods(rows: pd.DataFrame, y: str) -> str:
    """Name the best and the worst method on one instance. The rows are sorted from the best to the worst."""
    instance = rows.sort_values(["rivals", "n", "m"], ascending=False, kind="stable")["instance"].iloc[0]
    rivals = rows[rows["instance"] == instance]
    best, second, worst = rivals.iloc[0], rivals.iloc[1], rivals.iloc[-1]
    if best["measured"] == worst["measured"]:
        return f"On {instance}, all {len(rivals)} methods have a mean {y} of {number_text(best['measured'])}."

    good, bad = ("least", "greatest") if y == "depth" else ("greatest", "least")
    text = f"On {instance}, {best['method']} has the {good} mean {y}, {number_text(best['measured'])}"
    is_clearly_ahead = best["high"] < second["low"] or best["low"] > second["high"]
    if not is_clearly_ahead:
        text += f" (not clearly ahead of {second['method']})"
    text += f", and {worst['method']} the {bad}, {number_text(worst['measured'])}."

    # The label `instance` names a family with its parameters, from which each seed may draw another instance.
    instance_count = rows["instance"].nunique()
    if instance_count > 1:
        is_leading = rows["measured"] == rows.groupby("instance")["measured"].transform("first")
        wins = (rows["method"][is_leading] == best["method"]).sum()
        text += f" {best['method']} leads or ties on {wins:,} of the {instance_count:,} kinds of instance."
    return text


# The trends


def describe_trends(findings: Findings) -> list[str]:
    """Say how results move along the swept numbers: those that the study plots, or else the usual measure."""
    results = findings.results
    swept = swept_keys(results.settings.loc[findings.latest])
    numeric_keys = [key for key in swept if results.column(key).dtype == float]
    pairs = [(x, y) for x, y in _list_plotted(findings) if x in numeric_keys and y in _RESULTS]
    if not pairs:
        pairs = [(key, usual_measure(results, findings.latest)) for key in numeric_keys]

    sentences = []
    covered: set[tuple[str, str]] = set()
    for key, y in list(dict.fromkeys(pairs))[:MOST_TRENDS]:
        if (short_key(key), y) in covered:
            continue
        table = by_run(results, PlotArguments(x=key, y=y))
        table = table[table.index.isin(findings.latest)]
        if table["measured"].isna().all():
            continue
        points = curves_only(arrange(results, table, Roles(key), by_instance=True)).dropna(subset="x")
        if len(points):
            sentence, axis_label = _describe_trend(points, y)
            sentences.append(sentence)
            # Keys that move together share a label, such as "n (with m)", and so they share a sentence.
            covered.update((name, y) for name in re.findall(r"[\w.]+", axis_label))
    return sentences


def _describe_trend(points: pd.DataFrame, y: str) -> tuple[str, str]:
    """Describe the curve that changes most, and count those that change clearly. Also return its x label."""
    curves = points.groupby(["panel", "series"], observed=True, sort=False)
    starts, ends = curves.head(1).reset_index(), curves.tail(1).reset_index()
    rises, falls = ends["low"] > starts["high"], ends["high"] < starts["low"]
    is_clear = rises | falls

    # The relative change is at most 1, so a clear change always comes before an unclear one.
    difference, total = ends["measured"] - starts["measured"], ends["measured"] + starts["measured"]
    relative_change = (difference.abs() / total).fillna(0)
    chosen = int((relative_change + is_clear).argmax())
    start, end = starts.iloc[chosen], ends.iloc[chosen]

    # A crowded panel is split into parts such as "path (1 of 2)".
    instance = re.sub(r" \(\d+ of \d+\)$", "", start["panel"])
    text = (
        f"As {start['against']} goes from {start['x']:,.10g} to {end['x']:,.10g}, the mean {y} of"
        f" {start['series']} on {instance} goes from {number_text(start['measured'])} to"
        f" {number_text(end['measured'])}"
    )
    text += "." if is_clear[chosen] else ", which is no clear change."

    moves = []
    if rises.any():
        moves.append(f"rises in {rises.sum():,}")
    if falls.any():
        moves.append(f"falls in {falls.sum():,}")
    if moves and len(starts) > 1:
        text += f" This is one of {len(starts):,} such trends,"
        text += f" and the mean clearly {' and '.join(moves)} of them."
    return text, start["against"]
