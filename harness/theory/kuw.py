"""The algorithm of Karp, Upfal and Wigderson (KUW) takes at most 2√n rounds in expectation."""

import pandas as pd

from algorithms import bounds
from harness.theory.contract import Claim, Columns, Kind, Theory


def _bound_the_rounds(runs: pd.DataFrame) -> Columns:
    bound = bounds.prefix_rounds(runs["n"].to_numpy())
    # Every round decides a vertex, so no run can break a bound of n or more.
    return {"bound": bound, "binding": bound < runs["n"]}


ROUNDS = Claim(
    algorithm="kuw",
    name="KUW rounds",
    statement="mean rounds, against 2√n",
    relation="≤",
    kind=Kind.MEAN,
    measure=_bound_the_rounds,
    needs="rounds",
    lemma="KUW takes O(√n) rounds",
)

THEORY = Theory(claims=(ROUNDS,))
