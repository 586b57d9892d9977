"""Live edges and vertices, round by round."""

import numpy as np
import pandas as pd

from algorithms import bounds
from harness.analysis.curves import live_counts
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.chart import Bound, Chart, draw
from harness.figures.plotting import round_scale


def sample_note(results: Results, points: pd.DataFrame) -> str:
    """A sentence for the caption if points by round stand on only some of their algorithms' runs."""
    shown, finished = points.groupby("setting")["runs"].max(), results.finished(*points["algo"].unique())
    if shown.sum() == len(finished):
        return ""
    return (
        f" Drawn from {shown.sum():,.0f} of the {len(finished):,} finished runs, in {len(shown):,} of"
        f" {finished['setting'].nunique():,} settings, the largest first; `plot x=round` draws any of them."
    )


def live_edges(results: Results) -> Chart | None:
    table = live_counts(results, "edges")
    if table.empty:
        return None
    m = table.groupby("setting")["measured"].transform("first").to_numpy()
    f = np.array(results.settings["algo"][table.index].map(bounds.EDGES_REMOVED), float)
    bound = np.where(np.isnan(f), np.nan, bounds.decay_edges(m, f, table["x"].to_numpy()))
    return _decay(results, table.assign(bound=bound), "edges")


def live_vertices(results: Results) -> Chart | None:
    table = live_counts(results, "vertices")
    return None if table.empty else _decay(results, table.assign(bound=np.nan), "vertices")


def _decay(results: Results, table: pd.DataFrame, what: str) -> Chart:
    points = arrange(results, table, Roles("round"), by_instance=True)
    caption = f"Mean live {what} after each round, with a 95% band; a finished run counts as zero."
    for algorithm in points.dropna(subset="bound")["algo"].unique():
        caption += (
            f" A round of {algorithm} is proven to remove f = {bounds.EDGES_REMOVED[algorithm]:.3g} of them."
        )
    caption += " SBL's rounds are its outer ones." * ("sbl" in set(points["algo"])) + sample_note(
        results, points
    )
    decay = (Bound("bound", "proven decay m·(1 − f)^t"),)
    return draw(
        points,
        "round",
        f"live {what}",
        caption,
        xscale=round_scale(points),
        yscale="log",
        bounds=decay,
        bands=True,
    )
