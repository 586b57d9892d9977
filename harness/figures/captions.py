"""Writes the captions of plots, and the sentences that the fixed figures share with them."""

import pandas as pd

from harness.analysis.measuring import LIVE
from harness.analysis.plot_arguments import ROUND, TAIL, PlotArguments, columns_in
from harness.analysis.results import Results
from harness.analysis.tails import bounds_the_share
from harness.analysis.text import count_text


def sentences(*texts: str) -> str:
    """Join the sentences of a caption, leaving out the empty ones."""
    return " ".join(text for text in texts if text)


def write_caption(results: Results, points: pd.DataFrame, plot: PlotArguments) -> str:
    """Write a plot's caption: the user's own text first, and then how to read the figure."""
    drawn = points.dropna(subset="measured")
    texts = [plot.caption, *_describe_points(drawn, plot)]
    if plot.y == "depth":
        texts.append(depth_note(results))
    if plot.x == ROUND and plot.y in LIVE:
        texts.append("The count is taken at the start of the round, and a finished run counts as zero.")
    elif plot.x == ROUND:
        texts.append("Each mean is over the runs that have that round.")
    elif not set(columns_in(plot.y)) <= results.known_names():
        texts.append(f"A run's value of {plot.y} is its average over the run's rounds.")
    if plot.bound is not None:
        texts.append(_describe_bound(plot))
    if "infinite" in points:
        texts.append(
            f"The means leave out {count_text(points['infinite'].sum(), 'infinite value')} of {plot.y}."
        )
    if drawn["x"].isna().any():
        texts.append(f"A level line stands for runs that have no {plot.x}.")
    return sentences(*texts, unfinished_note(points))


def _describe_points(drawn: pd.DataFrame, plot: PlotArguments) -> list[str]:
    runs = _count_range(drawn["runs"], "run")
    if plot.kind == TAIL:
        return [
            f"For each value t, a curve shows the share of the runs in which {plot.y} was at least t.",
            f"The bands are 95% intervals, and each curve stands for {runs}.",
        ]
    if plot.relative_to is not None:
        if drawn["instances"].max() == 1:
            estimate = "the ratio of the two means on one instance"
        else:
            estimate = f"the geometric mean of the ratios on {_count_range(drawn['instances'], 'instance')}"
        texts = [
            f"The figure shows {plot.y} relative to {plot.relative_to}, against {plot.x}.",
            f"Each point is {estimate}, with its 95% interval.",
        ]
        if drawn["unpaired"].any():
            texts.append("Instances are left out if either side has no positive value on them.")
        return texts
    against = "in each round" if plot.x == ROUND else f"against {plot.x}"
    return [
        f"The figure shows the mean of {plot.y} {against}, with 95% intervals.",
        f"Each point stands for {runs}.",
    ]


def _describe_bound(plot: PlotArguments) -> str:
    if plot.kind == TAIL and not bounds_the_share(plot):
        return f"The dashed line marks t = {plot.bound}."
    return f"The dashed line is {plot.bound}."


def _count_range(counts: pd.Series, noun: str) -> str:
    fewest, most = counts.min(), counts.max()
    if fewest == most:
        return count_text(most, noun)
    return f"{fewest:,.0f} to {count_text(most, noun)}"


def depth_note(results: Results) -> str:
    """Say what depth means, if for some of these runs it is not simply their rounds."""
    if results.rows["inner_rounds"].isna().all():
        return ""
    return "Depth is the number of rounds; for an algorithm that calls others, it counts all of their rounds."


def unfinished_note(points: pd.DataFrame) -> str:
    """Say how many runs of these points did not finish, if any."""
    count = points["unfinished"].groupby("setting").max().sum()
    if not count:
        return ""
    return (
        f"The figure leaves out {count_text(count, 'run')} that did not finish, which can lower its values."
    )
