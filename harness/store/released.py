"""Supplies what the rows that earlier releases wrote do not say about themselves."""

import pandas as pd


def fill_in_determinism(runs: pd.DataFrame) -> pd.DataFrame:
    """Fill in `algo_deterministic` for the runs that were stored before that column existed.

    The releases had just two deterministic algorithms, so this rule is history and never needs an update.
    """
    if "algo.order" in runs:
        has_fixed_order = runs["algo.order"].isin(["index", "degree"])
    else:
        has_fixed_order = pd.Series(False, runs.index)
    was_deterministic = runs["algo"].isin(["greedy", "greedy_parallel"]) & has_fixed_order
    return runs.assign(algo_deterministic=runs["algo_deterministic"].fillna(was_deterministic))
