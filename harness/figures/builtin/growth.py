"""Rounds and work against n."""

import pandas as pd

from harness.analysis.curves import depth_against_n, growth
from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.settings import SIZE
from harness.analysis.text import number_text, shorten, slope_text
from harness.figures.captions import sentences, unfinished_note
from harness.figures.chart import Bound, Chart, csv_table
from harness.theory.luby import relative_work

_LAWS = {"log": "({}) log n", "polylog": "(log n)^({})", "power": "n^({})"}
# A round of any other algorithm touches few of the live vertices, so their sum is not its work.
_TOUCH_ALL_LIVE = ("luby", "luby_priority", "ghaffari", "permutation")


def rounds_against_n(results: Results) -> Chart | None:
    """Chart the depth against n, and name the law of growth where the data decide on one."""
    if not results.sweeps(SIZE):
        return None
    curves = depth_against_n(results)
    if curves.empty:
        return None
    table = curves.join(growth(results, curves), on="curve").drop(columns="curve")
    points = arrange(results, table, Roles(SIZE), by_instance=True)
    # The CSV file has the labels of growth.csv, which leave out n.
    points = points.assign(method=table["method"], instance=table["instance"])
    csv = csv_table(points, SIZE)
    points["note"] = [_name_law(point) for _, point in points.iterrows()]

    # Each named law needs a line of room above the curves.
    most_laws = points.groupby("panel", observed=True)["note"].nunique().max()
    bottom, top = max(0.5, points["measured"].min()) / 1.5, max(1, points["measured"].max()) * 1.5
    top *= (top / bottom) ** (0.09 * most_laws)

    texts = [
        "The figure shows the mean number of rounds against n, with 95% intervals.",
        "A law of growth is named where the data rule out the others. It describes the sizes that were"
        " measured, and proves nothing beyond them.",
    ]
    if "sbl" in set(points["algo"]):
        texts.append(
            "SBL's rounds are its inner ones. Where the dimension is at most d, SBL is one call of BL."
        )
    caption = sentences(*texts, unfinished_note(points))
    return Chart(
        points,
        csv,
        caption,
        "rounds",
        xscale="log",
        yscale="log",
        ylim=(bottom, top),
        subject=(SIZE, "depth"),
    )


def _name_law(point: pd.Series) -> str | None:
    """Write the law of growth that fits a point's curve, if one does."""
    law = point["better"]
    if law not in _LAWS:
        return None
    if law == "polylog" and pd.notna(point["polylog_exponent"]):
        formula = f"a + c·(log n)^{number_text(point['polylog_exponent'], 2)}"
    else:
        formula = _LAWS[law].format(slope_text(point[f"{law}_slope"], point[f"{law}_margin"]))
    return f"{shorten(point['series'], 18)}: {formula}" if point["series"] else formula


def work(results: Results) -> Chart | None:
    """Chart the work per vertex and edge against n, for the algorithms that touch all that is live."""
    runs = results.select_verified(*_TOUCH_ALL_LIVE)
    if "live_sum" not in runs or not results.sweeps(SIZE):
        return None
    runs = runs.dropna(subset="live_sum")
    if runs.empty:
        return None
    runs = runs.assign(**relative_work(runs))
    table = means(runs, ["setting"], "value").join(runs.groupby("setting")["bound"].mean())
    if table.empty:
        return None
    points = curves_only(arrange(results, table, Roles(SIZE), by_instance=True))
    if points.empty:
        return None
    caption = (
        "Work is the number of live vertices and edges, summed over the rounds. The figure shows it"
        " divided by n + m, with 95% intervals, so linear work is a level line. A dashed line is the bound"
        " n + 3m/f, which follows from the proven decay."
    )
    return Chart(
        points,
        csv_table(points, SIZE),
        caption,
        xlabel=SIZE,
        ylabel="work / (n + m)",
        xscale="log",
        bounds=(Bound("bound", "bound"),),
    )
