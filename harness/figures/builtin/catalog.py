"""Lists the automatic figures of a report: one for each swept key, and then the fixed ones."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

import pandas as pd

from harness.analysis.plot_arguments import PlotArguments
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.settings import SIZE
from harness.analysis.summary import setting_means, swept_keys, usual_measure
from harness.figures.builtin import bl, controls, cost, decay, events, growth, luby, sbl, sizes, speedup
from harness.figures.chart import Chart, ChartMaker
from harness.figures.general import chart_of_points
from harness.naming import SIDES

# The fixed figures in the order of the report. Each one's files have its function's name.
FIGURES: tuple[ChartMaker, ...] = (
    growth.rounds_against_n,
    controls.against_controls,
    sbl.sbl_sampling,
    events.sbl_events,
    decay.live_edges,
    decay.live_vertices,
    luby.luby_good,
    luby.luby_claims,
    growth.work,
    bl.bl_degrees,
    bl.bl_migration,
    bl.bl_potential,
    bl.bl_marked_sets,
    events.sbl_event_a,
    events.sbl_event_b,
    events.sbl_event_c,
    sbl.sbl_depth,
    cost.sbl_over_kuw,
    cost.brent,
    sizes.set_sizes,
    speedup.speedup,
)
# Along these keys, BL's runs get a figure of their own.
_BL_FIGURES = {"graph.dimension": "bl_rounds_by_dimension", "algo.boost": "bl_rounds_by_boost"}
_LONGEST_KEY = 100  # in bytes of a file's name


def automatic_figures(
    results: Results, latest: pd.Index, plotted: Collection[str] = ()
) -> list[tuple[str, ChartMaker]]:
    """List the name and the maker of each automatic figure. The arguments are those of `by_key`."""
    figures = [*by_key(results, latest, plotted), *((maker.__name__, maker) for maker in FIGURES)]
    return [(name, with_released_columns(name, maker)) for name, maker in figures]


def by_key(
    results: Results, latest: pd.Index, plotted: Collection[str] = ()
) -> Iterator[tuple[str, ChartMaker]]:
    """Give the name and the maker of a figure for each swept key or axis.

    Args:
        latest: The settings of the latest command. The keys that they sweep come first.
        plotted: The keys that a study's own plot has as its x, and that therefore need no figure.
    """
    y = usual_measure(results, results.settings.index)
    names = _name_files([key for key in _keys_that_vary(results, y) if key not in plotted])
    algorithms = set(results.runs["algo"][results.runs["status"] != "skipped"])

    for key in sorted(names, key=lambda key: results.by_setting(key)[latest].nunique() < 2):
        has_bl_figure = key in _BL_FIGURES and "bl" in algorithms
        if not (has_bl_figure and algorithms == {"bl"}):
            yield names[key], partial(_against_key, key=key, y=y)
        if has_bl_figure:
            yield _BL_FIGURES[key], partial(_against_key, key=key, y=y, algorithm="bl")


def _name_files(keys: list[str]) -> dict[str, str]:
    """Name the figure of each key. The names differ even on a file system that ignores case."""
    names: dict[str, str] = {}
    for key in keys:
        safe_key = re.sub(r"[^\w.-]", "_", key)
        name = "by_" + safe_key.encode()[:_LONGEST_KEY].decode(errors="ignore")
        while name.lower() in map(str.lower, names.values()):
            name += "_"
        names[key] = name
    return names


def _keys_that_vary(results: Results, y: str) -> list[str]:
    settings = results.settings
    # The depth against n is the fixed figure `rounds_against_n`.
    keys = [key for key in swept_keys(settings) if (key, y) != (SIZE, "depth")]
    entries = {axis: results.by_setting(axis) for axis in results.names.columns}
    keys += [axis for axis, names in entries.items() if names.nunique() > 1]
    for side in SIDES:
        # `algo` or `graph` needs no figure if the entries of some axis already tell its values apart.
        most_in_one_entry = [
            settings[side].groupby(names, observed=True, dropna=False).nunique().max()
            for names in entries.values()
        ]
        if results.sweeps(side) and all(count > 1 for count in most_in_one_entry):
            keys.append(side)
    return list(dict.fromkeys(keys))


def _against_key(results: Results, key: str, y: str, algorithm: str | None = None) -> Chart | None:
    """Chart the mean of y against a key, for all algorithms or for one."""
    table = setting_means(results, y)
    if algorithm:
        table = table[results.settings["algo"][table.index] == algorithm]
    if table["measured"].isna().all():
        return None
    is_number = pd.api.types.is_float_dtype(results.column(key))
    points = arrange(results, table, Roles(key), by_instance=is_number)
    if is_number:
        curves = curves_only(points)
        # A series without a value stays, so that the legend can say that it has no data.
        without_value = points[points["measured"].isna() & points["panel"].isin(curves["panel"])]
        points = pd.concat([curves, without_value])
    if points["x"][points["measured"] > 0].nunique() < 2:
        return None
    chart = chart_of_points(results, points, PlotArguments(key, y), most_panels=12 if is_number else 3)
    return replace(chart, subject=(key, y))


def with_released_columns(name: str, make_chart: ChartMaker) -> ChartMaker:
    """Wrap a figure's maker so that its CSV file has every column that the first release wrote."""
    return partial(_add_released_columns, name, make_chart)


def _add_released_columns(name: str, make_chart: ChartMaker, results: Results) -> Chart | None:
    chart = make_chart(results)
    if chart is None:
        return None
    table = chart.table.copy()
    if name in _BL_FIGURES.values():
        short_name = name.removeprefix("bl_rounds_by_")
        table[short_name] = table.iloc[:, 0]
    if (
        name in ("work", "sbl_depth", "sbl_event_a", "sbl_event_b", "sbl_event_c")
        and "dimension" not in table
    ):
        table["dimension"] = results.settings["dimension"].reindex(table.index).array
    if name == "sbl_event_c":
        table["bound"] = None
    return replace(chart, table=table)
