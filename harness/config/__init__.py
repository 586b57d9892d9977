"""Turns a command line or a study file into checked jobs.

The steps, in their order:

1. `arguments` splits the command line into flags and overrides, and `study_file` reads a study.
2. `request` parses each override once, and arranges the overrides in `grids`.
3. `planning` counts the jobs, and expands each grid into the values of each of its jobs.
4. `composing` puts one job's values over the defaults in conf/, which gives a `JobConfig`.
5. `checking` checks that job against its algorithm and its family.

`hydra_adapter` is the only module that uses Hydra's internals, and `limits` says how large an input may be.
"""

from collections.abc import Sequence

from harness import CONF_DIR, RESULTS_DIR
from harness.config.job import JobConfig

__all__ = ["CONF_DIR", "RESULTS_DIR", "JobConfig", "resolve"]


def resolve(overrides: Sequence[str]) -> list[JobConfig]:
    """Find the jobs that a command line describes, and check them. Nothing is run.

    Args:
        overrides: The words that would follow `python -m harness`, such as "algo=luby". A key may have
            several values without `-m`. That flag only adds the default seeds and thread counts.

    Returns:
        The jobs, with every default filled in. `harness.sweep.run_configs` runs them.

    Raises:
        ValueError: A key or value is not allowed, or there are too many jobs.

    >>> [(job.algo, job.graph_parameters) for job in resolve(["algo=luby", "graph=cube", "graph.dim=3,4"])]
    [('luby', {'dim': 3}), ('luby', {'dim': 4})]
    """
    # Every process imports this package for `JobConfig`, and most of them need neither Hydra nor Numba.
    from harness.config.arguments import parse_arguments
    from harness.config.checking import check_jobs
    from harness.config.planning import plan_jobs
    from harness.config.request import read_request

    request = read_request(parse_arguments(overrides))
    return [job for _, jobs in plan_jobs(request, check_jobs) for job in jobs]
