"""Writes each of the report's tables twice: as CSV with its numbers, and as LaTeX for a paper."""

import sys
from contextlib import suppress
from pathlib import Path

import pandas as pd

from harness.analysis.curves import growth_table
from harness.analysis.plot_arguments import check_plot_name
from harness.analysis.results import Results
from harness.analysis.summary import axis_columns
from harness.analysis.text import write_csv, write_text
from harness.report import pivots, tables
from harness.report.findings import Findings, StudyTables, find
from harness.report.latex import latex_table
from harness.report.terminal import wrap
from mis_support.errors import InputError


def write_tables(findings: Findings, out: Path) -> pd.DataFrame:
    """Write the summary, the claims, the growth and the studies' tables into `out`. Return the growth."""
    results = findings.results
    readable = tables.readable_summary(findings, findings.summary.index)
    if (findings.caveats != "").any():
        readable["note"] = findings.caveats
    _write_both(out / "summary", findings.summary, latex_table(readable))
    write_claims(_with_axes(findings.verdicts, results), out, tables.title_of_runs(results))
    _write_study_tables(findings.tables, out / "tables")
    return write_growth(results, out / "growth")


def write_claims(results: Results | pd.DataFrame, out: Path, runs_title: str = "runs") -> pd.DataFrame:
    """Write claims.csv and claims.tex, and return the verdicts.

    Args:
        results: The runs to judge, or verdicts that have been reached already.
        out: The folder to write into.
        runs_title: LaTeX's heading for the count of runs.
    """
    claims = find(results).verdicts if isinstance(results, Results) else results
    readable = tables.readable_claims(claims, runs_title).drop(columns="note")
    _write_both(out / "claims", claims, latex_table(readable))
    return claims


def write_growth(results: Results, stem: Path) -> pd.DataFrame:
    """Write the table of depth against n as STEM.csv and STEM.tex if the runs have one, and return it."""
    growth = growth_table(results)
    if growth.empty:
        _remove_both(stem)
    else:
        numbers = _with_axes(growth.drop(columns=["named_method", "named_instance"]), results)
        _write_both(stem, numbers, latex_table(tables.readable_growth(growth)))
    return growth


def _write_study_tables(study_tables: StudyTables, folder: Path) -> None:
    for name, pivot in study_tables.made.items():
        _write_both(folder / name, pivots.as_numbers(pivot), pivots.as_latex(pivot, name))
    for note in study_tables.notes:
        print(*wrap(f"warning: {note}"), sep="\n", file=sys.stderr)
    for name in study_tables.failed:
        with suppress(InputError):  # The name itself may be what is wrong, and then it never had files.
            check_plot_name(name)
            _remove_both(folder / name)


def _with_axes(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    """Add a column for each axis to a table that is indexed by setting. The rows keep their order."""
    entries = axis_columns(results, taken=[*table.columns, "setting", "settings"])
    return pd.concat([table, entries.reindex(table.index)], axis="columns")


def _write_both(stem: Path, numbers: pd.DataFrame, latex: str) -> None:
    stem.parent.mkdir(parents=True, exist_ok=True)
    write_csv(numbers, stem.with_name(f"{stem.name}.csv"))
    write_text(latex, stem.with_name(f"{stem.name}.tex"))


def _remove_both(stem: Path) -> None:
    """Remove what an earlier report wrote, since it may be untrue of these runs."""
    for suffix in ("csv", "tex"):
        stem.with_name(f"{stem.name}.{suffix}").unlink(missing_ok=True)
