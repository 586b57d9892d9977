"""Expands a request into its jobs, after counting them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from harness.config.arguments import canonical_key
from harness.config.composing import Composer
from harness.config.grids import Grid, JobValues, count_values, list_values
from harness.config.job import JobConfig
from harness.config.limits import MAX_RUNS, check_sweep_size
from harness.config.request import SweepRequest
from mis_support.errors import InputError, suggest_names

Checked = TypeVar("Checked")


def plan_jobs(
    request: SweepRequest, check: Callable[[list[JobConfig]], list[Checked]]
) -> list[tuple[Grid, list[Checked]]]:
    """List and check the jobs of each grid. For a search, check one job that it could choose.

    Args:
        request: The parsed command line.
        check: Gets the jobs of one grid, and returns them checked, as `checking.check_jobs` does.
            A sweep passes its worker's `plan`, so that the user's code is never imported here.

    Returns:
        Each grid, with what `check` has made of its jobs.
    """
    jobs_by_grid = _expand_grids(request)
    selective_keys = _find_selective_keys(request.grids[0])
    composer = Composer(request.hydra, {*request.varying_keys, *selective_keys})
    for key in selective_keys:
        jobs_by_grid = _keep_key_where_it_suits(key, request.grids, jobs_by_grid, composer)

    planned = []
    job_count = run_count = 0
    for grid, jobs in zip(request.grids, jobs_by_grid, strict=True):
        with grid.locating_errors():
            configs = []
            for job in dict.fromkeys(jobs):
                configs.append(composer.compose_job(job))
                # Trials that come from a config file or from `${key}` could not be counted beforehand.
                run_count += _count_trials(configs[-1].trials)
                check_sweep_size(job_count, run_count)
            # Other environment variables need another worker, so jobs with the same ones stay together.
            configs.sort(key=lambda config: repr(config.env))
            checked = check(configs)
            # Checking makes a job of each file in a folder.
            job_count += len(checked)
            check_sweep_size(job_count, run_count)
        planned.append((grid, checked))
    return planned


def _expand_grids(request: SweepRequest) -> list[list[JobValues]]:
    if request.is_search:
        grid = request.grids[0]
        if grid.entries:
            with grid.locating_errors():
                raise InputError("a search cannot cross the axes of `vary`: move its keys to `with`")
        return [[grid.first_job()]]

    job_count = run_count = 0
    for grid in request.grids:
        with grid.locating_errors():
            jobs = grid.count_jobs()
            job_count += jobs
            check_sweep_size(job_count, run_count)
            run_count += _count_runs(grid, jobs)
            check_sweep_size(job_count, run_count)
    return [grid.expand() for grid in request.grids]


def _count_runs(grid: Grid, jobs: int) -> int:
    """Count the runs of a grid that has this many jobs, as far as its overrides tell."""
    for override in grid.overrides:
        if override.key == "trials":
            jobs_for_each_value = jobs // count_values(override)
            return jobs_for_each_value * sum(_count_trials(value) for value in list_values(override))
    return jobs


def _count_trials(trials: object) -> int:
    """Count a job's runs. A value that is not allowed counts as 1, and gets its own error later."""
    if isinstance(trials, int | float) and 1 <= trials <= MAX_RUNS:
        return int(trials)
    return 1


def _find_selective_keys(grid: Grid) -> list[str]:
    """Find the keys on a study's command line that may suit only some of its algorithms or families."""
    if not grid.entries:
        return []
    keys = [override.key for override in grid.typed if not override.left_side.startswith("~")]
    return [key for key in dict.fromkeys(keys) if key.startswith(("algo.", "graph.")) and key != "graph.seed"]


def _keep_key_where_it_suits(
    key: str, grids: Sequence[Grid], jobs_by_grid: list[list[JobValues]], composer: Composer
) -> list[list[JobValues]]:
    """Remove a key of the command line from the jobs that do not have such a key.

    In a study of SBL and KUW, `algo.alpha=0.1` then reaches SBL alone. If no job has the key, it goes to
    the jobs that pass further keys on to a function, such as those of `algo=custom`.
    """
    group = key.partition(".")[0]
    known_keys: set[str] = set()
    # A job is known by the position of its grid, and by its values.
    having_key: set[tuple[int, JobValues]] = set()
    taking_any_key: set[tuple[int, JobValues]] = set()
    for position, (grid, jobs) in enumerate(zip(grids, jobs_by_grid, strict=True)):
        written_keys = {override.canonical_key for override in grid.written}
        for job in jobs:
            with grid.locating_errors():
                declared_keys = composer.list_declared_keys(job, group)
            keys = written_keys | declared_keys
            known_keys |= keys
            if canonical_key(key) in keys:
                having_key.add((position, job))
            if f"{group}.params" in declared_keys:
                taking_any_key.add((position, job))

    suited = having_key or taking_any_key
    if not suited:
        choices = sorted(known for known in known_keys if known.startswith(f"{group}."))
        advice = suggest_names(key, choices) if choices else f"these jobs have no {group}.* keys at all"
        raise InputError(f"{grids[0].study_path}: no job has the key {key}: {advice}")
    return [
        [job if (position, job) in suited else _remove_key(job, key) for job in jobs]
        for position, jobs in enumerate(jobs_by_grid)
    ]


def _remove_key(job: JobValues, key: str) -> JobValues:
    return tuple(assignment for assignment in job if assignment.key != key)
