"""Luby's claims, round by round."""

import math

import pandas as pd

from harness.analysis.estimates import shares
from harness.analysis.plot_arguments import ROUND
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.builtin.decay import sample_note
from harness.figures.captions import sentences
from harness.figures.chart import Bound, Chart, csv_table, describe_common_setting, with_study_names
from harness.theory.luby import EDGES_REMOVED, GOOD_EDGES, GOOD_EDGES_REMOVED, VERTEX_SHARES, Share

LEAST_COUNT = 200  # A share of fewer vertices or edges is mostly noise.

_GOOD_VERTICES = Share("", "a vertex is good", "good_vertices", "nonisolated_vertices", math.nan)


def luby_good(results: Results) -> Chart | None:
    """Chart the shares of good vertices and good edges in each round."""
    caption = (
        "The figure shows the share of the live vertices with a neighbour that are good, and the share of"
        " the live edges that are good. A band spans all runs, since half of the edges must be good in"
        " every round of every run."
    )
    return _shares_by_round(results, [_GOOD_VERTICES, GOOD_EDGES._replace(name="")], caption)


def luby_claims(results: Results) -> Chart | None:
    """Chart the share that each of Luby's claims bounds, in each round."""
    caption = (
        "The figure shows Luby's five claims in each round, against their lower bounds. The bands are 95%"
        " intervals, except that the band of claim 4 spans all runs. Claim 2 is exact"
        " on a lone edge, so late rounds scatter around its bound."
    )
    return _shares_by_round(results, [*VERTEX_SHARES, GOOD_EDGES_REMOVED, GOOD_EDGES, EDGES_REMOVED], caption)


def luby_on_staircases(results: Results) -> Chart | None:
    """Chart the share of good edges in the first round against a staircase's number of layers."""
    rounds = results.rounds[(results.rounds["algo"] == "luby") & (results.rounds["edges"] > 0)]
    if rounds.empty:
        return None
    good_share = (rounds["good_edges"] / rounds["edges"]).astype(float)
    is_first = rounds["round"] == 1
    table = pd.DataFrame(
        {
            "measured": good_share.where(is_first).groupby(rounds["setting"]).min(),
            "least_in_later_rounds": good_share.mask(is_first).groupby(rounds["setting"]).min(),
            "bound": GOOD_EDGES.bound,
        }
    )
    # The first round begins with the whole graph in every run, so its share has no interval.
    points = arrange(results, table.assign(low=math.nan, high=math.nan), Roles("graph.layers"))
    caption = (
        "The figure shows the share of a staircase's edges that are good in the first round of Luby's"
        " algorithm. It depends on the graph alone. The dashed line is the half that is proven for any graph."
    )
    return Chart(
        points,
        csv_table(points, "layers"),
        caption,
        xlabel="layers",
        ylabel="share of good edges",
        xscale="linear",
        yscale="linear",
        bounds=(Bound("bound", "proven lower bound"),),
    )


def _shares_by_round(results: Results, chosen: list[Share], caption: str) -> Chart | None:
    rounds = results.rounds[results.rounds["algo"] == "luby"].join(results.runs["cluster"], on="run")
    if rounds.empty:
        return None
    table = pd.concat(_estimate_share(rounds, share) for share in chosen)
    if table.empty:
        return None
    table["col"] = pd.Categorical(table["col"], table["col"].unique())
    points = arrange(results, table, Roles(ROUND, col="share"))
    caption = sentences(
        caption,
        f"Each point counts at least {LEAST_COUNT} vertices or edges, over all runs of"
        f" {describe_common_setting(with_study_names(results, points))}.",
        sample_note(results, points),
    )
    return Chart(
        points,
        csv_table(points, ROUND),
        caption,
        xlabel=ROUND,
        ylabel="share",
        xscale="linear",
        yscale="linear",
        ylim=(0, 1.06),
        bands=True,
        bounds=(Bound("bound", "proven lower bound"),),
        panel_height=1.8,
    )


def _estimate_share(rounds: pd.DataFrame, share: Share) -> pd.DataFrame:
    """Estimate one share in each round of each setting. `col` is the title of its panel."""
    by = ["setting", "x"]
    rounds = rounds.assign(x=rounds["round"], hits=rounds[share.hits], total=rounds[share.total], draws=1)
    table = shares(rounds, by)
    if share.hits in (_GOOD_VERTICES.hits, GOOD_EDGES.hits):
        # What is good does not depend on the round's coins, so the band is the range and not an interval.
        each_run = rounds.assign(share=rounds["hits"] / rounds["total"]).groupby(by)["share"]
        table = table.assign(low=each_run.min(), high=each_run.max())
    table = table[table["total"] >= LEAST_COUNT].reset_index("x")
    title = f"{share.name}: {share.statement}" if share.name else share.statement
    return table.assign(share=share.statement, col=title, bound=share.bound)
