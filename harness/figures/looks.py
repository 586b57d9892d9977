"""Chooses a colour, a marker and dashes for each series of a chart."""

from itertools import cycle
from typing import Any, NamedTuple

import matplotlib as mpl
import pandas as pd
import seaborn as sns

from harness.figures.builtin.colors import COLORS_AND_MARKERS
from harness.figures.style import is_customised

_MARKERS = "osD^vPXph<>d"
# Plain dashes are missing here, because they stand for bounds.
_DASHES = ("-", (0, (1, 1)), (0, (5, 1, 1, 1)), (0, (5, 1, 1, 1, 1, 1)))
_COLORBLIND_COLORS = 8


class SeriesLook(NamedTuple):
    """How one series is drawn."""

    color: Any
    marker: str
    dashes: Any


def choose_looks(points: pd.DataFrame) -> dict[str, SeriesLook]:
    """Give each series a look of its own.

    Series that share a hue, or else an algorithm, form a group with one colour. Within a group, they differ
    in their dashes and markers.
    """
    series = _list_series(points)
    groups = _choose_groups(series)
    variants = _number_variants(series["series"], groups)
    group_looks = _choose_group_looks(series["algo"], groups)

    looks = {}
    for name, group, variant in zip(series["series"], groups, variants, strict=True):
        color, first_marker = group_looks[group]
        # Markers that are five places apart in the list look unlike each other.
        marker = _MARKERS[(_MARKERS.index(first_marker) + 5 * variant) % len(_MARKERS)]
        looks[name] = SeriesLook(color, marker, _DASHES[variant])
    return looks


def palette(count: int) -> list[Any]:
    """Choose this many colours: from the caller's own cycle of colours if it has enough, or else ours."""
    theirs = mpl.rcParams["axes.prop_cycle"].by_key().get("color", [])
    if is_customised("axes.prop_cycle") and count <= len(theirs):
        return list(theirs[:count])
    if count <= _COLORBLIND_COLORS:
        return list(sns.color_palette("colorblind", count))
    # Neighbours share a panel, so each is a golden angle further round the colour wheel.
    return [sns.husl_palette(1, h=0.382 * place % 1)[0] for place in range(count)]


def _list_series(points: pd.DataFrame) -> pd.DataFrame:
    """List each series with its hue and its algorithm, which is empty if the series has several."""
    by_series = points.groupby("series", observed=True)
    series = by_series[["hue", "algo"]].first().astype(str)
    series["algo"] = series["algo"].where(by_series["algo"].nunique() == 1, "")
    return series.reset_index().astype(str)


def _choose_groups(series: pd.DataFrame) -> pd.Series:
    """Name the group of each series."""
    by_algorithm = series["hue"].nunique() == 1 and series["algo"].isin(list(COLORS_AND_MARKERS)).all()
    groups = series["algo"] if by_algorithm else series["hue"]
    if groups.nunique() == 1 or groups.value_counts().max() > len(_DASHES):
        return series["series"]
    return groups


def _number_variants(names: pd.Series, groups: pd.Series) -> list[int]:
    """Number the series within each group, from 0."""
    in_order = groups.groupby(groups).cumcount().tolist()
    if groups.is_unique:
        return in_order
    # If it can, the rest of a label, such as `n=100`, has the same dashes in every colour.
    rests = [name.split(group or " ", 1)[-1] for name, group in zip(names, groups, strict=True)]
    distinct_rests = list(dict.fromkeys(rests))
    pairs = set(zip(groups, rests, strict=True))
    if len(distinct_rests) > len(_DASHES) or len(pairs) < len(names):
        return in_order
    return [distinct_rests.index(rest) for rest in rests]


def _choose_group_looks(algorithms: pd.Series, groups: pd.Series) -> dict[str, tuple[Any, str]]:
    """Give each group a colour and a marker, which are its algorithm's if every group is another one."""
    by_group = algorithms.groupby(groups, sort=False)
    firsts = by_group.first()
    one_algorithm_each = (by_group.nunique() == 1).all() and firsts.is_unique
    all_listed = firsts.isin(list(COLORS_AND_MARKERS)).all()
    if one_algorithm_each and all_listed and not is_customised("axes.prop_cycle"):
        return {str(group): COLORS_AND_MARKERS[algorithm] for group, algorithm in firsts.items()}
    looks = zip(palette(len(firsts)), cycle(_MARKERS))
    return dict(zip(firsts.index, looks, strict=True))
