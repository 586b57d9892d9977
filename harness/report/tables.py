"""The report's tables, as text."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from harness.analysis.results import Results
from harness.analysis.settings import as_text, without_folder
from harness.analysis.text import interval_text, number_text, slope_text
from harness.analysis.verdicts import digest
from harness.naming import NAMING_KEYS, SIDES
from harness.report.findings import alarms, find
from harness.report.released import summary as summary


def _claim_cells(row: Mapping[Hashable, Any]) -> dict[str, str]:
    others = f" (worst of {row['settings']:,})" * (row["settings"] > 1)
    return {
        "claim": f"{row['claim']}: {row['statement']}",
        "setting": f"{row['method']} on {row['instance']}{others}",
        "bound": f"{row['relation']} {number_text(row['bound'])}" if pd.notna(row["bound"]) else "none",
        "measured": f"0 of {row['total']:,.0f}" if row["hits"] == 0 else number_text(row["measured"]),
        "95% interval": interval_text(row["low"], row["high"]),
        "slack": number_text(row["slack"]) + "×" * pd.notna(row["slack"]),
        "runs": f"{row['runs']:,.0f}" + f" ({row['unfinished']})" * bool(row["unfinished"]),
        "verdict": row["verdict"],
        "note": row["note"],
    }


def readable_claims(claims: pd.DataFrame) -> pd.DataFrame:
    """The digest of the claims. An event never seen shows in how many trials."""
    cells = [_claim_cells(row) for row in digest(claims).to_dict("records")]
    return pd.DataFrame(cells) if cells else pd.DataFrame(columns=["claim", "verdict", "note"])


def readable_growth(rows: pd.DataFrame) -> pd.DataFrame:
    """The table of growth, rounded."""
    columns = {
        "algorithm": rows["named_method"],
        "instance": rows["named_instance"],
        f"at n = {rows['common_n'].max():,.0f}": rows["at_common_n"].map(number_text),
        "largest n": rows["n"].map("{:,.0f}".format),
        "rounds there": rows["measured"].map(number_text),
        "95% interval": list(map(interval_text, rows["low"], rows["high"])),
        "b in b·log n": list(map(slope_text, rows["log_slope"], rows["log_margin"])),
        "k in n^k": list(map(slope_text, rows["power_slope"], rows["power_margin"])),
        "k in (log n)^k": list(map(slope_text, rows["polylog_slope"], rows["polylog_margin"])),
        "law": rows["better"],
    }
    return pd.DataFrame(columns)


def readable_summary(summary: pd.DataFrame, axes: Collection[str]) -> pd.DataFrame:
    """The summary, rounded, without empty columns and without the names that the axes stand for."""
    cells, entries = {}, [summary[axis] for axis in axes if axis in summary.loc[:, :"algo"]]
    for name in (name for name in (*SIDES, *NAMING_KEYS) if entries and name in summary):
        if summary[name].groupby(entries, dropna=False).nunique().max() <= 1:
            summary = summary.drop(columns=name)
    if "graph.path" in summary:
        summary = summary.assign(**{"graph.path": without_folder(summary["graph.path"])})
    varying = summary.columns[: list(summary.columns).index("n")]
    for name in summary.dropna(axis="columns", how="all").columns:
        values = summary[name]
        if name == "depth_low":
            cells["95% interval"] = list(map(interval_text, values, summary["depth_high"]))
        elif name in varying:
            cells[name] = list(as_text(values).replace("", "–").str[: 8 if name == "code_version" else None])
        elif name in ("n", "m", "runs") or (name == "unfinished" and values.any()):
            cells[name] = ["–" if pd.isna(value) else f"{value:,.0f}" for value in values]
        elif name not in ("depth_high", "unfinished") and (name != "seconds" or not _has_threads(summary)):
            cells[name] = list(map(number_text, values))
    for name in (name for name in "nm" if name in cells):  # last, so that a narrow screen shows the results
        texts = cells.pop(name)
        if [text.replace(",", "") for text in texts] != cells.get(f"graph.{name}"):
            cells[name] = texts
    return pd.DataFrame(cells)


def _has_threads(summary: pd.DataFrame) -> bool:
    return bool(summary.columns.str.fullmatch(r"seconds_\d+").any())


def problems(results: Results) -> pd.DataFrame:
    """The stored runs that gave no verified answer, by setting and reason."""
    rows = results.rows[results.rows["status"] != "ok"].fillna({"error": ""})
    counts = rows.groupby(["setting", "status", "error"]).size().reset_index(name="runs")
    counts = counts.join(results.settings[["method", "instance"]], on="setting")
    counts = counts.sort_values("status", key=lambda status: status == "skipped", kind="stable")
    table = counts[["method", "instance", "status", "runs", "error"]]
    return table.rename(columns={"method": "algorithm", "error": "reason"})


def warnings(results: Results, claims: pd.DataFrame) -> list[str]:
    """The alarms of all of a study's settings."""
    return alarms(replace(find(results), claims=claims), results.settings.index)
