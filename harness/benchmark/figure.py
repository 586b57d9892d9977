"""Draws all the benchmark's times in one figure, and saves every run's time beside it as CSV."""

import math
from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.benchmark.racing import SuiteRaces
from harness.figures.builtin.colors import color
from harness.figures.style import PAGE_WIDTH, save, styled

# In inches: the height of one contender's row, and what a suite needs for its titles and its axis.
ROW_HEIGHT = 0.14
SUITE_MARGIN = 0.6


def times_frame(results: SuiteRaces) -> pd.DataFrame:
    """Make a table with a row for each timed run."""
    rows = []
    for suite, races in results:
        for position, race in enumerate(races):
            benchmark = position // len(suite.instances)
            for contender, times in race.seconds.items():
                where = (suite.title, race.name, race.n, race.m)
                who = (str(contender), contender.code, contender.keys["threads"])
                rows += [(*where, *who, run, seconds, benchmark) for run, seconds in enumerate(times)]
    columns = ["suite", "instance", "n", "m", "contender", "code", "threads", "run", "seconds", "benchmark"]
    return pd.DataFrame(rows, columns=columns)


def _draw_instance(axes: Axes, times: pd.DataFrame, labels: list[str]) -> None:
    """Draw a row for each label, with a dot at its median time and a line over the range of its runs."""
    for label, runs in times[times["seconds"] > 0].groupby("label"):
        row, shade = labels.index(str(label)), color(runs["code"].iloc[0])
        milliseconds = 1000 * runs["seconds"]
        axes.plot([milliseconds.min(), milliseconds.max()], [row, row], color=shade)
        axes.plot(milliseconds.median(), row, "o", color=shade, markersize=4.5)
    axes.set_xscale("log")
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)


@styled()
def save_figure(times: pd.DataFrame, stem: Path) -> None:
    """Write STEM.png and STEM.csv: a row of panels for each suite, with a panel for each instance."""
    threads = times["threads"].map(lambda count: "1 thread" if count == 1 else f"{count} threads")
    labelled = times.assign(label=times["contender"] + ", " + threads)
    is_wall_time = ~times["contender"].str.endswith("CPU time")
    suites = labelled[is_wall_time].groupby("suite", sort=False)

    heights = ROW_HEIGHT * suites["label"].nunique()
    # The grid has so many columns that every suite's panels can share them out evenly.
    columns = math.lcm(*suites["instance"].nunique())
    figure = Figure((PAGE_WIDTH, (heights + SUITE_MARGIN).sum()), layout="constrained")
    grid = figure.add_gridspec(len(suites), columns, height_ratios=list(heights))
    for row, (title, suite_times) in enumerate(suites):
        instances = suite_times.groupby("instance", sort=False)
        span = columns // len(instances)
        leftmost = None
        for column, (name, instance_times) in enumerate(instances):
            axes = figure.add_subplot(grid[row, column * span : (column + 1) * span], sharex=leftmost)
            _draw_instance(axes, instance_times, list(suite_times["label"].unique()))
            axes.set_title(f"{title}:\n{name}")
            axes.tick_params(labelleft=leftmost is None)
            leftmost = leftmost or axes
    figure.supxlabel("milliseconds: the median, and the range of the runs", size="medium")
    save(figure, stem, times, formats=("png",))
