"""The summary of a sweep, which `run_configs` and `run_study` return."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

# A run with one of these statuses should have given a verified set, and did not.
FAILURES = ("failed", "timeout", "gave_up")


@dataclass(frozen=True)
class Summary:
    """The runs of a sweep, whether it made them or found them in the store.

    Attributes:
        run_ids: The ids of the runs.
        statuses: The number of runs with each status.
        reused: The number of runs that the store already had.
        out: The store's folder.
        violated: The number of claims that the runs violate. It is 0 if the sweep did not judge them,
            which it does when it ends with a table or a report.
    """

    run_ids: list[str] = field(repr=False)
    statuses: Counter[str]
    reused: int
    out: Path | None = None
    violated: int = 0

    @property
    def failures(self) -> int:
        """The number of runs that should have given a verified set and did not."""
        return sum(self.statuses[status] for status in FAILURES)

    def __str__(self) -> str:
        total = "1 run" if len(self.run_ids) == 1 else f"{len(self.run_ids):,} runs"
        counts = ", ".join(f"{count:,} {status}" for status, count in self.statuses.most_common())
        if self.reused:
            return f"{total}: {counts}; reused {self.reused:,} that the store already had"
        return f"{total}: {counts}"
