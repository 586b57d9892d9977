"""Luby's claims, round by round."""

import math

import pandas as pd

from harness.analysis.estimates import shares
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.chart import Bound, Chart, common_title, draw
from harness.figures.decay import sample_note
from harness.theory.luby import EDGES_REMOVED, GOOD_EDGES, GOOD_EDGES_REMOVED, VERTEX_SHARES, Share

LEAST_COUNT = 200  # a share of fewer is mostly noise

_GOOD_VERTICES = Share("", "a vertex is good", "good_vertices", "nonisolated_vertices", math.nan)


def luby_good(results: Results) -> Chart | None:
    caption = (
        "The share of the live vertices with a neighbour, and of the live edges, that are good. A band spans"
        " all runs, since half of the edges must be good in every round of each."
    )
    return _shares_by_round(results, [_GOOD_VERTICES, GOOD_EDGES._replace(name="")], caption)


def luby_claims(results: Results) -> Chart | None:
    caption = (
        "Luby's five claims in each round, against their lower bounds. Bands are 95% intervals over"
        " independent runs, but that of claim 4 spans all runs. Claim 2 is exact on a lone edge, so late"
        " rounds scatter around its bound."
    )
    return _shares_by_round(results, [*VERTEX_SHARES, GOOD_EDGES_REMOVED, GOOD_EDGES, EDGES_REMOVED], caption)


def _estimates(rows: pd.DataFrame, share: Share) -> pd.DataFrame:
    by, rows = (
        ["setting", "x"],
        rows.assign(x=rows["round"], hits=rows[share.hits], total=rows[share.total], draws=1),
    )
    table = shares(rows, by)
    if share.hits in (_GOOD_VERTICES.hits, GOOD_EDGES.hits):
        each = rows.assign(own=rows["hits"] / rows["total"]).groupby(by)["own"]
        table = table.assign(low=each.min(), high=each.max())
    title = f"{share.name}: {share.statement}".removeprefix(": ")
    table = table[table["total"] >= LEAST_COUNT].reset_index("x")
    return table.assign(share=share.statement, col=title, bound=share.bound)


def _shares_by_round(results: Results, chosen: list[Share], caption: str) -> Chart | None:
    rows = results.rounds[results.rounds["algo"] == "luby"].join(results.runs["cluster"], on="run")
    if rows.empty or (table := pd.concat(_estimates(rows, share) for share in chosen)).empty:
        return None
    table["col"] = pd.Categorical(table["col"], table["col"].unique())
    points = arrange(results, table, Roles("round", col="share"))
    caption += (
        f" A point counts {LEAST_COUNT} vertices or edges or more, over all runs of {common_title(points)}."
    )
    caption += sample_note(results, points)
    lower = (Bound("bound", "proven lower bound"),)
    return draw(
        points,
        "round",
        "share",
        caption,
        xscale="linear",
        yscale="linear",
        ylim=(0, 1.06),
        bounds=lower,
        bands=True,
        height=1.8,
    )
