"""Inside BL: its degrees, the migration of edges, its potential, and its marked sets."""

import math
from typing import Any

import numpy as np
import pandas as pd

from algorithms import bounds
from algorithms.recording.columns import DELTAS, MIGRATIONS
from harness.analysis.curves import add_csv_labels
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.analysis.verdicts import judge
from harness.figures.chart import Bound, Chart, csv_table, plain_points, with_study_names
from harness.theory.bl import MARKED_SETS, log2_migration_bound

MOST_INSTANCES = 3
MOST_ROUNDS = 1500  # of one run; more would add bytes and no detail
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# The potential depends on a function f, for which there are two choices.
_CHOICES_OF_F = {"paper": "the paper's f", "kelsen": "Kelsen's f"}
_VIEWS_OF_POTENTIAL = {"log2": "log₂ v₂", "share": "v₂ within a dimension", "climb": "v₂ / least earlier v₂"}
_SINGLE_RUN_OPTIONS: dict[str, Any] = {
    "xscale": "linear",
    "yscale": "linear",
    "share_y": False,
    "join": "steps",
    "markers": False,
}


def bl_degrees(results: Results) -> Chart | None:
    """Chart the largest normalised degrees in single runs."""
    runs = [_thin_out(rounds) for rounds in _single_runs(results, having="log2_potential")]
    if not runs:
        return None
    columns = ["method", "instance", "round", *DELTAS, "log2_potential"]
    table = pd.concat(runs).filter(columns).dropna(axis="columns", how="all")
    curves = []
    for size, column in enumerate(DELTAS, start=2):
        if column in table:
            name = f"Δ{size}".translate(_SUBSCRIPTS)
            curves.append(_curve(results, table, name, table[column].where(table[column] > 0)))
    points = plain_points(pd.concat(curves))
    caption = "Each panel follows one run of BL. Δ_i is the largest normalised degree in edges of i vertices."
    return Chart(points, table, caption, xlabel="round", ylabel="Δᵢ", **_SINGLE_RUN_OPTIONS)


def bl_migration(results: Results) -> Chart | None:
    """Chart how fast larger edges shrink into pairs in single runs, beside two bounds."""
    runs = [rounds[rounds["dimension"] > 2] for rounds in _single_runs(results, having=MIGRATIONS[0])]
    tables = [_migration_into_pairs(rounds) for rounds in runs if not rounds.empty]
    if not tables:
        return None
    table = pd.concat(tables)
    growth = table["growth"].where(table["growth"] > 0).apply(np.log10)
    points = _curve(results, table, "", growth).assign(
        algo="bl",
        kelsen=table["log2_kelsen"] * math.log10(2),
        kim_vu=table["log2_kim_vu"] * math.log10(2),
        log_n=np.log10(table["n"]),
    )
    caption = (
        "Each panel follows one run of BL. A dot is the largest growth, in one round, of the number of"
        " two-vertex edges at one vertex. Rounds without growth have no dot. A bound above n says nothing."
    )
    return Chart(
        plain_points(points),
        table,
        caption,
        xlabel="round",
        ylabel="log₁₀ of the growth",
        xscale="linear",
        yscale="linear",
        share_y=False,
        join="none",
        bounds=(
            Bound("kelsen", "Kelsen's bound"),
            Bound("kim_vu", "Kim–Vu bound", "-."),
            Bound("log_n", "n, which no degree exceeds", ":"),
        ),
    )


