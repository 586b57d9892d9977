"""Reduces each run's rounds to the few numbers that the claims need, called its tallies.

A store's rounds may not fit in memory, but their tallies do. Each algorithm's module in `harness.theory` says
what to count. The rounds come as floats with NaN for null. Each row also has the position of its `run`, and
that run's `setting` and `fact_columns`.
"""

import pandas as pd

from harness.analysis.by_round import sum_by_round
from harness.theory import find_theory, load_theories
from harness.theory.contract import is_in_final_attempt

_COLUMNS_OF_EVERY_ALGORITHM = ("run_id", "attempt", "round", "phase", "vertices", "edges", "edges_removed")


def fact_columns() -> list[str]:
    """List the columns of the runs table that a theory may read beside each round. All are numbers."""
    columns = ["n", "m"]
    for theory in load_theories().values():
        columns += theory.run_columns
    return list(dict.fromkeys(columns))


def needed_columns(algorithms: set[str]) -> list[str]:
    """List the columns of the rounds table that the claims and figures about these algorithms read."""
    columns = list(_COLUMNS_OF_EVERY_ALGORITHM)
    for algorithm in sorted(algorithms):
        columns += find_theory(algorithm).round_columns
    return list(dict.fromkeys(columns))


def final_attempt(rounds: pd.DataFrame) -> pd.DataFrame:
    """Keep the rounds of each run's last attempt."""
    return rounds[is_in_final_attempt(rounds)]


def tally(algorithm: str, rounds: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Count what the algorithm's claims need, in the rounds of some of its runs. Each run must be whole.

    Returns:
        The tallies, with a row for each run; and the sums from which claims are judged round by round.
    """
    rounds = rounds[rounds["phase"] != "cleanup"]
    if rounds.empty:
        return pd.DataFrame(), pd.DataFrame()
    theory = find_theory(algorithm)
    own = theory.count(rounds)
    common = {
        "edges": rounds["edges"],
        "edges_removed": rounds["edges_removed"],
        "live_sum": rounds["vertices"] + rounds["edges"],
        "rounds_with_edges": rounds["edges"] > 0,
    }
    counts = pd.DataFrame(common | own.sums, rounds.index, dtype=float)

    run = rounds["run"]
    sums = counts.groupby(run).sum()
    minima = pd.DataFrame(own.minima, rounds.index, dtype=float).groupby(run).min()
    maxima = pd.DataFrame(own.maxima, rounds.index, dtype=float).groupby(run).max()
    by_run = pd.concat([sums, minima, maxima], axis="columns")

    round_claims = [claim for claim in theory.claims if claim.by_round and claim.needs in counts]
    by_round = [
        sum_by_round(rounds, pd.DataFrame(claim.measure(counts))).assign(claim=claim.name)
        for claim in round_claims
    ]
    return by_run, pd.concat(by_round) if by_round else pd.DataFrame()
