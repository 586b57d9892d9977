"""Turns the report's tables of numbers into tables of text, for the page, LaTeX and the terminal."""

import re
from collections.abc import Collection, Hashable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from harness.analysis.labels import ID_CHARACTERS
from harness.analysis.results import Results
from harness.analysis.settings import as_text, varies_within, without_folder
from harness.analysis.text import interval_text, number_text, slope_text
from harness.analysis.verdicts import digest
from harness.naming import NAMING_KEYS, SIDES
from harness.report.findings import Findings, alarms, explain_repeats, find
from harness.report.pivots import CAVEAT_MARK, MISSING
from harness.report.released import summary as summary

MOST_CAVEATS = 2  # that are spelled out under a table


def title_of_runs(results: Results) -> str:
    """Give the heading for a count of distinct runs. Without repeats these are simply the runs."""
    return "runs" if len(results.runs) == len(results.rows) else "distinct runs"


def readable_claims(claims: pd.DataFrame, runs_title: str = "runs") -> pd.DataFrame:
    """Write the verdicts as text. Of a long table, only the tightest setting for each verdict is kept."""
    rows = [_write_claim(row, runs_title) for row in digest(claims).to_dict("records")]
    if not rows:
        return pd.DataFrame(columns=["claim", "verdict", "note"])
    return pd.DataFrame(rows)


def _write_claim(row: Mapping[Hashable, Any], runs_title: str) -> dict[str, str]:
    setting = row.get("name") or f"{row['method']} on {row['instance']}"
    if row["settings"] > 1:
        setting += f" (worst of {row['settings']:,})"
    runs = _count_text(row["runs"])
    if row["unfinished"]:
        runs += f" ({row['unfinished']})"
    # For an event that was never seen, what matters is how many chances it had.
    measured = f"0 of {row['total']:,.0f}" if row["hits"] == 0 else number_text(row["measured"])
    return {
        "claim": f"{row['claim']}: {row['statement']}",
        "setting": setting,
        "bound": f"{row['relation']} {number_text(row['bound'])}" if pd.notna(row["bound"]) else "none",
        "measured": measured,
        "95% interval": interval_text(row["low"], row["high"]),
        "slack": f"{number_text(row['slack'])}×" if pd.notna(row["slack"]) else MISSING,
        runs_title: runs,
        "verdict": row["verdict"],
        "note": row["note"],
    }


def readable_growth(rows: pd.DataFrame) -> pd.DataFrame:
    """Write the table of growth as text."""
    columns = {
        "algorithm": rows["named_method"],
        "instance": rows["named_instance"],
        f"at n = {rows['common_n'].max():,.0f}": rows["at_common_n"].map(number_text),
        "largest n": rows["n"].map(_count_text),
        "rounds there": rows["measured"].map(number_text),
        "95% interval": list(map(interval_text, rows["low"], rows["high"])),
        "b in b·log n": list(map(slope_text, rows["log_slope"], rows["log_margin"])),
        "k in n^k": list(map(slope_text, rows["power_slope"], rows["power_margin"])),
        "k in (log n)^k": [_polylog_text(fit) for fit in rows.to_dict("records")],
        "law": rows["better"],
    }
    return pd.DataFrame(columns)


def _polylog_text(fit: Mapping[Hashable, Any]) -> str:
    if pd.notna(fit["polylog_exponent"]):
        return f"about {number_text(fit['polylog_exponent'], 2)}, plus a constant"
    return slope_text(fit["polylog_slope"], fit["polylog_margin"])


def readable_summary(findings: Findings, settings: pd.Index) -> pd.DataFrame:
    """Write these rows of the summary as text, without empty columns and the keys that the axes stand for."""
    summary = findings.summary.loc[settings]
    keys = _write_keys(summary.loc[:, :"n"].drop(columns="n"), list(findings.results.names.columns))
    sizes = pd.DataFrame({size: summary[size].map(_count_text) for size in ("n", "m")})
    for size in ("n", "m"):
        repeats_a_key = list(sizes[size].str.replace(",", "")) == list(keys.get(f"graph.{size}", []))
        if repeats_a_key or summary[size].isna().all():
            sizes = sizes.drop(columns=size)
    # The sizes come last, so that a narrow screen shows the results.
    return pd.concat([keys, write_measurements(findings, settings), sizes], axis="columns")


