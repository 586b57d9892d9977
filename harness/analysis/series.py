"""Sorts a plot's points into panels and series, so that a series joins only settings that differ in x.

Points are a table indexed by setting. `arrange` gives them these columns:

| x              | a number, or an ordered name; null in a series that lacks the key, which is a level |
| hue, col       | ordered names, empty where a setting lacks the key                                  |
| series, panel  | the labels, which name whatever else tells the settings apart                       |
| against        | the label of x, with the keys that move in step with it                             |
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from harness.analysis.plot_arguments import as_typed
from harness.analysis.results import Results
from harness.analysis.settings import (
    NAMING_KEYS,
    SIDES,
    SIZE,
    as_names,
    has_later_version,
    parameters,
    sets_size,
    without_folder,
)
from harness.config.job import ENV_KEY

MOST_SERIES = 8  # in a panel
_FOLLOW_FROM = {"algo": ("sbl_p", "sbl_d", "sbl_r"), "graph": (SIZE, "m", "dimension")}  # columns, from keys


class Roles(NamedTuple):
    """The names on the axis, in the colours and over the panels."""

    x: str
    hue: str | None = None
    col: str | None = None


def short(key: str) -> str:
    """A key without its group, as in `effort` for `algo.params.effort`."""
    return (
        as_typed(key).partition(".")[2]
        if key.startswith(("algo.", "graph."))
        else key.removeprefix(f"{ENV_KEY}.")
    )


def arrange(
    results: Results, table: pd.DataFrame, roles: Roles, *, by_instance: bool = False
) -> pd.DataFrame:
    """The table's rows as points, in the order of drawing.

    Args:
        table: Indexed by setting. It brings `x`, `hue` or `col` itself where a setting has several values,
            and `apart`, a label for rows that must stay apart for another reason.
        by_instance: Give each instance a panel. Otherwise that happens when a panel has too many series.
    """
    points = table.assign(
        **{
            role: results.by_setting(name).reindex(table.index) if name else ""
            for role, name in roles._asdict().items()
            if role not in table
        }
    )
    for role, name in roles._asdict().items():
        if name == "graph.path":
            points[role] = without_folder(points[role])
    points = points.assign(hue=as_names(points["hue"]), col=as_names(points["col"]))
    if not pd.api.types.is_float_dtype(points["x"]):
        points["x"] = as_names(points["x"]).cat.remove_categories("")
    points = results.settings[["algo", "graph", "method", "instance"]].join(
        points.drop(columns=["algo", "graph", "method", "instance"], errors="ignore"), how="right"
    )
    points = points.rename_axis("setting").reset_index()

    words = _Words(results, points, roles, by_instance)
    hue, col = (_named(results, getattr(roles, role), points[role]) for role in ("hue", "col"))
    apart = points.get("apart", "")
    series, panel = _join(hue, words.of["algo"], words.of["graph"], apart, by=", "), col
    if by_instance or series.groupby(panel).nunique().max() > MOST_SERIES:
        series, panel = _join(hue, words.of["algo"], apart, by=", "), _join(col, words.of["graph"])
    level = points["x"].isna()
    clashes = (
        level & (level.groupby(series).transform("nunique") > 1) & ((series == "") | words.shares_algo())
    )
    series = _join(series, pd.Series(f"without {short(roles.x)}", points.index).where(clashes, ""))
    if (series != "").any():
        series = series.mask(series == "", "others")
    if (panel != "").any():
        panel = panel.mask(panel == "", f"without {short(roles.col or '')}")

    against = f"{roles.x} (with {', '.join(words.moving)})" if words.moving else roles.x
    points = points.assign(series=series, panel=panel, against=against)
    rank = pd.concat([points[["hue"]], words.order, points[["setting"]]], axis="columns", ignore_index=True)
    points = points.loc[rank.sort_values(list(rank.columns), kind="stable").index]
    return _ordered(points).set_index("setting")


def _named(results: Results, name: str | None, values: pd.Series) -> pd.Series:
    """Names speak for themselves, and other values need their key."""
    texts = values.astype(str)
    bare = name is None or name in (*SIDES, *results.names) or name not in results.known_names()
    return texts if bare else (f"{short(str(name))}=" + texts).where(texts != "", "")


def _join(first: pd.Series, *others: pd.Series | str, by: str = " ") -> pd.Series:
    for other in others:
        first = (first + by).where((first != "") & (other != ""), first) + other
    return first


def _ordered(points: pd.DataFrame) -> pd.DataFrame:
    """With `series` and `panel` as categories, a crowded panel as several, and each series along x."""
    points["series"] = pd.Categorical(points["series"], points["series"].unique())
    points = points.sort_values("col", kind="stable")
    place = points.groupby("panel", sort=False).ngroup()
    rank = points["series"].cat.codes.groupby(place).rank(method="dense") - 1
    count = rank.groupby(place).transform("max") + 1
    parts = np.ceil(count / MOST_SERIES).astype(int)
    part = (rank * parts // count).astype(int) + 1
    panel = _join(
        points["panel"], ("(" + part.astype(str) + " of " + parts.astype(str) + ")").where(parts > 1, "")
    )
    points = points.assign(panel=pd.Categorical(panel, panel.iloc[np.lexsort([part, place])].unique()))
    return points.sort_values(["panel", "series", "x"], kind="stable")


class _Words:
    """What tells the points' settings apart beyond x, hue and col.

    Attributes:
        of: For each point, the words about its algorithm and about its instance.
        moving: The keys that need no word, because they move in step with x, as m may with n.
        order: The axes that got words, whose order is the user's.
    """

    def __init__(self, results: Results, points: pd.DataFrame, roles: Roles, by_instance: bool) -> None:
        self._points, self._roles = points, roles
        self._empty = pd.Series("", points.index, dtype=str)
        self.of = dict.fromkeys(SIDES, self._empty)
        self.moving: list[str] = []
        self.order = pd.DataFrame(index=points.index)
        self._taken = {as_typed(name): points[role] for role, name in roles._asdict().items() if name}
        # A user's name stands for everything that its entry sets.
        self._explained = [self._empty, *(self._taken[name] for name in results.names if name in self._taken)]
        self._by_axis = len(self._explained) > 1
        settings = results.settings.loc[points["setting"]].set_axis(points.index)
        for axis in results.names.columns:
            if axis not in self._taken:
                self._add_axis(results, axis)
        for side in SIDES:
            self._add_side(settings, side, by_instance)
        is_older = has_later_version(results.settings)[points["setting"]].to_numpy()
        if "code_version" not in self._taken:
            self._add("algo", "@" + settings["code_version"].str[:8], is_older)
        if "graph.path" in settings and "instance_id" not in self._taken:
            self._add(
                "graph",
                "#" + settings["content"].str[:8],
                _varies(settings["content"], [settings["graph.path"]]),
            )

    def shares_algo(self) -> pd.Series:
        """For each point, whether its algorithm and family have points both with and without x."""
        return _varies(self._points["x"].isna(), [self._points["algo"], self._points["graph"]])

    def _add(self, side: str, words: pd.Series, shown: pd.Series | np.ndarray) -> None:
        self.of[side] = _join(self.of[side], words.where(shown, ""))

    def _add_axis(self, results: Results, axis: str) -> None:
        points = self._points
        names = as_names(results.by_setting(axis).reindex(points["setting"]).set_axis(points.index))
        scope = [*self._explained, points["hue"], points["col"]]
        scope += [] if pd.api.types.is_float_dtype(points["x"]) else [points["x"]]
        lacks_hue = (points["hue"] == "") & (self._roles.hue is not None)
        shown = (_varies(names, scope) & ~self._moves(names, scope)) | (lacks_hue & (names.nunique() > 1))
        about_instances = not _varies(names, [points["instance"]]).any()
        self._add("graph" if about_instances else "algo", names.astype(str), shown)
        self._explained.append(names.astype(str).where(shown, ""))
        self.order[axis] = names.where(shown, "")

    def _add_side(self, settings: pd.DataFrame, side: str, by_instance: bool) -> None:
        name, x = settings[side], as_typed(self._roles.x)
        named = pd.Series(side in (self._roles.hue, self._roles.col), name.index)
        if side not in self._taken:
            unnamed = (self.of[side] == "") & (not self._by_axis)
            named = _varies(name, self._explained) | (by_instance & unnamed)
            self._add(side, name, named)
        scope = [*self._explained, name]
        if side == "graph" and SIZE in (self._roles.hue, self._roles.col):
            scope.append(self._taken[SIZE])
        may_move = x.startswith(f"{side}.") or x in _FOLLOW_FROM[side]
        keys = [key for key in parameters(settings, side) if as_typed(key) not in self._taken]
        counts = {key: settings[key].nunique() for key in keys}
        for key in sorted(keys, key=counts.__getitem__):  # m moves with n only once the degrees are apart
            values, is_size = settings[key], sets_size(settings, key)
            values = without_folder(values) if key == "graph.path" else values
            shown = named & ((key in NAMING_KEYS) | (is_size & by_instance))
            if counts[key] > 1:
                shown |= _varies(values, scope)
                if may_move and (moves := shown & self._moves(values, scope)).any():
                    shown &= ~moves
                    self.moving += [] if x == SIZE and is_size[moves].all() else [short(key)]
            if (shown := shown & (values != "")).any():
                self._add(side, f"{short(key)}=" + values, shown)

    def _moves(self, values: pd.Series, scope: list[pd.Series]) -> pd.Series:
        """For each point, whether in every series of its scope these values and x determine each other."""
        points = self._points
        level = points["x"].isna()
        series = [*scope, level, points["hue"], points["col"], *self.of.values()]
        in_step = ~_varies(values, [*series, points["x"]]) & ~_varies(points["x"], [*series, values])
        moves = pd.DataFrame({"always": in_step, "ever": _varies(values, series)})
        groups = moves.groupby([*scope, level], observed=True, dropna=False)
        return groups["always"].transform("all") & groups["ever"].transform("any") & ~level


def _varies(values: pd.Series, within: list[pd.Series]) -> pd.Series:
    return values.groupby(within, observed=True, dropna=False).transform("nunique") > 1


def setting_names(results: Results, settings: pd.Index) -> pd.DataFrame:
    """For each of these settings, its `method` and `instance` in the fewest words, users' own names first."""
    points = (
        results.settings.loc[settings, ["algo", "graph", "instance"]].rename_axis("setting").reset_index()
    )
    words = _Words(results, points.assign(x=0.0, hue="", col=""), Roles(""), by_instance=True).of
    return pd.DataFrame({"method": words["algo"], "instance": words["graph"]}).set_axis(settings)


def stack(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Points that were arranged apart, as those of one figure."""
    points = pd.concat(parts)
    names = {name: points[name].astype(str) for name in ("panel", "series", "hue")}
    return points.assign(**{name: pd.Categorical(texts, texts.unique()) for name, texts in names.items()})


def curves_only(points: pd.DataFrame) -> pd.DataFrame:
    """The series of two points or more, and the levels beside them: what a sweep of x has to show."""
    points = points.dropna(subset="measured")
    curved = points.groupby(["panel", "series"], observed=True)["x"].transform("nunique") > 1
    return points[curved | (points["x"].isna() & points["panel"].isin(points["panel"][curved]))]
