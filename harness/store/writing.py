"""Adds runs to a store.

A table has a few parts of many runs each. A run's rounds lie in the part of `rounds` that has the same name
as the part of `runs` with its row. New runs join a part that has room, and a repeated run replaces its row
where it lies. So every change replaces whole files, and there is never a duplicate or anything to compact.

pandas reads a folder in the schema of its first file, so all parts of a table have the same columns.
Before a run brings a new column, and when a store of an earlier release is opened, every part is rewritten.

A user may remove a damaged part, which leaves its partner in the other table alone:

- Rounds without their runs are moved to the folder `removed`, where no reader finds them.
- Runs without their rounds stay, but count as incomplete. When one is made again, it moves to another part.
"""

import json
import secrets
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from harness.store import journal
from harness.store.converting import Run, convert_rounds, convert_runs
from harness.store.journal import Step
from harness.store.parts import list_parts, read_header, read_part
from harness.store.schema import COLUMNS, FORMAT_VERSION, Header, schema, select_columns

# A part with this many rows takes no more, so that rewriting it takes only some tens of milliseconds.
FULL = {"runs": 1_000, "rounds": 20_000}

# A file's inode, size and time of change, which together show whether it was replaced.
_Stamp = tuple[int, int, int]


class Stored(NamedTuple):
    """What a sweep needs to know of a stored run.

    Attributes:
        status, error, notes: These are as in the run's row.
        depth: Its inner rounds, or its rounds if it has no inner ones.
        finished_at: When it ended, in microseconds since 1970.
        has_lost_rounds: Whether the part that held its rounds has been removed.
    """

    status: str
    error: str | None
    notes: str | None
    depth: int | None
    finished_at: int
    has_lost_rounds: bool = False


class _Pair(NamedTuple):
    """What a writer remembers of the parts of one name. Both dicts have only the tables that have a part."""

    stamps: dict[str, _Stamp]
    headers: dict[str, Header]
    run_ids: list[str]

    @property
    def has_rounds(self) -> bool:
        return "rounds" in self.headers

    @property
    def has_room(self) -> bool:
        return self.has_rounds and all(self.headers[table].rows < FULL[table] for table in COLUMNS)


