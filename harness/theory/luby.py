"""The five lemmas on a round of Luby's algorithm, and the bounds on its rounds and work that follow.

A vertex is good if at least a third of its live neighbours have no higher degree than it has. An edge is good
if one of its ends is. Vertices without a live neighbour are left out of every share.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from algorithms import bounds
from harness.analysis.text import percent_text
from harness.theory.contract import Claim, Columns, Kind, Tallies, Theory

# Each of the algorithm's own counts of a round, with the counts that include it.
_PART_OF = {
    "nonisolated_vertices": ("vertices",),
    "nonisolated_marked": ("nonisolated_vertices", "marked"),
    "nonisolated_joined": ("nonisolated_marked", "joined"),
    "good_vertices": ("nonisolated_vertices",),
    "good_edges": ("edges",),
    "good_with_marked_neighbor": ("good_vertices",),
    "good_vertices_removed": ("good_vertices", "vertices_removed"),
    "good_edges_removed": ("good_edges", "edges_removed"),
}


def _count(rounds: pd.DataFrame) -> Tallies:
    return Tallies(
        sums={column: rounds[column] for column in _PART_OF},
        minima={"least_good_edges": rounds["good_edges"] / rounds["edges"]},
    )


class Share(NamedTuple):
    """One count of a round (`hits`) divided by another (`total`), with a lower bound on that share."""

    name: str
    statement: str
    hits: str
    total: str
    bound: float

    def make_claim(self, algorithm: str, lemma: str, tight_on: str = "") -> Claim:
        """Make the claim that the bound holds in expectation, in every round."""
        return Claim(
            algorithm=algorithm,
            name=self.name,
            statement=self.statement,
            relation="≥",
            kind=Kind.SHARE,
            measure=self._measure,
            needs=self.hits,
            by_round=True,
            lemma=lemma,
            tight_on=tight_on,
        )

    def _measure(self, runs: pd.DataFrame) -> Columns:
        return {
            "hits": runs[self.hits],
            "total": runs[self.total],
            "draws": runs["rounds_with_edges"],
            "bound": self.bound,
        }


MARKED_NEIGHBOR = Share(
    name="Luby 1",
    statement="a good vertex has a marked neighbour",
    hits="good_with_marked_neighbor",
    total="good_vertices",
    bound=bounds.LUBY_MARKED_NEIGHBOR,
)
STAYS_MARKED = Share(
    name="Luby 2",
    statement="a marked vertex stays marked",
    hits="nonisolated_joined",
    total="nonisolated_marked",
    bound=bounds.LUBY_STAYS_MARKED,
)
GOOD_VERTICES_REMOVED = Share(
    name="Luby 3a",
    statement="a good vertex is removed",
    hits="good_vertices_removed",
    total="good_vertices",
    bound=bounds.LUBY_GOOD_REMOVED,
)
GOOD_EDGES_REMOVED = Share(
    name="Luby 3b",
    statement="a good edge is removed",
    hits="good_edges_removed",
    total="good_edges",
    bound=bounds.LUBY_GOOD_REMOVED,
)
GOOD_EDGES = Share(
    name="Luby 4",
    statement="an edge is good",
    hits="good_edges",
    total="edges",
    bound=bounds.LUBY_GOOD_EDGES,
)
EDGES_REMOVED = Share(
    name="Luby 5",
    statement="an edge is removed",
    hits="edges_removed",
    total="edges",
    bound=bounds.EDGES_REMOVED["luby"],
)
VERTEX_SHARES = (MARKED_NEIGHBOR, STAYS_MARKED, GOOD_VERTICES_REMOVED)


def _measure_good_edges(runs: pd.DataFrame) -> Columns:
    return {"value": runs["least_good_edges"], "bound": GOOD_EDGES.bound}


def _bound_the_rounds(share_removed: float, runs: pd.DataFrame) -> Columns:
    return {"bound": bounds.decay_rounds(runs["m"].to_numpy(), share_removed)}


def relative_work(runs: pd.DataFrame) -> Columns:
    """Measure each run's live vertices and edges, summed over its rounds, as a multiple of n + m.

    The bound is NaN for an algorithm that is not proven to remove a share of the edges in each round.
    """
    size = runs["n"] + runs["m"]
    share_removed = np.array(runs["algo"].map(bounds.EDGES_REMOVED), float)
    bound = bounds.decay_work(runs["n"].to_numpy(), runs["m"].to_numpy(), share_removed)
    return {"value": runs["live_sum"] / size, "bound": bound / size, "step": 1 / size}


def make_decay_claims(algorithm: str, prefix: str, lemma: str) -> tuple[Claim, Claim]:
    """Make the claims on rounds and work that follow when each round removes a share of the edges."""
    make_claim = partial(Claim, algorithm=algorithm, relation="≤", kind=Kind.MEAN, lemma=lemma)
    rounds = make_claim(
        name=f"{prefix} rounds",
        statement="mean rounds",
        measure=partial(_bound_the_rounds, bounds.EDGES_REMOVED[algorithm]),
        needs="rounds",
    )
    work = make_claim(
        name=f"{prefix} work",
        statement="live vertices + edges, summed over the rounds, as a multiple of n + m",
        measure=relative_work,
        needs="live_sum",
    )
    return rounds, work


def describe_decay(subject: str, proven_share: float, runs: pd.DataFrame) -> list[str]:
    """Write the headline that compares the share of the edges that a round removed with the proven share."""
    if "edges" not in runs or not runs["edges"].sum():
        return []
    share = runs["edges_removed"].sum() / runs["edges"].sum()
    return [
        f"On average, a round of {subject} removed {percent_text(share)} of the remaining edges."
        f" Its proof promises at least {percent_text(proven_share)}."
    ]


_LEMMA_3 = "Luby's lemma 3: good vertices and good edges are likely to be removed"
CLAIMS = (
    MARKED_NEIGHBOR.make_claim("luby", "Luby's lemma 1: a good vertex is likely to have a marked neighbour"),
    STAYS_MARKED.make_claim(
        "luby", "Luby's lemma 2: a marked vertex is likely to stay marked", tight_on="an isolated edge"
    ),
    GOOD_VERTICES_REMOVED.make_claim("luby", _LEMMA_3),
    GOOD_EDGES_REMOVED.make_claim("luby", _LEMMA_3),
    Claim(
        algorithm="luby",
        name=GOOD_EDGES.name,
        statement="least share of good edges",
        relation="≥",
        kind=Kind.ALWAYS,
        measure=_measure_good_edges,
        needs="least_good_edges",
        lemma="Luby's lemma 4: at least half of the edges are good",
    ),
    EDGES_REMOVED.make_claim("luby", "Luby's lemma 5: a round removes a constant share of the edges"),
    *make_decay_claims("luby", "Luby", "Luby's theorem: O(log m) rounds and linear work"),
)

THEORY = Theory(
    claims=CLAIMS,
    round_columns=tuple(_PART_OF),
    count=_count,
    headlines=partial(describe_decay, "Luby's algorithm", EDGES_REMOVED.bound),
    part_of=_PART_OF,
)
