"""Decides where a chart's values lie on its axes: the scales, the limits and the ticks."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, LogFormatter, LogLocator, MaxNLocator, NullLocator

from harness.analysis.text import number_text, power_text, shorten

# Values "span decades" if the largest is at least this many times the smallest.
DECADES = 30
MOST_TICKS = 8
_LONGEST_NAME = 44
_ROUND_STEPS = [1, 2, 5, 10]


def names_along(x: pd.Series) -> list[str]:
    """List the names along the x axis in order. There are none if x is a number."""
    if x.dtype != "category":
        return []
    return list(x.cat.remove_unused_categories().cat.categories)


def positions(points: pd.DataFrame) -> pd.Series:
    """Give each point's x as a number. Names count from 0, and the series at one name stand side by side."""
    x = points["x"]
    if x.dtype != "category":
        return x
    place = x.cat.remove_unused_categories().cat.codes.where(x.notna())
    neighbours = points["series"].cat.codes.groupby([points["panel"], place], observed=True)
    count = neighbours.transform("nunique")
    steps_from_middle = neighbours.rank(method="dense") - (count + 1) / 2
    return place + steps_from_middle * np.minimum(0.2, 0.7 / count)


def level_ends(x: pd.Series, all_x: pd.Series) -> tuple[float, float]:
    """Find the values of x between which a panel's level lines run. `all_x` has those of all panels."""
    values = x if x.nunique() > 1 else all_x
    low, high = values.min(), values.max()
    if low < high:
        return low, high
    margin = abs(low or 1) / 10
    return low - margin, high + margin


def set_named_x(axes: Axes, names: list[str], room: int) -> None:
    """Write names along the x axis, under which `room` characters fit. They slant if they would touch."""
    texts = [shorten(name, _LONGEST_NAME) for name in names]
    room_for_each = room / len(texts)
    if any(len(left + right) / 2 + 1 > room_for_each for left, right in pairwise([*texts, ""])):
        axes.set_xticks(range(len(texts)), texts, rotation=40, horizontalalignment="right")
    else:
        axes.set_xticks(range(len(texts)), texts)
    axes.set_xlim(-0.5, len(texts) - 0.5)
    axes.grid(False, axis="x")


def height_of_slanted_names(axes: Axes) -> float:
    """Estimate the extra inches that names take below a panel if they slant."""
    labels = [label for label in axes.get_xticklabels() if label.get_rotation()]
    return 0.04 * max((len(label.get_text()) for label in labels), default=0)


def set_numeric_x(axes: Axes, x: pd.Series, all_x: pd.Series, scale: str | None, room: int) -> None:
    """Set the scale and ticks of an x axis, under which `room` characters fit.

    The scale is chosen from `all_x`, the values of all panels, so that the panels agree on it.
    """
    all_x = all_x.dropna()
    values = np.unique(x.dropna() if x.nunique() > 1 else all_x)
    if scale == "log" or (scale is None and _is_spread_by_logarithm(all_x)):
        powers_of_two = values.min() > 0 and not (np.log2(values) % 1).any()
        _set_log_scale(axes.set_xscale, axes.xaxis, all_x, base=2 if powers_of_two else 10)
        few_whole_numbers = len(values) <= 4 and not (values % 1).any() and values.max() < 1e6
        if few_whole_numbers and not powers_of_two and _are_evenly_spread(values):
            axes.set_xticks(values, [f"{value:,.0f}" for value in values])
            axes.xaxis.set_minor_locator(NullLocator())
        elif powers_of_two and len(values) <= MOST_TICKS:
            axes.xaxis.set_major_locator(FixedLocator(list(values)))
        return
    whole = not (values % 1).any()
    tick_width = len(f"{values.max():.0f}") + (3 if whole else 5)
    bins = max(2, min(MOST_TICKS, room // tick_width))
    axes.xaxis.set_major_locator(MaxNLocator(bins, steps=_ROUND_STEPS, integer=whole, min_n_ticks=1))


def set_y(
    axes: Axes, points: pd.DataFrame, bounds: list[str], scale: str | None, limits: tuple[float, float] | None
) -> None:
    """Set a y axis so that it shows the means and these columns of bounds.

    An interval that is far wider than their range runs off the axis.
    """
    values = pd.concat([points[name] for name in ["measured", *bounds]]).dropna()
    values = values[np.isfinite(values)]
    if values.empty:
        return
    lowest = np.fmin(values.min(), points["low"].min())
    highest = np.fmax(values.max(), points["high"].max())
    if scale == "log" or (scale is None and _spans_decades(values)):
        _set_log_scale(axes.set_yscale, axes.yaxis, values if limits is None else pd.Series(limits))
        axes.set_ylim(limits or _fit_log_limits(values, lowest, highest))
    else:
        axes.ticklabel_format(axis="y", useOffset=False)
        # A fixed number of ticks keeps the labels the same before and after the layout.
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=_ROUND_STEPS))
        axes.set_ylim(limits or _fit_linear_limits(values, lowest, highest))


