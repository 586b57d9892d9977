"""Puts one job's values over the defaults in conf/, which gives its `JobConfig`."""

import copy
from collections.abc import Collection
from functools import cache
from typing import Any

from omegaconf import OmegaConf

from harness.config.arguments import canonical_key
from harness.config.errors import UnknownKeyError
from harness.config.grids import JobValues
from harness.config.hydra_adapter import HydraAdapter, resolving
from harness.config.hydra_values import as_dict, check_interpolated_size, translating_errors
from harness.config.job import JOB_KEYS, SWEEP_KEYS, TOP_KEYS, JobConfig, flatten
from harness.config.overrides import Assignment


class Composer:
    """Composes the jobs of one sweep.

    Hydra takes a tenth of a second to compose a config, which is too slow for thousands of jobs. So Hydra
    composes only what decides the shape of a job, such as `algo=luby`. That gives a *template*, which all
    such jobs share. The plain values that vary, such as `seed=3`, are written into a copy of the template.
    """

    def __init__(self, hydra: HydraAdapter, varying_keys: Collection[str]) -> None:
        self._hydra = hydra
        self._varying_keys = varying_keys
        self._get_template = cache(self._compose_template)

    def compose_job(self, job: JobValues) -> JobConfig:
        """Make the config of a job. Its values are not checked yet."""
        template_values = self._select_template_values(job)
        tree = copy.deepcopy(self._get_template(template_values))
        for assignment in job:
            if self._is_plain_and_varies(assignment):
                _write_into(tree, assignment)
        return JobConfig.from_tree(self._fill_interpolations(tree, template_values))

    def list_declared_keys(self, job: JobValues, group: str) -> set[str]:
        """List the keys that a job's algorithm or family has in its config file, such as `algo.alpha`."""
        declared = self._get_template(self._select_template_values(job)).get(group) or {}
        keys = {canonical_key(key) for key in flatten({group: declared})}
        if "params" in declared:  # It is a dict, and `flatten` lists only the keys inside it.
            keys.add(f"{group}.params")
        return keys

    def _is_plain_and_varies(self, assignment: Assignment) -> bool:
        key = assignment.key
        if key not in self._varying_keys or assignment.is_deletion:
            return False
        if isinstance(assignment.value, dict):  # Hydra merges a dict with the one that is there.
            return False
        return key in JOB_KEYS or key.startswith(("algo.", "graph."))

    def _select_template_values(self, job: JobValues) -> JobValues:
        return tuple(assignment for assignment in job if not self._is_plain_and_varies(assignment))

    def _compose_template(self, values: JobValues) -> dict[str, Any]:
        """Have Hydra compose a config, and keep the part that describes a job, as plain dicts."""
        config = as_dict(self._hydra.compose(values))
        template = {key: value for key, value in config.items() if key not in (*SWEEP_KEYS, "hydra")}

        # Hydra adds the variables of `env_copy` to `env_set`. We leave them out, because every process
        # inherits them anyway, and because they may be secrets that must not reach the store.
        hydra_job = config["hydra"]["job"]
        env = {
            name: value for name, value in hydra_job["env_set"].items() if name not in hydra_job["env_copy"]
        }
        if env:
            template["hydra"] = {"job": {"env_set": env}}
        return template

    def _fill_interpolations(self, tree: dict[str, Any], template_values: JobValues) -> dict[str, Any]:
        """Replace each `${key}` by that key's value."""
        # Nearly every job has just this one, and OmegaConf would take a millisecond over it.
        graph = tree.get("graph")
        if isinstance(graph, dict) and graph.get("seed") == "${seed}":
            graph["seed"] = tree.get("seed")

        text = repr(tree)
        for key in tree:
            # Users may add a key of their own, as in `+size=10 graph.n=${size}`, if another key uses it.
            if key not in (*TOP_KEYS, "hydra") and f"${{{key}" not in text:
                raise UnknownKeyError(str(key))
        if "${" not in text:
            return tree

        check_interpolated_size(tree)
        uses_hydras_config = "hydra:" in text
        with resolving(self._hydra.compose(template_values)) if uses_hydras_config else translating_errors():
            return as_dict(OmegaConf.create(tree), resolve=True)


def _write_into(tree: dict[str, Any], assignment: Assignment) -> None:
    *parents, name = assignment.key.split(".")
    node = tree
    for parent in parents:
        if not isinstance(node.get(parent), dict):
            node[parent] = {}
        node = node[parent]
    node[name] = copy.deepcopy(assignment.value)
