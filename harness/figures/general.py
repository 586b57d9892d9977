"""Makes the chart for the arguments of `plot`: any key against any column."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from harness.analysis.measuring import by_round, by_run
from harness.analysis.plot_arguments import ROUND, TAIL, PlotArguments, check_plot, columns_in
from harness.analysis.relative import relative_means, with_files_pooled
from harness.analysis.results import Results
from harness.analysis.selection import select_rows
from harness.analysis.series import Roles, arrange
from harness.analysis.tails import bounds_the_share, tail_shares
from harness.figures.captions import write_caption
from harness.figures.chart import Bound, Chart, csv_table, with_study_names
from harness.store.reading import column_types
from mis_support.errors import InputError

MOST_PANELS = 60
# These columns differ from run to run. As x they are no sweep, so their points are not joined.
_RESULTS = ("depth", "rounds", "inner_rounds", "mis_size", "work", "span", "seconds")


def plot_chart(results: Results, arguments: Mapping[str, Any]) -> Chart:
    """Check the arguments of `plot`, measure what they ask for, and make its chart.

    Raises:
        InputError: If an argument is wrong, or the runs have no values for it.
    """
    plot = check_plot(arguments, results.known_names(), column_types(*results.stores))
    results = results.only(select_rows(results, plot.where))
    points = _measure(results, plot)
    panel_count = points["panel"].nunique()
    if panel_count > MOST_PANELS:
        first = points.iloc[0]
        raise InputError(
            f"this needs {panel_count:,} panels, such as {first['panel']!r} with {first['series']!r},"
            f" and {MOST_PANELS} is the limit: choose runs with `where`"
        )
    return chart_of_points(results, points, plot, MOST_PANELS)


def _measure(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """Measure the plot's points, and sort them into panels and series."""
    if plot.kind == TAIL:
        table = tail_shares(results, plot)
    elif plot.x == ROUND:
        table = by_round(results, plot)
    elif plot.relative_to is not None:
        table = relative_means(results, plot)
        results = with_files_pooled(results, table)
    else:
        table = by_run(results, plot)

    if table["measured"].isna().all():
        needs_statistics = any(
            name in ("work", "span") or name not in results.known_names() for name in columns_in(plot.y)
        )
        advice = "; it may need stats=true" if needs_statistics else ""
        raise InputError(f"y: no finished run has a value of {plot.y}{advice}")
    if plot.bound is not None and table["bound"].isna().all():
        raise InputError(f"bound: no finished run has a finite value of {plot.bound}")
    points = arrange(results, table, Roles(plot.x or plot.y, plot.hue, plot.col))
    if points["x"].isna().all():
        raise InputError(f"x: no run has a value of {plot.x}")
    return points


def chart_of_points(results: Results, points: pd.DataFrame, plot: PlotArguments, most_panels: int) -> Chart:
    """Make the chart of a plot whose points are already measured and arranged."""
    options = {
        "ylabel": plot.y,
        "share_y": not _are_far_apart(points),
        **_options_of_kind(points, plot),
    }
    if plot.bound is not None:
        upright = plot.kind == TAIL and not bounds_the_share(plot)
        options["bounds"] = (Bound("bound", plot.bound_label or plot.bound, upright=upright),)
    for name in ("xlabel", "ylabel", "title", "xscale", "yscale", "style"):
        if getattr(plot, name) is not None:
            options[name] = getattr(plot, name)
    table = csv_table(points, plot.x or plot.y, plot.hue, plot.col)
    caption = write_caption(results, points, plot)
    return Chart(with_study_names(results, points), table, caption, most_panels=most_panels, **options)


def _options_of_kind(points: pd.DataFrame, plot: PlotArguments) -> dict[str, Any]:
    """Choose how this kind of plot is drawn if the user does not say."""
    if plot.kind == TAIL:
        return _options_of_tail(points, plot)
    if plot.x == ROUND:
        return {"bands": True, "xscale": round_scale(points)}

    is_scattered = plot.x in _RESULTS and points.index.has_duplicates
    options = {"join": "none" if is_scattered else "lines"}
    if plot.relative_to is not None:
        # On this scale, half as much lies as far from the baseline as twice as much.
        options |= {"ylabel": f"{plot.y} relative to {plot.relative_to}", "yscale": "log"}
    return options


def _options_of_tail(points: pd.DataFrame, plot: PlotArguments) -> dict[str, Any]:
    spans_decades = points["x"].max() > 100 * points["x"].min() > 0
    # The axis ends just below the least share. A bound may fall far lower, and would squeeze the runs.
    logarithmic_limits = points["measured"].min() / 3, 1.5
    return {
        "xlabel": f"t ({plot.y})",
        "ylabel": f"share of runs with {plot.y} ≥ t",
        "xscale": "log" if spans_decades else "linear",
        "yscale": "log",
        "ylim": (0, 1.05) if plot.yscale == "linear" else logarithmic_limits,
        "share_y": True,
        "join": "steps",
        "bands": True,
    }


def _are_far_apart(points: pd.DataFrame) -> bool:
    """Tell whether one y axis would flatten the differences within each panel, as for files of any size."""
    values = points.groupby("panel", observed=True)["measured"]
    least, most = values.min(), values.max()
    is_close_within = 1 < (most / least).max() < 2
    is_far_between = most.max() > 5 * most.min() > 0
    return bool(is_close_within and is_far_between)


def round_scale(points: pd.DataFrame) -> str:
    """Choose the scale for an axis of rounds. It is logarithmic if some series are far longer than others."""
    lengths = points.dropna(subset="measured").groupby(["panel", "series"], observed=True)["x"].max()
    return "log" if lengths.max() > 20 * lengths.min() else "linear"
