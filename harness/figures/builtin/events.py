"""How often SBL's events A, B and C occur, against their bounds."""

from dataclasses import replace

import numpy as np
import pandas as pd

from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only
from harness.analysis.verdicts import judge
from harness.figures.captions import sentences
from harness.figures.chart import Bound, Chart, Mark, csv_table, with_study_names
from harness.naming import short_key
from harness.theory.sbl import EVENTS

_MEANINGS = {
    "A": "a sample of at most half its expected size",
    "B": "a sampled edge larger than d",
    "C": "a call of BL that goes over its budget",
}
# For each event, the claims that bound it, each with the line that shows its bound.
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
_NEVER_SEEN = Mark("x", "limit_if_unseen", "never seen: upper limit", "v", 4.5)


def sbl_events(results: Results) -> Chart | None:
    """Chart the frequencies of all three events side by side."""
    if "samples" not in results.runs or not results.runs["samples"].any():
        return None
    table = pd.concat(_frequencies(results, event).assign(event=event) for event in _MEANINGS)
    if table.empty:
        return None
    table["x"] = table["event"]
    if table.index.nunique() == 1:
        table["x"] += [
            f"\n{hits:,.0f} of {total:,.0f}" for hits, total in table[["hits", "total"]].to_numpy()
        ]
    points = arrange(results, table, Roles("event"))

    caption = sentences(
        "The figure shows how often SBL's samples had each of three bad events.",
        *(f"Event {event} is {meaning}." for event, meaning in _MEANINGS.items()),
        "No bound is drawn for C.",
    )
    chart = _frequency_chart(
        with_study_names(results, points), csv_table(points, None), caption, "event", reach=1e-30
    )

    # The events share the column `bound` in the table, but each of their bounds needs a line of its own.
    points, lines = chart.points.copy(), []
    for event, bounds in _BOUNDS.items():
        for bound in bounds.values():
            lines.append(bound._replace(column=f"{bound.column} of {event}"))
            points[lines[-1].column] = points[bound.column].where(points["event"] == event)
    return replace(chart, points=points, bounds=tuple(lines), most_panels=3)


def sbl_event_a(results: Results) -> Chart | None:
    """Chart the frequency of event A against alpha, which sets the size of the samples."""
    return _event_against(results, "A", "algo.alpha")


def sbl_event_b(results: Results) -> Chart | None:
    """Chart the frequency of event B against d, the largest edge that a sample may have."""
    return _event_against(results, "B", "algo.d")


def sbl_event_c(results: Results) -> Chart | None:
    """Chart the frequency of event C against BL's budget of rounds."""
    return _event_against(results, "C", "algo.bl_max_rounds")


def _event_against(results: Results, event: str, key: str) -> Chart | None:
    if not results.sweeps(key):
        return None
    table = _frequencies(results, event)
    if table.empty:
        return None
    points = curves_only(arrange(results, table, Roles(key))).dropna(subset="x")
    if points.empty:
        return None

    x, bounds = short_key(key), tuple(_BOUNDS[event].values())
    caption = sentences(
        f"The figure shows the frequency of event {event}, which is {_MEANINGS[event]}, against {x}.",
        "Each bound is averaged over the rounds." if bounds else "A budget below the paper's has no bound.",
    )
    chart = _frequency_chart(with_study_names(results, points), csv_table(points, x), caption, x, reach=0.1)
    return replace(chart, bounds=bounds)


def _frequencies(results: Results, event: str) -> pd.DataFrame:
    """Tabulate an event's frequency in each setting, with a column for each of its bounds."""
    verdicts = {claim: judge(EVENTS[claim], results) for claim in {event, *_BOUNDS[event]}}
    table = verdicts[event].reindex(columns=["hits", "total", "measured", "low", "high", "runs", "clusters"])
    for claim, bound in _BOUNDS[event].items():
        table[bound.column] = verdicts[claim]["bound"]
    return table


def _frequency_chart(points: pd.DataFrame, table: pd.DataFrame, caption: str, x: str, reach: float) -> Chart:
    """Chart frequencies on a logarithmic axis.

    The axis goes down to the bounds, but no further than `reach` times the least that the runs can resolve.
    """
    is_seen = points["hits"] > 0
    least_resolved = points["measured"].where(is_seen, points["high"]).min()
    bounds = points.filter(["bound", "exact_tail", "paper_bound"]).to_numpy(float)
    least_shown = max(reach * least_resolved, np.min(bounds[bounds > 0], initial=least_resolved))
    caption = sentences(
        caption,
        "Bars are 95% intervals. An event that was never seen is an open triangle at its upper limit.",
    )
    return Chart(
        points.assign(limit_if_unseen=points["high"].mask(is_seen)),
        table,
        caption,
        xlabel=x,
        ylabel="frequency",
        yscale="log",
        ylim=(least_shown / 3, 1.5),
        marks=(_NEVER_SEEN,),
        panel_height=2.3,
    )
