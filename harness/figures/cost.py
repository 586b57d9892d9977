"""Algorithms compared in the work-span model: SBL against KUW, and Brent's bound."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from harness.analysis.estimates import means, ratios
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only, short, stack
from harness.analysis.settings import SIZE
from harness.analysis.text import power_text
from harness.figures.chart import Bound, Chart, draw
from harness.figures.style import Look

COSTS = ("depth", "span", "work")
PROCESSORS = 2.0 ** np.arange(0, 21, 2)
MOST_INSTANCES = 6


def _with_costs(results: Results) -> pd.DataFrame:
    runs = results.finished()
    return runs.join(results.rows[["span", "work"]].astype(float), on="row")


def sbl_over_kuw(results: Results, key: str = SIZE) -> Chart | None:
    algorithms, instances = results.settings["algo"], results.settings["instance"]
    samples = results.rows["sbl_sampled"].fillna(False).groupby(results.rows["setting"]).any()
    kuw = instances[algorithms == "kuw"].drop_duplicates()
    if not (samples & instances.isin(kuw)).any() or not results.sweeps(key):
        return None
    shown = instances[(samples | (algorithms == "permutation")) & instances.isin(kuw)]
    rivals = shown.map(pd.Series(kuw.index, kuw))
    runs, parts = _with_costs(results), []
    unfinished = (results.runs["status"] != "ok").groupby(results.runs["setting"]).sum()
    for cost in COSTS:
        table = means(runs, ["setting"], cost)
        own, theirs = table.reindex(shown.index), table.reindex(rivals).set_axis(shown.index)
        table = ratios(own, theirs).assign(cost=cost, own=own["measured"], kuw=theirs["measured"], even=1.0)
        table = table.assign(runs=own["runs"], unfinished=unfinished)
        # A mean without the runs that gave up would flatter SBL.
        table.loc[table["unfinished"] > 0, ["measured", "low", "high"]] = np.nan
        points = arrange(results, table, Roles(key), by_instance=True)
        if len(curves := curves_only(points)):
            points = points[points["panel"].isin(curves["panel"])]
            parts.append(
                points.assign(
                    place=points["panel"].cat.codes, panel=points["panel"].astype(str) + f": {cost}"
                )
            )
    if not parts:
        return None
    points = stack([pd.concat(parts).sort_values("place", kind="stable").drop(columns="place")])
    points = points.assign(crossing=_crossings(points), hue=points["series"])  # a colour for each SBL
    families = ", ".join(points["graph"].unique())
    caption = (
        f"Mean depth, span and work over KUW's on the same instances of {families}, with 95% intervals; below"
        " the dashed line is better than KUW. A ring marks where a line crosses it, by interpolation. SBL is"
        " drawn where it samples and no run gave up. Span and work are the rules' in the work-span model, and"
        " no timings."
    )
    even = (Bound("even", "KUW"),)
    return draw(
        points, short(key), "ratio to KUW", caption, xscale="log", yscale="log", bounds=even, overlay=_ring
    )


def _crossings(points: pd.DataFrame) -> np.ndarray:
    """For each point, the x at which its series passed 1 since the point before, if it did."""
    logs = points[["x", "measured"]].reset_index(drop=True).apply(np.log)
    before = logs.groupby([points["panel"].to_numpy(), points["series"].to_numpy()]).shift()
    part = before["measured"] / (before["measured"] - logs["measured"])
    passed = (before["measured"] > 0) != (logs["measured"] > 0)
    return np.asarray(np.exp(before["x"] + part * (logs["x"] - before["x"])).where(passed))


def _ring(axes: Axes, curve: pd.DataFrame, look: Look) -> None:
    crossings = curve["crossing"].dropna()
    axes.plot(crossings, crossings * 0 + 1, "o", color=look.color, markersize=8, markerfacecolor="none")


def brent(results: Results) -> Chart | None:
    runs = _with_costs(results).dropna(subset="work").query("work > 0")
    settings = results.settings.loc[runs["setting"].unique()]
    settings = settings[settings.groupby("instance")["algo"].transform("nunique") > 1]
    settings = settings[settings["n"] == settings.groupby("graph")["n"].transform("max")]
    settings = settings[settings["instance"].isin(settings["instance"].unique()[:MOST_INSTANCES])]
    if settings.empty:
        return None
    runs = runs.loc[runs["setting"].isin(settings.index), ["setting", "cluster", "exact", "work", "span"]]
    times = runs.merge(pd.DataFrame({"x": PROCESSORS}), how="cross")
    times = times.assign(time=times["work"] / times["x"] + times["span"], step=1.0)
    table = means(times, ["setting", "x"], "time").reset_index("x")
    table = table.join(runs.groupby("setting")[["work", "span"]].mean())
    sizes = "; ".join(map(partial(power_text, base=2), settings["n"].unique()))
    caption = (
        "A model, not a timing: Brent's bound work/P + span on P processors, from the mean work and span that"
        f" were counted, with 95% intervals, on each family's largest instance (n = {sizes})."
    )
    points = arrange(results, table, Roles("processors"), by_instance=True)
    chart = draw(points, "processors", "predicted steps", caption, xscale="log", yscale="log")
    return chart.set(xticks=PROCESSORS[::2])  # type: ignore[no-any-return]
