"""Live edges and vertices, round by round."""

import numpy as np
import pandas as pd

from algorithms import bounds
from harness.analysis.curves import live_counts
from harness.analysis.plot_arguments import ROUND
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.captions import sentences
from harness.figures.chart import Bound, Chart, csv_table
from harness.figures.general import round_scale


def sample_note(results: Results, points: pd.DataFrame) -> str:
    """Say how many runs a figure by round stands on, if they are only some of its algorithms' runs."""
    shown = points.groupby("setting")["runs"].max()
    finished = results.select_verified(*points["algo"].unique())
    if shown.sum() == len(finished):
        return ""
    return (
        f"The figure uses {shown.sum():,.0f} of the {len(finished):,} finished runs, in {len(shown):,} of"
        f" {finished['setting'].nunique():,} settings, starting with the largest instances."
        " A plot with x=round can draw any of them."
    )


def live_edges(results: Results) -> Chart | None:
    """Chart the live edges after each round, beside the decay that is proven for the algorithm."""
    table = live_counts(results, "edges")
    if table.empty:
        return None
    edges_at_start = table.groupby("setting")["measured"].transform("first").to_numpy()
    share_removed = np.array(table["algo"].map(bounds.EDGES_REMOVED), float)
    decay = bounds.decay_edges(edges_at_start, share_removed, table["x"].to_numpy())
    return _decay_chart(
        results, table.assign(bound=np.where(np.isnan(share_removed), np.nan, decay)), "edges"
    )


def live_vertices(results: Results) -> Chart | None:
    """Chart the live vertices after each round."""
    table = live_counts(results, "vertices")
    if table.empty:
        return None
    return _decay_chart(results, table.assign(bound=np.nan), "vertices")


def _decay_chart(results: Results, table: pd.DataFrame, counted: str) -> Chart:
    points = arrange(results, table, Roles(ROUND), by_instance=True)
    texts = [
        f"The figure shows the mean number of {counted} that are still live after each round, with a 95%"
        " band.",
        "A finished run counts as zero.",
    ]
    for algorithm in points.dropna(subset="bound")["algo"].unique():
        share = bounds.EDGES_REMOVED[algorithm]
        texts.append(
            f"A round of {algorithm} is proven to remove a share f = {share:.3g} of them on average."
        )
    if "sbl" in set(points["algo"]):
        texts.append("SBL's rounds are its outer ones.")
    return Chart(
        points,
        csv_table(points, ROUND),
        sentences(*texts, sample_note(results, points)),
        xlabel=ROUND,
        ylabel=f"live {counted}",
        xscale=round_scale(points),
        yscale="log",
        bands=True,
        bounds=(Bound("bound", "proven decay m·(1 − f)^t"),),
        subject=(ROUND, counted),
    )
