"""Reasons to distrust an interval that its runs cannot show. Each algorithm's theory names them."""

import pandas as pd

from harness.analysis.results import Results
from harness.analysis.settings import parameters
from harness.theory import find_theory

# The columns that say what a run cost. The notes are about the intervals of these.
COST_COLUMNS = ("depth", "inner_rounds", "restarts", "work", "span", "seconds")


def join_keys(runs: pd.DataFrame, results: Results) -> pd.DataFrame:
    """Give each run the `algo.*` keys of its setting, as text."""
    keys = results.settings[parameters(results.settings, "algo")]
    return runs.drop(columns=keys.columns, errors="ignore").join(keys, on="setting")


def interval_notes(results: Results) -> pd.Series:
    """Find the note that belongs beside the mean cost of each setting. Most settings have "".

    The notes come from the runs' tallies, so results that were loaded without their rounds have none.
    """
    notes = pd.Series("", results.settings.index, object)
    for algorithm, runs in results.select_verified().groupby("algo"):
        write_caveat = find_theory(str(algorithm)).caveat
        if write_caveat is not None:
            by_setting = join_keys(runs, results).groupby("setting")
            notes.update(pd.Series({setting: write_caveat(own) for setting, own in by_setting}, dtype=object))
    return notes
