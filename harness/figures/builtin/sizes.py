"""Set sizes against the constants that are known for greedy in random order."""

import math

from algorithms import bounds
from harness.analysis.estimates import means
from harness.analysis.quantities import measure_quantity
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.figures.chart import Bound, Chart, csv_table


def set_sizes(results: Results) -> Chart | None:
    """Chart each algorithm's share of the vertices, on the families for which greedy's share is known."""
    settings = results.settings
    degrees = 2 * settings["m"] / settings["n"]
    known = [
        _known_density(family, degree) for family, degree in zip(settings["graph"], degrees, strict=True)
    ]
    facts = settings[["n"]].assign(known=known).dropna(subset="known")
    runs = results.select_verified()
    runs = runs[runs["setting"].isin(facts.index) & (runs["n"] > 0)]
    if runs.empty:
        return None
    densities = runs[["setting", "cluster", "exact"]].join(measure_quantity(runs, "mis_size / n"))
    table = means(densities, ["setting"], "value").join(facts)
    points = arrange(results, table, Roles("algo"), by_instance=True)
    # If not all panels fit, those of the largest instances are drawn.
    points = points.sort_values("n", ascending=False, kind="stable")
    caption = (
        "The figure shows the set's share of the vertices, with 95% intervals, which a marker may hide. The"
        " dashed line is the limit for greedy in random order, which of the others only KUW must match. It is"
        " (1 − e^−2)/2 on a path or cycle, 3/8 on a random 3-regular graph, and ln(1 + c)/c on G(n, c/n)."
    )
    return Chart(
        points,
        csv_table(points, "algo"),
        caption,
        xlabel="algo",
        ylabel="set size / n",
        share_y=False,
        bounds=(Bound("known", "known for random-order greedy"),),
        panel_height=1.8,
        most_panels=6,
    )


def _known_density(family: str, degree: float) -> float:
    """Give the share of the vertices that greedy takes as n grows, or NaN if it is not known."""
    if family in ("path", "cycle"):
        return bounds.GREEDY_DENSITY_ON_PATH
    if family == "random_regular" and degree == 3:
        return bounds.GREEDY_DENSITY_ON_CUBIC
    if family == "erdos_renyi":
        return bounds.greedy_density_on_erdos_renyi(degree)
    return math.nan
