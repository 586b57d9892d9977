"""What a runner tells the sweep."""

from typing import Any, NamedTuple

from harness.config.job import JobConfig


class Job(NamedTuple):
    """A checked config and its identity. `job_id` covers all that decides a run's result but the trial."""

    config: JobConfig
    job_id: str
    instance_id: str
    code_version: str
    columns: dict[str, dict[str, str]]  # The pandas types that the algorithm declares, by table and name.
    is_deterministic: bool

    def run_id(self, trial: int) -> str:
        """The id of one of the job's runs."""
        return f"{self.job_id}-{trial}"


class Built(NamedTuple):
    """The instance is ready."""

    n: int
    m: int
    dimension: int


class Trial(NamedTuple):
    """A run has ended, with these values for its row and this table of rounds."""

    number: int
    values: dict[str, Any]
    table: Any = None


class Compiling(NamedTuple):
    """Numba has begun or ended compiling, during which the clock of `timeout` stands still."""

    active: bool


class Tick(NamedTuple):
    """A chance to store and show what has ended. If the runner is `idle`, that disturbs no timing."""

    idle: bool


Event = Job | Built | Trial | Tick


def failure(number: int, error: str, status: str = "failed") -> Trial:
    """A run that gave no answer."""
    return Trial(number, {"status": status, "error": error})
