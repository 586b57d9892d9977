"""Set sizes against the constants known for random-order greedy."""

import math

from algorithms import bounds
from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.chart import Bound, Chart, draw

MOST_PANELS = 6


def _known_density(family: str, degree: float) -> float:
    if family in ("path", "cycle"):
        return bounds.GREEDY_DENSITY_ON_PATH
    if family == "random_regular" and degree == 3:
        return bounds.GREEDY_DENSITY_ON_CUBIC
    return bounds.greedy_density_on_erdos_renyi(degree) if family == "erdos_renyi" else math.nan


def set_sizes(results: Results) -> Chart | None:
    runs, settings = results.finished(), results.settings
    known = list(map(_known_density, settings["graph"], 2 * settings["m"] / settings["n"]))
    table = means(
        runs.assign(density=runs["mis_size"] / runs["n"], step=1 / runs["n"]), ["setting"], "density"
    )
    table = table.join(settings[["n"]].assign(known=known)).dropna(subset="known")
    if table.empty:
        return None
    points = arrange(results, table, Roles("algo"), by_instance=True)
    caption = (
        "The set's share of the vertices, with 95% intervals, which a marker may hide. Dashed: the limit for"
        " greedy in random order, which KUW alone must match: (1 − e^−2)/2 on a path or cycle, 3/8 on a"
        " random 3-regular graph, and ln(1 + c)/c on G(n, c/n)."
    )
    limit = (Bound("known", "known for random-order greedy"),)
    points = points.sort_values("n", ascending=False, kind="stable")
    return draw(
        points,
        "algo",
        "set size / n",
        caption,
        bounds=limit,
        sharey=False,
        height=1.8,
        most_panels=MOST_PANELS,
    )
