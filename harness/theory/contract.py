"""The parts from which a theory module is made: a `Theory`, its `Claim`s, and the `Tallies` that they read.

Tables reach a theory module as pandas frames whose numbers are floats, with NaN for null.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np
import pandas as pd

# Columns by name. Each is a series, an array with a value for each row, or one number for all rows.
Columns = dict[str, Any]


class Kind(Enum):
    """What sort of statement a claim makes. That decides how it is judged, and what its `measure` returns."""

    # An expected share of things that may depend on each other, such as the edges that a round removes.
    # `measure` returns `hits`, `total`, and as `draws` the number of rounds in which they were counted.
    SHARE = auto()
    # The chance of an event, which is bounded whatever happened before. `measure` returns `count_event(...)`.
    EVENT = auto()
    # An expected value. `measure` returns `value`, and may add the `step` that `estimates.means` describes.
    MEAN = auto()
    # Something that is true of every run, so that one exception refutes it. `measure` returns `value`.
    ALWAYS = auto()


def _has_no_premise(settings: pd.DataFrame) -> str:
    return ""


@dataclass(frozen=True)
class Claim:
    """A bound that is held against runs.

    Attributes:
        algorithm: The algorithm whose runs it is about, or None for all runs.
        name: A short name, which no other claim has.
        statement: What is measured, in words.
        relation: "≥", "≤" or "=", with the measurement on the left and the bound on the right.
        kind: How it is judged.
        measure: Takes the runs with their tallies. It returns the column `bound`, and the columns that
            `kind` asks for. If it leaves out `value`, the value is the column `needs`. It may add `binding`,
            which is false for a run that could not possibly break the bound.
        needs: A column of the runs, or a tally. Runs that have no value in it are left out.
        coins_only: Whether the instance plays no part, so that runs with the same coins count once.
        premise: Takes one run of each setting, with the setting's `algo.*` keys as text. For each, it returns
            why the proof does not cover that setting, or "" if it does. See `require`.
        by_round: Whether the claim is about every round. It is then also judged round by round, and `measure`
            is also given the tallies of single rounds.
        lemma: The result that the claim tests. A report groups the claims under these headings.
        is_check: Whether it only checks our own code or arithmetic. A check is no evidence about the
            algorithm, so it is counted apart.
        tight_on: An instance on which the bound is met exactly, if there is one. On such instances no number
            of runs can show that the bound holds.
    """

    algorithm: str | None
    name: str
    statement: str
    relation: str
    kind: Kind
    measure: Callable[[pd.DataFrame], Columns]
    needs: str
    coins_only: bool = False
    premise: Callable[[pd.DataFrame], Any] = _has_no_premise
    by_round: bool = False
    lemma: str = ""
    is_check: bool = False
    tight_on: str = ""

    @property
    def counts_hits(self) -> bool:
        """Whether it is measured as a number of hits out of a total."""
        return self.kind in (Kind.SHARE, Kind.EVENT)

    counts = counts_hits  # The name that it was released under.


@dataclass(frozen=True)
class Tallies:
    """What a theory counts in the rounds. Each entry becomes a column of the runs, for claims to read.

    Each entry has a value for each round, and the attribute that it stands in says how a run's rounds are
    reduced to one number. Only `sums` can be judged round by round.
    """

    sums: Columns = field(default_factory=dict)
    minima: Columns = field(default_factory=dict)
    maxima: Columns = field(default_factory=dict)


def _count_nothing(rounds: pd.DataFrame) -> Tallies:
    return Tallies()


def _write_no_headlines(runs: pd.DataFrame) -> list[str]:
    return []


@dataclass(frozen=True)
class Theory:
    """Everything that the analysis knows about one algorithm. All parts are optional.

    Attributes:
        claims: The bounds to hold against its runs.
        round_columns: The columns of the rounds table that `count` and the algorithm's figures read, besides
            `attempt`, `round`, `phase`, `vertices`, `edges` and `edges_removed`.
        run_columns: The algorithm's own columns of the runs table that any part here reads.
        count: Takes the rounds of some whole runs, without the clean-up before round 1. Each row also has its
            `run`, and that run's `n`, `m` and `run_columns`.
        headlines: Takes the finished runs of one setting with their tallies, and returns sentences for the
            top of the report. It is called when the latest command ran the algorithm in just one setting.
        caveat: Takes the finished runs of one setting, with their tallies and the setting's `algo.*` keys. It
            returns a reason to distrust the intervals of their cost, or "" if there is none.
        part_of: For a column that counts some of the things that other columns count, those other columns.
            This keeps the interval of a share such as `good_edges / edges` between 0 and 1.
        probabilities: The columns whose values lie between 0 and 1.
    """

    claims: tuple[Claim, ...] = ()
    round_columns: tuple[str, ...] = ()
    run_columns: tuple[str, ...] = ()
    count: Callable[[pd.DataFrame], Tallies] = _count_nothing
    headlines: Callable[[pd.DataFrame], list[str]] = _write_no_headlines
    caveat: Callable[[pd.DataFrame], str] | None = None
    part_of: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    probabilities: tuple[str, ...] = ()


def require(condition: Any, otherwise: str) -> Any:
    """Write the result of a premise: "" for each row that meets the condition, and else the reason given."""
    return np.where(condition, "", otherwise)


def count_event(seen: pd.Series, rounds: pd.Series, expected: pd.Series) -> Columns:
    """Write the result of `measure` for an event that may happen once in each round.

    Args:
        seen: For each run, how often the event happened.
        rounds: In how many rounds it could have happened.
        expected: The sum of the bounds on its chance in those rounds.
    """
    return {"hits": seen, "total": rounds, "draws": rounds, "bound": expected / rounds}


def is_in_final_attempt(rounds: pd.DataFrame) -> pd.Series:
    """Tell which rounds belong to their run's last attempt. A run that restarts begins a new attempt."""
    return rounds["attempt"] == rounds.groupby("run")["attempt"].transform("max")
