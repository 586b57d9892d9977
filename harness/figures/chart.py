"""`Chart`: everything that decides what a figure looks like, as plain data."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, Literal, NamedTuple

import pandas as pd

from harness.analysis.results import Results

# A key or axis that has one of these names gets a prefix in the CSV file, so that the numbers keep theirs.
_RESERVED_COLUMNS = ("measured", "low", "high", "runs", "clusters", "series", "panel", "unfinished", "bound")


class Bound(NamedTuple):
    """A column of the points that is drawn as a dashed line.

    The line is black if the series of a panel agree on its values. Otherwise each series gets a line in its
    own colour.

    Attributes:
        label: The line's entry in the legend.
        dashes: A Matplotlib line style.
        upright: Whether the column holds a value of x, so that the line is vertical.
    """

    column: str
    label: str
    dashes: Any = "--"
    upright: bool = False


class Mark(NamedTuple):
    """An extra marker, drawn for each point that has a value in both of the columns `x` and `y`.

    Attributes:
        label: The marker's entry in the legend.
        marker: A Matplotlib marker, which is drawn hollow. `size` is its size in points.
        color: By default a marker has the colour of its series.
    """

    x: str
    y: str
    label: str
    marker: str
    size: float
    color: str | None = None


class Shade(NamedTuple):
    """A range of x that is shaded grey in every panel."""

    low: float
    high: float
    label: str


@dataclass(frozen=True, eq=False)
class Chart:
    """The specification of one figure: its numbers, its words, and how the numbers are drawn.

    Attributes:
        points: A row for each point, as `harness.analysis.series.arrange` or `plain_points` gives them.
            `panel` and `series` say where a point belongs, `x` and `measured` where it lies, and `low` and
            `high` are the ends of its interval. A series without `x` is drawn as a level line. The optional
            column `note` is written in the panel's corner, and a point with `unfinished` runs is crossed.
        table: The numbers as the figure's CSV file has them.
        caption: Full sentences that say how to read the figure.
        xlabel: By default each panel takes the label from its points' column `against`.
        title: A heading over the whole figure.
        xscale, yscale: `linear` or `log`. By default an axis is logarithmic if its values span decades.
        ylim: The ends of the y axis. By default they fit the points.
        share_y: Whether all panels have the same y axis.
        join: How the points of a series are joined. Points are never joined if x is a name.
        markers: Whether the points have markers.
        bands: Whether intervals are bands rather than bars. A line of many points always gets a band.
        panel_height: In inches.
        most_panels: If there are more panels, only the first are drawn, and the legend says so.
        style: The name or file of a Matplotlib style.
        subject: The x and y of the `plot` that shows the same as this figure, if there is such a plot.
    """

    points: pd.DataFrame
    table: pd.DataFrame
    caption: str
    ylabel: str
    xlabel: str | None = None
    title: str | None = None
    xscale: str | None = None
    yscale: str | None = None
    ylim: tuple[float, float] | None = None
    share_y: bool = True
    join: Literal["lines", "steps", "none"] = "lines"
    markers: bool = True
    bands: bool = False
    bounds: tuple[Bound, ...] = ()
    marks: tuple[Mark, ...] = ()
    shade: Shade | None = None
    panel_height: float = 2.1
    most_panels: int = 12
    style: str | None = None
    subject: tuple[str, str] | None = None


# A function that makes one figure's chart. It returns None if the runs do not support the figure.
ChartMaker = Callable[[Results], Chart | None]


def plain_points(table: pd.DataFrame) -> pd.DataFrame:
    """Complete a table of `panel`, `series`, `x` and `measured` as points that have no intervals.

    This is for numbers that are no means over settings, such as the rounds of one run.
    """
    absent = {"low": float("nan"), "high": float("nan"), "hue": "", "algo": "", "method": "", "instance": ""}
    defaults: dict[str, Any] = {name: value for name, value in absent.items() if name not in table}
    ordered = {name: pd.Categorical(table[name], table[name].unique()) for name in ("panel", "series")}
    return table.assign(**defaults, **ordered, against="").reset_index(drop=True)


def csv_table(
    points: pd.DataFrame, x: str | None, hue: str | None = None, col: str | None = None
) -> pd.DataFrame:
    """Turn points into the table of a CSV file, where `x`, `hue` and `col` come first under these names."""
    table = points.drop(columns=["x", "hue", "col", "apart"], errors="ignore")
    named_roles = [(role, name) for role, name in (("x", x), ("hue", hue), ("col", col)) if name]
    for position, (role, name) in enumerate(named_roles):
        heading = f"{role} {name}" if name in _RESERVED_COLUMNS else name
        table = table.drop(columns=heading, errors="ignore")
        table.insert(min(position, table.shape[1]), heading, points[role])

    unused = [name for name in ("series", "panel") if (points[name] == "").all()]
    if points["against"].nunique() == 1:
        unused.append("against")
    return table.drop(columns=unused)


def with_study_names(results: Results, points: pd.DataFrame) -> pd.DataFrame:
    """Label the points' settings as their study does, for the figure's title. CSV files keep the keys."""
    labels = results.labels.loc[points.index]
    # A point that stands for several files has no one setting's label.
    instances = points["instance"] if "files" in points else labels["instance"]
    return points.assign(method=labels["method"].to_numpy(), instance=instances.to_numpy())


def describe_common_setting(points: pd.DataFrame) -> str:
    """Say what all the points have in common, as in `NAME on FAMILY n=4096`."""
    sides = [_common_words(list(points[half].unique())) for half in ("method", "instance")]
    return " on ".join(side for side in sides if side)


def _common_words(labels: list[str]) -> str:
    """Give the name that all these labels start with, and the `key=value` words that they all have."""
    word_lists = [label.split(" ") for label in labels]
    # A name may have several words. Two names that share only some of them have nothing in common.
    names = {tuple(takewhile(_is_part_of_name, words)) for words in word_lists}
    if len(names) > 1:
        return ""
    first, *others = word_lists
    return " ".join(word for word in first if all(word in other for other in others))


def _is_part_of_name(word: str) -> bool:
    # `@` and `#` mark a version of the code and of a file.
    return "=" not in word and not word.startswith(("@", "#"))
