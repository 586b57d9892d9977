"""The lemmas of the SBL paper on BL: marked sets, weights, and the potential."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from algorithms import bounds
from algorithms.recording.columns import DELTAS
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.analysis.verdicts import judge
from harness.figures import drawing
from harness.figures.bl import run_title, single_runs, thinned
from harness.figures.chart import Bound, Chart, draw
from harness.figures.drawing import Plot
from harness.figures.style import add_legend, color, draw_bound, new_figure
from harness.theory.bl import MARKED_SETS

_LOOKS: dict[str, dict[str, Any]] = {
    "paper": {"label": "the paper's f", "color": color("bl"), "linewidth": 2.2},
    "kelsen": {"label": "Kelsen's f", "color": color("kuw"), "linewidth": 0.9},
}


def bl_marked_sets(results: Results) -> Chart | None:
    tables = [
        judge(claim, results).assign(x=float(size))
        for size, claim in MARKED_SETS.items()
        if claim.needs in results.runs
    ]
    if len(tables) < 2:
        return None
    table = pd.concat(tables)[["x", "measured", "low", "high", "bound", "hits", "total", "runs", "verdict"]]
    caption = (
        "Lemma 2: how often a marked set stays marked, with 95% intervals. In each round the set lies in a"
        " largest edge, at the vertex that has most of those. Dashed: the proven half, for a boost of 1."
    )
    points, half = arrange(results, table, Roles("set size")), (Bound("bound", "proven lower bound"),)
    return draw(points, "set size", "stays marked", caption, bounds=half)


def bl_potential(results: Results) -> Plot | None:
    runs = single_runs(results, "log2_potential")
    if not runs:
        return None
    figure, grid = new_figure(3 * len(runs), height=1.8)
    tables = []
    for index, rows in enumerate(runs):
        fellows = results.rounds[results.rounds["setting"] == rows.index[0]].dropna(subset="log2_potential")
        every = pd.concat(_potentials(part, results) for _, part in fellows.groupby("run"))
        table = thinned(every[every["run"] == rows["run"].iloc[0]]).drop(columns="run")
        worst = {f"largest_climb_{name}": every[f"climb_{name}"].max() for name in _LOOKS}
        panels = grid[3 * index : 3 * index + 3]
        _draw(panels, table)
        drawing.set_title(panels[0], run_title(rows))
        facts = {name: rows[name].iloc[0] for name in ("method", "instance")}
        tables.append(table.assign(**facts, **worst, runs=every["run"].nunique()))
    add_legend(figure)
    caption = (
        "The potential v₂ in one run of BL on each instance, under both choices of f. Left: it falls by a"
        " power of log n each time that the largest edges are gone. Middle: its movement in between, as a"
        " share of its value when the dimension last fell. Right: Lemma 5 says that it never climbs much"
        " above an earlier value, which is the dashed line. The lemma has no constants, so gets no verdict."
    )
    return Plot(figure, caption, pd.concat(tables))


def _potentials(rows: pd.DataFrame, results: Results) -> pd.DataFrame:
    """One run's log v₂, and v₂ over its value when the dimension last fell and over its least earlier one."""
    n, d = (int(results.runs[name][rows["run"].iloc[0]]) for name in ("n", "dimension"))
    table = rows[["run", "round", "dimension"]].copy()
    for name in _LOOKS:
        log2 = bounds.bl_log2_potential(rows[list(DELTAS[: d - 1])].to_numpy(), n, d, kelsen=name == "kelsen")
        potential = pd.Series(log2, rows.index)
        table[f"log2_{name}"] = potential
        table[f"share_{name}"] = np.exp2(potential - potential.groupby(rows["dimension"]).transform("first"))
        table[f"climb_{name}"] = np.exp2(potential - potential.cummin().shift())
    return table


def _draw(panels: list[Axes], table: pd.DataFrame) -> None:
    labels = {"log2": "log₂ v₂", "share": "v₂ within a dimension", "climb": "v₂ / least earlier v₂"}
    for axes, (column, label) in zip(panels, labels.items(), strict=True):
        for name, look in _LOOKS.items():
            axes.plot(table["round"], table[f"{column}_{name}"], drawstyle="steps-pre", **look)
        axes.set(xlabel="round", ylabel=label)
        axes.set_ylim(0, 1.1 * np.nanmax(table.filter(like=column).to_numpy(), initial=1))
        drawing.whole_ticks(axes)
    draw_bound(panels[-1], [0, table["round"].max()], [1, 1], "no climb")
