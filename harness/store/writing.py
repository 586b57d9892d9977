"""Adds runs to a store.

A table is a few files of many runs each, and a run's rounds lie in the file of the same name as its row.
New runs join a file that has room, and a repeated run replaces its row where it lies. So each change is
an atomic replacement of files, and there is never a duplicate or anything to compact.

pandas reads a folder in the schema of its first file, so all files of a table have the same columns.
Before a run brings a new one, and when a store of an older format is opened, every file is widened.
"""

import secrets
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from algorithms.recording.columns import Table, rounds_frame
from harness.store import journal
from harness.store.schema import (
    COLUMNS,
    FORMAT_VERSION,
    Header,
    pandas_types,
    parts,
    read_header,
    read_part,
    schema,
    selected,
    widened,
)
from mis_support.column_types import infer_type

# A file with this many rows takes no more, which keeps rewriting it to some tens of milliseconds.
FULL = {"runs": 1_000, "rounds": 20_000}

Run = tuple[dict[str, Any], Table | None]  # a row of `runs`, and its rounds
Step = tuple[str, str, pa.Table]


class Stored(NamedTuple):
    """The gist of a run's row. `depth` is its inner rounds, or its rounds if it has none."""

    status: str
    error: str | None
    notes: str | None
    depth: int | None
    finished_at: int


class Writer:
    """Opens or creates a store. Any number of writers, in any processes, may share one.

    Attributes:
        runs: What a sweep needs to know of each stored run, as of the last `refresh` or `add`.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.runs: dict[str, Stored] = {}
        self._file_of: dict[str, str] = {}
        self._seen: dict[tuple[str, str], tuple[int, int, int]] = {}  # by table and file name
        self._headers: dict[tuple[str, str], Header] = {}
        self._schemas = {table: schema(table) for table in COLUMNS}
        with self._explained():
            folder.mkdir(parents=True, exist_ok=True)
            with journal.locked(folder):
                if not parts(folder / "runs"):
                    self._create()
                self._read_changes()
                self._widen()
                self._read_changes()

    def refresh(self) -> bool:
        """Learn what other writers have added, and say whether there was anything."""
        before = dict(self._seen)
        with self._explained(), journal.locked(self.folder):
            self._read_changes()
        return self._seen != before

    def declare(self, columns: Mapping[str, Mapping[str, str]]) -> None:
        """Learn the pandas types of an algorithm's columns in each table. The next `add` creates them."""
        for table, types in columns.items():
            self._schemas[table] = schema(table, self._schemas[table], types)

    def add(self, runs: Sequence[Run]) -> None:
        """Store the runs, all or none, in place of any earlier ones with their ids."""
        with self._explained(), journal.locked(self.folder):
            self._read_changes()
            open_file = next((name for _, name in self._headers if self._has_room(name)), _new_name())
            by_file = defaultdict(list)
            for run_id, run in {run[0]["run_id"]: run for run in runs}.items():
                by_file[self._file_of.get(run_id, open_file)].append(run)
            new = {name: self._as_tables(added) for name, added in by_file.items()}
            for table in COLUMNS:
                added_schemas = [tables[table].schema for tables in new.values()]
                self._schemas[table] = schema(table, self._schemas[table], *added_schemas)
            self._widen()
            journal.commit(self.folder, [step for item in new.items() for step in self._steps(*item)])
            self._read_changes()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OSError(f"cannot write the store out={self.folder}: {error.strerror or error}") from error

    def _create(self) -> None:
        if parts(self.folder / "rounds"):
            raise ValueError(f"{self.folder} has rounds but no runs: remove the folder, or use another out")
        name = _new_name()
        journal.commit(self.folder, [(table, name, schema(table).empty_table()) for table in COLUMNS])

    def _read_changes(self) -> None:
        for name, table in product((path.name for path in parts(self.folder / "runs")), COLUMNS):
            path = self.folder / table / name
            status = path.stat()
            stamp = status.st_ino, status.st_size, status.st_mtime_ns
            if self._seen.get((table, name)) != stamp:
                header = self._headers[table, name] = read_header(path)
                self._schemas[table] = schema(table, self._schemas[table], header.schema)
                if table == "runs":
                    runs = _gist(path)
                    self.runs |= runs
                    self._file_of |= dict.fromkeys(runs, name)
                self._seen[table, name] = stamp

    def _as_tables(self, runs: list[Run]) -> dict[str, pa.Table]:
        rows = [row for row, _ in runs]
        known = pandas_types(self._schemas["runs"])
        undeclared = [{name: infer_type(row[name]) for name in row.keys() - known.keys()} for row in rows]
        logs = {row["run_id"]: table for row, table in runs if table is not None}
        rounds = rounds_frame(list(logs.values()), list(logs), pandas_types(self._schemas["rounds"]))
        rounds_schema = schema("rounds", {str(name): str(dtype) for name, dtype in rounds.dtypes.items()})
        return {
            "runs": pa.Table.from_pylist(rows, schema("runs", known, *undeclared)),
            "rounds": pa.Table.from_pandas(rounds, rounds_schema, preserve_index=False, nthreads=1),
        }

    def _has_room(self, name: str) -> bool:
        return all(self._headers[table, name].rows < FULL[table] for table in COLUMNS)

    def _widen(self) -> None:
        """Rewrite each file that lacks a column or has an older format.

        No value changes, so each file is a step of its own: the store is whole wherever this is killed,
        and the next writer goes on. The first file goes first, so pandas has every column from the start.
        """
        for (table, name), header in sorted(self._headers.items()):
            wanted = self._schemas[table]
            if header.version < FORMAT_VERSION or not header.schema.equals(wanted):
                journal.commit(self.folder, [(table, name, read_part(self.folder / table / name, wanted))])

    def _steps(self, name: str, new: dict[str, pa.Table]) -> Iterator[Step]:
        """The replacements, in an order that never shows rounds without their run, or with a later one."""
        exists = ("runs", name) in self._headers
        kept = {table: self._schemas[table].empty_table() for table in COLUMNS}
        for table in COLUMNS if exists else ():
            old = read_part(self.folder / table / name, self._schemas[table])
            kept[table] = old.filter(pc.invert(pc.is_in(old["run_id"], new["runs"]["run_id"])))
            if table == "rounds" and len(kept[table]) < len(old):
                yield table, name, kept[table]
        for table in COLUMNS:
            if len(new[table]) or not exists:
                yield table, name, pa.concat_tables([kept[table], widened(new[table], self._schemas[table])])


def _gist(path: Path) -> dict[str, Stored]:
    names = ["run_id", "status", "error", "notes", "rounds", "inner_rounds", "finished_at"]
    rows = read_part(path, selected(schema("runs"), names))
    depth = pc.coalesce(rows["inner_rounds"], rows["rounds"])
    columns = [*rows.columns[:4], depth, rows["finished_at"].cast(pa.int64())]
    return {
        run_id: Stored(*values) for run_id, *values in zip(*(c.to_pylist() for c in columns), strict=True)
    }


def _new_name() -> str:
    return f"{secrets.token_hex(8)}.parquet"
