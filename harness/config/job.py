"""The config of one job."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from mis_support.errors import InputError

if TYPE_CHECKING:
    from algorithms.instances.graphs import Instance

GROUPS = ("algo", "graph")  # Each of these chooses a file in conf/, which brings keys of its own.
JOB_KEYS = ("seed", "threads", "trials", "stats", "timeout", "keep_sets")
SWEEP_KEYS = ("out", "force", "report", "jobs_per_task")  # These have one value for a whole sweep.
TOP_KEYS = (*GROUPS, *JOB_KEYS, *SWEEP_KEYS)
ENV_KEY = "hydra.job.env_set"


@dataclass(frozen=True)
class JobConfig:
    """One job, which is `trials` runs of one algorithm on one instance.

    `harness.sweep.run_configs` checks jobs and runs them. Making a `JobConfig` checks nothing.

    Attributes:
        algo: The name of the algorithm.
        graph: The name of the family of instances.
        algo_parameters: The algorithm's keys, without `algo.`. Those that are left out take their defaults.
        graph_parameters: The family's keys, in the same way.
        graph_seed: The seed of the instance. If it is None, `seed` is used.
        seed: The seed of the algorithm's random choices.
        threads: How many threads the algorithm uses.
        trials: How many runs are made on the instance, each with random choices of its own.
        stats: Whether a row of statistics is recorded for each round.
        timeout: The seconds allowed for building the instance, and for each run. None means no limit.
        keep_sets: Whether each run's independent set is written to a file in the store.
        env: Environment variables for the job, as `hydra.job.env_set` gives them.

    >>> JobConfig("luby", "cycle", graph_parameters={"n": 5}).build_instance().m
    5
    """

    algo: str
    graph: str
    algo_parameters: dict[str, Any] = field(default_factory=dict)
    graph_parameters: dict[str, Any] = field(default_factory=dict)
    graph_seed: int | None = None
    seed: int = 0
    threads: int = 1
    trials: int = 1
    stats: bool = True
    timeout: float | None = None
    keep_sets: bool = False
    env: dict[str, str] = field(default_factory=dict)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A job that release 0.1.0 pickled has no `env`.
        vars(self).update({"env": {}} | state)

    @property
    def instance_seed(self) -> int:
        """The seed that the family is given."""
        return self.seed if self.graph_seed is None else self.graph_seed

    def build_instance(self) -> Instance:
        """Generate or read the instance."""
        # The generators load Numba, which a process that only reads or plans jobs does not need.
        from generators.catalog import lookup

        family = lookup(self.graph)
        return family.build(family.configure(**self.graph_parameters), self.instance_seed)

    @contextmanager
    def environment(self) -> Iterator[None]:
        """Set the job's environment variables in this process, until the `with` block ends."""
        before = {name: os.environ[name] for name in self.env if name in os.environ}
        os.environ.update(self.env)
        try:
            yield
        finally:
            for name in self.env:
                os.environ.pop(name, None)
            os.environ.update(before)

    def to_tree(self) -> dict[str, Any]:
        """Write the job as nested dicts, in the shape of Hydra's config."""
        tree: dict[str, Any] = {
            "algo": {"name": self.algo, **self.algo_parameters},
            "graph": {"name": self.graph, **self.graph_parameters, "seed": self.graph_seed},
        }
        for key in JOB_KEYS:
            tree[key] = getattr(self, key)
        if self.env:
            tree["hydra"] = {"job": {"env_set": self.env}}
        return tree

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> JobConfig:
        """Make a job from nested dicts, such as `to_tree` gives."""
        for group in GROUPS:
            if not isinstance(tree.get(group), dict) or "name" not in tree[group]:
                raise InputError(f"{group} is not set: use {group}=NAME with a name from --help")
        algo_parameters = dict(tree["algo"])
        algo = algo_parameters.pop("name")
        graph_parameters = dict(tree["graph"])
        graph = graph_parameters.pop("name")
        graph_seed = graph_parameters.pop("seed", None)
        env = tree["hydra"]["job"]["env_set"] if "hydra" in tree else {}
        others = {key: tree[key] for key in JOB_KEYS if key in tree}
        return cls(algo, graph, algo_parameters, graph_parameters, graph_seed, env=env, **others)


def flatten(tree: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Turn nested keys into dotted ones. As on the command line, `algo.name` becomes `algo`.

    >>> flatten({"algo": {"name": "custom", "params": {"k": 3}}, "seed": 1})
    {'algo': 'custom', 'algo.params.k': 3, 'seed': 1}
    """
    flat: dict[str, Any] = {}
    parent = prefix.removesuffix(".")
    for key, value in tree.items():
        if isinstance(value, dict):
            flat |= flatten(value, f"{prefix}{key}.")
        elif key == "name" and parent in GROUPS:
            flat[parent] = value
        else:
            flat[f"{prefix}{key}"] = value
    return flat
