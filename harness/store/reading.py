"""Reads one or more stores into pandas."""

import json
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from harness.config.job import flatten
from harness.store.journal import recover
from harness.store.parts import list_parts, read_header, read_part
from harness.store.released import fill_in_determinism
from harness.store.schema import COLUMNS, pandas_types, schema, select_columns
from harness.store.studies import load_studies, with_axes
from mis_support.errors import InputError, suggest_names

Store = str | os.PathLike[str]

# `iter_rounds` ends a frame once it has this many rows.
CHUNK_ROWS = 200_000


class LostRoundsWarning(UserWarning):
    """Some runs lack their rounds, because a part of the table `rounds` has been removed."""


def load_runs(*stores: Store) -> pd.DataFrame:
    """Read the table of runs, with the config's keys and the studies' axes as further columns.

    Args:
        stores: One or more folders that sweeps have written to, as their `out`.

    Returns:
        One row for each run, in the columns of docs/columns.md. Each key of the config is a column too, such
        as `algo.alpha` and `graph.n`. So is each axis of a study, with the name of the run's entry.
        A run that several stores hold appears once: a success is preferred, and then the earlier store.

    Raises:
        InputError: A folder is not a store, or one of its files is damaged.

    Example::

        runs = load_runs("results/sweep")
        runs.groupby(["algo", "graph.n"])["rounds"].mean()
    """
    runs = _to_pandas([rows for _, rows in _read_distinct_runs(stores)])
    runs = pd.concat([runs, _config_columns(runs)], axis="columns")
    return with_axes(fill_in_determinism(runs), load_studies(*stores))


def load_rounds(
    *stores: Store, run_ids: Iterable[str] | None = None, columns: Sequence[str] | None = None
) -> pd.DataFrame:
    """Read the table of rounds.

    Args:
        stores: One or more folders that sweeps have written to, as their `out`.
        run_ids: The runs whose rounds to read. By default, all that `load_runs` gives.
        columns: The columns to read. By default, all. `run_id` is always among them.

    Returns:
        One row for each round, in the columns of docs/columns.md.

    Raises:
        InputError: A folder is not a store, one of its files is damaged, or there is no such column.

    Example::

        rounds = load_rounds("results/sweep", columns=["round", "edges"])
        rounds.groupby("round")["edges"].mean()
    """
    return _to_pandas(list(_read_rounds(stores, run_ids, columns)))


def iter_rounds(*stores: Store, columns: Sequence[str] | None = None) -> Iterator[pd.DataFrame]:
    """Yield the rows of `load_rounds` in several frames, for stores that are too large for the memory.

    A run's rounds are never split between two frames. The arguments and errors are those of `load_rounds`.

    Example::

        joined = sum(frame["joined"].sum() for frame in iter_rounds("results/sweep", columns=["joined"]))
    """
    chunk: list[pa.Table] = []
    row_count = 0
    for rows in _read_rounds(stores, None, columns):
        chunk.append(rows)
        row_count += len(rows)
        if row_count >= CHUNK_ROWS:
            yield _to_pandas(chunk)
            chunk, row_count = [], 0
    if row_count:
        yield _to_pandas(chunk)


def round_columns(*stores: Store) -> list[str]:
    """List the columns of `load_rounds`, including those that only these stores have, such as `own.NAME`."""
    return list(_whole_schema("rounds", _list_run_parts(stores)).names)


def column_types(*stores: Store) -> dict[str, dict[str, str]]:
    """Give the pandas type of every column that these stores have, under "runs" and "rounds"."""
    run_parts = _list_run_parts(stores)
    return {table: pandas_types(_whole_schema(table, run_parts)) for table in COLUMNS}


def find_runs(store: Store, run_ids: Sequence[str]) -> pd.DataFrame:
    """Read those of these runs that the store has, in order, indexed by id, without the config's keys."""
    rows = pa.concat_tables(rows for _, rows in _read_distinct_runs([store]))
    positions = pc.index_in(pa.array(run_ids, pa.string()), rows["run_id"]).drop_null()
    return _to_pandas([rows.take(positions)]).set_index("run_id")


def _list_run_parts(stores: Sequence[Store]) -> list[Path]:
    if not stores:
        raise InputError("name at least one store")
    paths = []
    for store in map(Path, stores):
        recover(store)
        found = list_parts(store / "runs")
        if not found:
            raise InputError(f"{store} is not a store: it has no runs folder with Parquet files")
        paths += found
    return paths


def _partner(run_part: Path, table: str) -> Path:
    """Give the part of a table that belongs to this part of `runs`."""
    return run_part.parents[1] / table / run_part.name


