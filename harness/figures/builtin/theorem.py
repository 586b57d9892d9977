"""Where SBL's theorem begins to apply. This figure needs no runs."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from algorithms import bounds
from harness.analysis.results import Results
from harness.figures.chart import Bound, Chart, Mark, Shade, plain_points

LARGEST_LOG_LOG_N = 5  # An instance has at most 2^32 vertices.
_MONOTONE_FROM = 8  # From this log log n on, each parameter only rises or only falls.


class _Parameter(NamedTuple):
    """A parameter of the theorem, and what becomes true when it passes a threshold."""

    column: str
    title: str
    threshold: float
    meaning: str


_PARAMETERS = (
    _Parameter("alpha", "alpha, where p = n^−alpha", 1 / 4, "time n^(2·alpha) beats √n"),
    _Parameter("d", "d, the sample's dimension", 2, "a sample may hold an edge"),
    _Parameter("beta", "beta, for at most n^beta edges", 1, "as many edges as vertices"),
)


def sbl_theorem(_: Results) -> Chart:
    """Chart the paper's literal parameters against log log n."""
    log_log_n = 2 ** np.linspace(2, 9.95, 400)
    log_n = 2**log_log_n
    log_p, d, log_edges = np.array([bounds.sbl_paper_parameters(value) for value in log_n]).T
    table = pd.DataFrame({"log_log_n": log_log_n, "alpha": -log_p / log_n, "d": d, "beta": log_edges / log_n})
    caption = (
        "The figure shows the paper's literal p, d and limit on the edges against log log n, so that 16 on"
        " the axis is n = 2^65,536. Each ring marks where the theorem begins to say something."
    )
    return Chart(
        plain_points(pd.concat(_curve(table, parameter) for parameter in _PARAMETERS)),
        table,
        caption,
        xlabel="log log n",
        ylabel="",
        xscale="log",
        yscale="linear",
        share_y=False,
        markers=False,
        bounds=(Bound("threshold", "threshold"),),
        marks=(Mark("crossing", "threshold", "", "o", 6, "black"),),
        shade=Shade(log_log_n[0], LARGEST_LOG_LOG_N, "n ≤ 2³², all that can be run"),
    )


def _curve(table: pd.DataFrame, parameter: _Parameter) -> pd.DataFrame:
    monotone = table[table["log_log_n"] > _MONOTONE_FROM].sort_values(parameter.column)
    crossing = float(np.interp(parameter.threshold, monotone[parameter.column], monotone["log_log_n"]))
    return pd.DataFrame(
        {
            "panel": f"{parameter.title}\n{parameter.meaning}\nfrom n = 2^(2^{crossing:.0f})",
            "series": "the paper's value",
            "algo": "sbl",
            "x": table["log_log_n"],
            "measured": table[parameter.column],
            "threshold": float(parameter.threshold),
            "crossing": crossing,
        }
    )
