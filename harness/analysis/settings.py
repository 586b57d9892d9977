"""Sorts runs into settings. A setting is the runs that differ only in their seed, trial or threads.

Only the runs of one setting are ever pooled into a mean. The table of settings has a row for each, indexed by
a number, and every other table of the analysis is joined to it on that number.
"""

import json
import os

import numpy as np
import pandas as pd

from harness.config.job import flatten
from harness.naming import KEYS_THAT_MAY_NAME_CODE, NAMING_KEYS, SIDES, side_of, value_text

# The column with the number of vertices. It stands for whichever key sets a family's size.
SIZE = "n"
_SIZE_KEYS = ("graph.n", "graph.params.n")


def as_text(values: pd.Series) -> pd.Series:
    """Write values as users type them, with an empty string for null."""
    if values.dtype == object:
        return pd.Series(_mixed_texts(values), values.index, dtype=str)
    codes, distinct = pd.factorize(values)
    # A null has the code -1, which picks the last text.
    texts = np.array([*map(value_text, distinct.tolist()), ""], object)
    return pd.Series(texts[codes], values.index, dtype=str)


def _mixed_texts(values: pd.Series) -> list[str]:
    """Write values of several types, so that the text "1" stays apart from the number 1."""
    plain = values.where(values.notna(), None).tolist()
    plain = [value.item() if isinstance(value, np.generic) else value for value in plain]
    taken = {value_text(value) for value in plain if value is not None and not isinstance(value, str)}
    return [
        repr(value) if isinstance(value, str) and value in taken else value_text(value) for value in plain
    ]


def as_names(values: pd.Series) -> pd.Series:
    """Turn values into ordered categories of text.

    Numbers are ordered by size, and the names of an axis as in its study file. Null becomes "", and is last.
    """
    texts = as_text(values)
    if isinstance(values.dtype, pd.CategoricalDtype):
        names = list(values.cat.remove_unused_categories().cat.categories)
    else:
        distinct = texts.drop_duplicates()
        numbers = pd.to_numeric(distinct, errors="coerce")
        names = list(distinct.iloc[np.lexsort([distinct, numbers])])
    order = [name for name in names if name != ""]
    return texts.astype(pd.CategoricalDtype([*order, ""], ordered=True))


def without_folder(paths: pd.Series) -> pd.Series:
    """Write paths as text, without the folder that they all lie in."""
    paths = as_text(paths)
    common = os.path.commonprefix([path for path in paths.unique() if path])  # noqa: RUF071
    return paths.str[common.rfind(os.sep) + 1 :]


def varies_within(values: pd.Series, groups: list[pd.Series]) -> pd.Series:
    """Say for each row whether the rows that agree with it in all of `groups` have several values."""
    return values.groupby(groups, observed=True, dropna=False).transform("nunique") > 1


def find_settings(rows: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """Sort stored runs into settings.

    Returns:
        The number of each row's setting, and the table of settings. That table has, all as text, the
        algorithm, the family, their parameters, the `code_version`, and as `content` the id of an input file.
    """
    keys = sorted(key for key in rows.columns if side_of(key) and key != "graph.seed")
    identity = pd.DataFrame({key: _key_texts(rows, key) for key in [*SIDES, *keys, "code_version"]})
    # A file can change under its name, so its content is part of the setting.
    is_read_from_file = identity["graph.path"] != "" if "graph.path" in identity else False
    identity["content"] = as_text(rows["instance_id"]).where(pd.Series(is_read_from_file, rows.index), "")

    settings = _in_natural_order(identity.drop_duplicates())
    settings = settings.reset_index(drop=True).rename_axis("setting")
    numbered = identity.merge(settings.reset_index(), how="left", on=list(identity))
    return numbered["setting"].set_axis(rows.index), settings


def _key_texts(rows: pd.DataFrame, key: str) -> pd.Series:
    """Write a key's values so that only a key that was not given has the empty text."""
    values = rows[key]
    texts = as_text(values)
    texts = texts.mask(values.notna() & (texts == ""), "''")
    if ".params." in key:
        # To a user's function, an argument that is None is not the same as one that is left out.
        nulls = rows["config"][values.isna()]
        candidates = nulls[nulls.str.contains(json.dumps(key.rpartition(".")[2]), regex=False)].unique()
        given = [config for config in candidates if key in flatten(json.loads(config))]
        texts = texts.mask(rows["config"].isin(given), "null")
    return texts


def _in_natural_order(texts: pd.DataFrame) -> pd.DataFrame:
    """Sort a table of texts by its columns in turn, so that 512 comes before 1024."""
    criteria = {}
    for key in texts.columns:
        criteria[f"{key} as a number"] = pd.to_numeric(texts[key], errors="coerce")
        criteria[key] = texts[key]
    order = pd.DataFrame(criteria).sort_values(list(criteria), na_position="first").index
    return texts.loc[order]


def parameters(settings: pd.DataFrame, side: str) -> list[str]:
    """List the keys under `algo` or under `graph`."""
    return [key for key in settings.columns if side_of(key) == side]


def find_size_keys(settings: pd.DataFrame) -> pd.Series:
    """Find for each setting the key that sets its number of vertices, or "" if none does.

    That is the key `n`. In a family without it, it is the family's only key, if it has just one.
    """
    is_given = settings[parameters(settings, "graph")] != ""
    has_one_key = is_given.sum(axis="columns") == 1
    found = pd.Series("", settings.index, dtype=str)
    for key in is_given.columns:
        if key in _SIZE_KEYS:
            found = found.mask(is_given[key], key)
        elif key not in NAMING_KEYS:
            found = found.mask(is_given[key] & has_one_key, key)
    return found


def _code_groups(settings: pd.DataFrame) -> list[pd.Series]:
    """Give the columns in which settings agree if they run the same algorithm on the same family."""
    groups = [settings[key] for key in (*SIDES, *NAMING_KEYS) if key in settings]
    for key in KEYS_THAT_MAY_NAME_CODE:
        if key in settings:
            names_a_function = settings[key].str.contains(".", regex=False)
            groups.append(settings[key].where(names_a_function, ""))
    return groups


def has_other_versions(settings: pd.DataFrame) -> pd.Series:
    """Say for each setting whether its algorithm also ran on its family with another version of the code."""
    return varies_within(settings["code_version"], _code_groups(settings))


def has_later_version(settings: pd.DataFrame) -> pd.Series:
    """Say for each setting whether such another version ran no earlier than its own."""
    groups, versions = _code_groups(settings), settings["code_version"]
    version_ended = settings["ended"].groupby([*groups, versions]).transform("max")
    is_last = version_ended == version_ended.groupby(groups).transform("max")
    is_tied = varies_within(versions.where(is_last), groups)
    return ~is_last | is_tied


def has_other_content(settings: pd.DataFrame) -> pd.Series:
    """Say for each setting whether its input file had another content in some other setting."""
    if "graph.path" not in settings:
        return pd.Series(False, settings.index)
    return varies_within(settings["content"], [settings["graph.path"]])
