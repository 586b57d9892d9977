"""A job's identity: its config, its input's content and the code that computes it."""

import hashlib
import json
import os
import shutil
from functools import cache
from typing import Any

from algorithms import catalog as algorithms
from generators import catalog as families
from generators.files.sources import content_digest
from harness.config.job import JobConfig
from harness.worker.messages import Job
from harness.worker.sources import sources_of
from mis_support.column_types import PANDAS_TYPES

EVERY_RUN_USES = ("algorithms.solving", "algorithms.verification")
FUNCTION_KEYS = ("target", "rule")  # their values are dotted names of the user's code


def identify(config: JobConfig) -> Job:
    """The identity of a checked job. Keys that cannot change a result, such as `trials`, do not count."""
    algo, graph = _by_content(config.algo_parameters), _by_content(config.graph_parameters)
    seed = config.instance_seed if families.lookup(config.graph).random else None
    env = [config.env] if config.env else []
    instance_id = _digest(config.graph, graph, seed, *(env if (graph | _inner(graph)).get("target") else ()))
    modules = [*EVERY_RUN_USES, algorithms.module_name(config.algo), f"generators.{config.graph}"]
    users_code = [
        keys.get(key) for keys in (algo, graph, _inner(graph)) for key in (*FUNCTION_KEYS, "program")
    ]
    code_version = _digest([_code_digest(module) for module in modules], users_code)
    job_id = _digest(
        config.algo, algo, instance_id, code_version, config.seed, config.threads, config.stats, *env
    )
    algorithm = algorithms.lookup(config.algo)
    columns = {
        "runs": {f"{config.algo}_{name}": PANDAS_TYPES[kind] for name, kind in algorithm.run_columns.items()},
        "rounds": algorithm.round_column_types(),
    }
    is_deterministic = algorithm.is_deterministic(algorithm.configure(**config.algo_parameters))
    return Job(config, job_id, instance_id, code_version, columns, is_deterministic)


def _digest(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=repr).encode()).hexdigest()[:16]


@cache
def _code_digest(module: str) -> str:
    """A hash of all the code that a module may run. It lasts as long as the imported module does."""
    found = sources_of(module)
    if module not in EVERY_RUN_USES:  # through a catalog, any of its entries may be called by name
        entries = [*algorithms.modules().values()] if "algorithms.catalog" in found else []
        entries += [f"generators.{name}" for name in families.names() if "generators.catalog" in found]
        for entry in entries:
            found = sources_of(entry) | found
    return _digest(found)


def _inner(parameters: dict[str, Any]) -> dict[str, Any]:
    """The keys of the family from which this one is derived, if there is one."""
    return (parameters.get("params") or {}) if "family" in parameters else {}


def _by_content(parameters: dict[str, Any]) -> dict[str, Any]:
    """The parameters with each file's content in place of its name, and each function's code beside it."""
    content = dict(parameters)
    for key in FUNCTION_KEYS:
        if name := parameters.get(key):
            content[key] = name, _code_digest(name.rpartition(".")[0])
    if path := parameters.get("path"):
        content["path"] = _file_digest(path)
    if program := parameters.get("program"):
        content["program"] = _file_digest(shutil.which(os.path.expanduser(program)) or program)
    if inner := _inner(parameters):
        content["params"] = _by_content(inner)
    return content


def _file_digest(path: str) -> str:
    if not os.path.isfile(path):  # a pipe can be read only once
        raise ValueError(f"{path} is not a regular file, and a sweep needs one to identify its runs")
    status = os.stat(path)
    return _content_digest(path, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _content_digest(path: str, *_stamp: int) -> str:
    return content_digest(path)