class Writer:
    """Opens or creates a store. Any number of writers, in any processes, may share one.

    Attributes:
        runs: Each stored run by its id, as of the last `refresh` or `add`.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.runs: dict[str, Stored] = {}
        self._pairs: dict[str, _Pair] = {}  # By the parts' name.
        self._part_of: dict[str, str] = {}  # By run id.
        self._schemas = {table: schema(table) for table in COLUMNS}
        self._declared = {table: set(COLUMNS[table]) for table in COLUMNS}
        with self._naming_the_store():
            folder.mkdir(parents=True, exist_ok=True)
        with self._locked():
            self._mend()
            self._rewrite_outdated_parts()

    def refresh(self) -> bool:
        """Learn what other writers have added, and say whether there was anything."""
        before = {name: pair.stamps for name, pair in self._pairs.items()}
        with self._locked():
            return before != {name: pair.stamps for name, pair in self._pairs.items()}

    def declare(self, columns: Mapping[str, Mapping[str, str]]) -> None:
        """Learn the pandas types of an algorithm's columns in each table. The next `add` creates them."""
        for table, types in columns.items():
            if types:
                self._schemas[table] = schema(table, self._schemas[table], types)
                self._declared[table].update(types)

    def add(self, runs: Sequence[Run]) -> None:
        """Store all of the runs or none of them, in place of any earlier ones with the same ids."""
        runs = list({run[0]["run_id"]: run for run in runs}.values())
        with self._locked():
            new = {
                "runs": convert_runs(runs, self._schemas["runs"], self._declared["runs"]),
                "rounds": convert_rounds(runs, self._schemas["rounds"], self._declared["rounds"]),
            }
            self._schemas = {table: rows.schema for table, rows in new.items()}
            self._set_aside_lone_rounds()
            self._rewrite_outdated_parts()
            journal.commit(self.folder, self._plan_steps(new))
            self._read_changes()
            self._mend()

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """Hold the store's lock, and know the store as it is now."""
        with self._naming_the_store(), journal.locked(self.folder):
            self._read_changes()
            yield

    @contextmanager
    def _naming_the_store(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OSError(f"cannot write the store out={self.folder}: {error.strerror or error}") from error

    def _read_changes(self) -> None:
        """Bring what this writer remembers up to date, reading only the parts that have changed."""
        names = [path.name for path in list_parts(self.folder / "runs")]
        for name in self._pairs.keys() - names:
            self._forget(name)
        for name in names:
            stamps = _read_stamps(self.folder, name)
            if name in self._pairs and self._pairs[name].stamps == stamps:
                continue
            headers = {table: read_header(self.folder / table / name) for table in stamps}
            for table, header in headers.items():
                self._schemas[table] = schema(table, self._schemas[table], header.schema)
            runs = _read_runs(self.folder / "runs" / name, has_rounds="rounds" in headers)
            self._forget(name)
            self._pairs[name] = _Pair(stamps, headers, list(runs))
            self._part_of |= dict.fromkeys(runs, name)
            self.runs |= runs

    def _forget(self, name: str) -> None:
        pair = self._pairs.pop(name, None)
        for run_id in pair.run_ids if pair else ():
            if self._part_of.get(run_id) == name:  # Otherwise the run has moved to another part.
                del self._part_of[run_id], self.runs[run_id]

    def _mend(self) -> None:
        """Create the store if it is new, and tidy up after parts that were removed."""
        self._set_aside_lone_rounds()
        steps = []
        if not self._pairs:
            name = _new_name()
            steps = [Step(table, name, self._schemas[table].empty_table()) for table in COLUMNS]
        for name, pair in self._pairs.items():
            if not pair.has_rounds and not any(self.runs[run_id].has_lost_rounds for run_id in pair.run_ids):
                steps.append(Step("rounds", name, self._schemas["rounds"].empty_table()))
        if steps:
            journal.commit(self.folder, steps)
            self._read_changes()

    def _set_aside_lone_rounds(self) -> None:
        """Move away the rounds whose runs are gone. They would be duplicates once those are made again."""
        for path in list_parts(self.folder / "rounds"):
            if path.name not in self._pairs:
                read_header(path)  # This raises an error if the file is somebody else's.
                shelf = self.folder / "removed" / "rounds"
                shelf.mkdir(parents=True, exist_ok=True)
                path.replace(shelf / path.name)

    def _rewrite_outdated_parts(self) -> None:
        """Rewrite each part that lacks a column or a checksum, or has an older format.

        No value changes, so each part can be a change of its own: the store is whole wherever this is killed,
        and the next writer goes on. The first part goes first, so pandas sees every column from the start.
        """
        for name, pair in sorted(self._pairs.items()):
            for table, header in pair.headers.items():
                wanted = self._schemas[table]
                has_current_format = header.version == FORMAT_VERSION and header.is_sealed
                if not (has_current_format and header.schema.equals(wanted)):
                    rows = read_part(self.folder / table / name, wanted)
                    journal.commit(self.folder, [Step(table, name, rows)])
        self._read_changes()

    def _plan_steps(self, new: dict[str, pa.Table]) -> list[Step]:
        """Decide which part each run goes to, and list the replacements that put it there."""
        open_part = next((name for name, pair in self._pairs.items() if pair.has_room), _new_name())
        arriving, leaving = defaultdict(list), defaultdict(list)
        for run_id in new["runs"]["run_id"].to_pylist():
            name = self._part_of.get(run_id, open_part)
            if name in self._pairs and not self._pairs[name].has_rounds:
                leaving[name].append(run_id)
                name = open_part
            arriving[name].append(run_id)

        # Runs leave before they arrive, so that a reader never sees one twice.
        steps = []
        for name, run_ids in leaving.items():
            steps.append(Step("runs", name, _without(self._read("runs", name), run_ids)))
        for name, run_ids in arriving.items():
            steps += self._replace_runs(name, run_ids, {table: _only(new[table], run_ids) for table in new})
        return steps

    def _replace_runs(self, name: str, run_ids: list[str], new: dict[str, pa.Table]) -> list[Step]:
        """List the steps in an order that never shows rounds without their run, or with a later one."""
        if name not in self._pairs:
            return [Step(table, name, new[table]) for table in COLUMNS]
        old_rounds = self._read("rounds", name)
        kept_rounds = _without(old_rounds, run_ids)
        kept_runs = _without(self._read("runs", name), run_ids)

        steps = []
        if len(kept_rounds) < len(old_rounds):
            steps.append(Step("rounds", name, kept_rounds))
        steps.append(Step("runs", name, pa.concat_tables([kept_runs, new["runs"]])))
        if len(new["rounds"]):
            steps.append(Step("rounds", name, pa.concat_tables([kept_rounds, new["rounds"]])))
        return steps

    def _read(self, table: str, name: str) -> pa.Table:
        return read_part(self.folder / table / name, self._schemas[table])


def _only(rows: pa.Table, run_ids: list[str]) -> pa.Table:
    return rows.filter(pc.is_in(rows["run_id"], pa.array(run_ids)))


def _without(rows: pa.Table, run_ids: list[str]) -> pa.Table:
    return rows.filter(pc.invert(pc.is_in(rows["run_id"], pa.array(run_ids))))


def _new_name() -> str:
    return f"{secrets.token_hex(8)}.parquet"


def _read_stamps(folder: Path, name: str) -> dict[str, _Stamp]:
    stamps = {}
    for table in COLUMNS:
        path = folder / table / name
        if path.exists():
            status = path.stat()
            stamps[table] = status.st_ino, status.st_size, status.st_mtime_ns
    return stamps


def _read_runs(path: Path, has_rounds: bool) -> dict[str, Stored]:
    names = ["run_id", "status", "error", "notes", "rounds", "inner_rounds", "finished_at"]
    if not has_rounds:
        names.append("config")
    rows = read_part(path, select_columns(schema("runs"), names))
    rows = rows.set_column(names.index("finished_at"), "finished_at", rows["finished_at"].cast(pa.int64()))

    runs = {}
    for row in rows.to_pylist():
        depth = row["rounds"] if row["inner_rounds"] is None else row["inner_rounds"]
        has_lost_rounds = False
        if not has_rounds and depth is not None:
            has_lost_rounds = json.loads(row["config"]).get("stats", True)
        runs[row["run_id"]] = Stored(
            row["status"], row["error"], row["notes"], depth, row["finished_at"], has_lost_rounds
        )
    return runs