def _migration_into_pairs(rounds: pd.DataFrame) -> pd.DataFrame:
    table = rounds[["method", "instance", "n", "round"]].assign(growth=rounds[MIGRATIONS[0]])
    for name in ("kelsen", "kim_vu"):
        table[f"log2_{name}"] = log2_migration_bound(rounds, 2, name)
    # Thinning out must not hide the rounds that come nearest to the bounds.
    kept = {*_thin_out(table)["round"], *table.nlargest(MOST_ROUNDS // 3, "growth")["round"]}
    return table[table["round"].isin(kept)]


def bl_potential(results: Results) -> Chart | None:
    """Chart three views of the potential v₂ in single runs."""
    tables = [_potential_table(results, rounds) for rounds in _single_runs(results, having="log2_potential")]
    if not tables:
        return None
    curves = []
    for table in tables:
        for view, title in _VIEWS_OF_POTENTIAL.items():
            for choice, name in _CHOICES_OF_F.items():
                curve = _curve(results, table, name, table[f"{view}_{choice}"])
                level = 1.0 if view == "climb" else np.nan
                curves.append(curve.assign(panel=curve["panel"] + f"\n{title}", no_climb=level))
    caption = (
        "Each row follows the potential v₂ in one run of BL, under both choices of f. On the left, it"
        " falls by a power of log n each time that the largest edges are gone. The middle shows its"
        " movement in between, as a share of its value when the dimension last fell. On the right, Lemma 5"
        " says that it never climbs much above an earlier value, which is the dashed line. The lemma has no"
        " constants, so it gets no verdict."
    )
    return Chart(
        plain_points(pd.concat(curves)),
        pd.concat(tables),
        caption,
        xlabel="round",
        ylabel="",
        bounds=(Bound("no_climb", "no climb"),),
        panel_height=1.7,
        **_SINGLE_RUN_OPTIONS,
    )


def _potential_table(results: Results, shown_run: pd.DataFrame) -> pd.DataFrame:
    """Tabulate one run's potentials, with the largest climb in any run of its setting."""
    first, setting = shown_run.iloc[0], shown_run.index[0]
    rounds = results.rounds[results.rounds["setting"] == setting].dropna(subset="log2_potential")
    all_runs = pd.concat(_potentials(results, run) for _, run in rounds.groupby("run"))
    table = _thin_out(all_runs[all_runs["run"] == first["run"]]).drop(columns="run")
    table = table.assign(method=first["method"], instance=first["instance"])
    for choice in _CHOICES_OF_F:
        table[f"largest_climb_{choice}"] = all_runs[f"climb_{choice}"].max()
    return table.assign(runs=all_runs["run"].nunique(), setting=setting).set_index("setting")


def _potentials(results: Results, rounds: pd.DataFrame) -> pd.DataFrame:
    """Compute the views of the potential in each round of one run."""
    run = results.runs.loc[rounds["run"].iloc[0]]
    n, dimension = int(run["n"]), int(run["dimension"])
    deltas = rounds[list(DELTAS[: dimension - 1])].to_numpy()
    table = rounds[["run", "round", "dimension"]].copy()
    for choice in _CHOICES_OF_F:
        log2 = pd.Series(
            bounds.bl_log2_potential(deltas, n, dimension, kelsen=choice == "kelsen"), rounds.index
        )
        when_dimension_fell = log2.groupby(rounds["dimension"]).transform("first")
        least_earlier = log2.cummin().shift()
        table[f"log2_{choice}"] = log2
        table[f"share_{choice}"] = np.exp2(log2 - when_dimension_fell)
        table[f"climb_{choice}"] = np.exp2(log2 - least_earlier)
    return table


def bl_marked_sets(results: Results) -> Chart | None:
    """Chart how often a marked set of each size stays marked."""
    tables = [
        judge(claim, results).assign(x=float(size))
        for size, claim in MARKED_SETS.items()
        if claim.needs in results.runs
    ]
    if len(tables) < 2:
        return None
    table = pd.concat(tables)[["x", "measured", "low", "high", "bound", "hits", "total", "runs", "verdict"]]
    points = arrange(results, table, Roles("set size"))
    caption = (
        "The figure tests Lemma 2: it shows how often a marked set stays marked, with 95% intervals. In each"
        " round the set lies in a largest edge, at the vertex that has most of those. The dashed line is the"
        " half that is proven for a boost of 1."
    )
    lower_bound = Bound("bound", "proven lower bound")
    table = csv_table(points, "set size")
    return Chart(with_study_names(results, points), table, caption, "stays marked", bounds=(lower_bound,))


def _single_runs(results: Results, having: str) -> list[pd.DataFrame]:
    """Choose one run on each of the first instances, and give its rounds that have a value in a column."""
    rounds = results.rounds[results.rounds["algo"] == "bl"]
    if rounds.empty:
        return []
    rounds = add_csv_labels(results, rounds.dropna(subset=having).drop(columns="algo").set_index("setting"))
    first_runs = rounds.groupby("instance", sort=False)["run"].min()[:MOST_INSTANCES]
    return [rounds[rounds["run"] == run] for run in first_runs]


def _thin_out(rounds: pd.DataFrame) -> pd.DataFrame:
    """Keep at most `MOST_ROUNDS` rounds, evenly spaced."""
    places = np.linspace(0, len(rounds) - 1, MOST_ROUNDS).round().astype(int)
    return rounds.iloc[np.unique(places)]


def _curve(results: Results, rounds: pd.DataFrame, name: str, values: pd.Series) -> pd.DataFrame:
    """Make the points of one series, with a panel for each run. The rounds are indexed by setting."""
    panel = results.labels["name"][rounds.index]
    return pd.DataFrame(
        {"panel": panel, "series": name, "x": rounds["round"].astype(float), "measured": values}
    )
