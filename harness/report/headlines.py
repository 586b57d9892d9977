"""The sentences that open a report. Each is computed from the settings of the latest command."""

import re
from collections.abc import Iterator

import pandas as pd

from harness.analysis.evidence import ALARMS, HOLDS, SILENT, VERDICTS, VIOLATED
from harness.analysis.measuring import by_run
from harness.analysis.plot_arguments import PlotArguments, as_typed
from harness.analysis.series import Roles, arrange, curves_only, short
from harness.analysis.settings import SIZE
from harness.analysis.summary import setting_means, swept_keys, usual_measure
from harness.analysis.text import counted, interval_text, number_text
from harness.report.findings import Findings, against_bound
from harness.theory import find_theory

MOST_TRENDS, MOST_OWN_CLAIMS = 2, 3
_RESULTS = ("depth", "rounds", "inner_rounds", "mis_size", "work", "span", "restarts", "seconds")


def headlines(findings: Findings) -> list[str]:
    """What was run, what it cost, how the settings compare, and how the bounds fared."""
    rows = findings.summary.loc[findings.latest].drop(columns=findings.names.columns, errors="ignore")
    rows = rows.join(findings.names)
    costs = _cost(rows.iloc[0]) if len(rows) == 1 else _ranking(findings, rows)
    texts = [
        _scope(findings, rows),
        *_trends(findings),
        costs,
        *_describe_algorithms(findings),
        *_claims(findings),
    ]
    return [text for text in texts if text]


def _scope(findings: Findings, rows: pd.DataFrame) -> str:
    stored = findings.results.rows
    statuses = stored["status"][stored["setting"].isin(rows.index)].value_counts()
    total, verified = statuses.sum(), statuses.get("ok", 0)
    what = f"in {counted(len(rows), 'setting')}"
    if len(rows) == 1:
        row = rows.iloc[0]
        size = f" ({row['n']:,.0f} vertices, {row['m']:,.0f} edges)"
        what = "of " + row["name"].replace(f" n={row['n']:.0f}", "") + size * bool(pd.notna(row["n"]))
    count = (
        "The run"
        if verified == total == 1
        else f"{'All' if verified == total else f'{verified:,} of'} {counted(total, 'run')}"
    )
    others = ", ".join(f"{number:,} {status}" for status, number in statuses.items() if status != "ok")
    others = f"; the others ({others}) are in no mean" * bool(others)
    earlier = len(findings.summary) - len(rows)
    before = f" The store also holds {counted(earlier, 'setting')} of earlier commands." * bool(earlier)
    return f"{count} {what} gave a verified maximal independent set{others}.{before}"


def _cost(row: pd.Series) -> str:
    if not row["runs"]:
        return ""
    share = f" ({row['mis_size'] / row['n']:.0%})" if row["n"] else ""
    opening = "It" if row["runs"] == 1 else f"On average over {row['runs']:,} independent runs, it"
    text = f"{opening} found {number_text(row['mis_size'])} vertices{share}"
    if pd.notna(row["depth"]):
        text += f" at a depth of {number_text(row['depth'])} rounds"
        if row["depth_low"] < row["depth_high"]:
            text += f" (95% interval {interval_text(row['depth_low'], row['depth_high'])})"
    text += f". A run took {number_text(row['seconds'], 2)} s"
    if len(speedups := row.filter(regex=r"^speedup_\d+$").dropna()):
        threads = speedups.index[-1].removeprefix("speedup_")
        text += f", and on {threads} threads it was {speedups.iloc[-1]:.1f}× as fast"
    return f"{text}."


def _plots(findings: Findings) -> list[tuple[str, str]]:
    """The x and y of the latest study's plots, which say what its author asks."""
    plots = [plot for record in findings.results.records[:1] for plot in record.plots.values()]
    return [(SIZE if plot["x"] == "graph.n" else as_typed(plot["x"]), plot["y"]) for plot in plots]


def _ranking(findings: Findings, rows: pd.DataFrame) -> str:
    """The methods' order on the largest instance that several of them solved, or else the range of means."""
    asks_size = any("mis_size" in y for _, y in _plots(findings)[:1])
    y = "mis_size" if asks_size else usual_measure(findings.results, rows.index)
    rows = rows[["method", "instance", "name", "n", "m"]].join(
        setting_means(findings.results, y)[["measured", "low", "high"]], how="inner"
    )
    rows = rows.dropna(subset="measured").sort_values("measured", ascending=y == "depth", kind="stable")
    if rows["measured"].nunique() < 2:
        return f"The mean {y} is {number_text(rows['measured'].iloc[0])} throughout." if len(rows) > 1 else ""
    rows = rows.assign(rivals=rows.groupby("instance")["method"].transform("size"))
    if (shared := rows[rows["rivals"] > 1]).empty:
        ends = (
            f"{number_text(row['measured'])}, for {row['name']}" for _, row in rows.iloc[[0, -1]].iterrows()
        )
        return f"The mean {y} ranges from {', to '.join(ends)}."
    largest = shared.sort_values(["rivals", "n", "m"], ascending=False, kind="stable")["instance"].iloc[0]
    best, second, worst = (shared[shared["instance"] == largest].iloc[place] for place in (0, 1, -1))
    if best["measured"] == worst["measured"]:
        return (
            f"On {largest}, all {best['rivals']} methods have a mean {y} of {number_text(best['measured'])}."
        )
    good, bad = ("least", "greatest") if y == "depth" else ("greatest", "least")
    clear = best["high"] < second["low"] or best["low"] > second["high"]
    close = f" (not clearly ahead of {second['method']})" * (not clear)
    text = (
        f"On {largest}, {best['method']} has the {good} mean {y}, {number_text(best['measured'])}{close},"
        f" and {worst['method']} the {bad}, {number_text(worst['measured'])}."
    )
    leads = shared["measured"] == shared.groupby("instance")["measured"].transform("first")
    wins, count = (shared["method"][leads] == best["method"]).sum(), shared["instance"].nunique()
    return text + f" {best['method']} leads or ties on {wins:,} of the {count:,} instances." * (count > 1)


