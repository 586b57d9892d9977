"""Labels stored settings: chooses the words with `harness.naming`, and then writes them as text.

A label has two halves, one for each side of a setting. The *method* says what ran, and the *instance* says
what it ran on. Labels are for people. Tables are joined on the number of the setting, and never on a label.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from harness.analysis.settings import (
    find_size_keys,
    has_later_version,
    has_other_content,
    has_other_versions,
    parameters,
    varies_within,
    without_folder,
)
from harness.config.job import ENV_KEY
from harness.naming import NAMING_KEYS, SIDES, describe, find_distinguishing_keys, side_of
from harness.store.studies import StudyRecord

HALVES = {"algo": "method", "graph": "instance"}
ID_CHARACTERS = 8  # that a label shows of a version of the code, or of a file's content
# An axis may have any name, such as `content`. This prefix keeps it apart from the keys.
_AXIS = "axis:"


def axis_key(axis: str) -> str:
    """Give the column under which a `Vocabulary` has an axis."""
    return _AXIS + axis


@dataclass(frozen=True)
class Vocabulary:
    """Everything that a label may say about some settings. Each table has the same rows.

    Attributes:
        texts: The keys and the axes, as text. A text is empty where the key does not apply.
        axes: For each column of `texts` that is an axis, the side whose half of the label it goes in.
        size_keys: The key that sets each setting's number of vertices.
        marks: For each side, a mark that the label must end with: `@version` for code that has since
            changed, and `#content` for a file that has.
    """

    texts: pd.DataFrame
    axes: Mapping[str, str]
    size_keys: pd.Series
    marks: pd.DataFrame

    def select(self, settings: pd.Index) -> "Vocabulary":
        """Keep only these settings. The folder that all their files lie in is left out of the paths."""
        texts = self.texts.loc[settings]
        if "graph.path" in texts:
            texts = texts.assign(**{"graph.path": without_folder(texts["graph.path"])})
        return Vocabulary(texts, self.axes, self.size_keys.loc[settings], self.marks.loc[settings])

    def side(self, key: str) -> str | None:
        """Give the side that a key or an axis speaks of."""
        if key in SIDES:
            return key
        return self.axes.get(key) or side_of(key)

    def choose_keys(self, shown: Collection[str] = (), *, standalone: bool = False) -> pd.DataFrame:
        """Choose the words of the labels.

        Args:
            shown: The columns of `texts` that the reader can see anyway.
            standalone: Whether each label should also make sense without the others. It then names its
                algorithm, its family and its size, unless a name from a study stands for them.

        Returns:
            A table like `texts`, which is true where the label needs the key.
        """
        needed = find_distinguishing_keys(_records(self.texts), list(self.axes), shown)
        chosen = pd.DataFrame({key: [key in keys for keys in needed] for key in self.texts}, self.texts.index)
        size_keys = set(self.size_keys)
        for side in SIDES:
            self._make_consistent(chosen, side)
            if standalone and not any(key in shown for key in (side, *self.axes)):
                self._name_side(chosen, side)
            # Wherever a side's name appears, so do the keys that complete the name.
            is_named = chosen[side] | (side in shown)
            for key in parameters(self.texts, side):
                if key in NAMING_KEYS:
                    chosen[key] |= is_named
                elif standalone and key in size_keys:
                    chosen[key] |= is_named & (self.size_keys == key)
        chosen[[key for key in shown if key in chosen]] = False
        has_text = self.texts.to_numpy(object) != ""
        return pd.DataFrame(chosen.to_numpy(bool) & has_text, chosen.index, chosen.columns)

    def _make_consistent(self, chosen: pd.DataFrame, side: str) -> None:
        """Give one instance the same words under every method, and one method the same on every instance."""
        if not self.axes:
            return
        names = [self.texts[axis] for axis in self.axes if self.axes[axis] == side]
        for key in (side, *parameters(self.texts, side)):
            if chosen[key].any():
                chosen[key] = chosen[key].groupby([*names, self.texts[side]]).transform("any")

    def _name_side(self, chosen: pd.DataFrame, side: str) -> None:
        """Make each label name this side: by an entry of a study if it has one, or else by its own name."""
        axes = [axis for axis in self.axes if self.axes[axis] == side]
        has_name = chosen[axes].any(axis="columns")
        for axis in axes:
            chosen[axis] |= ~has_name & (self.texts[axis] != "")
            has_name |= chosen[axis]
        chosen[side] |= ~has_name

    def write(self, chosen: pd.DataFrame) -> pd.DataFrame:
        """Write the chosen words as each row's `method` and `instance`. Either may be empty."""
        rows, choices = _records(self.texts), _records(chosen)
        halves = {}
        for side, half in HALVES.items():
            keys = [key for key in self.texts.columns if self.side(key) == side]
            words = [
                describe(row, [key for key in keys if choice[key]], self.axes)
                for row, choice in zip(rows, choices, strict=True)
            ]
            halves[half] = join_texts(pd.Series(words, self.texts.index, dtype=str), self.marks[side])
        return pd.DataFrame(halves)

    def label(self) -> pd.DataFrame:
        """Label each row so that it stands alone: its `method`, its `instance`, and both as one `name`."""
        labels = self.write(self.choose_keys(standalone=True))
        return labels.assign(name=join_texts(labels["method"], labels["instance"], by=" on "))


