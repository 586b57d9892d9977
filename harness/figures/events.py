"""How often SBL's events A, B and C occur, against their bounds."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only, short
from harness.analysis.verdicts import judge
from harness.figures.chart import Bound, Chart, draw
from harness.figures.style import Look, draw_bound
from harness.theory.sbl import EVENTS

_MEANINGS = {
    "A": "at most half of the expected sample",
    "B": "a sampled edge larger than d",
    "C": "a BL call over its budget",
}
# For each event, its bounds, each with the claim that has it.
_BOUNDS = {
    "A": {
        "A": Bound("bound", "Chernoff's bound exp(−p·n_i/8)", (0, (6, 2))),
        "A exact": Bound("exact_tail", "the exact binomial tail", ":"),
    },
    "B": {
        "B": Bound("bound", "our bound, the sum of p^size", (0, (2, 1))),
        "B paper": Bound("paper_bound", "the paper's bound m·p^(d+1)", "-."),
    },
    "C": {},
}
_LIMITS = "Bars are 95% intervals. An event never seen is an open triangle at its upper confidence limit."
_LIMIT_LOOK: dict[str, Any] = {"linestyle": "", "marker": "v", "markersize": 4.5, "markerfacecolor": "white"}


def _frequencies(results: Results, event: str) -> pd.DataFrame:
    judged = {claim: judge(EVENTS[claim], results) for claim in {event: None, **_BOUNDS[event]}}
    table = judged[event].reindex(columns=["hits", "total", "measured", "low", "high", "runs", "clusters"])
    return table.assign(**{bound.column: judged[claim]["bound"] for claim, bound in _BOUNDS[event].items()})


def _draw(points: pd.DataFrame, x: str, caption: str, floor: float, **options: Any) -> Chart:
    """The axis reaches down to the bounds, but at most to `floor` times the least that the runs resolve."""
    seen = points["hits"] > 0
    least = points["measured"].where(seen, points["high"]).min() / 3
    bounds = points.filter(["bound", "exact_tail", "paper_bound"]).to_numpy(float)
    limits = max(least * floor, np.min(bounds[bounds > 0] / 3, initial=least)), 1.5
    return draw(
        points, x, "frequency", f"{caption} {_LIMITS}", yscale="log", ylim=limits, height=2.3, **options
    )


def _mark_unseen(axes: Axes, curve: pd.DataFrame, look: Look) -> None:
    if len(unseen := curve[curve["hits"] == 0]):
        axes.plot(unseen["x"], unseen["high"], color=look.color, **_LIMIT_LOOK)
        axes.plot([], [], color="black", label="never seen: upper limit", **_LIMIT_LOOK)


def _mark_bounds(axes: Axes, curve: pd.DataFrame, look: Look) -> None:
    _mark_unseen(axes, curve, look)
    for _, point in curve.iterrows():
        for bound in _BOUNDS[point["event"]].values():
            draw_bound(
                axes,
                point["x"] + np.array([-0.2, 0.2]),
                [point[bound.column]] * 2,
                bound.label,
                linestyle=bound.dashes,
            )


def sbl_events(results: Results) -> Chart | None:
    if "samples" not in results.runs or not results.runs["samples"].any():
        return None
    table = pd.concat(_frequencies(results, event).assign(event=event) for event in _MEANINGS)
    if table.empty:
        return None
    counts = table[["hits", "total"]].map("{:,.0f}".format).agg(" of ".join, axis="columns")
    table["x"] = table["event"] if table.index.nunique() > 1 else table["event"] + "\n" + counts
    meanings = "; ".join(f"{event} is {meaning}" for event, meaning in _MEANINGS.items())
    caption = f"How often SBL's samples had each event: {meanings}, and has no bound."
    return _draw(
        arrange(results, table, Roles("event")),
        "event",
        caption,
        1e-30,
        overlay=_mark_bounds,
        most_panels=3,
        columns={"x": None},
    )


def sbl_event_a(results: Results) -> Chart | None:
    return _event_against(results, "A", "algo.alpha")


def sbl_event_b(results: Results) -> Chart | None:
    return _event_against(results, "B", "algo.d")


def sbl_event_c(results: Results) -> Chart | None:
    return _event_against(results, "C", "algo.bl_max_rounds")


def _event_against(results: Results, event: str, key: str) -> Chart | None:
    if not results.sweeps(key) or (table := _frequencies(results, event)).empty:
        return None
    if (points := curves_only(arrange(results, table, Roles(key))).dropna(subset="x")).empty:
        return None
    caption = f"Event {event}, {_MEANINGS[event]}, against {short(key)}. " + (
        "A bound is its mean over the rounds."
        if _BOUNDS[event]
        else "A budget below the paper's has no bound."
    )
    return _draw(
        points, short(key), caption, 0.1, bounds=tuple(_BOUNDS[event].values()), overlay=_mark_unseen
    )
