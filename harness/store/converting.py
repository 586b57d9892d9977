"""Converts finished runs into Arrow tables."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from harness.store.schema import schema
from mis_support.column_types import PHASES, infer_type

# A run's row of `runs`, and its rounds if it has any. Those are an array of floats for each column, in which
# NaN stands for null and the column `phase` holds positions in PHASES.
Run = tuple[dict[str, Any], dict[str, Any] | None]


def convert_runs(runs: Sequence[Run], known: pa.Schema, declared: Collection[str]) -> pa.Table:
    """Make the rows of `runs`. They have the known columns, and any others for which a run has a value.

    A column that is not among the `declared` names gets a type that holds both its old and its new values.
    """
    rows = [row for row, _ in runs]
    wanted = schema("runs", known, *(_find_undeclared(row, declared) for row in rows))
    columns = [_convert_values([row.get(item.name) for row in rows], item.type) for item in wanted]
    return pa.Table.from_arrays(columns, schema=wanted)


def _find_undeclared(row: dict[str, Any], declared: Collection[str]) -> dict[str, str]:
    return {name: infer_type(value) for name, value in row.items() if name not in declared}


def _convert_values(values: list[Any], kind: pa.DataType) -> pa.Array:
    if kind == pa.string():
        values = [None if value is None else _as_utf8(str(value)) for value in values]
    elif kind == pa.float64():
        values = [None if value is None else float(value) for value in values]
    return pa.array(values, kind, from_pandas=True)


def _as_utf8(text: str) -> str:
    """Escape what Parquet cannot hold, such as the bytes of a file name that is not in UTF-8."""
    return text.encode(errors="backslashreplace").decode()


def convert_rounds(runs: Sequence[Run], known: pa.Schema, declared: Collection[str]) -> pa.Table:
    """Make the rows of `rounds`. A column that a run has recorded holds floats, unless it is `declared`."""
    rounds_of = {row["run_id"]: rounds for row, rounds in runs if rounds is not None}
    recorded = dict.fromkeys(name for rounds in rounds_of.values() for name in rounds)
    wanted = schema("rounds", known, dict.fromkeys(recorded.keys() - set(declared), "Float64"))
    counts = [len(rounds["round"]) for rounds in rounds_of.values()]

    columns = []
    for item in wanted:
        if item.name == "run_id":
            owners = np.repeat(np.arange(len(counts)), counts)
            columns.append(pa.array(list(rounds_of), pa.string()).take(owners))
        elif item.name in recorded:
            pieces = [
                rounds[item.name] if item.name in rounds else np.full(count, np.nan)
                for rounds, count in zip(rounds_of.values(), counts, strict=True)
            ]
            columns.append(_convert_numbers(np.concatenate(pieces), item))
        else:
            columns.append(pa.nulls(sum(counts), item.type))
    return pa.Table.from_arrays(columns, schema=wanted)


def _convert_numbers(numbers: Any, column: pa.Field) -> pa.Array:
    values = pa.array(numbers.astype(np.float64), from_pandas=True)
    if column.name == "phase":
        return pa.array(PHASES).take(values.cast(pa.int64()))
    return values.cast(column.type)
