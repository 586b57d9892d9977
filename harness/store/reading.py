"""Reads one or more stores into pandas."""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from harness.config.job import flatten
from harness.store.journal import recover
from harness.store.released import fill_in_determinism
from harness.store.schema import DTYPES, pandas_types, parts, read_header, read_part, schema, selected
from harness.store.studies import load_studies, with_axes

Store = str | os.PathLike[str]
CHUNK_ROWS = 200_000
NULLABLE: dict[frozenset[type], str] = {
    frozenset({bool}): "boolean",
    frozenset({int}): "Int64",
    frozenset({str}): "string",
    **dict.fromkeys(map(frozenset, [(), (float,), (int, float)]), "Float64"),
}


def load_runs(*stores: Store) -> pd.DataFrame:
    """One row for each run, with its config as further columns, such as `algo.alpha` and `graph.n`.

    A run that several stores hold appears once: a success before a failure, and then the first store's.
    Each axis of a study is a column too, with the name of the run's entry.
    """
    runs = _frame([rows for _, rows in _chosen(stores, None)])
    codes, texts = pd.factorize(runs["config"])
    configs = [flatten(json.loads(text)) for text in texts]
    keys = sorted({key for config in configs for key in config} - set(runs.columns))
    columns = {key: _column([config.get(key) for config in configs]).take(codes) for key in keys}
    runs = pd.concat([runs, pd.DataFrame(columns)], axis="columns")
    return with_axes(fill_in_determinism(runs), load_studies(*stores))


def find_runs(store: Store, run_ids: Sequence[str]) -> pd.DataFrame:
    """Those of the runs that the store has, in this order, by id, and without the config's columns."""
    rows = pa.concat_tables(rows for _, rows in _chosen([store], None))
    positions = pc.index_in(pa.array(run_ids, pa.string()), rows["run_id"]).drop_null()
    return _frame([rows.take(positions)]).set_index("run_id")


def load_rounds(
    *stores: Store, run_ids: Iterable[str] | None = None, columns: Sequence[str] | None = None
) -> pd.DataFrame:
    """The rounds of the runs that `load_runs` gives, or of those listed. `run_id` is always a column."""
    return _frame(list(_rounds(stores, run_ids, columns)))


def iter_rounds(*stores: Store, columns: Sequence[str] | None = None) -> Iterator[pd.DataFrame]:
    """The rows of `load_rounds` in frames of whole runs, for stores that are too large for the memory."""
    chunk: list[pa.Table] = []
    for rows in _rounds(stores, None, columns):
        chunk.append(rows)
        if sum(map(len, chunk)) >= CHUNK_ROWS:
            yield _frame(chunk)
            chunk = []
    if any(map(len, chunk)):
        yield _frame(chunk)


def round_columns(*stores: Store) -> list[str]:
    """The columns of `load_rounds`, with the `own.*` ones that these stores have."""
    return list(_whole_schema("rounds", _paths(stores)).names)


def column_types(*stores: Store) -> dict[str, dict[str, str]]:
    """Give the pandas type of every column that these stores have, under "runs" and "rounds"."""
    paths = _paths(stores)
    return {table: pandas_types(_whole_schema(table, paths)) for table in ("runs", "rounds")}


def _paths(stores: Sequence[Store]) -> list[Path]:
    """The files of `runs`."""
    paths = []
    for store in map(Path, stores):
        recover(store)
        if not (found := parts(store / "runs")):
            raise ValueError(f"{store} is not a store: it has no runs folder with Parquet files")
        paths += found
    if not paths:
        raise ValueError("name at least one store")
    return paths


def _whole_schema(table: str, paths: list[Path]) -> pa.Schema:
    return schema(table, *(read_header(path.parents[1] / table / path.name).schema for path in paths))


def _chosen(stores: Sequence[Store], columns: list[str] | None) -> Iterator[tuple[Path, pa.Table]]:
    """Each file of `runs`, with those of its rows that stand for their run."""
    paths = _paths(stores)
    wanted = _whole_schema("runs", paths) if columns is None else selected(schema("runs"), columns)
    files = [read_part(path, wanted) for path in paths]
    keys = pa.concat_tables(files).select(["run_id", "status"]).to_pandas(ignore_metadata=True)
    successes_first = np.argsort(keys["status"].to_numpy() != "ok", kind="stable")
    keep = ~keys["run_id"].iloc[successes_first].duplicated().sort_index().to_numpy()
    masks = np.split(keep, np.cumsum([len(rows) for rows in files]))
    for path, rows, mask in zip(paths, files, masks, strict=False):
        yield path, rows if mask.all() else rows.filter(mask)


def _rounds(
    stores: Sequence[Store], run_ids: Iterable[str] | None, columns: Sequence[str] | None
) -> Iterator[pa.Table]:
    whole = _whole_schema("rounds", _paths(stores))
    names = list(whole.names if columns is None else dict.fromkeys(["run_id", *columns]))
    if unknown := set(names) - set(whole.names):
        raise ValueError(f"{min(unknown)!r} is not a column: use any of {', '.join(whole.names)}")
    asked = selected(whole, names)
    wanted = None if run_ids is None else {run_ids} if isinstance(run_ids, str) else set(run_ids)
    yield asked.empty_table()
    for path, runs in _chosen(stores, ["run_id", "status"]):
        if ids := [run_id for run_id in runs["run_id"].to_pylist() if wanted is None or run_id in wanted]:
            rows = read_part(path.parents[1] / "rounds" / path.name, asked)
            yield rows.filter(pc.is_in(rows["run_id"], pa.array(ids)))


def _frame(tables: list[pa.Table]) -> pd.DataFrame:
    frame: pd.DataFrame = pa.concat_tables(tables).to_pandas()
    return frame.astype({item.name: DTYPES[item.type] for item in tables[0].schema})


def _column(values: list[Any]) -> Any:
    """A config key's values in a nullable type. Lists become JSON text, so that pandas can group by them."""
    plain: list[Any] = [json.dumps(value) if isinstance(value, list) else value for value in values]
    kinds: set[type] = {type(value) for value in plain if value is not None}
    if kinds == {int} and max(abs(value or 0) for value in plain) >= 2**63:
        kinds = {object}
    return pd.Series(plain, dtype=NULLABLE.get(frozenset(kinds), object)).array
