"""Where SBL's theorem begins to apply. This figure needs no runs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from algorithms import bounds
from harness.analysis.results import Results
from harness.figures.drawing import Plot
from harness.figures.style import add_legend, color, draw_bound, new_figure

LARGEST_INSTANCE_L2 = 5  # 2^32 vertices


def sbl_theorem(_: Results) -> Plot:
    l2 = 2 ** np.linspace(2, 9.95, 400)
    log2_n = 2**l2
    log2_p, d, log2_edges = np.array([bounds.sbl_paper_parameters(value) for value in log2_n]).T
    table = pd.DataFrame({"log_log_n": l2, "alpha": -log2_p / log2_n, "d": d, "beta": log2_edges / log2_n})
    figure, (left, middle, right) = new_figure(3)
    _draw(left, l2, table["alpha"], 1 / 4, "p = n^−alpha", "alpha", "time n^(2·alpha)\nbeats √n")
    _draw(middle, l2, table["d"], 2, "the sample's dimension", "d", "a sample may\nhold an edge")
    _draw(right, l2, table["beta"], 1, "at most n^beta edges", "beta", "as many edges\nas vertices")
    add_legend(figure)
    caption = (
        "The paper's literal p, d and limit on the edges against log log n, so that 16 on the axis is"
        " n = 2^65,536. Each dot is where the theorem begins to say something."
    )
    return Plot(figure, caption, table)


def _draw(
    axes: Axes, l2: bounds.Floats, values: pd.Series, level: float, title: str, name: str, meaning: str
) -> None:
    axes.axvspan(
        l2[0], LARGEST_INSTANCE_L2, color="#CCCCCC", linewidth=0, label="n ≤ 2³², all that can be run"
    )
    axes.plot(l2, values, color=color("sbl"), label="the paper's value")
    draw_bound(axes, l2[[0, -1]], [level, level], "threshold")
    order = np.argsort(values.to_numpy()[l2 > 8])  # monotone from there on
    crossing = float(np.interp(level, values.to_numpy()[l2 > 8][order], l2[l2 > 8][order]))
    axes.plot(crossing, level, "o", color="black")
    x, side = (0.97, "right") if values.iloc[0] > level else (0.1, "left")
    text = f"{meaning} from\nn = 2^(2^{crossing:.0f})"
    axes.text(x, 0.97, text, transform=axes.transAxes, ha=side, va="top", fontsize=7)
    axes.set(title=title, xlabel="log log n", ylabel=name, xlim=l2[[0, -1]], ylim=(0, 1.35 * values.max()))
    axes.set_xscale("log", base=2)
