"""Algorithms compared in the work-span model: SBL against KUW, and Brent's bound."""

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.plot_arguments import PlotArguments
from harness.analysis.relative import relative_means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only, stack
from harness.analysis.settings import SIZE
from harness.analysis.text import power_text
from harness.figures.builtin.sbl import settings_that_sample
from harness.figures.chart import Bound, Chart, Mark, csv_table
from harness.naming import short_key
from mis_support.errors import InputError

COSTS = ("depth", "span", "work")
PROCESSORS = 2.0 ** np.arange(0, 21, 2)
MOST_INSTANCES = 6


def sbl_over_kuw(results: Results, key: str = SIZE) -> Chart | None:
    """Chart the depth, span and work of SBL and the permutation algorithm relative to KUW, along a key."""
    settings = results.settings
    has_kuw = settings["instance"].isin(settings["instance"][settings["algo"] == "kuw"])
    samples = settings_that_sample(results) & has_kuw
    if not samples.any() or not results.sweeps(key):
        return None
    is_shown = samples | (has_kuw & (settings["algo"] == "permutation"))

    parts = [_relative_to_kuw(results, key, cost, is_shown) for cost in COSTS]
    parts = [part for part in parts if not part.empty]
    if not parts:
        return None
    # The three costs on one instance stand side by side.
    points = stack([pd.concat(parts).sort_values("place", kind="stable").drop(columns="place")])
    # Making each series a hue gives each variant of SBL a colour of its own.
    points = points.assign(crossing=_find_crossings(points), hue=points["series"])
    caption = (
        f"The figure shows depth, span and work relative to KUW on {', '.join(points['graph'].unique())}."
        " Each point is the geometric mean of the ratios on the same instances, with its 95% interval."
        " Below the dashed line an algorithm is better than KUW, and a ring marks where it crosses, by"
        " interpolation. SBL is drawn where it samples and no run gave up. Span and work are counted in the"
        " work-span model, and are not timings."
    )
    return Chart(
        points,
        csv_table(points, short_key(key)),
        caption,
        xlabel=short_key(key),
        ylabel="ratio to KUW",
        xscale="log",
        yscale="log",
        bounds=(Bound("even", "KUW"),),
        marks=(Mark("crossing", "even", "", "o", 8),),
    )


def _relative_to_kuw(results: Results, key: str, cost: str, is_shown: pd.Series) -> pd.DataFrame:
    """Measure one cost as `plot` does with `relative_to`, and keep the panels that have a curve."""
    try:
        table = relative_means(results, PlotArguments(key, cost, hue="algo", relative_to="kuw"))
    except InputError:  # Only runs with statistics have their span and work counted.
        return pd.DataFrame()
    if table["measured"].isna().all():
        return pd.DataFrame()
    table = table[is_shown[table.index]].drop(columns="hue").rename(columns={"baseline": "kuw"})
    # A mean without the runs that gave up would flatter SBL.
    table.loc[table["unfinished"] > 0, ["measured", "low", "high"]] = np.nan

    points = arrange(results, table.assign(cost=cost, even=1.0), Roles(key), by_instance=True)
    points = points[points["panel"].isin(curves_only(points)["panel"])]
    return points.assign(place=points["panel"].cat.codes, panel=points["panel"].astype(str) + f": {cost}")


def _find_crossings(points: pd.DataFrame) -> np.ndarray:
    """Find for each point the x at which its series passed the ratio 1 since the point before, if it did."""
    logs = points[["x", "measured"]].reset_index(drop=True).apply(np.log)
    before = logs.groupby([points["panel"].to_numpy(), points["series"].to_numpy()]).shift()
    share_of_the_way = before["measured"] / (before["measured"] - logs["measured"])
    log_crossings = before["x"] + share_of_the_way * (logs["x"] - before["x"])
    has_crossed = (before["measured"] > 0) != (logs["measured"] > 0)
    return np.asarray(np.exp(log_crossings.where(has_crossed)))


def brent(results: Results) -> Chart | None:
    """Chart the time that Brent's bound predicts for each algorithm on ever more processors."""
    runs = results.select_verified().join(results.rows[["span", "work"]].astype(float), on="row")
    runs = runs[runs["work"] > 0]
    settings = _largest_shared_instances(results.settings.loc[runs["setting"].unique()])
    if settings.empty:
        return None
    runs = runs.loc[runs["setting"].isin(settings.index), ["setting", "cluster", "exact", "work", "span"]]
    times = runs.merge(pd.DataFrame({"x": PROCESSORS}), how="cross")
    times = times.assign(value=times["work"] / times["x"] + times["span"], step=1.0, least=0.0)
    table = means(times, ["setting", "x"], "value").reset_index("x")
    table = table.join(runs.groupby("setting")[["work", "span"]].mean())
    points = arrange(results, table, Roles("processors"), by_instance=True)

    sizes = "; ".join(power_text(n, base=2) for n in settings["n"].unique())
    caption = (
        "This is a model, not a timing. It shows Brent's bound work/P + span on P processors, from the"
        " work and span that were counted, with 95% intervals. Each family is shown at its largest size (n"
        f" = {sizes})."
    )
    table = csv_table(points, "processors")
    return Chart(points, table, caption, "predicted steps", xscale="log", yscale="log")


def _largest_shared_instances(settings: pd.DataFrame) -> pd.DataFrame:
    """Keep the settings on each family's largest instances among those that several algorithms ran on."""
    settings = settings[settings.groupby("instance")["algo"].transform("nunique") > 1]
    settings = settings[settings["n"] == settings.groupby("graph")["n"].transform("max")]
    return settings[settings["instance"].isin(settings["instance"].unique()[:MOST_INSTANCES])]
