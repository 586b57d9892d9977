"""Speed-up against threads. This is the one figure that depends on the machine."""

from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.analysis.summary import speedups
from harness.figures.chart import Bound, Chart, csv_table


def speedup(results: Results) -> Chart | None:
    """Chart the speed-ups of the summary table, with their intervals."""
    if results.rows["threads"].nunique() == 1:
        return None
    table = speedups(results)
    if table.empty:
        return None
    table["linear"] = table["x"] / table.groupby("setting")["x"].transform("min")
    points = arrange(results, table, Roles("threads"), by_instance=True)
    caption = (
        "A speed-up is the time on the fewest threads divided by the time on more threads, for the same"
        " instance, coins and machine. The figure shows geometric means with 95% intervals. Runs that shared"
        " their cores are left out."
    )
    return Chart(
        points,
        csv_table(points, "threads"),
        caption,
        xlabel="threads",
        ylabel="speed-up",
        xscale="linear",
        yscale="linear",
        ylim=(0, 1.15 * table[["measured", "linear"]].to_numpy().max()),
        bounds=(Bound("linear", "linear"),),
    )
