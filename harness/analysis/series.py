"""Sorts a plot's points into panels and series, so that a series joins only settings that differ in x.

Points are a table that is indexed by setting. `arrange` gives them these columns:

- `x`: a number or an ordered name. It is null in a setting that lacks the key, which becomes a level line.
- `hue` and `col`: ordered names, which are empty where a setting lacks the key.
- `series` and `panel`: the labels, which also name whatever else tells the settings apart.
- `against`: the label of the x axis, with the keys that move in step with x.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from harness.analysis.labels import Vocabulary, axis_key, join_texts
from harness.analysis.results import Results
from harness.analysis.settings import SIZE, as_names, as_text, parameters, varies_within, without_folder
from harness.naming import SIDES, as_typed, short_key, side_of

MOST_SERIES = 8  # in one panel
_INSTANCE_COLUMNS = (SIZE, "m", "dimension")
_KEY_LABELS = ["algo", "graph", "method", "instance"]


class Roles(NamedTuple):
    """The keys, axes or columns that a plot shows on its x axis, as colours, and as panels."""

    x: str
    hue: str | None = None
    col: str | None = None


def arrange(
    results: Results, table: pd.DataFrame, roles: Roles, *, by_instance: bool = False
) -> pd.DataFrame:
    """Turn the rows of a table into labelled points, in the order in which they are drawn.

    Args:
        results: The runs that the table is about.
        table: A table that is indexed by setting. If a setting has several values of `x`, `hue` or `col`, the
            table brings that column itself. It may also bring `apart`, a label for rows that must be in
            different series for some other reason.
        roles: What the plot shows.
        by_instance: Whether to give each instance a panel. Otherwise that happens only when a panel would
            have too many series.
    """
    points = with_roles(results, table, roles)
    words = choose_words(results, points, roles, by_instance)
    hue = label_role(results, roles.hue, points["hue"])
    col = label_role(results, roles.col, points["col"])
    apart = points.get("apart", "")

    series = join_texts(hue, words.method, words.instance, apart, by=", ")
    panel = col
    if by_instance or series.groupby(panel).nunique().max() > MOST_SERIES:
        series = join_texts(hue, words.method, apart, by=", ")
        panel = join_texts(col, words.instance)

    series = _fill_blanks(_mark_levels(series, points, roles.x), "others")
    panel = _fill_blanks(panel, f"without {short_key(roles.col)}" if roles.col else "others")
    series = number_namesakes(series, panel, words.identity)
    against = f"{roles.x} (with {', '.join(words.in_step)})" if words.in_step else roles.x
    points = points.assign(series=series, panel=panel, against=against)

    points = points.loc[words.order].sort_values("hue", kind="stable")
    return _in_drawing_order(points).set_index("setting")


def stack(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Put points that were arranged separately into one figure."""
    points = pd.concat(parts)
    for name in ("panel", "series", "hue"):
        texts = points[name].astype(str)
        points[name] = pd.Categorical(texts, texts.unique())
    return points


def curves_only(points: pd.DataFrame) -> pd.DataFrame:
    """Keep what a sweep of x has to show: the series of two points or more, and the levels beside them."""
    points = points.dropna(subset="measured")
    is_curve = points.groupby(["panel", "series"], observed=True)["x"].transform("nunique") > 1
    is_beside_curve = points["panel"].isin(points["panel"][is_curve])
    return points[is_curve | (points["x"].isna() & is_beside_curve)]


def with_roles(results: Results, table: pd.DataFrame, roles: Roles) -> pd.DataFrame:
    """Give the rows their `x`, `hue` and `col`, and move the setting from the index into a column."""
    points = table.drop(columns=_KEY_LABELS, errors="ignore")
    for role, name in roles._asdict().items():
        if role not in points:
            points[role] = results.by_setting(name).reindex(points.index) if name else ""
        if name == "graph.path":
            points[role] = without_folder(points[role])
    points["hue"], points["col"] = as_names(points["hue"]), as_names(points["col"])
    if not pd.api.types.is_float_dtype(points["x"]):
        points["x"] = as_names(points["x"]).cat.remove_categories("")
    points = results.settings[_KEY_LABELS].join(points, how="right")
    return points.rename_axis("setting").reset_index()


