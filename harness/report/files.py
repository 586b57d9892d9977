"""Writes the tables and the figures as files."""

import shlex
import sys
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

from harness.analysis.curves import growth_table
from harness.analysis.results import Results
from harness.analysis.text import write_csv
from harness.analysis.verdicts import claims_table
from harness.figures.catalog import FIGURES, Drawer, by_key, study_plots
from harness.figures.style import save, styled_pyplot
from harness.report import tables
from harness.report.findings import Findings
from harness.report.latex import latex_table
from harness.report.page import Saved, write_page
from harness.report.released import with_released_columns
from harness.report.sharing import on_two_cores


def write_files(findings: Findings, out: Path) -> Path:
    """Write the whole report into `out`, and return its page's path."""
    results = findings.results
    out.mkdir(parents=True, exist_ok=True)
    _write_table(
        findings.summary,
        tables.readable_summary(findings.summary, list(results.names.columns)),
        out / "summary",
    )
    write_claims(findings.claims, out)
    growth = write_growth(results, out / "growth")

    own, figures, troubles = dict(study_plots(results.records)), [], []
    for name, draw in own.items():
        try:
            figures.append(write_figure(draw, results, out / "figures" / name))
        except ValueError as error:  # such as a column that no run recorded; the rest of the report stands
            troubles.append(f"plot {name} is not drawn: {error}")
            print(f"warning: {troubles[-1]}", file=sys.stderr)
    taken = {name.lower() for name in own}
    built_in = [*by_key(results, findings.latest), *((draw.__name__, draw) for draw in FIGURES)]
    stems = {name: out / "figures" / (name + "_built_in" * (name.lower() in taken)) for name, _ in built_in}
    figures += on_two_cores(
        [partial(write_figure, draw, results, stems[name], name) for name, draw in built_in]
    )

    redraw = ["python", "-m", "harness", "report", *map(str, results.stores)]
    redraw += [] if [*map(Path, results.stores)] == [out] else ["--out", str(out)]
    commands = results.rows.sort_values("finished_at", ascending=False)["command"].dropna().unique()
    return write_page(
        findings, growth, [*filter(None, figures)], [*commands, shlex.join(redraw)], out, troubles
    )


def write_claims(results: Results | pd.DataFrame, out: Path) -> pd.DataFrame:
    """Write and return a study's claims, or those given. claims.tex has their digest, without the notes."""
    claims = claims_table(results) if isinstance(results, Results) else results
    _write_table(claims, tables.readable_claims(claims).drop(columns="note"), out / "claims")
    return claims


def write_growth(results: Results, stem: Path) -> pd.DataFrame:
    """Write the table of rounds against n as STEM.csv and STEM.tex, if the runs have such curves."""
    _remove(stem, "csv", "tex")
    if len(table := growth_table(results)):
        _write_table(table, tables.readable_growth(table), stem)
    return table


def write_figure(draw: Drawer, results: Results, stem: Path, name: str = "") -> Saved | None:
    """Write a figure and its data as STEM.*, if the runs support it. `name` is that of a built-in one."""
    _remove(stem, "png", "pdf", "csv")
    with styled_pyplot(), plt.ioff():
        if (plot := draw(results)) is None:
            return None
        picture, *_ = save(plot.figure, stem, with_released_columns(name, plot.table, results))
        plt.close(plot.figure)
    return Saved(picture, float(plot.figure.get_figwidth()), plot.caption)


def _remove(stem: Path, *suffixes: str) -> None:
    """What an earlier report wrote may be untrue of these runs."""
    for suffix in suffixes:
        stem.with_name(f"{stem.name}.{suffix}").unlink(missing_ok=True)


def _write_table(table: pd.DataFrame, readable: pd.DataFrame, stem: Path) -> None:
    write_csv(table, stem.with_suffix(".csv"))
    stem.with_suffix(".tex").write_text(latex_table(readable), encoding="ascii", newline="\n")
