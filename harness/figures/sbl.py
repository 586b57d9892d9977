"""SBL's sampling loop, and its depth beside the algorithms that it was meant to beat."""

import pandas as pd

from algorithms import bounds
from harness.analysis.curves import depths, live_counts
from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only, short, stack
from harness.analysis.settings import SIZE
from harness.figures.chart import Bound, Chart, as_table, draw
from harness.figures.plotting import unfinished_note

SHOWN_CURVES = 4


def sbl_sampling(results: Results) -> Chart | None:
    runs = results.finished("sbl")
    runs = runs.assign(sampling=runs["rounds"] - 1)[runs["rounds"] > 1]
    if runs.empty:
        return None
    facts = runs.groupby("setting")[["n", "sbl_p", "sbl_r"]].mean()
    rounds = means(runs, ["setting"], "sampling").assign(x=facts["sbl_r"], bound=facts["sbl_r"])
    live = live_counts(results, "vertices", "sbl")
    largest = facts[facts.index.isin(live.index)].nlargest(SHOWN_CURVES, "n")
    parts, caption = [], ""
    if len(live := live[live.index.isin(largest.index)]):
        n, p = facts.loc[live.index, ["n", "sbl_p"]].to_numpy().T
        live = live.assign(bound=bounds.sbl_vertices(n, p, live["x"].to_numpy()))
        parts.append(_panel(results, live, "round", "live vertices", "rounds t"))
        some = f" in {len(largest)} of the {len(facts)} settings," * (len(largest) < len(facts))
        caption = (
            f"Mean live vertices after each of SBL's rounds,{some} with a 95% band. Dashed: n·(1 − p/2)^t,"
            " the most that rounds without event A leave. The last round solves the tail. "
        )
    parts.append(_panel(results, rounds, "sbl_r", "sampling rounds", "r"))
    drawn = parts if len(rounds) > 1 else parts[:1]  # one point is not worth a second panel
    if drawn[-1] is parts[-1]:
        caption += "Mean sampling rounds, with 95% intervals, stand against their bound r = 2·log(n)/p."
    bound = (Bound("bound", "bound"),)
    chart = draw(
        stack(drawn), None, "", caption.strip(), yscale="log", bounds=bound, sharey=False, bands=True
    )
    chart.table = as_table(stack(parts), {"x": "x"})
    return chart


def _panel(results: Results, table: pd.DataFrame, x: str, quantity: str, against: str) -> pd.DataFrame:
    points = arrange(results, table.assign(col=quantity, quantity=quantity), Roles(x, col="quantity"))
    return points.assign(against=against)


def sbl_depth(results: Results) -> Chart | None:
    algorithms = results.settings["algo"]
    # Where SBL draws no sample it is one call of BL or KUW, which says nothing about sampling.
    samples = results.rows["sbl_sampled"].fillna(False).groupby(results.rows["setting"]).any()
    if not samples.any() or not (rivals := algorithms.isin(["kuw", "permutation"])).any():
        return None
    table = depths(results).join(results.settings["n"])
    table = table[(rivals | samples)[table.index]].assign(
        sqrt_n=lambda rows: bounds.kuw_rounds(rows["n"].to_numpy())
    )
    parts = [
        _with_rivals(results, table, key) for key in (SIZE, "algo.alpha", "graph.beta") if results.sweeps(key)
    ]
    if not (parts := [part for part in parts if len(part)]):
        return None
    points = stack(parts)
    caption = (
        "SBL's depth, the rounds of all its BL and KUW calls, in the settings where it samples, beside the"
        " rounds of KUW and the permutation algorithm, with 95% intervals. Dashed: √n, the order of their"
        " bound."
    )
    root = (Bound("sqrt_n", "√n"),)
    return draw(points, None, "depth", caption + unfinished_note(points), yscale="log", bounds=root)


def _with_rivals(results: Results, table: pd.DataFrame, key: str) -> pd.DataFrame:
    """The curves along a key, in the panels that have both SBL and another algorithm."""
    points = curves_only(arrange(results, table, Roles(key), by_instance=True))
    count = points.groupby(["panel", "series"], observed=True)["x"].transform("count")
    longest = count.groupby(points["graph"].to_numpy()).transform("max")
    kept = points.index[(count != 2) | (longest == 2)]  # two points are left over from a sweep of another key
    if kept.empty:
        return points
    points = curves_only(arrange(results, table.loc[kept.unique()], Roles(key), by_instance=True))
    is_sbl = (points["algo"] == "sbl").groupby(points["panel"].to_numpy())
    points = points[is_sbl.transform("any") & ~is_sbl.transform("all")]
    return points.assign(panel=points["panel"].astype(str) + f", by {short(key)}", against=short(key))