def _write_keys(keys: pd.DataFrame, axes: Collection[str]) -> pd.DataFrame:
    """Write the summary's first columns, which say what each setting is."""
    entries = [keys[name] for name in keys.columns if name in axes or name.removeprefix("axis ") in axes]
    has_entry = pd.concat(entries, axis="columns").notna().any(axis="columns") if entries else False
    texts = {}
    for name, values in keys.items():
        if entries and name in (*SIDES, *NAMING_KEYS):
            is_implied = has_entry & ~varies_within(as_text(values), entries)
            if (is_implied | values.isna()).all():
                continue
        text = without_folder(values) if name == "graph.path" else as_text(values)
        if name in ("code_version", "instance_id"):
            text = text.str[:ID_CHARACTERS]
        texts[name] = text.replace("", MISSING)
    return pd.DataFrame(texts, keys.index)


def write_measurements(findings: Findings, settings: pd.Index, *, brief: bool = False) -> pd.DataFrame:
    """Write the summary's measurements under headings in words.

    Args:
        findings: What the runs show.
        settings: The rows to write.
        brief: Whether to keep only what fits a terminal: no costs, one time, and the last speed-up.
    """
    summary = findings.summary.loc[settings]
    columns = {title_of_runs(findings.results): list(map(_runs_text, summary["runs"], summary["unfinished"]))}
    if summary["depth"].notna().any():
        columns["depth"] = list(map(number_text, summary["depth"]))
    if summary["depth_low"].notna().any():
        intervals = map(interval_text, summary["depth_low"], summary["depth_high"])
        marks = [CAVEAT_MARK if is_marked else "" for is_marked in _has_caveat(findings)[settings]]
        columns["95% interval"] = [interval + mark for interval, mark in zip(intervals, marks, strict=True)]

    measured = summary.loc[:, "mis_size":].dropna(axis="columns", how="all")
    times = [name for name in measured.columns if re.fullmatch(r"seconds_\d+", name)]
    speedups = [name for name in measured.columns if re.fullmatch(r"speedup_\d+", name)]
    if brief:
        names = ["mis_size", "seconds", *speedups[-1:]]
    else:
        names = ["mis_size", "work", "span", *(times or ["seconds"]), *speedups]
    for name in names:
        if name in measured:
            write = speedup_text if name in speedups else number_text
            columns[_title(name, brief)] = list(map(write, measured[name]))
    return pd.DataFrame(columns, summary.index)


def list_footnotes(findings: Findings, settings: pd.Index) -> list[str]:
    """Explain the count of runs in these rows of the summary, and the intervals that carry a mark."""
    caveats = findings.caveats[settings][_has_caveat(findings)]
    repeats = explain_repeats(findings.results, settings)
    notes = [repeats] if repeats else []
    for setting in caveats.index[:MOST_CAVEATS]:
        notes.append(f"{CAVEAT_MARK} For {findings.names['name'][setting]}, {caveats[setting]}.")
    if len(caveats) > MOST_CAVEATS:
        notes.append(f"{CAVEAT_MARK} The other marks have notes like these, which summary.tex lists.")
    return notes


def _has_caveat(findings: Findings) -> pd.Series:
    return (findings.caveats != "") & findings.summary["depth_low"].notna()


def speedup_text(value: float) -> str:
    """Write a speed-up, as in `1.8×`."""
    return MISSING if pd.isna(value) else f"{number_text(value, 2)}×"


def _title(column: str, brief: bool) -> str:
    quantity, _, threads = column.partition("_")
    if not threads.isdigit():
        return "set size" if column == "mis_size" else column
    quantity = quantity.replace("speedup", "speed-up")
    noun = "thread" if threads == "1" else "threads"
    return quantity if brief else f"{quantity}, {threads} {noun}"


def _runs_text(verified: int, unfinished: int) -> str:
    return f"{verified:,} of {verified + unfinished:,}" if unfinished else f"{verified:,}"


def _count_text(count: float) -> str:
    return MISSING if pd.isna(count) else f"{count:,.0f}"


def problems(results: Results) -> pd.DataFrame:
    """Count the stored runs that gave no verified answer, by setting and reason. Skipped runs come last."""
    rows = results.rows[results.rows["status"] != "ok"].fillna({"error": ""})
    counts = rows.groupby(["setting", "status", "error"]).size().reset_index(name="runs")
    counts = counts.join(results.labels, on="setting")
    counts = counts.sort_values("status", key=lambda status: status == "skipped", kind="stable")
    table = counts[["method", "instance", "status", "runs", "error"]]
    return table.rename(columns={"method": "algorithm", "error": "reason"})


def warnings(results: Results, claims: pd.DataFrame) -> list[str]:
    """List the alarms of all settings. This is the form of `alarms` that release 0.1.0 had."""
    return alarms(replace(find(results), verdicts=claims), results.settings.index)