def _fit_linear_limits(values: pd.Series, lowest: float, highest: float) -> tuple[float, float]:
    """Fit limits around the values, and as far as is useful around the ends of their intervals."""
    low, high = values.min(), values.max()
    reach = max(high - low, abs(high)) or 1
    bottom, top = max(lowest, low - reach), min(highest, high + reach)
    margin = 0.07 * (top - bottom or reach)
    return bottom - margin, top + margin


def _fit_log_limits(values: pd.Series, lowest: float, highest: float) -> tuple[float, float]:
    """Do the same as `_fit_linear_limits` on a logarithmic scale."""
    low, high = values.min(), values.max()
    top = min(highest, 2 * high) if high > 0 else 1
    if low > 0:
        bottom = max(lowest, low / 2)
        margin = (top / bottom) ** 0.06 if top > bottom else 1.1
        return bottom / margin, top * margin
    if low == 0:
        return -0.15 * _linear_range(values), 1.5 * top
    return 1.5 * low, 1.5 * top


def _spans_decades(values: pd.Series, ratio: float = DECADES) -> bool:
    positive = values[values > 0]
    return bool(values.min() >= 0 and positive.max() >= ratio * positive.min())


def _is_spread_by_logarithm(x: pd.Series) -> bool:
    """Tell whether values lie more evenly on a logarithmic scale, as 256, 1024 and 4096 do."""
    values = np.unique(x[x > 0])
    least_ratio = DECADES if (x == 0).any() else 8
    if len(values) < 3 or not _spans_decades(x, least_ratio):
        return _spans_decades(x)
    gaps, log_gaps = np.diff(values), np.diff(np.log(values))
    return bool(log_gaps.max() / log_gaps.sum() < gaps.max() / gaps.sum())


def _are_evenly_spread(values: np.ndarray) -> bool:
    """Tell whether each value could have a tick on a logarithmic scale without crowding another."""
    if len(values) < 2 or values.min() <= 0:
        return False
    log_gaps = np.diff(np.log(values))
    return bool(log_gaps.min() > log_gaps.sum() / 4)


def _linear_range(values: pd.Series) -> float:
    """Find the power of ten just below the least value other than zero."""
    sizes = values[values != 0].abs()
    return 1.0 if sizes.empty else 10.0 ** math.floor(math.log10(sizes.min()))


def _set_log_scale(set_scale: Callable[..., Any], axis: Axis, values: pd.Series, base: int = 10) -> None:
    """Make an axis logarithmic. If it must show zero, it is linear below the least other value."""
    if (values > 0).all():
        set_scale("log", base=base)
        return
    set_scale("symlog", linthresh=_linear_range(values), linscale=0.4)
    _label_ticks(axis, power_text if values.max() > 5e4 else number_text)


def _label_ticks(axis: Axis, as_text: Callable[[float], str]) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: as_text(value)))
    axis.set_minor_locator(NullLocator())


def label_log_axes(figure: Figure) -> None:
    """Label the logarithmic axes in plain text. Matplotlib's own labels for them are mathematics."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), LogFormatter):
                _label_log_axis(axis)


def _label_log_axis(axis: Axis) -> None:
    base = axis.get_transform().base  # type: ignore[attr-defined]
    low, high = sorted(axis.get_view_interval())
    is_narrow = base == 10 and high < 250 * low
    if is_narrow and high < 6 * low:
        # So short a range may not hold two of the values 1, 2, 5, 10 and so on.
        axis.set_major_locator(MaxNLocator(5, steps=_ROUND_STEPS))
    elif is_narrow:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    has_short_numbers = low > 0.002 and high < (1e5 if base == 10 else 1000)
    if is_narrow or has_short_numbers:
        _label_ticks(axis, partial(number_text, digits=4))
    else:
        _label_ticks(axis, partial(power_text, base=base))
