"""Speed-up against threads: the one figure that depends on the machine."""

import numpy as np

from harness.analysis.estimates import means
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.analysis.summary import timed_runs
from harness.figures.chart import Bound, Chart, draw


def speedup(results: Results) -> Chart | None:
    if results.rows["threads"].nunique() == 1:
        return None
    rows = timed_runs(results)
    rows = rows[(rows["seconds"] > 0) & ~rows["shared_cores"]]
    times = rows.groupby(["setting", "run", "threads"], as_index=False)["seconds"].mean()
    fewest = times[times["threads"] == times.groupby("setting")["threads"].transform("min")]
    pairs = times.merge(fewest, on=["setting", "run"], suffixes=("", "_base"))
    pairs = pairs[pairs.groupby("setting")["threads"].transform("nunique") > 1]
    if pairs.empty:
        return None
    pairs = pairs.join(results.runs["cluster"], on="run").assign(
        x=pairs["threads"], log_ratio=np.log(pairs["seconds_base"] / pairs["seconds"]), exact=True
    )
    table = means(pairs, ["setting", "x"], "log_ratio").reset_index("x")
    table[["measured", "low", "high"]] = np.exp(table[["measured", "low", "high"]])
    table["linear"] = table["x"] / table.groupby("setting")["x"].transform("min")
    caption = (
        "The time on the fewest threads over the time on more, for the same instance, coins and machine:"
        " geometric means with 95% intervals. Runs that shared their cores are left out. The summary"
        " divides the median times instead."
    )
    limits = 0, 1.15 * table[["measured", "linear"]].to_numpy().max()
    points = arrange(results, table, Roles("threads"), by_instance=True)
    linear = (Bound("linear", "linear"),)
    return draw(
        points, "threads", "speed-up", caption, xscale="linear", yscale="linear", ylim=limits, bounds=linear
    )
