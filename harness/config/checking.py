"""Checks jobs against their algorithm and family, without building any instance.

Checking also gives equal jobs one form, so that they get one id: `graph.n=1e3` becomes `graph.n=1000`.
"""

import inspect
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields, replace
from functools import cache
from typing import Any

import numpy as np

from algorithms import catalog as algorithms
from algorithms.primitives.checks import ParameterError, check_flag, check_integer, check_number
from algorithms.primitives.parallel.pool import MAX_THREADS
from generators import catalog as families
from generators.files.io.sources import expand
from harness.config.errors import BadKeyError
from harness.config.job import ENV_KEY, JobConfig
from harness.config.limits import MAX_RUNS, check_depth, check_sweep_size, measure_value_depth
from mis_support.errors import InputError

LARGEST_EXACT_FLOAT = 2**53


def check_jobs(configs: Iterable[JobConfig]) -> list[JobConfig]:
    """Check the jobs, and return them with every default filled in.

    A job whose `graph.path` is a folder or a glob becomes one job for each file.
    """
    list_files = cache(_list_files)
    jobs_with_files = []
    job_count = run_count = 0
    for config in configs:
        path = _get_input_path(config)
        files = None if path is None else list_files(path)
        jobs_with_files.append((config, files))
        copies = 1 if files is None else len(files)
        job_count += copies
        run_count += copies * _check_trials(config.trials)
        check_sweep_size(job_count, run_count)

    checked = []
    for config, files in jobs_with_files:
        if files is None:
            checked.append(_check_job(config))
            continue
        for file in files:
            parameters = config.graph_parameters | {"path": file}
            checked.append(_check_job(replace(config, graph_parameters=parameters)))
    return checked


def _get_input_path(config: JobConfig) -> str | None:
    path = config.graph_parameters.get("path")
    if config.graph == "file" and path and isinstance(path, str | os.PathLike):
        return os.fspath(path)
    return None


def _list_files(path: str) -> list[str]:
    try:
        return [os.path.abspath(file) for file in expand(path)]
    except (OSError, InputError, RuntimeError) as error:  # The last is pathlib's error for an unknown ~user.
        raise BadKeyError("graph.path", f"graph.path: {error}") from None


def _check_job(config: JobConfig) -> JobConfig:
    algorithm = algorithms.lookup(config.algo)
    family = families.lookup(config.graph)
    seed = check_integer("seed", config.seed, 0)
    graph_seed = check_integer("graph.seed", config.instance_seed, 0)
    with _naming_keys_under("algo"):
        algo_parameters = _fill_in(config.algo_parameters, algorithm.parameters, algorithm.configure)
    with _naming_keys_under("graph"):
        graph_parameters = _fill_in(config.graph_parameters, family.parameters, family.configure)
    if config.graph == "file" and graph_parameters.get("vertices"):
        # A stored job must find its files from any working directory.
        graph_parameters["vertices"] = os.path.abspath(os.path.expanduser(graph_parameters["vertices"]))
    return replace(
        config,
        algo_parameters=algo_parameters,
        graph_parameters=graph_parameters,
        graph_seed=graph_seed if family.random and graph_seed != seed else None,
        seed=seed,
        threads=check_integer("threads", config.threads, 1, MAX_THREADS),
        trials=_check_trials(config.trials),
        stats=check_flag("stats", config.stats),
        timeout=None if config.timeout is None else check_number("timeout", config.timeout, 0, above=True),
        keep_sets=check_flag("keep_sets", config.keep_sets),
        env={name: _check_variable(name, config.env[name]) for name in sorted(config.env)},
    )


def _check_trials(trials: object) -> int:
    return check_integer("trials", _convert_to_declared_type(trials, int), 1, MAX_RUNS)


def _check_variable(name: str, value: object) -> str:
    """Return an environment variable's value as text, if the operating system can take it."""
    is_name = name and "=" not in name and "\0" not in name
    is_value = isinstance(value, str | int | float) and "\0" not in str(value)
    if not (is_name and is_value):
        raise ParameterError(f"{ENV_KEY}.{name}", value, "a variable's name, with text or a number")
    return str(value)


@contextmanager
def _naming_keys_under(group: str) -> Iterator[None]:
    """Name a bad parameter as the command line does: `algo.alpha`, and not `alpha`."""
    try:
        yield
    except ParameterError as error:
        raise ParameterError(f"{group}.{error.key}", error.value, error.allowed) from None


def _fill_in(given: dict[str, Any], parameters_class: Any, configure: Callable[..., Any]) -> dict[str, Any]:
    """Check the given parameters of an algorithm or a family, and add the defaults of the others."""
    check_depth(measure_value_depth(given))  # Jobs that were made in Python have passed no such check yet.
    declared_types = {item.name: item.type for item in fields(parameters_class)}
    values = {
        str(key): _convert_to_declared_type(value, declared_types.get(key)) for key, value in given.items()
    }
    # An algorithm or family with `params` collects there the keys that it does not know itself.
    params = values.get("params") or {}
    if "params" in declared_types and isinstance(params, dict):
        if not all(isinstance(name, str) for name in params):
            raise ParameterError("params", params, "names of arguments as its keys")
        unknown_keys = [key for key in values if key not in declared_types]
        values["params"] = params | {key: values.pop(key) for key in unknown_keys}
    checked = configure(**values)
    try:
        return asdict(checked)
    except TypeError as error:  # `asdict` copies each value, and an open file or a lock cannot be copied.
        raise InputError(
            f"a parameter cannot be copied ({error}): use plain data, a module's top-level function, "
            "or an object that pickle can save"
        ) from None


def _convert_to_declared_type(value: Any, declared: object) -> Any:
    """Make a value plain, and give it the declared type if that loses nothing.

    So 1e6 is accepted as a count, and 8 as a real number.
    """
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if inspect.isfunction(value):  # The worker's process finds the function by this name.
        return f"{value.__module__}.{value.__qualname__}"
    if isinstance(value, np.generic):
        value = value.item()
    if declared in (int, int | None) and isinstance(value, float) and value.is_integer():
        return int(value)
    if declared in (float, float | None) and type(value) is int and abs(value) < LARGEST_EXACT_FLOAT:
        return float(value)
    return value
