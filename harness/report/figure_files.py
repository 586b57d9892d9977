"""Writes the figures of a report: the studies' own plots first, and then the automatic figures."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from harness.analysis.plot_arguments import MEAN, PlotArguments, check_plot_name, read_plot
from harness.analysis.results import Results
from harness.analysis.settings import SIZE
from harness.figures.builtin.catalog import automatic_figures
from harness.figures.chart import Chart
from harness.figures.general import plot_chart
from harness.figures.saving import FigureWriter, Saved, remove_figure
from harness.naming import as_typed
from harness.report.findings import Findings
from harness.store.studies import StudyRecord
from mis_support.errors import InputError

_LONGEST_REASON = 500


def write_figures(findings: Findings, out: Path) -> tuple[list[Saved], list[str]]:
    """Bring the folder `out/figures` up to date.

    Returns:
        The figures, and a sentence about each of the studies' plots that could not be drawn.
    """
    results, folder = findings.results, out / "figures"
    writer = FigureWriter(results, out / ".figures")
    figures, troubles = [], []
    names_taken, plotted_keys, shown_subjects = set(), set(), set()

    for name, study, arguments in _list_plots(results):
        names_taken.add(name.lower())
        try:
            check_plot_name(name)
            saved = writer.write(partial(_chart_of_study, study, arguments), folder / name)
        except Exception as error:
            # A store keeps its plots, so one that stopped the report would stop every later report too.
            troubles.append(_give_up_plot(name, error, folder))
            continue
        if saved:
            figures.append(saved._replace(is_from_study=True))
        plot = read_plot(arguments)
        plotted_keys.add(as_typed(plot.x))
        shown_subjects |= _find_subjects(results, study, plot)

    for name, make_chart in automatic_figures(results, findings.latest, plotted_keys):
        file_name = f"{name}_built_in" if name.lower() in names_taken else name
        saved = writer.write(make_chart, folder / file_name)
        if saved:
            figures.append(saved._replace(repeats_a_plot=saved.subject in shown_subjects))
    return figures, troubles


def _list_plots(results: Results) -> Iterator[tuple[str, StudyRecord, Any]]:
    """List the plots of all studies, the latest first. A name that is taken gets its study's in front."""
    taken = set()
    for study in results.records:
        for name, arguments in study.plots.items():
            yield (f"{study.name}.{name}" if name in taken else name), study, arguments
            taken.add(name)


def _chart_of_study(study: StudyRecord, arguments: Any, results: Results) -> Chart:
    return plot_chart(results.of(study), arguments)


def _give_up_plot(name: str, error: Exception, folder: Path) -> str:
    """Warn that a plot is not drawn, remove its outdated files, and return the warning."""
    reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    trouble = f"plot {name} is not drawn: {' '.join(reason.split())[:_LONGEST_REASON]}"
    print(f"warning: {trouble}", file=sys.stderr)
    with suppress(InputError):  # The name itself may be what is wrong, and then it never had files.
        check_plot_name(name)
        remove_figure(folder / name)
    return trouble


def _find_subjects(results: Results, study: StudyRecord, plot: PlotArguments) -> set[tuple[str, str]]:
    """Find the x and y of the automatic figures that would merely repeat this plot."""
    shows_plain_means = plot.kind == MEAN and plot.relative_to is None
    shows_all_runs = not plot.where and results.rows["run_id"].isin(study.run_ids).all()
    if not (shows_plain_means and shows_all_runs):
        return set()
    rounds_are_depth = results.rows["rounds"].equals(results.rows["depth"])
    y = "depth" if plot.y == "rounds" and rounds_are_depth else plot.y
    keys = [as_typed(key) for key in (plot.x, plot.hue, plot.col) if key]
    return {(SIZE if key == "graph.n" else key, y) for key in keys}
