"""Curves: estimates along a parameter or round by round, and the growth that fits them."""

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.growth_laws import fit_growth
from harness.analysis.measuring import round_means
from harness.analysis.results import Results
from harness.analysis.settings import SIZE, labels

CURVE = ["instance", "method"]


def along(results: Results, estimates: pd.DataFrame, key: str, *, levels: bool = False) -> pd.DataFrame:
    """Estimates by setting as curves, whose settings differ in `key` alone; its value is the column `x`.

    A curve has two points or more. With `levels`, methods that lack the key stay too, with no `x`.
    """
    if not results.sweeps(key):
        return estimates[:0]
    settings = results.settings.loc[estimates.index].query("n > 0")
    table = settings[["algo", "graph", "dimension"]].join(_curve_labels(settings, key))
    table = table.assign(x=pd.to_numeric(settings[key], errors="coerce")).join(estimates)
    curved = table["x"].notna() & (table.groupby(CURVE)["x"].transform("nunique") > 1)
    level = levels & (settings[key] == "") & table["instance"].isin(table["instance"][curved])
    table = table[curved | level]
    return table.iloc[np.lexsort([table["x"], table.groupby(CURVE, sort=False).ngroup()])]


def _curve_labels(settings: pd.DataFrame, key: str) -> pd.DataFrame:
    """The labels without the key. Along n they also lack m, if each n has an m of its own."""
    if key == SIZE and "graph.m" in settings:
        joint = labels(settings, without=[key, "graph.m"])
        given = joint.join(settings[["n", "graph.m"]])
        repeats = given.duplicated([*CURVE, "graph.m"]) & (given["graph.m"] != "")
        if not (repeats | given.duplicated([*CURVE, "n"])).any():
            return joint
    return labels(settings, without=[key])


def live_counts(results: Results, column: str, *algorithms: str) -> pd.DataFrame:
    """The mean live `vertices` or `edges` after `x` rounds, in the runs whose rounds the study has."""
    rows = results.rounds[results.rounds["algo"].isin(algorithms)] if algorithms else results.rounds
    if not rows[column].any():
        return pd.DataFrame()
    table = round_means(rows.join(results.runs[["cluster", "exact"]], on="run"), ["setting"], column)
    return described(results, table.assign(x=table["x"] - 1))


def described(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    """A table indexed by setting, with the algorithm and labels in front."""
    return results.settings[["algo", *CURVE]].join(table, how="inner")


def growth(results: Results, curves: pd.DataFrame) -> pd.DataFrame:
    """By instance and method, the fits to the clusters of each curve of depth with three sizes or more."""
    runs = results.finished()
    # A seed has the same coins at every size. With one seed, so has a trial.
    coins = runs["seed"].where(runs.groupby("setting")["seed"].transform("nunique") > 1, runs["trial"])
    clusters = runs.assign(coins=coins).groupby(["setting", "cluster"], as_index=False)
    points = clusters.agg({"n": "mean", "depth": "mean", "coins": "first", "exact": "all"})
    points = points[(points["depth"] > 0) & (points["n"] > 1)].join(curves[CURVE], on="setting", how="inner")
    fits = [
        {
            "instance": instance,
            "method": method,
            **fit_growth(*curve[["n", "depth", "coins"]].to_numpy(float).T, exact=all(curve["exact"])),
        }
        for (instance, method), curve in points.groupby(CURVE, sort=False)
        if curve["n"].nunique() >= 3
    ]
    return pd.DataFrame(fits, columns=None if fits else [*CURVE, "better"]).set_index(CURVE)


def depths(results: Results) -> pd.DataFrame:
    """By setting, the mean depth of the finished runs, and how many others there are."""
    left_out = (results.runs["status"] != "ok").groupby(results.runs["setting"]).sum().rename("unfinished")
    return means(results.finished(), ["setting"], "depth").join(left_out)


def depth_against_n(results: Results) -> pd.DataFrame:
    """The curves of mean depth against n."""
    return along(results, depths(results), SIZE)


def growth_table(results: Results) -> pd.DataFrame:
    """For each curve of depth against n, its last point and its fits; the deepest at a common n first."""
    curves = depth_against_n(results)
    if curves.empty or (fits := growth(results, curves)).empty:
        return pd.DataFrame()
    common = curves.drop_duplicates(["instance", "x"])["x"].mode().max()
    there = curves[curves["x"] == common].groupby(CURVE)["measured"].mean().rename("at_common_n")
    rows = curves.groupby(CURVE).tail(1).rename(columns={"x": "n"}).assign(common_n=common)
    rows = rows.join(there, on=CURVE).join(fits, on=CURVE, how="inner")
    return rows.sort_values(["method", "at_common_n", "measured"], ascending=[True, False, False])