def _trends(findings: Findings) -> Iterator[str]:
    """How each result moves along a swept number: first those that the study plots, and else the depth."""
    study = findings.results
    keys = swept_keys(study.settings.loc[findings.latest])
    keys = [key for key in keys if study.column(key).dtype == float]
    pairs = [(x, y) for x, y in _plots(findings) if x in keys and y in _RESULTS]
    pairs = pairs or [(key, usual_measure(study, findings.latest)) for key in keys]
    said = ""
    for key, y in list(dict.fromkeys(pairs))[:MOST_TRENDS]:
        table = by_run(study, PlotArguments(key, y)).loc[findings.latest]
        if table["measured"].notna().any():
            points = curves_only(arrange(study, table, Roles(key), by_instance=True)).dropna(subset="x")
            if len(points) and not re.search(
                rf"\(with [^)]*\b{re.escape(short(key))}\b.* the mean {y} ", said
            ):
                yield (said := _trend(points, y))


def _trend(points: pd.DataFrame, y: str) -> str:
    """The ends of the curve that changes most, and how many curves change clearly."""
    curves = points.groupby(["panel", "series"], observed=True, sort=False)
    first, last = (ends.reset_index() for ends in (curves.head(1), curves.tail(1)))
    moves = {"rises": last["low"] > first["high"], "falls": last["high"] < first["low"]}
    clear = moves["rises"] | moves["falls"]
    change = (last["measured"] - first["measured"]).abs() / (last["measured"] + first["measured"] + 1e-30)
    at = int((change + clear).argmax())
    start, end = first.iloc[at], last.iloc[at]
    instance = re.sub(r" \(\d+ of \d+\)$", "", start["panel"])
    text = (
        f"As {start['against']} goes from {start['x']:,.10g} to {end['x']:,.10g}, the mean {y} of"
        f" {start['series']} on {instance} goes from {number_text(start['measured'])} to"
        f" {number_text(end['measured'])}{'' if clear[at] else ', which is no clear change'}."
    )
    counts = " and ".join(f"{verb} on {where.sum():,}" for verb, where in moves.items() if where.any())
    return text + f" It clearly {counts} of {len(first):,} such curves." * bool(counts and len(first) > 1)


def _describe_algorithms(findings: Findings) -> Iterator[str]:
    """Let the theory of each algorithm that ran in just one setting say what happened."""
    runs = findings.results.finished()
    runs = runs[runs["setting"].isin(findings.latest)]
    for algorithm, own_runs in runs.groupby("algo"):
        if own_runs["setting"].nunique() == 1:
            yield from find_theory(str(algorithm)).headlines(own_runs)


def _tally(verdicts: pd.Series) -> str:
    counts, words = verdicts.value_counts(), {HOLDS: "shown to hold"}
    order = dict.fromkeys([*ALARMS, HOLDS, *VERDICTS])
    return ", ".join(f"{counts[name]:,} {words.get(name, name)}" for name in order if name in counts)


def _claims(findings: Findings) -> Iterator[str]:
    claims = findings.claims[findings.claims.index.isin(findings.latest)]
    own, built_in = (
        claims[claims["study"] != ""],
        claims[(claims["study"] == "") & (claims["claim"] != "Answer")],
    )
    for (name, statement), rows in list(own.groupby(["claim", "statement"], sort=False))[:MOST_OWN_CLAIMS]:
        tightest = _tightest(findings, rows, " The worst case")
        yield f"Your claim {name} ({statement}), by setting: {_tally(rows['verdict'])}.{tightest}"
    if len(telling := built_in[~built_in["verdict"].isin(SILENT)]):
        calm = (
            "No proven bound is violated"
            if VIOLATED not in telling["verdict"].array
            else "A proven bound is violated"
        )
        tightest = _tightest(
            findings, telling[telling["verdict"] == HOLDS], " The tightest that holds is “{}”{}"
        )
        yield f"{calm}; of {counted(len(telling), 'check')}, {_tally(telling['verdict'])}.{tightest}"


def _tightest(findings: Findings, claims: pd.DataFrame, opening: str) -> str:
    if claims["slack"].isna().all():
        return ""
    row = claims.iloc[tightest := int(claims["slack"].argmin())]
    where = f", for {findings.names['name'][claims.index[tightest]]}" * (len(findings.latest) > 1)
    factor = f", by a factor of {number_text(row['slack'], 2)}" * bool(row["slack"] > 1.05)
    return f"{opening.format(row['claim'], factor)}: {against_bound(row)}{where}."
