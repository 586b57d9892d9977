"""What `solve` returns."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from algorithms.instances.display import PREVIEWED, has_names, html_table, preview
from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from algorithms.recording.columns import Table, rounds_frame

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A maximal independent set and how it was found. A count that does not apply is None.

    Attributes:
        members: The set as sorted ids, or as a NetworkX or XGI graph's nodes. A file's names are in `labels`.
        ids: The set as sorted ids of `instance`.
        rounds: The rounds, without the clean-up before the first.
        inner_rounds: SBL's depth: the rounds of all its BL and KUW calls.
        restarts: SBL's restarts or redrawn samples.
        seconds: The solver alone, without compiling, converting or statistics.
        threads: The threads that it was given.
        details: Parameters derived from the instance, such as SBL's p, d and r.
        notes: Anything the caller should know.
        table: The raw rows behind `stats`.
        work, span: The cost in the work-span model; None if statistics were off.
        round_column_types: The pandas types of the columns of `stats` that the algorithm has declared.
    """

    members: Any
    rounds: int | None
    inner_rounds: int | None
    restarts: int | None
    seconds: float
    threads: int
    details: dict[str, float | bool]
    notes: tuple[str, ...]
    ids: Array
    instance: Instance
    table: Table | None
    work: int | None = None
    span: int | None = None
    round_column_types: dict[str, str] | None = None

    @property
    def labels(self) -> list[Any]:
        """The set in the instance's labels, such as a file's own vertex names."""
        return self.instance.labels_of(self.ids)

    @property
    def set_hash(self) -> str:
        """A hash of the set's ids."""
        return hashlib.sha256(self.ids.astype("<u4").data).hexdigest()[:16]

    @cached_property
    def stats(self) -> pd.DataFrame:
        """One row a round, in the columns of the rounds table; no rows if statistics were off."""
        if self.table is None:
            return rounds_frame([], [], self.round_column_types)
        return rounds_frame([self.table], [None], self.round_column_types)

    @property
    def by_round(self) -> pd.DataFrame:
        """`stats` without the columns that are empty in this run."""
        return self.stats.dropna(axis="columns", how="all")

    def _counts(self) -> dict[str, str]:
        counts = {
            name: getattr(self, name) for name in ("rounds", "inner_rounds", "restarts", "work", "span")
        }
        shown = {name: str(count) for name, count in counts.items() if count is not None}
        return shown | {"seconds": f"{self.seconds:.3g}", "threads": str(self.threads)}

    def _previews(self, width: int) -> dict[str, str]:
        """The start of `members`, and beside it the labels where those are something else."""
        first = self.ids[:PREVIEWED]
        ids, labels = preview(first.tolist(), width), preview(self.instance.labels_of(first), width)
        if not isinstance(self.members, np.ndarray):
            return {"members": labels}
        return {"members (ids)": ids, "labels": labels} if has_names(self.instance) else {"members": ids}

    def _title(self) -> str:
        return f"Result: {len(self.ids):,} of {self.instance.n:,} vertices"

    def __repr__(self) -> str:
        counts = ", ".join(f"{name}={count}" for name, count in self._counts().items())
        previews = "; ".join(f"{name} {text}" for name, text in self._previews(26).items())
        return f"{self._title()}, {counts}\n{previews}{'; see .notes' * bool(self.notes)}"

    def _repr_html_(self) -> str:
        details = ", ".join(
            f"{name}={value:.4g}" if isinstance(value, float) else f"{name}={value}"
            for name, value in self.details.items()
        )
        rest = {"details": details or None, "notes": "\n".join(self.instance.notes + self.notes) or None}
        return html_table(self._title(), self._previews(60) | self._counts() | rest)


class GaveUp(RuntimeError):
    """The algorithm ran out of restarts. `result` has its statistics, and an empty set."""

    def __init__(self, reason: str, result: Result) -> None:
        super().__init__(reason, result)
        self.reason, self.result = reason, result

    def __str__(self) -> str:
        return self.reason
