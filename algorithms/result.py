"""The result that `solve` returns, and the error that it raises if the algorithm gives up."""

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
    """A maximal independent set, and how it was found. A count that does not apply to the algorithm is None.

    With `include`, `exclude` or `distance`, the set belongs to the original instance. The counts, `seconds`
    and the statistics then describe the algorithm's run on the reduced instance.

    Attributes:
        members: The set. For a NetworkX or XGI graph it is a list of nodes, and for a DataFrame a list of
            the table's values. Otherwise it is an array of ascending ids, and a file's names are in `labels`.
        rounds: The number of rounds. The clean-up before the first round does not count.
        inner_rounds: For an algorithm that calls others, as SBL does, the sum of the rounds of those calls.
        restarts: How often SBL started over or drew a sample again.
        seconds: The time of the solver alone, without compiling, converting, reducing or statistics.
        threads: The number of threads that the solver was given.
        details: Parameters that the algorithm derived from the instance, such as SBL's p, d and r.
        notes: Anything you should know, such as self-loops that were dropped in converting the input.
        ids: The set as ascending ids of `instance`, whatever the input was.
        instance: The input as a `Graph` or `Hypergraph`.
        table: The raw arrays from which `stats` is made.
        work, span: The cost of the run in the work-span model. They are None unless `stats=True` was given.
        round_column_types: The pandas types of the columns of `stats` that the algorithm has declared.

    >>> from algorithms import Graph, solve
    >>> result = solve(Graph.from_edges(3, [(0, 1), (1, 2)], labels=["a", "b", "c"]))
    >>> result.members.tolist(), result.complement.tolist(), result.labels
    ([0, 2], [1], ['a', 'c'])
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

    @cached_property
    def complement(self) -> Any:
        """The vertices that are not in the set, in the same form as `members`.

        They touch every edge, so they are a vertex cover of a graph, or a hitting set of a hypergraph.
        """
        others = np.delete(np.arange(self.instance.n, dtype=np.int32), self.ids)
        return others if self._members_are_ids() else self.instance.labels_of(others)

    @property
    def labels(self) -> list[Any]:
        """The set as a list of the instance's labels, such as the vertex names in a file."""
        return self.instance.labels_of(self.ids)

    @property
    def set_hash(self) -> str:
        """A short hash of the set's ids, by which two runs can be compared without keeping their sets."""
        return hashlib.sha256(self.ids.astype("<u4").data).hexdigest()[:16]

    @cached_property
    def stats(self) -> pd.DataFrame:
        """A table with one row for each round. It has no rows unless `stats=True` was given.

        It has the columns of all algorithms, which docs/columns.md explains. `by_round` is easier to read.
        """
        if self.table is None:
            return rounds_frame([], [], self.round_column_types)
        return rounds_frame([self.table], [None], self.round_column_types)

    @property
    def by_round(self) -> pd.DataFrame:
        """The table `stats` without the columns that are empty in this run."""
        return self.stats.dropna(axis="columns", how="all")

    def __repr__(self) -> str:
        counts = [f"{name}={count}" for name, count in self._format_counts().items()]
        previews = [f"{name} {text}" for name, text in self._format_previews(width=26).items()]
        if self.notes:
            previews.append("see .notes")
        return f"{self._format_title()}, {', '.join(counts)}\n{'; '.join(previews)}"

    def _repr_html_(self) -> str:
        facts = self._format_previews(width=60) | self._format_counts()
        if self.details:
            facts["details"] = ", ".join(_format_detail(*detail) for detail in self.details.items())
        notes = dict.fromkeys(self.instance.notes + self.notes)
        if notes:
            facts["notes"] = "\n".join(notes)
        return html_table(self._format_title(), facts)

    def _members_are_ids(self) -> bool:
        return isinstance(self.members, np.ndarray)

    def _format_title(self) -> str:
        return f"Result: {len(self.ids):,} of {self.instance.n:,} vertices"

    def _format_counts(self) -> dict[str, str]:
        counts = {}
        for name in ("rounds", "inner_rounds", "restarts", "work", "span"):
            if getattr(self, name) is not None:
                counts[name] = str(getattr(self, name))
        return counts | {"seconds": f"{self.seconds:.3g}", "threads": str(self.threads)}

    def _format_previews(self, width: int) -> dict[str, str]:
        """Show the start of `members`. If those are ids of an instance with labels, show the labels too."""
        first = self.ids[:PREVIEWED]
        ids = preview(first.tolist(), width)
        labels = preview(self.instance.labels_of(first), width)
        if not self._members_are_ids():
            return {"members": labels}
        if has_names(self.instance):
            return {"members (ids)": ids, "labels": labels}
        return {"members": ids}


def _format_detail(name: str, value: object) -> str:
    return f"{name}={value:.4g}" if isinstance(value, float) else f"{name}={value}"


class GaveUp(RuntimeError):
    """The algorithm used up its restarts without finding a set. Of the built-in ones, only SBL can do so.

    Attributes:
        reason: What made the last attempt fail.
        result: A `Result` with an empty set, and with the statistics of the failed attempts.
    """

    def __init__(self, reason: str, result: Result) -> None:
        super().__init__(reason, result)
        self.reason = reason
        self.result = result

    def __str__(self) -> str:
        return self.reason
