"""The messages that pass between a sweep and the runner that does its work."""

from typing import Any, NamedTuple

from harness.config.job import JobConfig


class PlannedJob(NamedTuple):
    """A job that has been checked and identified, with all that the sweep needs in order to store its runs.

    Attributes:
        config: The job's config, with every default filled in.
        job_id: A hash of all that decides a run's result, except for the trial.
        instance_id: A hash of all that decides the instance.
        code_version: A hash of the code that computes the result.
        columns: The pandas types of the columns that the algorithm declares, under "runs" and "rounds".
        is_deterministic: Whether the algorithm, with these parameters, gives one answer for every seed.
        config_json: The config as the store keeps it.
        user_files: The content of each of the user's modules that the id covers, by its path for importing.
    """

    config: JobConfig
    job_id: str
    instance_id: str
    code_version: str
    columns: dict[str, dict[str, str]]
    is_deterministic: bool
    config_json: str
    user_files: dict[str, bytes]

    def run_id(self, trial: int) -> str:
        """Give the id of one of the job's runs."""
        return f"{self.job_id}-{trial}"


class Built(NamedTuple):
    """The instance is ready, and has this size. It has a `content_hash` if the runner was asked for one."""

    n: int
    m: int
    dimension: int
    content_hash: str | None = None


class Trial(NamedTuple):
    """A run has ended. `values` go into its row of `runs`, and `table` holds its rounds if it has any."""

    number: int
    values: dict[str, Any]
    table: Any = None


class Compiling(NamedTuple):
    """Numba has begun or ended compiling. The clock of `timeout` stands still in between."""

    active: bool


class Tick(NamedTuple):
    """The sweep may now store and show the ended runs. If the runner is `idle`, that disturbs no timing."""

    idle: bool


Event = PlannedJob | Built | Trial | Tick


def failure(number: int, error: str, status: str = "failed") -> Trial:
    """Make the message for a run that gave no answer."""
    return Trial(number, {"status": status, "error": error})
