"""Every figure of a report, in order. A drawer gives None if the study's runs do not support it."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import pandas as pd

from harness.analysis.plot_arguments import PlotArguments, as_typed
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.settings import SIZE
from harness.analysis.summary import setting_means, swept_keys, usual_measure
from harness.figures import bl, controls, cost, decay, events, growth, lemmas, luby, sbl, sizes, speedup
from harness.figures.chart import Chart
from harness.figures.drawing import Plot
from harness.figures.plotting import draw_plot, draw_points
from harness.naming import SIDES
from harness.store.studies import StudyRecord

Drawer = Callable[[Results], Plot | Chart | None]

FIGURES: tuple[Drawer, ...] = (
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
    lemmas.bl_potential,
    lemmas.bl_marked_sets,
    events.sbl_event_a,
    events.sbl_event_b,
    events.sbl_event_c,
    sbl.sbl_depth,
    cost.sbl_over_kuw,
    cost.brent,
    sizes.set_sizes,
    speedup.speedup,
)
_NAMES_WITH_BL = {"graph.dimension": "bl_rounds_by_dimension", "algo.boost": "bl_rounds_by_boost"}


def study_plots(records: Sequence[StudyRecord]) -> Iterator[tuple[str, Drawer]]:
    """The study files' plots, the latest first. Where a name is taken, the file's name goes before it."""
    taken = set()
    for record in records:
        for name, arguments in record.plots.items():
            yield (
                f"{record.name}.{name}" if name in taken else name,
                lambda whole, record=record, arguments=arguments: draw_plot(whole.of(record), arguments),  # type: ignore[misc]
            )
            taken.add(name)


def by_key(results: Results, latest: pd.Index) -> Iterator[tuple[str, Drawer]]:
    """A figure for each swept key or axis that has none yet; first those that the `latest` settings sweep."""
    settings, y = results.settings, usual_measure(results, results.settings.index)
    keys = [key for key in swept_keys(settings) if key != SIZE or y != "depth"]
    keys += [axis for axis in results.names.columns if results.by_setting(axis).nunique() > 1]
    named = [results.by_setting(axis) for axis in results.names.columns]
    keys += [
        side
        for side in SIDES
        if results.sweeps(side)
        and all(
            settings[side].groupby(names, observed=True, dropna=False).nunique().max() > 1 for names in named
        )
    ]
    plotted = {as_typed(plot["x"]) for record in results.records for plot in record.plots.values()}
    keys = [key for key in dict.fromkeys(keys) if key not in plotted]
    table = setting_means(results, y) if keys else pd.DataFrame()
    taken: set[str] = set()
    for key in sorted(keys, key=lambda key: results.by_setting(key)[latest].nunique() < 2):
        name = "by_" + re.sub(r"[^\w.-]", "_", key)[:100]
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        plot, is_bl = PlotArguments(key, y), settings["algo"][table.index] == "bl"
        if key not in _NAMES_WITH_BL or not is_bl.all():
            yield name, partial(_against, plot, table)
        if key in _NAMES_WITH_BL and is_bl.any():
            yield _NAMES_WITH_BL[key], partial(_against, plot, table[is_bl])


def _against(plot: PlotArguments, table: pd.DataFrame, results: Results) -> Chart | None:
    if table["measured"].isna().all():
        return None
    is_number = pd.api.types.is_float_dtype(results.column(plot.x))
    points = arrange(results, table, Roles(plot.x), by_instance=is_number)
    if is_number:  # a series without a value stays, so that the legend says so
        curves = curves_only(points)
        points = pd.concat(
            [curves, points[points["measured"].isna() & points["panel"].isin(curves["panel"])]]
        )
    if points["x"][points["measured"] > 0].nunique() < 2:
        return None
    return draw_points(points, plot, most_panels=12 if is_number else 3)
