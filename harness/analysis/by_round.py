"""Adds up what a claim counts in each round, so that it can be judged round by round.

A claim about every round holds whatever happened before that round. So here each round of each run is an
independent unit. Late rounds count few things, and are therefore taken together in ranges.
"""

import numpy as np
import pandas as pd

from harness.analysis.estimates import moments

# Rounds after this one are taken in ranges that double: 33 to 64, 65 to 128, and so on.
SINGLE_ROUNDS = 32
# Neighbouring rounds are merged until they count this many things, over all runs of a setting.
LEAST_TOTAL = 100


def sum_by_round(rounds: pd.DataFrame, measured: pd.DataFrame) -> pd.DataFrame:
    """Sum one claim's counts for each setting and each range of rounds. The sums of several batches add up.

    Args:
        rounds: The `setting` and `round` of each row.
        measured: For the same rows, the claim's `hits`, `total`, `draws` and `bound`.

    Returns:
        The `setting`, the `last` round of the range, the sums of `estimates.moments`, and the hits that are
        `expected` if the bound is met exactly.
    """
    number = rounds["round"].to_numpy(np.int64)
    next_power_of_two = 2 ** np.ceil(np.log2(np.maximum(number, 1))).astype(np.int64)
    terms = moments(measured)
    terms["expected"] = terms.pop("bound") * terms["total"]
    terms["setting"] = rounds["setting"].to_numpy(np.int64)
    terms["last"] = np.where(number <= SINGLE_ROUNDS, number, next_power_of_two)
    return terms[terms["total"] > 0].groupby(["setting", "last"], as_index=False).sum()


def merge_into_ranges(sums: pd.DataFrame) -> pd.DataFrame:
    """Merge one claim's sums into ranges of rounds that count enough things to be judged.

    The result has a row for each `setting` and range. `round` names the range, as in "7" or "14 to 21", and
    `ranges` is how many the setting has. A setting with one range is left out: that is the pooled claim.
    """
    sums = sums.drop(columns="claim", errors="ignore").groupby(["setting", "last"], as_index=False).sum()
    sums["first"] = sums["last"].where(sums["last"] <= SINGLE_ROUNDS, sums["last"] // 2 + 1)

    # Go backwards from the last round, and begin a new range after every LEAST_TOTAL things.
    sums = sums[::-1]
    counted = sums["total"].clip(upper=LEAST_TOTAL)
    counted_in_later_rounds = counted.groupby(sums["setting"]).cumsum() - counted
    groups = sums.assign(range=counted_in_later_rounds // LEAST_TOTAL).groupby(["setting", "range"])

    first = groups["first"].min().astype(str)
    last = groups["last"].max().astype(str)
    table = groups.sum().assign(round=first.where(first == last, first + " to " + last)).reset_index()
    table["ranges"] = table.groupby("setting")["total"].transform("size")
    # The last digits of a sum depend on the order of the store's files, so they are rounded away.
    table["bound"] = [float(f"{bound:.12g}") for bound in table["expected"] / table["total"]]
    return table[table["ranges"] > 1].reset_index(drop=True)
