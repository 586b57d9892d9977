"""Inside BL: degrees, migration, and what its rounds depend on."""

import math
from functools import partial

import numpy as np
import pandas as pd

from algorithms.recording.columns import DELTAS, MIGRATIONS
from harness.analysis.curves import described
from harness.analysis.results import Results
from harness.figures import drawing
from harness.figures.chart import Chart
from harness.figures.drawing import Plot
from harness.figures.plotting import draw_plot
from harness.figures.style import add_legend, color, draw_bound, new_figure, shades
from harness.theory.bl import log2_migration_bound

SHOWN = 3
MOST_ROWS = 1500  # of one run; more add bytes and no detail
_LOG10_OF_2 = math.log10(2)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def single_runs(results: Results, having: str) -> list[pd.DataFrame]:
    """The rows with that column of one run on each of the first instances."""
    rows = results.rounds[results.rounds["algo"] == "bl"]
    if rows.empty:
        return []
    rows = described(results, rows.dropna(subset=having).drop(columns="algo").set_index("setting"))
    firsts = rows.groupby("instance", sort=False)["run"].min()[:SHOWN]
    return [rows[rows["run"] == run] for run in firsts]


def thinned(rows: pd.DataFrame) -> pd.DataFrame:
    """At most `MOST_ROWS`, evenly spaced."""
    return rows.iloc[np.unique(np.linspace(0, len(rows) - 1, MOST_ROWS).round().astype(int))]


def run_title(rows: pd.DataFrame) -> str:
    """The title of a panel that shows these rows."""
    return f"{rows['method'].iloc[0]} on {rows['instance'].iloc[0]}"


def bl_degrees(results: Results) -> Plot | None:
    runs = [thinned(rows) for rows in single_runs(results, "log2_potential")]
    if not runs:
        return None
    data = pd.concat(runs)[["method", "instance", "round", *DELTAS, "log2_potential"]].dropna(
        axis=1, how="all"
    )
    sizes = [name for name in DELTAS if name in data]
    figure, grid = new_figure(len(runs))
    for axes, rows in zip(grid, runs, strict=True):
        for size, (name, shade) in enumerate(zip(sizes, shades(len(sizes)), strict=True), start=2):
            delta = rows[name].where(rows[name] > 0)
            axes.plot(
                rows["round"],
                delta,
                color=shade,
                label=f"Δ{str(size).translate(_SUBSCRIPTS)}",
                drawstyle="steps-pre",
                linewidth=0.9,
            )
        drawing.set_title(axes, run_title(rows))
        axes.set(xlabel="round", ylabel="Δᵢ", ylim=(0, None))
        drawing.whole_ticks(axes)
    add_legend(figure)
    caption = "One run of BL on each instance: the largest normalised degree Δ_i among edges of i vertices."
    return Plot(figure, caption, data)


def bl_migration(results: Results) -> Plot | None:
    runs = [rows[rows["dimension"] > 2] for rows in single_runs(results, MIGRATIONS[0])]
    runs = [_migration_into_pairs(rows) for rows in runs if len(rows)]
    if not runs:
        return None
    figure, grid = new_figure(len(runs))
    for axes, rows in zip(grid, runs, strict=True):
        grew = rows[rows["growth"] > 0]
        axes.plot(
            grew["round"], np.log10(grew["growth"]), ".", color=color("bl"), markersize=2, label="measured"
        )
        draw_bound(axes, rows["round"], rows["log2_kelsen"] * _LOG10_OF_2, "Kelsen's bound")
        draw_bound(axes, rows["round"], rows["log2_kim_vu"] * _LOG10_OF_2, "Kim–Vu bound", color="#888888")
        axes.axhline(
            np.log10(rows["n"].iloc[0]),
            color="black",
            linestyle=":",
            linewidth=0.8,
            label="n, which no degree exceeds",
        )
        drawing.set_title(axes, run_title(rows))
        axes.set(xlabel="round", ylabel="log₁₀ of the growth")
        drawing.whole_ticks(axes)
    add_legend(figure)
    caption = (
        "Migration in one run of BL on each instance: the largest growth, in a round, of the number of"
        " two-vertex edges at one vertex. Rounds without growth have no point. A bound above n says nothing."
    )
    return Plot(figure, caption, pd.concat(runs))


def _migration_into_pairs(rows: pd.DataFrame) -> pd.DataFrame:
    limits = {f"log2_{name}": log2_migration_bound(rows, 2, name) for name in ("kelsen", "kim_vu")}
    table = rows[["method", "instance", "n", "round"]].assign(growth=rows[MIGRATIONS[0]], **limits)
    # Thinning must not hide the rounds that come nearest to the bounds.
    kept = {*thinned(table)["round"], *table.nlargest(MOST_ROWS // 3, "growth")["round"]}
    return table[table["round"].isin(kept)]


def _rounds_against(key: str, results: Results) -> Chart | None:
    if key not in results.settings or results.settings[key][results.settings["algo"] == "bl"].nunique() < 2:
        return None
    return draw_plot(results, {"x": key, "y": "rounds", "yscale": "log", "where": {"algo": "bl"}})


bl_rounds_by_dimension = partial(_rounds_against, "graph.dimension")
bl_rounds_by_boost = partial(_rounds_against, "algo.boost")
