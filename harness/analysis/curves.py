"""Curves: estimates along a key or round by round, and the laws of growth that fit them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.growth_laws import fit_growth
from harness.analysis.labels import label_by_keys
from harness.analysis.measuring import round_means
from harness.analysis.results import Results
from harness.analysis.settings import SIZE, find_size_keys, parameters
from harness.naming import SIDES

CURVE = ["instance", "method"]  # the columns that label a curve in a CSV file
LEAST_SIZES_FOR_A_FIT = 3


def along(results: Results, estimates: pd.DataFrame, key: str, *, levels: bool = False) -> pd.DataFrame:
    """Sort estimates into curves. A curve is two or more settings that differ only in one key.

    Args:
        results: The runs that the estimates are about.
        estimates: A table with one row for each setting.
        key: The key along which the curves run, or `n`.
        levels: Whether to keep, beside the curves on the same instance, the methods that lack the key.

    Returns:
        The estimates that lie on a curve, with the curve's number as `curve` and the key's value as `x`.
    """
    if not results.sweeps(key):
        return estimates[:0]
    settings = results.settings.loc[estimates.index].query("n > 0")
    moving = _find_moving_keys(settings, key)
    table = settings[["algo", "graph", "dimension"]].join(label_by_keys(settings, without=moving))
    table["curve"] = _number_curves(settings, moving)
    table["x"] = pd.to_numeric(settings[key], errors="coerce")
    table = table.join(estimates)

    is_kept = table["x"].notna() & (table.groupby("curve")["x"].transform("nunique") > 1)
    if levels:
        instance = _number_curves(settings, moving, sides=("graph",))
        is_kept |= (settings[key] == "") & instance.isin(instance[is_kept])
    table = table[is_kept]
    return table.iloc[np.lexsort([table["x"], table["curve"]])]


def _find_moving_keys(settings: pd.DataFrame, key: str) -> list[str]:
    """List the keys that change along a curve. Along n that includes m, if each n has an m of its own."""
    if key != SIZE or "graph.m" not in settings:
        return [key]
    given = settings[["n", "graph.m"]].assign(curve=_number_curves(settings, [key, "graph.m"]))
    repeats_m = given.duplicated(["curve", "graph.m"]) & (given["graph.m"] != "")
    repeats_n = given.duplicated(["curve", "n"])
    return [key] if (repeats_m | repeats_n).any() else [key, "graph.m"]


def _number_curves(settings: pd.DataFrame, moving: list[str], sides: tuple[str, ...] = SIDES) -> pd.Series:
    """Give equal numbers to the settings that differ, on these sides, only in the moving keys."""
    keys = [key for side in sides for key in (side, *parameters(settings, side))]
    fixed = _blank_keys(settings[keys], moving, find_size_keys(settings))
    fixed["content"] = settings["content"]
    if "algo" in sides:
        fixed["code_version"] = settings["code_version"]
    return fixed.groupby(list(fixed.columns), sort=False).ngroup()


def _blank_keys(texts: pd.DataFrame, keys: list[str], size_keys: pd.Series) -> pd.DataFrame:
    """Empty the columns of these keys. `n` stands for whichever key sets each row's size."""
    texts = texts.copy()
    for column in texts.columns:
        is_size = (size_keys == column) & (SIZE in keys)
        texts[column] = texts[column].mask(is_size | (column in keys), "")
    return texts


def label_curves(results: Results, curves: pd.DataFrame) -> pd.DataFrame:
    """Label each curve in a study's own words, leaving out whatever changes along it.

    Returns:
        A table indexed by `curve`, with its `method`, `instance` and `name`.
    """
    vocabulary = results.vocabulary.select(curves.index)
    texts = _blank_keys(vocabulary.texts, [SIZE], vocabulary.size_keys)
    changes = texts.groupby(curves["curve"]).transform("nunique") > 1
    first_points = curves.index[~curves["curve"].duplicated()]
    labels = replace(vocabulary, texts=texts.mask(changes, "")).select(first_points).label()
    return labels.set_axis(curves.loc[first_points, "curve"])


