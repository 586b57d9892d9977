"""Writes the tables and the figures as files."""

import sys
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt

from harness.analysis.results import Results
from harness.figures.catalog import FIGURES, Drawer, by_key, study_plots
from harness.figures.style import save, styled_pyplot
from harness.report.findings import Findings
from harness.report.page import Saved, list_commands, write_page
from harness.report.released import with_released_columns
from harness.report.sharing import on_two_cores
from harness.report.table_files import write_claims as write_claims
from harness.report.table_files import write_growth as write_growth
from harness.report.table_files import write_tables


def write_files(findings: Findings, out: Path) -> Path:
    """Write the whole report into `out`, and return its page's path."""
    results = findings.results
    out.mkdir(parents=True, exist_ok=True)
    growth = write_tables(findings, out)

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

    return write_page(findings, growth, [*filter(None, figures)], list_commands(results, out), out, troubles)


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
