"""The columns and types of the two tables, and how one file of any format so far is read."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from mis_support.column_types import choose_common_type
from mis_support.released_columns import RELEASED_ROUND_COLUMNS, RELEASED_RUN_COLUMNS

FORMAT_VERSION = 2
VERSION_KEY = b"mis_harness_format"

# Every store has these columns, with these pandas types. Those that algorithms declare come after them.
RUN_COLUMNS = RELEASED_RUN_COLUMNS | {"algo_deterministic": "boolean"}
ROUND_COLUMNS = RELEASED_ROUND_COLUMNS
COLUMNS = {"runs": RUN_COLUMNS, "rounds": ROUND_COLUMNS}
DTYPES = {
    pa.string(): "string",
    pa.int64(): "Int64",
    pa.float64(): "Float64",
    pa.bool_(): "boolean",
    pa.timestamp("us", "UTC"): "datetime64[us, UTC]",
}


class Header(NamedTuple):
    """What a file says of itself."""

    version: int
    schema: pa.Schema
    rows: int


def schema(table: str, *others: pa.Schema | Mapping[str, str]) -> pa.Schema:
    """Make a table's schema: the columns of every store, and after them any further ones of `others`."""
    further: dict[str, str] = {}
    for other in others:
        types = pandas_types(other) if isinstance(other, pa.Schema) else other
        for name, dtype in types.items():
            if name not in COLUMNS[table]:
                further[name] = choose_common_type(dtype, further.get(name, dtype))
    return _schema((*COLUMNS[table].items(), *sorted(further.items())))


def pandas_types(columns: pa.Schema) -> dict[str, str]:
    """Map the name of each column to its pandas type."""
    return {name: DTYPES[kind] for name, kind in zip(columns.names, columns.types, strict=True)}


@cache
def _schema(columns: tuple[tuple[str, str], ...]) -> pa.Schema:
    """The metadata has the format version, and makes plain pandas use nullable types."""
    empty = pd.DataFrame({name: pd.Series([], dtype=dtype) for name, dtype in columns})
    inferred = pa.Schema.from_pandas(empty, preserve_index=False)
    # pandas 2 and 3 give text different Arrow types.
    fields = [item.with_type(pa.string()) if item.type == pa.large_string() else item for item in inferred]
    return pa.schema(fields, inferred.metadata | {VERSION_KEY: str(FORMAT_VERSION).encode()})


def selected(whole: pa.Schema, names: Iterable[str]) -> pa.Schema:
    """These columns of the schema."""
    return pa.schema([whole.field(name) for name in names], whole.metadata)


def widened(rows: pa.Table, wanted: pa.Schema) -> pa.Table:
    """The rows in that schema. A column that they lack is null."""
    have = set(rows.column_names)
    arrays = [rows[item.name] if item.name in have else pa.nulls(len(rows), item.type) for item in wanted]
    return pa.Table.from_arrays(arrays, schema=wanted)


@contextmanager
def _opened(path: Path) -> Iterator[tuple[pq.ParquetFile, int]]:
    try:
        with path.open("rb") as stream:
            file = pq.ParquetFile(stream)
            version = (file.metadata.metadata or {}).get(VERSION_KEY, b"").decode(errors="replace")
            if version not in map(str, range(1, FORMAT_VERSION + 1)):
                found = f"has store format {version}" if version else "was not written by the harness"
                raise ValueError(f"{path} {found}; this version reads up to format {FORMAT_VERSION}")
            yield file, int(version)
    except pa.ArrowInvalid as error:
        raise ValueError(f"{path} is damaged: {error}") from None


def read_header(path: Path) -> Header:
    """A file's header, without reading its rows."""
    with _opened(path) as (file, version):
        header = Header(version, file.schema_arrow, file.metadata.num_rows)
    if foreign := set(header.schema.types) - DTYPES.keys():
        raise ValueError(f"{path} has a column of type {foreign.pop()}, which the harness does not write")
    return header


def read_part(path: Path, wanted: pa.Schema) -> pa.Table:
    """These columns of one file. A column that was added after the file was written is null."""
    with _opened(path) as (file, _):
        return widened(file.read(wanted.names, use_threads=False), wanted)


def parts(folder: Path) -> list[Path]:
    """A table's files, as pandas finds them."""
    return sorted(folder.glob("[!._]*.parquet"))