class PointWords(NamedTuple):
    """What tells the points apart beyond x, hue and col. Each series has a row for each point.

    Attributes:
        method, instance: The two halves of the label.
        identity: A number that is equal for points whose labels were made from the same keys and values.
        in_step: The keys that need no word because they move in step with x, as m may with n.
        order: The points in the order of their entries in the study file, and then of their settings.
    """

    method: pd.Series
    instance: pd.Series
    identity: pd.Series
    in_step: list[str]
    order: pd.Index


def choose_words(
    results: Results, points: pd.DataFrame, roles: Roles, by_instance: bool = False
) -> PointWords:
    """Choose the words that tell apart the points of `with_roles`. `by_instance` is that of `arrange`."""
    vocabulary, shown = _vocabulary_of_points(results, points, roles)
    # Only keys of x's own side can move in step with it. A name such as `algo` has no keys that follow it.
    x_side = None if roles.x in SIDES else side_of_column(results, roles.x)
    vocabulary = _without_axes_in_step(vocabulary, points, x_side)
    chosen = vocabulary.choose_keys(shown, standalone=by_instance)
    in_step = _drop_keys_in_step(chosen, vocabulary, points, shown, x_side)
    # That a family's own key for its size moves with n goes without saying.
    obvious = set(vocabulary.size_keys) if roles.x == SIZE else set()

    labels = vocabulary.write(chosen)
    said = pd.DataFrame(np.where(chosen, vocabulary.texts, ""), chosen.index, chosen.columns, dtype=object)
    entries = []
    for axis in results.names.columns:
        order = pd.CategoricalDtype([*results.names[axis].cat.categories, ""], ordered=True)
        entries.append(said[axis_key(axis)].astype(order))
    rank = pd.concat([*entries, points["setting"]], axis="columns", ignore_index=True)
    return PointWords(
        labels["method"],
        labels["instance"],
        said.groupby(list(said.columns), sort=False).ngroup(),
        [short_key(key) for key in in_step if key not in obvious],
        rank.sort_values(list(rank.columns), kind="stable").index,
    )


def _vocabulary_of_points(
    results: Results, points: pd.DataFrame, roles: Roles
) -> tuple[Vocabulary, list[str]]:
    """Collect what can be said about each point, and list those columns of it that the plot already shows."""
    whole = results.vocabulary.select(pd.Index(points["setting"]))
    texts = whole.texts.set_axis(points.index).copy()
    marks = whole.marks.set_axis(points.index).copy()
    axes, shown = dict(whole.axes), []
    for role, name in roles._asdict().items():
        if name is None:
            continue
        stored_keys = [key for key in texts.columns if as_typed(key) == as_typed(name)]
        if name in results.names:
            column = axis_key(name)
        elif name in SIDES:
            column = name
        else:
            # The plot shows this key, except for values that it cannot show, such as an explicit null.
            texts.loc[as_text(points[role]) != "", stored_keys] = ""
            if role == "x" and pd.api.types.is_float_dtype(points["x"]):
                continue  # A series runs along a numeric x, so x cannot be what tells two series apart.
            column = f"role:{role}"
            if name == SIZE:
                axes[column] = "graph"  # Like a name from a study, the size stands for the keys that set it.
        texts[column] = as_names(points[role]).astype(str)
        shown.append(column)
    for side, name in (("algo", "code_version"), ("graph", "instance_id")):
        if name in roles:
            marks[side] = ""
    return Vocabulary(texts, axes, whole.size_keys.set_axis(points.index), marks), shown


def side_of_column(results: Results, name: str) -> str | None:
    """Say whether a key or column is about the algorithm or about the instance, if it is about either."""
    if name in SIDES:
        return name
    if name in _INSTANCE_COLUMNS:
        return "graph"
    # The columns that an algorithm records about itself, such as a parameter it chose, bear its name.
    prefixes = tuple(f"{algo}_" for algo in results.settings["algo"].unique())
    if name in results.rows and name.startswith(prefixes):
        return "algo"
    return side_of(name)


def _without_axes_in_step(vocabulary: Vocabulary, points: pd.DataFrame, x_side: str | None) -> Vocabulary:
    """Blank the names that merely stand for values of x, since they would cut each series into its points."""
    texts = vocabulary.texts.copy()
    axes = list(vocabulary.axes)
    for axis in axes:
        if vocabulary.axes[axis] == x_side:
            others = [texts[other] for other in axes if other != axis]
            texts[axis] = texts[axis].mask(_is_in_step(texts[axis], points, scope=others, series=[]), "")
    return replace(vocabulary, texts=texts)


