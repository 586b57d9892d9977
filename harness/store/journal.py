"""Replaces several parts of a store as one step, under a lock that all its writers share.

A change has three stages:

1. The new parts are written into the folder `.staging`.
2. That folder is renamed to `.commit`. From this moment the change counts as made.
3. The parts are renamed into place, in order.

If a writer is killed in stage 1, nothing has changed. If it is killed later, whoever takes the lock next
finishes stage 3.
"""

import fcntl
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from harness.store.parts import encode_part


class Step(NamedTuple):
    """These rows become the content of the part `name` of the table `table`."""

    table: str
    name: str
    rows: pa.Table


class _Move(NamedTuple):
    source: Path
    target: Path


@contextmanager
def locked(store: Path) -> Iterator[None]:
    """Hold the store's lock, after finishing any change that was left half made."""
    with (store / ".lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _finish_change(store)
        yield


def recover(store: Path) -> None:
    """Finish a killed writer's change, if there is one and the store can be written."""
    if (store / ".commit").exists() and os.access(store, os.W_OK):
        with locked(store):
            pass


def commit(store: Path, steps: Sequence[Step]) -> None:
    """Take all of the steps in their order, or none of them. The caller must hold the lock."""
    staging = store / ".staging"
    shutil.rmtree(staging, ignore_errors=True)
    try:
        staging.mkdir()
        for position, (table, name, rows) in enumerate(steps):
            # The file's name records where it goes and when, for whoever finishes the change.
            with (staging / f"{position:06} {table} {name}").open("wb") as stream:
                stream.write(encode_part(rows))
                stream.flush()
                os.fsync(stream.fileno())  # It will replace a part that holds earlier runs.
        staging.rename(store / ".commit")
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    _finish_change(store)


def _finish_change(store: Path) -> None:
    committed = store / ".commit"
    if not committed.exists():
        return
    moves = []
    for source in sorted(committed.glob("[0-9]*")):
        _, table, name = source.name.split(" ", 2)
        moves.append(_Move(source, store / table / name))
    for _, moves_of_one_name in groupby(moves, lambda move: move.target.name):
        _move_together(list(moves_of_one_name))
    shutil.rmtree(committed)


def _move_together(moves: list[_Move]) -> None:
    """Move a part of `runs` and its part of `rounds` with as little time in between as possible."""
    with ExitStack() as open_files:
        # While an old file is open, renaming over it need not free its blocks, and takes microseconds.
        for _, target in moves:
            if target.exists():
                open_files.enter_context(target.open("rb"))
        for source, target in moves:
            try:
                source.replace(target)
            except FileNotFoundError:
                _create_table_folder(source, target)


def _create_table_folder(source: Path, target: Path) -> None:
    """Make a table's folder appear with its first part in it, because an empty one has no columns."""
    folder = source.with_name("table")
    folder.mkdir(exist_ok=True)
    shutil.copyfile(source, folder / target.name)
    folder.rename(target.parent)
