"""Names settings by what tells them apart.

Here a setting is a flat dictionary of config keys, such as `{"algo": "mine", "graph": "path", "graph.n": 8}`.
It may also have the axes of a study as keys, with the names of its entries as values.

Every label of the harness comes from `find_distinguishing_keys`: those of the progress display, the tables,
the figures and the regression cases. This module needs no pandas, so that it can name jobs before they run.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any

from harness.config.job import ENV_KEY

Setting = Mapping[str, Any]

# Each key of a setting belongs to one of its two sides: the algorithm, or the family of instances.
SIDES = ("algo", "graph")

# These keys say which code or file is meant, so they are part of an algorithm's or a family's name.
NAMING_KEYS = (
    "algo.target",
    "algo.rule",
    "algo.program",
    "graph.family",
    "graph.target",
    "graph.path",
    "graph.generator",
)

# These keys take either a built-in choice, or the dotted name of a user's function, which is other code.
KEYS_THAT_MAY_NAME_CODE = ("algo.inner",)


def value_text(value: object) -> str:
    """Write a value as a user would type it. A missing value becomes the empty string.

    Settings are compared by this text, because to Python `True` and `1` are equal.

    >>> [value_text(value) for value in (True, 1, 1.0, 0.5, None)]
    ['true', '1', '1', '0.5', '']
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def as_typed(key: str) -> str:
    """Write a key as users type it: `algo.k` for the stored `algo.params.k`."""
    return key.replace(".params.", ".", 1)


def short_key(key: str) -> str:
    """Write a key without its group, as in `effort` for `algo.params.effort`."""
    if key.startswith(("algo.", "graph.")):
        return as_typed(key).partition(".")[2]
    return key.removeprefix(f"{ENV_KEY}.")


def side_of(key: str) -> str | None:
    """Give the side that a key is a parameter of, if any. Environment variables count as the algorithm's."""
    if key.startswith(("algo.", ENV_KEY)):
        return "algo"
    if key.startswith("graph."):
        return "graph"
    return None


def find_distinguishing_keys(
    settings: Sequence[Setting], axes: Sequence[str] = (), shown: Collection[str] = ()
) -> list[list[str]]:
    """Find, for each setting, the keys that a reader needs in order to tell it from the others.

    A study's own names come first, and a name stands for everything that its entry sets. Any other key is
    needed where it varies among the settings that have the same names. A parameter is compared only within
    its own algorithm or family. Two different settings therefore always differ in a needed or a shown key.

    Args:
        settings: Flat dictionaries. A key that is absent, None or empty does not apply to that setting.
        axes: The keys that are axes of a study, in the order in which they should be tried.
        shown: The keys and axes that the reader can see anyway, such as those of a figure's colours.

    Returns:
        A list of keys for each setting: its axes, the algorithm's keys, the family's keys, and then the rest.

    >>> paths = [{"algo": "mine", "graph": "path", "graph.n": n, "threads": 1} for n in (8, 16)]
    >>> find_distinguishing_keys([*paths, {"algo": "mine", "graph": "cycle", "graph.n": 8, "threads": 1}])
    [['graph', 'graph.n'], ['graph', 'graph.n'], ['graph']]
    """
    keys = sorted({key for setting in settings for key in setting} - {*axes}, key=_place_in_label)
    texts = {key: _texts_of(settings, key) for key in (*axes, *keys, *SIDES, *shown)}
    needed: list[list[str]] = [[] for _ in settings]

    # The names that the reader has been given so far, as one list of texts for each axis.
    names = [texts[axis] for axis in axes if axis in shown]
    visible = [texts[key] for key in shown]
    # A setting that lacks a shown key gets no label from it, so its own name has to stand in.
    is_unlabelled = [any(column[row] == "" for column in visible) for row in range(len(settings))]
    for axis in axes:
        if axis in shown:
            continue
        varies = _varies_within(texts[axis], [*names, *visible])
        has_choice = len(set(texts[axis])) > 1
        given = [""] * len(settings)
        for row, name in enumerate(texts[axis]):
            if name and (varies[row] or (is_unlabelled[row] and has_choice)):
                needed[row].append(axis)
                given[row] = name
        names.append(given)

    # A setting that belongs to no study has no name to stand for its keys, so it is compared with all.
    is_in_a_study = [any(texts[axis][row] for axis in axes) for row in range(len(settings))]
    for key in keys:
        if key in shown or len(set(texts[key])) == 1:
            continue
        side = side_of(key)
        same_side = [texts[side]] if side else []
        among_all = _varies_within(texts[key], same_side)
        among_namesakes = _varies_within(texts[key], [*names, *same_side])
        for row, text in enumerate(texts[key]):
            varies_here = among_namesakes[row] if is_in_a_study[row] else among_all[row]
            if text and varies_here:
                needed[row].append(key)
    return needed


def describe(setting: Setting, keys: Iterable[str], axes: Collection[str] = ()) -> str:
    """Write the values of these keys as a label. Names speak for themselves, and other values get their key.

    >>> describe({"algo": "mine", "graph": "path", "graph.n": 8}, ["graph", "graph.n"])
    'path n=8'
    """
    words = []
    for key in keys:
        text = value_text(setting[key])
        is_name = key in SIDES or key in axes
        words.append(text if is_name else f"{short_key(key)}={text}")
    return " ".join(words)


def _place_in_label(key: str) -> tuple[int, bool, str]:
    """Order the keys by side, with each side's name before its parameters."""
    side = key if key in SIDES else side_of(key)
    return SIDES.index(side) if side else len(SIDES), key not in SIDES, key


def _texts_of(settings: Sequence[Setting], key: str) -> list[str]:
    return [value_text(setting.get(key)) for setting in settings]


def _varies_within(texts: Sequence[str], groups: Sequence[Sequence[str]]) -> list[bool]:
    """Say for each row whether the rows that agree with it in all of `groups` have several texts."""
    group_of_row: list[Hashable] = [tuple(column[row] for column in groups) for row in range(len(texts))]
    texts_in_group = defaultdict(set)
    for group, text in zip(group_of_row, texts, strict=True):
        texts_in_group[group].add(text)
    return [len(texts_in_group[group]) > 1 for group in group_of_row]