def collect_vocabulary(
    settings: pd.DataFrame, entries: pd.DataFrame, records: Sequence[StudyRecord]
) -> Vocabulary:
    """Collect what can be said about each setting.

    Args:
        settings: The table of settings.
        entries: For each setting, the name of its entry on each axis, or "".
        records: The studies that have these axes.
    """
    keys = [key for side in SIDES for key in (side, *parameters(settings, side))]
    texts = entries.rename(columns=axis_key).join(settings[keys])
    axes = {axis_key(axis): _side_of_axis(axis, entries[axis], settings, records) for axis in entries.columns}
    marks = {
        "algo": _mark("@", settings["code_version"], has_later_version(settings)),
        "graph": _mark("#", settings["content"], has_other_content(settings)),
    }
    return Vocabulary(texts, axes, find_size_keys(settings), pd.DataFrame(marks))


def _side_of_axis(axis: str, names: pd.Series, settings: pd.DataFrame, records: Sequence[StudyRecord]) -> str:
    """Decide whether an axis names methods or instances."""
    overrides = [text for record in records for cell in record.cells for text in cell.overrides.get(axis, [])]
    sides_set = {side for side in SIDES for text in overrides if text.lstrip("+~").startswith(side)}
    if len(sides_set) == 1:
        return sides_set.pop()
    # The entries set keys of both sides. They name instances if each instance has one name, while the
    # algorithms do not simply follow the names.
    names = names[names != ""]
    named = settings.loc[names.index]
    splits_an_instance = varies_within(names, [named["instance"]]).any()
    cuts_across_algorithms = varies_within(names, [named["method"]]) | varies_within(named["algo"], [names])
    return "graph" if cuts_across_algorithms.any() and not splits_an_instance else "algo"


def label_by_keys(
    settings: pd.DataFrame, without: Collection[str] = (), *, complete: bool = False
) -> pd.DataFrame:
    """Label settings by their config keys alone, as the columns `method` and `instance` of the CSV files do.

    Programs filter on these columns, so they do not change when a study renames an entry.

    Args:
        settings: The table of settings.
        without: Keys to leave out. `n` stands for whichever key sets a family's size.
        complete: Whether to give every key, and not only those that tell the settings apart.
    """
    keys = [key for side in SIDES for key in (side, *parameters(settings, side))]
    rows = _records(settings[keys])
    size_keys = find_size_keys(settings)
    words: dict[str, list[str]] = {side: [] for side in SIDES}
    for row, needed, size_key in zip(rows, find_distinguishing_keys(rows), size_keys, strict=True):
        wanted = {*keys} if complete else {*needed, *NAMING_KEYS, size_key}
        wanted -= {*without, size_key} if "n" in without else {*without}
        for side in SIDES:
            given = [key for key in keys if key in wanted and side_of(key) == side and row[key]]
            pairs = [f"{key.removeprefix(ENV_KEY).partition('.')[2]}={row[key]}" for key in given]
            words[side].append(" ".join([str(row[side]), *pairs]))

    texts = pd.DataFrame(words, settings.index, dtype=str)
    version = _mark("@", settings["code_version"], has_other_versions(settings))
    content = _mark("#", settings["content"], has_other_content(settings))
    return pd.DataFrame(
        {"method": join_texts(texts["algo"], version), "instance": join_texts(texts["graph"], content)}
    )


def join_texts(first: pd.Series, *others: pd.Series | str, by: str = " ") -> pd.Series:
    """Join texts row by row, leaving out those that are empty."""
    joined = first
    for other in others:
        if not np.any(other != ""):
            continue
        needs_separator = (joined != "") & (other != "")
        joined = (joined + by).where(needs_separator, joined) + other
    return joined


def _mark(sign: str, ids: pd.Series, where: pd.Series) -> pd.Series:
    return (sign + ids.str[:ID_CHARACTERS]).where(where, "")


def _records(table: pd.DataFrame) -> list[dict[str, object]]:
    return [dict(zip(table.columns, row, strict=True)) for row in table.to_numpy(object).tolist()]
