"""Runs jobs into a store."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from harness.config import JobConfig
from harness.sweep.summary import Summary
from harness.worker import Worker

if TYPE_CHECKING:
    from harness.worker import Runner

__all__ = ["Summary", "run_configs"]


def run_configs(
    configs: Iterable[JobConfig],
    out: str | os.PathLike[str],
    *,
    force: bool = False,
    progress: bool = True,
    share_instances: bool = False,
    command: str | None = None,
    worker: Worker | Runner | None = None,
) -> Summary:
    """Check every job, and then make the runs that the store lacks. A run that fails becomes a row too.

    Args:
        configs: The jobs. `harness.config.resolve` makes them from a command line's overrides.
        out: The store's folder, which is created if it does not exist.
        force: Whether to make runs again that the store already has.
        progress: Whether to print a line for each job. Failures are always printed.
        share_instances: Whether to reorder the jobs so that each instance is built only once.
        command: What the rows record as their command. By default it is this process's command line.
        worker: Where to make the runs. By default they are made in a new process.

    Returns:
        The ids and the statuses of the jobs' runs, including those that the store already had.

    Raises:
        InputError: A job has a bad key or value, or a value that cannot be identified by its content.
            Nothing has been run then.

    Example::

        jobs = [JobConfig("luby", "cube", graph_parameters={"dim": 4}, seed=seed) for seed in range(3)]
        print(run_configs(jobs, "results/mine"))
    """
    with nullcontext(worker) if worker else Worker() as used:
        # These import pandas, which can load here while the worker is starting.
        from harness.sweep.progress import Show
        from harness.sweep.session import Session, by_instance

        jobs = used.plan(configs)
        if share_instances:
            jobs = by_instance(jobs)
        show = Show.ALL if progress else Show.FAILURES
        return Session(Path(out), force=force, show=show, command=command).run(jobs, used)