def _drop_keys_in_step(
    chosen: pd.DataFrame, vocabulary: Vocabulary, points: pd.DataFrame, shown: list[str], x_side: str | None
) -> list[str]:
    """Take the keys that move in step with x out of `chosen`, and return them."""
    if x_side is None:
        return []
    texts = vocabulary.texts
    names = [texts[axis].where(chosen[axis] | (axis in shown), "") for axis in vocabulary.axes]
    scope = [*names, texts[x_side]]
    # Keys with few values go first: m moves with n only once the different degrees have been set apart.
    candidates = [key for key in parameters(texts, x_side) if chosen[key].any()]
    if not candidates:
        return []
    candidates.sort(key=lambda key: texts[key].nunique())
    series = [
        texts[key].where(chosen[key], "") for key in texts if key not in candidates and chosen[key].any()
    ]
    dropped = []
    for key in candidates:
        moves = chosen[key] & _is_in_step(texts[key], points, scope, series)
        if moves.any():
            chosen[key] &= ~moves
            dropped.append(key)
        series.append(texts[key].where(chosen[key], ""))
    return dropped


def _is_in_step(
    values: pd.Series, points: pd.DataFrame, scope: list[pd.Series], series: list[pd.Series]
) -> pd.Series:
    """Say for each point whether these values and x determine each other.

    Args:
        scope: Columns that group the points. A group gets one answer, so that its labels are alike.
        series: Further columns that split each group into series. The values must be in step in every series
            of the group, and must change in at least one.
    """
    x = points["x"]
    is_level = x.isna()
    same_series = [*scope, *series, is_level, points["hue"], points["col"]]
    is_one_to_one = ~varies_within(values, [*same_series, x]) & ~varies_within(x, [*same_series, values])
    changes = varies_within(values, same_series)
    groups = [*scope, is_level]
    always = is_one_to_one.groupby(groups).transform("all")
    ever = changes.groupby(groups).transform("any")
    return always & ever & ~is_level


def label_role(results: Results, name: str | None, values: pd.Series) -> pd.Series:
    """Write the values of `hue` or `col`. Names speak for themselves, and other values need their key."""
    texts = values.astype(str)
    if name is None or name in SIDES or name in results.names or name not in results.known_names():
        return texts
    return (f"{short_key(name)}=" + texts).where(texts != "", "")


def _mark_levels(series: pd.Series, points: pd.DataFrame, x: str) -> pd.Series:
    """Add "without x" to the label of a level line that could be taken for part of a curve."""
    is_level = points["x"].isna()
    if not is_level.any():
        return series
    shares_label = varies_within(is_level, [series])
    shares_algorithm = varies_within(is_level, [points["algo"], points["graph"]])
    is_ambiguous = is_level & shares_label & ((series == "") | shares_algorithm)
    note = pd.Series(f"without {short_key(x)}", points.index)
    return join_texts(series, note.where(is_ambiguous, ""))


def _fill_blanks(labels: pd.Series, text: str) -> pd.Series:
    """Give the empty labels a text, unless all are empty."""
    if (labels == "").all():
        return labels
    return labels.mask(labels == "", text)


def number_namesakes(series: pd.Series, panel: pd.Series, identity: pd.Series) -> pd.Series:
    """Keep different series apart that read the same, as when a study names an entry after an algorithm."""
    if identity.nunique() == 1:
        return series
    number = identity.groupby([panel, series]).rank(method="dense").astype(int)
    return join_texts(series, ("(" + number.astype(str) + ")").where(number > 1, ""))


def _in_drawing_order(points: pd.DataFrame) -> pd.DataFrame:
    """Make categories of `series` and `panel`, split each crowded panel, and sort each series along x."""
    points = points.assign(series=pd.Categorical(points["series"], points["series"].unique()))
    points = points.sort_values("col", kind="stable")
    place = points.groupby("panel", sort=False).ngroup()
    rank_in_panel = points["series"].cat.codes.groupby(place).rank(method="dense") - 1
    series_in_panel = rank_in_panel.groupby(place).transform("max") + 1

    parts = np.ceil(series_in_panel / MOST_SERIES).astype(int)
    part = (rank_in_panel * parts // series_in_panel).astype(int) + 1
    suffix = "(" + part.astype(str) + " of " + parts.astype(str) + ")"
    panel = join_texts(points["panel"], suffix.where(parts > 1, ""))

    panel_order = panel.iloc[np.lexsort([part, place])].unique()
    points = points.assign(panel=pd.Categorical(panel, panel_order))
    return points.sort_values(["panel", "series", "x"], kind="stable")