def live_counts(results: Results, column: str, *algorithms: str) -> pd.DataFrame:
    """Give the mean number of live `vertices` or `edges` after `x` rounds, from `results.rounds`."""
    rows = results.rounds
    if algorithms:
        rows = rows[rows["algo"].isin(algorithms)]
    if not rows[column].any():
        return pd.DataFrame()
    table = round_means(rows.join(results.runs[["cluster", "exact"]], on="run"), ["setting"], column)
    # A round's row has the count at its start, which is the count after the round before.
    return add_csv_labels(results, table.assign(x=table["x"] - 1))


def add_csv_labels(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    """Put the algorithm and the labels of the CSV files in front of a table that is indexed by setting."""
    return results.settings[["algo", *CURVE]].join(table, how="inner")


def depths(results: Results) -> pd.DataFrame:
    """Give for each setting the mean depth of its finished runs, and the number of `unfinished` ones."""
    unfinished = (results.runs["status"] != "ok").groupby(results.runs["setting"]).sum()
    return means(results.select_verified(), ["setting"], "depth").join(unfinished.rename("unfinished"))


def depth_against_n(results: Results) -> pd.DataFrame:
    """Give the curves of mean depth against n."""
    return along(results, depths(results), SIZE)


def growth(results: Results, curves: pd.DataFrame) -> pd.DataFrame:
    """Fit laws of growth to each curve of depth that has enough sizes. The result is indexed by `curve`."""
    runs = results.select_verified()
    # A seed has the same coins at every size. If there is only one seed, so has a trial.
    has_several_seeds = runs.groupby("setting")["seed"].transform("nunique") > 1
    runs = runs.assign(coins=runs["seed"].where(has_several_seeds, runs["trial"]))
    units = runs.groupby(["setting", "cluster"], as_index=False)
    points = units.agg({"n": "mean", "depth": "mean", "coins": "first", "exact": "all"})
    points = points[(points["depth"] > 0) & (points["n"] > 1)]
    points = points.join(curves["curve"], on="setting", how="inner")

    fits = []
    for number, curve in points.groupby("curve", sort=False):
        if curve["n"].nunique() >= LEAST_SIZES_FOR_A_FIT:
            sizes, depth, coins = curve[["n", "depth", "coins"]].to_numpy(float).T
            fits.append({"curve": number, **fit_growth(sizes, depth, coins, exact=all(curve["exact"]))})
    if not fits:
        return pd.DataFrame(columns=["curve", "better"]).set_index("curve")
    return pd.DataFrame(fits).set_index("curve")


def growth_table(results: Results) -> pd.DataFrame:
    """Give a row for each curve of depth against n, with its last point and its fits.

    Within each method, the curves that are deepest at the most common n come first. The columns `name`,
    `named_method` and `named_instance` label each curve in a study's own words.
    """
    if not results.sweeps(SIZE):
        return pd.DataFrame()
    curves = depth_against_n(results)
    if curves.empty:
        return pd.DataFrame()
    fits = growth(results, curves)
    if fits.empty:
        return pd.DataFrame()
    instance = _number_curves(results.settings.loc[curves.index], [SIZE, "graph.m"], sides=("graph",))
    common_n = curves.assign(instance=instance).drop_duplicates(["instance", "x"])["x"].mode().max()
    at_common_n = curves[curves["x"] == common_n].groupby("curve")["measured"].mean().rename("at_common_n")
    labels = label_curves(results, curves).rename(columns={half: f"named_{half}" for half in CURVE})

    rows = curves.groupby("curve").tail(1).rename(columns={"x": "n"}).assign(common_n=common_n)
    rows = rows.join(at_common_n, on="curve").join(fits, on="curve", how="inner").join(labels, on="curve")
    rows = rows.sort_values(["method", "at_common_n", "measured"], ascending=[True, False, False])
    return rows.drop(columns="curve")
