"""`plot`: any key against any column."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from harness.analysis.measuring import LIVE, measure
from harness.analysis.plot_arguments import ROUND, PlotArguments, check_plot
from harness.analysis.results import Results, load_results
from harness.figures.chart import Chart, draw
from harness.figures.style import styled_pyplot
from harness.store.reading import Store

MOST_PANELS = 60
_RESULTS = ("depth", "rounds", "inner_rounds", "mis_size", "work", "span", "seconds")


def plot(
    store: Store | Sequence[Store],
    *more_stores: Store,
    x: str,
    y: str,
    hue: str | None = None,
    col: str | None = None,
    xscale: str | None = None,
    yscale: str | None = None,
    where: Mapping[str, Any] | None = None,
    **others: Any,
) -> Chart:
    """Draw a column's mean in each setting, with its 95% interval. Whatever else varies splits the series.

    Args:
        x: A key, axis or column, or `round`. Numbers give lines, and names give points. A series that lacks
            it is a level line.
        y: A column of the runs table, or `depth`; with `x="round"`, a column of the rounds table. Or
            arithmetic over columns, such as `mis_size / n`.
        hue, col: A key, axis or column for the colours, and one for the panels.
        xscale, yscale: `linear` or `log`; by default logarithmic where the values span decades.
        where: Draw only the runs with these values, as in `{"algo": ["sbl", "kuw"], "graph.n": 4096}`.

    Returns:
        A seaborn `FacetGrid`, to restyle or save. Its `table` has the numbers, and `caption` explains them.

    Raises:
        ValueError: If an argument names nothing in the store, with the nearest names.
    """
    stores = [store] if isinstance(store, str | os.PathLike) else list(store)
    results = load_results([*stores, *more_stores], rounds=False)
    arguments = {"x": x, "y": y, "hue": hue, "col": col, "xscale": xscale, "yscale": yscale, "where": where}
    with styled_pyplot():
        return draw_plot(results, arguments | others)


def draw_plot(results: Results, arguments: Mapping[str, Any]) -> Chart:
    """The chart that `plot` gives for these arguments."""
    plot = check_plot(arguments, results.known_names())
    points = measure(results, plot)
    if (panels := points["panel"].nunique()) > MOST_PANELS:
        raise ValueError(
            f"this needs {panels:,} panels, such as {points['panel'].iloc[0]!r} with"
            f" {points['series'].iloc[0]!r}, and {MOST_PANELS} is the limit: choose runs with `where`"
        )
    return draw_points(points, plot, most_panels=MOST_PANELS)


def draw_points(points: pd.DataFrame, plot: PlotArguments, **options: Any) -> Chart:
    """Arranged means as a chart with its caption; `options` go to `draw`."""
    # A result that differs from run to run is no sweep, so its values are not joined.
    scattered = points.index.has_duplicates and plot.x in _RESULTS
    by_round = plot.x == ROUND
    return draw(
        points,
        None,
        plot.y,
        f"{plot.caption} {_caption(points, plot)}".strip(),
        xscale=plot.xscale or (round_scale(points) if by_round else None),
        yscale=plot.yscale,
        bands=by_round,
        joined=not scattered,
        sharey=not _far_apart(points),
        columns={"x": plot.x, "hue": plot.hue, "col": plot.col},
        **options,
    )


def _far_apart(points: pd.DataFrame) -> bool:
    """Whether one y axis would flatten what differs within the panels, as for sets in files of any size."""
    values = points.groupby("panel", observed=True)["measured"]
    least, most = values.min(), values.max()
    return bool(1 < (most / least).max() < 2 and most.max() > 5 * most.min() > 0)


def round_scale(points: pd.DataFrame) -> str:
    """The scale for rounds: logarithmic if some series are far longer than others."""
    lengths = points.dropna(subset="measured").groupby(["panel", "series"], observed=True)["x"].max()
    return "log" if lengths.max() > 20 * lengths.min() else "linear"


def _caption(points: pd.DataFrame, plot: PlotArguments) -> str:
    drawn = points.dropna(subset="measured")
    fewest, most = drawn["runs"].agg(["min", "max"])
    runs = f"{most:,.0f}" if fewest == most else f"{fewest:,.0f} to {most:,.0f}"
    against = "in each round" if plot.x == ROUND else f"against {plot.x}"
    sentences = {
        f"Mean {plot.y} {against}, with 95% intervals; runs for each point: {runs}.": True,
        "Depth is rounds, and for SBL the rounds of all its inner calls.": (
            plot.y == "depth" and "sbl" in set(drawn["algo"])
        ),
        "The count is at the round's start, and a finished run counts as zero.": (
            plot.x == ROUND and plot.y in LIVE
        ),
        "A mean is over the runs that have that round.": plot.x == ROUND and plot.y not in LIVE,
        f"A level line has no {plot.x}.": drawn["x"].isna().any(),
    }
    return " ".join(text for text, applies in sentences.items() if applies) + unfinished_note(points)


def unfinished_note(points: pd.DataFrame) -> str:
    """A sentence for the caption if some runs of these points did not finish."""
    count = points["unfinished"].groupby("setting").max().sum()
    return f" {count:,.0f} runs did not finish and are left out, which can lower a mean." if count else ""
