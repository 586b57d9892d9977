"""Rounds and work against n."""

import pandas as pd
from matplotlib.axes import Axes

from harness.analysis.curves import CURVE, depth_against_n, growth
from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.settings import SIZE
from harness.analysis.text import slope_text
from harness.figures.chart import Bound, Chart, draw
from harness.figures.plotting import unfinished_note
from harness.figures.style import Look, shorten
from harness.theory.luby import relative_work

_LAWS = {"log": "({}) log n", "polylog": "(log n)^({})", "power": "n^({})"}
# The others' rounds touch few of the live vertices, so that sum is not their work.
_TOUCH_ALL_LIVE = ("luby", "luby_priority", "ghaffari", "permutation")


def rounds_against_n(results: Results) -> Chart | None:
    curves = depth_against_n(results)
    if curves.empty:
        return None
    table = curves.join(growth(results, curves), on="curve")
    points = arrange(results, table.drop(columns="curve"), Roles(SIZE), by_instance=True)
    points = points.assign(**{name: table[name][points.index] for name in CURVE})
    laws = points[points["better"].isin(list(_LAWS))].groupby("panel")["series"].nunique().max()
    low, high = max(0.5, points["measured"].min()) / 1.5, max(1, points["measured"].max()) * 1.5
    caption = (
        "Mean rounds against n (for SBL, inner rounds), with 95% intervals. A law of growth is named where"
        " the data rule out the others; it describes the range measured, and proves nothing beyond it."
    )
    caption += " Where the dimension is at most d, SBL is one call of BL." * ("sbl" in set(points["algo"]))
    limits = low, high * (high / low) ** (0.09 * laws if laws > 0 else 0)
    caption += unfinished_note(points)
    return draw(
        points,
        None,
        "rounds",
        caption,
        xscale="log",
        yscale="log",
        ylim=limits,
        columns={"x": SIZE},
        overlay=_name_law,
    )


def _name_law(axes: Axes, curve: pd.DataFrame, look: Look) -> None:
    fit = curve.iloc[0]
    if (law := fit["better"]) in _LAWS:
        formula = _LAWS[law].format(slope_text(fit[f"{law}_slope"], fit[f"{law}_margin"]))
        text = f"{shorten(fit['series'], 18)}: {formula}".removeprefix(": ")
        axes.text(0.03, 0.98 - 0.075 * len(axes.texts), text, transform=axes.transAxes, va="top", size=6)


def work(results: Results) -> Chart | None:
    runs = results.finished(*_TOUCH_ALL_LIVE)
    if "live_sum" not in runs or not results.sweeps(SIZE) or (runs := runs.dropna(subset="live_sum")).empty:
        return None
    runs = runs.assign(**relative_work(runs))
    table = means(runs, ["setting"], "value").join(runs.groupby("setting")["bound"].mean())
    if table.empty or (points := curves_only(arrange(results, table, Roles(SIZE), by_instance=True))).empty:
        return None
    caption = (
        "The sum over rounds of live vertices + edges, over n + m, with 95% intervals. Linear work is a level"
        " line. Dashed: n + 3m/f, which follows from the proven decay."
    )
    return draw(points, SIZE, "work / (n + m)", caption, xscale="log", bounds=(Bound("bound", "bound"),))