def _whole_schema(table: str, run_parts: list[Path]) -> pa.Schema:
    paths = [_partner(run_part, table) for run_part in run_parts]
    return schema(table, *(read_header(path).schema for path in paths if path.exists()))


def _read_distinct_runs(
    stores: Sequence[Store], columns: list[str] | None = None
) -> Iterator[tuple[Path, pa.Table]]:
    """Yield each part of `runs` with its rows, leaving out a run if another part has a better row for it."""
    paths = _list_run_parts(stores)
    wanted = _whole_schema("runs", paths) if columns is None else select_columns(schema("runs"), columns)
    tables = [read_part(path, wanted) for path in paths]
    row_counts = [len(rows) for rows in tables]

    keys = pa.concat_tables(tables).select(["run_id", "status"]).to_pandas(ignore_metadata=True)
    keys["is_failure"] = keys["status"] != "ok"
    keys["lacks_rounds"] = np.repeat([not _partner(path, "rounds").exists() for path in paths], row_counts)
    best_first = keys.sort_values(["is_failure", "lacks_rounds"], kind="stable")
    is_kept = ~best_first["run_id"].duplicated().sort_index().to_numpy()

    masks = np.split(is_kept, np.cumsum(row_counts)[:-1])
    for path, rows, mask in zip(paths, tables, masks, strict=True):
        yield path, rows if mask.all() else rows.filter(mask)


def _read_rounds(
    stores: Sequence[Store], run_ids: Iterable[str] | None, columns: Sequence[str] | None
) -> Iterator[pa.Table]:
    """Yield an empty table with the wanted columns, and then the wanted rows of each part."""
    wanted = _whole_schema("rounds", _list_run_parts(stores))
    if columns is not None:
        for name in columns:
            if name not in wanted.names:
                raise InputError(f"{name!r} is not a column: {suggest_names(name, wanted.names)}")
        wanted = select_columns(wanted, dict.fromkeys(["run_id", *columns]))
    if isinstance(run_ids, str):
        run_ids = [run_ids]
    wanted_ids = None if run_ids is None else set(run_ids)

    yield wanted.empty_table()
    for run_part, runs in _read_distinct_runs(stores, ["run_id", "status"]):
        ids = [run_id for run_id in runs["run_id"].to_pylist() if wanted_ids is None or run_id in wanted_ids]
        if not ids:
            continue
        path = _partner(run_part, "rounds")
        if path.exists():
            rows = read_part(path, wanted)
            yield rows.filter(pc.is_in(rows["run_id"], pa.array(ids)))
        else:
            message = (
                f"{path} is missing, so some runs lack their rounds. "
                "To restore them, repeat the commands that those runs have in their column `command`. "
                f"To drop those runs instead, remove {run_part} too."
            )
            warnings.warn(message, LostRoundsWarning, stacklevel=1)


def _to_pandas(tables: list[pa.Table]) -> pd.DataFrame:
    frame: pd.DataFrame = pa.concat_tables(tables).to_pandas()
    return frame.astype(pandas_types(tables[0].schema))


def _config_columns(runs: pd.DataFrame) -> pd.DataFrame:
    """Make a column of each config key that is not already one. Each distinct config is parsed once."""
    config_of_run, texts = pd.factorize(runs["config"])
    configs = [flatten(json.loads(text)) for text in texts]
    keys = {key for config in configs for key in config} - set(runs.columns)
    columns = {}
    for key in sorted(keys):
        columns[key] = typed_column([config.get(key) for config in configs]).take(config_of_run)
    return pd.DataFrame(columns)


def typed_column(values: list[Any]) -> Any:
    """Put the values of one config key into a pandas array of a nullable type.

    Lists become JSON text, so that pandas can group by them. So do `true` and `false` if the key also has
    the value 1 or 0 that they equal, because pandas would put them into one group with it.
    """
    numbers = {value for value in values if type(value) in (int, float)}
    plain = []
    for value in values:
        equals_a_number = isinstance(value, bool) and value in numbers
        plain.append(json.dumps(value) if isinstance(value, list) or equals_a_number else value)
    return pd.Series(plain, dtype=_choose_dtype([value for value in plain if value is not None])).array


def _choose_dtype(values: list[Any]) -> Any:
    kinds = {type(value) for value in values}
    if kinds == {bool}:
        return "boolean"
    if kinds == {str}:
        return "string"
    if kinds == {int}:
        return "Int64" if max(map(abs, values)) < 2**63 else object
    return "Float64" if kinds <= {int, float} else object
