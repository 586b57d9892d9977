"""Gives a job its id, which is a hash of all that decides its result: config, input and code."""

import os
import shutil
from functools import cache
from typing import Any

from algorithms import catalog as algorithms
from generators import catalog as families
from generators.files.io.sources import content_digest
from harness.config.job import JobConfig
from harness.worker.code import find_code, is_users_module
from harness.worker.protocol import PlannedJob
from harness.worker.values import ContentReader, config_as_json, digest
from mis_support.column_types import PANDAS_TYPES
from mis_support.errors import InputError

EVERY_RUN_USES = ("algorithms.solving", "algorithms.verification")
# If the value of one of these keys has a dot, it names a user's function as `module.function`.
FUNCTION_KEYS = ("target", "rule", "inner")
# The values of these keys name input files.
FILE_KEYS = ("path", "vertices")
# Families have gained these keys since they were released. At their defaults they are no part of an id.
KEYS_ADDED_LATER = {"file": ("columns", "header", "skip", "where", "vertices")}


def identify(config: JobConfig) -> PlannedJob:
    """Give a checked job its ids. Keys that cannot change a result, such as `trials`, do not count.

    Raises:
        InputError: An input is not a regular file, or a parameter has a value that cannot be identified.
    """
    algo = _Parameters("algo", config.algo_parameters)
    graph = _Parameters("graph", config.graph_parameters)
    instance_id = _identify_instance(config, graph)

    own_modules = [*EVERY_RUN_USES, algorithms.module_name(config.algo), f"generators.{config.graph}"]
    code_version = digest(
        [_read_code(module)[0] for module in own_modules],
        algo.code_digests(),
        graph.code_digests(),
        [*algo.functions, *graph.functions],
        algo.content.get("program"),
    )
    run_keys = [config.seed, config.threads, config.stats, config.env]
    job_id = digest(config.algo, algo.content, instance_id, code_version, run_keys)

    user_files: dict[str, bytes] = {}
    for module in [*own_modules, *algo.modules, *graph.modules]:
        user_files |= _read_code(module)[1]

    tree = config.to_tree()
    tree["graph"]["seed"] = config.instance_seed
    algorithm = algorithms.lookup(config.algo)
    run_columns = {f"{config.algo}_{name}": PANDAS_TYPES[t] for name, t in algorithm.run_columns.items()}
    return PlannedJob(
        config,
        job_id,
        instance_id,
        code_version,
        columns={"runs": run_columns, "rounds": algorithm.round_column_types()},
        is_deterministic=algorithm.is_deterministic(algorithm.configure(**config.algo_parameters)),
        config_json=config_as_json(tree),
        user_files=user_files,
    )


class _Parameters:
    """What the parameters of an algorithm or a family contribute to an id.

    Attributes:
        content: The content of each parameter. A file counts by what it holds, and not by its name.
        functions: The dotted names of the user's functions that the parameters name.
        modules: The modules that hold those functions, and the user's modules that other values come from.
    """

    def __init__(self, group: str, parameters: dict[str, Any]) -> None:
        self.functions: list[str] = []
        reader = ContentReader()
        self.content = reader.read_parameters(group, self._resolve_names(parameters))
        self.modules = {name.rpartition(".")[0] for name in self.functions}
        self.modules.update(filter(is_users_module, reader.modules))

    def code_digests(self) -> list[str]:
        return [_read_code(module)[0] for module in sorted(self.modules)]

    def _resolve_names(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """Note the functions that the parameters name, and put each file's hash in place of its name."""
        resolved = dict(parameters)
        for key, value in parameters.items():
            if not isinstance(value, str | os.PathLike) or value == "":
                continue
            name = os.fspath(value)
            if key in FUNCTION_KEYS and "." in name:
                self.functions.append(name)
            elif key in FILE_KEYS:
                resolved[key] = _file_digest(name)
            elif key == "program":
                resolved[key] = _file_digest(shutil.which(os.path.expanduser(name)) or name)
        # A family that is derived from another one holds that family's parameters in `params`.
        if "family" in parameters and parameters.get("params"):
            resolved["params"] = self._resolve_names(parameters["params"])
        return resolved


def _identify_instance(config: JobConfig, graph: _Parameters) -> str:
    """Hash what decides the instance.

    An instance keeps the id that earlier releases gave it. That lets a report pair old runs with new ones,
    and lets `replay` recognise an input file.
    """
    family = families.lookup(config.graph)
    content = dict(graph.content)
    for key in KEYS_ADDED_LATER.get(config.graph, ()):
        if key in content and content[key] == family.defaults()[key]:
            del content[key]
    parts: list[object] = [config.graph, content, config.instance_seed if family.random else None]
    if graph.modules:  # A user's own generator depends on its code, and may read the environment.
        parts += [graph.code_digests(), config.env]
    return digest(*parts)


@cache
def _read_code(module: str) -> tuple[str, dict[str, bytes]]:
    """Hash all the code that a module may run, and collect the user's own files among it."""
    hashes, user_files = find_code(module)
    # Code that imports a catalog may call any of its entries by name. `solve` calls only the job's algorithm.
    entries: list[str] = []
    if module not in EVERY_RUN_USES:
        if "algorithms.catalog" in hashes:
            entries += algorithms.modules().values()
        if "generators.catalog" in hashes:
            entries += [f"generators.{name}" for name in families.names()]
    for entry in entries:
        hashes = find_code(entry).hashes | hashes
    return digest(hashes), user_files


def _file_digest(name: str) -> str:
    path = os.path.expanduser(name)
    if not os.path.isfile(path):
        # A pipe can be read only once, so it could not be both hashed and solved.
        raise InputError(f"{name} is not a regular file, and a sweep needs one to identify its runs")
    status = os.stat(path)
    return _cached_file_digest(path, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _cached_file_digest(path: str, *_stamp: int) -> str:
    """Hash a file. The stamp changes when the file does, and so keeps the cache fresh."""
    return content_digest(path)
