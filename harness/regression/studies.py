"""Turns a user's study into regression cases: one for each of its settings, with the study's own seeds."""

import os
from collections.abc import Iterable
from dataclasses import MISSING, fields, replace
from pathlib import Path
from typing import Any

from algorithms import catalog as algorithms
from generators import catalog as families
from harness.config.arguments import parse_arguments
from harness.config.checking import check_jobs
from harness.config.job import JobConfig, flatten
from harness.config.planning import plan_jobs
from harness.config.request import read_request
from harness.config.study_file import read_study_file
from harness.naming import find_distinguishing_keys, value_text
from harness.regression.cases import Case, Choice, RegressionSuite


def study_suite(path: Path, overrides: Iterable[str]) -> RegressionSuite:
    """Read a study file, with these overrides from the command line, into cases."""
    planned = plan_jobs(read_request(parse_arguments([*overrides]), read_study_file(path)), check_jobs)
    jobs = [job for _, of_grid in planned for job in of_grid]
    folder = path.expanduser().absolute().parent

    jobs_by_seeds: dict[Case, dict[tuple[int, int], JobConfig]] = {}
    # Of jobs that differ only in their trials or threads, the one with the most comes last and is kept.
    for job in sorted(jobs, key=lambda job: (job.trials, job.threads)):
        of_case = jobs_by_seeds.setdefault(_case_of(job, folder), {})
        of_case[job.instance_seed, job.seed] = replace(job, stats=False, keep_sets=False)

    # The jobs are put in the order of their seeds, so that their order in the file does not matter.
    ordered = {case: [of_case[seeds] for seeds in sorted(of_case)] for case, of_case in jobs_by_seeds.items()}
    return RegressionSuite(ordered, is_study=True)


def _case_of(job: JobConfig, folder: Path) -> Case:
    algo_fields = fields(algorithms.lookup(job.algo).parameters)
    algo_defaults = {item.name: item.default for item in algo_fields if item.default is not MISSING}
    algo = _label(job.algo, job.algo_parameters | {"env": job.env}, algo_defaults, folder)
    graph = _label(job.graph, job.graph_parameters, families.lookup(job.graph).defaults(), folder)
    return Case(algo, graph)


def _label(name: str, parameters: dict[str, Any], defaults: dict[str, Any], folder: Path) -> str:
    """Name an algorithm or a family by the keys that tell it from its defaults.

    The other keys are left out, so that the new keys of a later release rename no case.
    """
    given = flatten(parameters)
    keys, _ = find_distinguishing_keys([_as_texts(given), _as_texts(flatten(defaults))])
    return str(Choice(name, {key: _relative_to_study(given[key], folder) for key in sorted(keys)}))


def _as_texts(values: dict[str, Any]) -> dict[str, str]:
    # None is a value like any other here, and must not be taken for a key that does not apply.
    return {key: value_text(value) or repr(value) for key, value in values.items()}


def _relative_to_study(value: Any, folder: Path) -> Any:
    """Name a file near the study by its path from there, so that the study can move with its baseline."""
    if isinstance(value, str) and os.path.isabs(value) and os.path.commonpath([value, folder]) != os.sep:
        return os.path.relpath(value, folder)
    return value
