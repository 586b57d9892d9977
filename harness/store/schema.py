"""The columns of the two tables, and their types."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

import pandas as pd
import pyarrow as pa

from mis_support.column_types import choose_common_type
from mis_support.released_columns import RELEASED_ROUND_COLUMNS, RELEASED_RUN_COLUMNS

FORMAT_VERSION = 2
VERSION_KEY = b"mis_harness_format"

# Every store has these columns, with these pandas types. Those that algorithms declare come after them.
RUN_COLUMNS = RELEASED_RUN_COLUMNS | {"algo_deterministic": "boolean"}
ROUND_COLUMNS = RELEASED_ROUND_COLUMNS
COLUMNS = {"runs": RUN_COLUMNS, "rounds": ROUND_COLUMNS}

# These are the only Arrow types that a store holds, each with the pandas type in which it is read.
DTYPES = {
    pa.string(): "string",
    pa.int64(): "Int64",
    pa.float64(): "Float64",
    pa.bool_(): "boolean",
    pa.timestamp("us", "UTC"): "datetime64[us, UTC]",
}


class Header(NamedTuple):
    """What a part says about itself: its format, its columns, its length, and whether it has a checksum."""

    version: int
    schema: pa.Schema
    rows: int
    is_sealed: bool


def schema(table: str, *others: pa.Schema | Mapping[str, str]) -> pa.Schema:
    """Make the schema of `runs` or `rounds`.

    It has the columns of every store, and after them, in the order of their names, any further columns of
    `others`. Each of those is a schema, or maps names to pandas types.
    """
    further: dict[str, str] = {}
    for other in others:
        types = pandas_types(other) if isinstance(other, pa.Schema) else other
        for name, dtype in types.items():
            if name not in COLUMNS[table]:
                further[name] = choose_common_type(dtype, further.get(name, dtype))
    return _make_schema((*COLUMNS[table].items(), *sorted(further.items())))


@cache
def _make_schema(columns: tuple[tuple[str, str], ...]) -> pa.Schema:
    """Make a schema whose metadata states the format, and makes plain pandas read nullable types."""
    empty = pd.DataFrame({name: pd.Series([], dtype=dtype) for name, dtype in columns})
    inferred = pa.Schema.from_pandas(empty, preserve_index=False)
    # pandas 2 and 3 give text different Arrow types, and a store must not depend on which one wrote it.
    fields = [item.with_type(pa.string()) if item.type == pa.large_string() else item for item in inferred]
    return pa.schema(fields, inferred.metadata | {VERSION_KEY: str(FORMAT_VERSION).encode()})


def pandas_types(columns: pa.Schema) -> dict[str, str]:
    """Map the name of each column to its pandas type."""
    return {name: DTYPES[kind] for name, kind in zip(columns.names, columns.types, strict=True)}


def select_columns(whole: pa.Schema, names: Iterable[str]) -> pa.Schema:
    """Make a schema of some of a schema's columns."""
    return pa.schema([whole.field(name) for name in names], whole.metadata)


def conform(rows: pa.Table, wanted: pa.Schema) -> pa.Table:
    """Give the rows the wanted schema. A column that they lack is null."""
    present = set(rows.column_names)
    arrays = []
    for item in wanted:
        column = rows[item.name] if item.name in present else pa.nulls(len(rows), item.type)
        # A type differs only where two algorithms disagree about a column, and `schema` has widened it.
        arrays.append(column if column.type == item.type else column.cast(item.type, safe=False))
    return pa.Table.from_arrays(arrays, schema=wanted)
