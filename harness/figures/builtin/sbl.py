"""SBL's sampling loop, and its depth beside the algorithms that it was meant to beat."""

import pandas as pd

from algorithms import bounds
from harness.analysis.curves import depths, live_counts
from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange, curves_only, stack
from harness.analysis.settings import SIZE
from harness.figures.captions import sentences, unfinished_note
from harness.figures.chart import Bound, Chart, csv_table
from harness.naming import short_key

MOST_CURVES = 4
_RIVALS = ["kuw", "permutation"]
_KEYS_OF_DEPTH = (SIZE, "algo.alpha", "graph.beta")


def settings_that_sample(results: Results) -> pd.Series:
    """Say for each setting whether SBL drew a sample in it. Otherwise SBL is just one call of BL or KUW."""
    if "sbl_sampled" not in results.rows:
        return pd.Series(False, results.settings.index)
    return results.rows["sbl_sampled"].fillna(False).astype(bool).groupby(results.rows["setting"]).any()


def sbl_sampling(results: Results) -> Chart | None:
    """Chart how SBL's rounds shrink the instance, and how many rounds it samples, each against its bound."""
    runs = results.select_verified("sbl")
    runs = runs[runs["rounds"] > 1]
    if runs.empty:
        return None
    facts = runs.groupby("setting")[["n", "sbl_p", "sbl_r"]].mean()
    # Every round but the last draws a sample.
    counts = means(runs.assign(sampling=runs["rounds"] - 1, step=1.0, least=0.0), ["setting"], "sampling")
    counts = _arrange_panel(
        results,
        counts.assign(x=facts["sbl_r"], bound=facts["sbl_r"], quantity="sampling rounds, against x = r"),
        Roles("sbl_r", col="quantity"),
        title="sampling rounds",
        xlabel="r",
    )
    decay = _decay_of_vertices(results, facts)

    drawn, texts = [], []
    if decay is not None:
        drawn.append(decay)
        shown = decay.index.nunique()
        selection = f" in {shown} of the {len(facts)} settings" if shown < len(facts) else ""
        texts.append(
            f"The figure shows the mean number of live vertices after each of SBL's rounds{selection}, with"
            " a 95% band. The dashed line n·(1 − p/2)^t is the most that t rounds without event A leave."
            " The last round solves all that remains."
        )
    # A single count is not worth a second panel.
    if decay is None or len(facts) > 1:
        drawn.append(counts)
        texts.append("The mean number of sampling rounds is drawn against its bound r = 2·log(n)/p.")
    return Chart(
        stack(drawn),
        csv_table(stack([counts] if decay is None else [decay, counts]), "x"),
        sentences(*texts),
        ylabel="",
        yscale="log",
        share_y=False,
        bands=True,
        bounds=(Bound("bound", "bound"),),
    )


def _decay_of_vertices(results: Results, facts: pd.DataFrame) -> pd.DataFrame | None:
    """Make the points of the live vertices in the largest settings, if their rounds were recorded."""
    live = live_counts(results, "vertices", "sbl")
    largest = facts[facts.index.isin(live.index)].nlargest(MOST_CURVES, "n")
    live = live[live.index.isin(largest.index)]
    if live.empty:
        return None
    n, p = facts.loc[live.index, ["n", "sbl_p"]].to_numpy().T
    bound = bounds.sbl_vertices(n, p, live["x"].to_numpy())
    live = live.assign(bound=bound, quantity="live vertices, after x rounds")
    return _arrange_panel(
        results, live, Roles("round", col="quantity"), title="live vertices", xlabel="rounds t"
    )


def _arrange_panel(
    results: Results, table: pd.DataFrame, roles: Roles, title: str, xlabel: str
) -> pd.DataFrame:
    return arrange(results, table.assign(col=title), roles).assign(against=xlabel)


def sbl_depth(results: Results) -> Chart | None:
    """Chart SBL's depth beside its rivals' along each swept key that the paper's theorem speaks of."""
    samples, is_rival = settings_that_sample(results), results.settings["algo"].isin(_RIVALS)
    if not samples.any() or not is_rival.any():
        return None
    table = depths(results).join(results.settings["n"])
    table = table[(samples | is_rival)[table.index]]
    table = table.assign(sqrt_n=bounds.kuw_rounds(table["n"].to_numpy()))

    parts = [_curves_with_rivals(results, table, key) for key in _KEYS_OF_DEPTH if results.sweeps(key)]
    parts = [part for part in parts if not part.empty]
    if not parts:
        return None
    points = stack(parts)
    caption = sentences(
        "SBL's depth counts the rounds of all its calls of BL and KUW. The figure shows it in the settings"
        " where SBL samples, beside the rounds of KUW and the permutation algorithm, with 95% intervals.",
        "The dashed line is √n, the order of their bound.",
        unfinished_note(points),
    )
    return Chart(
        points, csv_table(points, "x"), caption, "depth", yscale="log", bounds=(Bound("sqrt_n", "√n"),)
    )


def _curves_with_rivals(results: Results, table: pd.DataFrame, key: str) -> pd.DataFrame:
    """Make the curves along a key, in the panels that have both SBL and another algorithm."""
    points = curves_only(arrange(results, table, Roles(key), by_instance=True))
    # Beside longer curves, a curve of two points is left over from the sweep of another key.
    length = points.groupby(["panel", "series"], observed=True)["x"].transform("count")
    longest = length.groupby(points["graph"].to_numpy()).transform("max")
    kept = points.index[(length != 2) | (longest == 2)].unique()
    if kept.empty:
        return points

    points = curves_only(arrange(results, table.loc[kept], Roles(key), by_instance=True))
    is_sbl = (points["algo"] == "sbl").groupby(points["panel"].to_numpy())
    points = points[is_sbl.transform("any") & ~is_sbl.transform("all")]
    return points.assign(panel=points["panel"].astype(str) + f", by {short_key(key)}", against=short_key(key))
