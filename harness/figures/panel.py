"""Draws what is inside one panel of a chart: its series, bounds, marks and notes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from harness.figures.chart import Bound, Chart, Mark
from harness.figures.legend import legend_label
from harness.figures.looks import SeriesLook

# A line with more points than this gets a band instead of bars, and markers on only some of its points.
MOST_MARKERS = 25
# A chart with more points than this, and no lines between them, gets smaller markers.
_MOST_LARGE_DOTS = 100
# The lengths below are in typographic points. A line hides another that is nearer than `_HIDING_DISTANCE`.
_HIDING_DISTANCE = 1.5
_DASH_PERIOD = 10
_SIDE_STEP = 3.5

_UNFINISHED = Mark("x", "unfinished_mean", "some runs did not finish", "x", 6, "black")


class _DrawnSeries(NamedTuple):
    line: Line2D
    bars: Collection | None


@dataclass
class ChartPanel:
    """One panel of a chart.

    Attributes:
        points: The panel's points, with `x` as a number.
        ends: The values of x between which level lines run.
        x_is_named: Whether x stands for names.
    """

    axes: Axes
    chart: Chart
    points: pd.DataFrame
    looks: dict[str, SeriesLook]
    ends: tuple[float, float]
    x_is_named: bool
    _drawn: list[_DrawnSeries] = field(default_factory=list)

    def draw(self) -> None:
        """Draw the panel's content. Its y axis must already have its scale."""
        for name, series in _by_series(self.points.dropna(subset="measured")):
            self._draw_series(name, series)
        if "unfinished" in self.points and not self.chart.bands:
            means = self.points["measured"].where(self.points["unfinished"] > 0)
            self._draw_mark(_UNFINISHED, self.points.assign(unfinished_mean=means))
        for bound in self.chart.bounds:
            self._draw_bound(bound)
        for mark in self.chart.marks:
            self._draw_mark(mark, self.points)
        if self.chart.shade:
            low, high, label = self.chart.shade
            self.axes.axvspan(low, high, color="#CCCCCC", linewidth=0, label=label)
        if "note" in self.points:
            self._write_notes()

    def _draw_series(self, name: str, series: pd.DataFrame) -> None:
        chart, look = self.chart, self.looks[name]
        levels = series[series["x"].isna()]
        is_level = not levels.empty
        if is_level:
            level_points = levels.drop(columns="x").merge(pd.DataFrame({"x": self.ends}), how="cross")
            series = pd.concat([series.dropna(subset="x"), level_points])
        series = series.sort_values("x", kind="stable")
        if self.axes.get_yscale() == "log":
            # Zero has no place on this scale, so such a point leaves a gap.
            series = series.assign(**series[["measured", "low"]].where(series["measured"] > 0))

        is_joined = is_level or (chart.join != "none" and not self.x_is_named)
        is_dense = len(series) > MOST_MARKERS
        has_other_entries = bool(chart.bounds or chart.marks)
        (line,) = self.axes.plot(
            series["x"].to_numpy(),
            series["measured"].to_numpy(),
            label=legend_label(name or ("measured" if has_other_entries else "")),
            color=look.color,
            linestyle=look.dashes if is_joined else "",
            drawstyle="steps-pre" if chart.join == "steps" else "default",
            marker=look.marker if chart.markers and not is_level else "",
            markeredgewidth=0,
        )
        if is_dense and is_joined:
            # Each line starts its markers at another place, so that they do not cover each other.
            line.set_markevery((0.013 * len(self._drawn), 0.15))
        elif not is_joined and len(chart.points) > _MOST_LARGE_DOTS and not self.x_is_named:
            line.set_markersize(0.6 * line.get_markersize())
        as_band = is_level or chart.bands or (is_dense and is_joined)
        self._drawn.append(_DrawnSeries(line, self._draw_intervals(series, look, as_band)))

    def _draw_intervals(self, series: pd.DataFrame, look: SeriesLook, as_band: bool) -> Collection | None:
        """Draw a series' intervals, and return their bars unless they are a band."""
        x, low, high = (series[name].to_numpy(float) for name in ("x", "low", "high"))
        if not as_band:
            return self.axes.vlines(x, low, high, color=look.color, linewidth=0.8, zorder=1.5)
        opacity = min(0.18, 0.6 / self.points["series"].nunique())
        step = "pre" if self.chart.join == "steps" else None
        self.axes.fill_between(x, low, high, step=step, color=look.color, alpha=opacity, linewidth=0)  # type: ignore[arg-type]
        return None

    def _draw_bound(self, bound: Bound) -> None:
        points = self.points.dropna(subset=["x", bound.column])
        if points.empty:
            return
        width = 0.75 * mpl.rcParams["lines.linewidth"]
        look = {"color": mpl.rcParams["text.color"], "linestyle": bound.dashes, "linewidth": width}
        self.axes.plot([], [], label=legend_label(bound.label), **look)

        if self._is_one_line(bound, points):
            self._draw_bound_line(bound, points, look)
            return
        for name, series in _by_series(points):
            self._draw_bound_line(bound, series, look | {"color": self.looks[name].color})

    def _is_one_line(self, bound: Bound, points: pd.DataFrame) -> bool:
        """Tell whether the series agree on a bound, so that one line can stand for all of them."""
        values = points[bound.column]
        if _are_close(values.min(), values.max()):
            return True
        if bound.upright or self.x_is_named:
            return False
        # Series that lie along different stretches of x cannot be seen to agree. Single points are joined.
        most_points = points.groupby("series", observed=True)["x"].nunique().max()
        if 1 < most_points < points["x"].nunique():
            return False
        at_each_x = values.groupby(points["x"])
        return _are_close(at_each_x.min(), at_each_x.max())

    def _draw_bound_line(self, bound: Bound, points: pd.DataFrame, look: dict[str, Any]) -> None:
        values = points[bound.column].groupby(points["x"]).mean()
        is_constant = np.allclose(values, values.iloc[0], rtol=1e-4, atol=0)
        covers_every_x = len(values) == self.points["x"].nunique()
        if bound.upright:
            self.axes.axvline(values.mean(), **look)
        elif is_constant and (covers_every_x or not self.x_is_named):
            self.axes.plot(self.ends, [values.mean()] * 2, **look)
        elif self.x_is_named:
            self.axes.hlines(values, values.index - 0.2, values.index + 0.2, **look)
        else:
            self.axes.plot(values.index, values.to_numpy(), **look)

    def _draw_mark(self, mark: Mark, points: pd.DataFrame) -> None:
        marked = points.dropna(subset=[mark.x, mark.y])
        if marked.empty:
            return
        look: dict[str, Any] = {"marker": mark.marker, "markersize": mark.size, "markeredgewidth": 0.8}
        look |= {"linestyle": "", "markerfacecolor": "none"}
        if mark.color:
            self.axes.plot(marked[mark.x], marked[mark.y], color=mark.color, label=mark.label, **look)
            return
        self.axes.plot([], [], color=mpl.rcParams["text.color"], label=mark.label, **look)
        for name, series in _by_series(marked):
            self.axes.plot(series[mark.x], series[mark.y], color=self.looks[name].color, **look)

    def _write_notes(self) -> None:
        notes = self.points["note"].dropna().unique()
        if len(notes):
            text = "\n".join(notes)
            self.axes.text(0.03, 0.98, text, transform=self.axes.transAxes, va="top", size="small")

    def reveal_hidden_lines(self) -> None:
        """Tell coinciding lines apart. Call this after the layout, which decides how close lines are.

        The upper lines get gaps through which the lower ones show, and the markers step aside.
        """
        if self.x_is_named:
            return
        for group in self._group_coinciding():
            for layer, (line, bars) in enumerate(group):
                if layer > 0 and line.get_linestyle() == "-":
                    gap = _DASH_PERIOD * layer / len(group)
                    line.set_linestyle((0, (_DASH_PERIOD - gap, gap)))
                if line.get_marker() and line.get_markevery() is None:
                    shift = _SIDE_STEP * (layer - (len(group) - 1) / 2)
                    shifted = offset_copy(self.axes.transData, self.axes.figure, x=shift, units="points")  # type: ignore[arg-type]
                    line.set_transform(shifted)
                    if bars is not None:
                        bars.set_transform(shifted)

    def _group_coinciding(self) -> list[list[_DrawnSeries]]:
        """Find the groups of series that lie on each other, each from the lowest to the topmost."""
        groups: list[list[_DrawnSeries]] = []
        for upper in self._drawn:
            for group in groups:
                if self._hides(upper.line, group[0].line):
                    group.append(upper)
                    break
            else:
                groups.append([upper])
        return [group for group in groups if len(group) > 1]

    def _hides(self, upper: Line2D, lower: Line2D) -> bool:
        """Tell whether one line lies on most of another line's points."""
        points_per_pixel = 72 / self.axes.figure.dpi
        upper_x, upper_y = points_per_pixel * self.axes.transData.transform(upper.get_xydata()).T
        x, y = points_per_pixel * self.axes.transData.transform(lower.get_xydata()).T
        is_beside = (x > upper_x[0] - _HIDING_DISTANCE) & (x < upper_x[-1] + _HIDING_DISTANCE)
        is_near = abs(np.interp(x, upper_x, upper_y) - y) < _HIDING_DISTANCE
        return bool(np.mean(is_beside & is_near) > 0.5)


def _are_close(least: Any, most: Any) -> bool:
    return bool(np.allclose(least, most, rtol=0.02, atol=0))


def _by_series(points: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    return [(str(name), series) for name, series in points.groupby("series", observed=True)]
