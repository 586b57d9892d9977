"""The keys that have one value for a whole sweep."""

import os
from pathlib import Path
from typing import NamedTuple

from omegaconf import OmegaConf

from harness.config.arguments import OUT_KEYS
from harness.config.errors import BadKeyError
from harness.config.hydra_adapter import resolving
from harness.config.hydra_values import as_dict
from harness.config.job import flatten
from harness.config.request import SweepRequest


class SweepOptions(NamedTuple):
    """How a sweep is run and stored. None of this changes a run's result.

    Attributes:
        out: The folder of the store.
        force: Whether runs that the store already has are made again.
        report: Whether a report is written. None means after a sweep, but not after a single job.
        jobs_per_task: How many jobs a launcher runs in one go. None leaves that to the launcher.
    """

    out: Path
    force: bool
    report: bool | None
    jobs_per_task: int | None


def read_sweep_options(request: SweepRequest) -> SweepOptions:
    """Read and check the options of a request that is about to be run."""
    if request.varying_keys and not request.is_sweep:
        key = min(request.varying_keys)
        message = f"{key} has several values: add -m to sweep over them"
        if key == "graph.columns":
            message += ", or write one pair of columns in brackets, as in 'graph.columns=[2,3]'"
        raise BadKeyError(key, message)

    out_key = _choose_out_key(request)
    with resolving(request.config):
        out = OmegaConf.select(request.config, out_key)
        force = OmegaConf.select(request.config, "force")
        report = OmegaConf.select(request.config, "report")
        jobs_per_task = OmegaConf.select(request.config, "jobs_per_task")

    if not isinstance(out, str) or not out:
        raise _make_value_error(out_key, out, "a folder's path")
    if not isinstance(force, bool):
        raise _make_value_error("force", force, "true or false")
    if report is not None and not isinstance(report, bool):
        raise _make_value_error("report", report, "true or false")
    if jobs_per_task is not None:
        if type(jobs_per_task) is not int or jobs_per_task < 1:
            raise _make_value_error("jobs_per_task", jobs_per_task, "an integer of at least 1")
        if request.is_search or not request.has_launcher:
            message = "jobs_per_task would have no effect here: it is for a grid with a hydra/launcher"
            raise BadKeyError("jobs_per_task", message)
    return SweepOptions(Path(os.path.expanduser(out)), force, report, jobs_per_task)


def _make_value_error(key: str, value: object, allowed: str) -> BadKeyError:
    return BadKeyError(key, f"{key}={value!r} is not allowed: use {allowed}")


def _choose_out_key(request: SweepRequest) -> str:
    """Decide which key names the store: `out`, or one of Hydra's two folders, which default to it."""
    values = flatten(as_dict(request.config))
    overridden = {override.key for override in request.grids[0].overrides if override.key in OUT_KEYS}

    hydra_keys = ["hydra.run.dir", "hydra.sweep.dir"]
    if request.is_sweep:
        hydra_keys.reverse()
    changed = [key for key in hydra_keys if values.get(key) != "${out}"]
    if overridden:  # An override beats whatever a config file says.
        changed = [key for key in changed if key in overridden]
    key = changed[0] if changed else "out"

    written_paths = f"{values.get(key)} {values.get('out')}"
    builds_on_out = "${out}" in written_paths
    if "out" in overridden and values.get(key) != values.get("out") and not builds_on_out:
        raise BadKeyError("out", f"out and {key} both name the store: give one of them")
    for varying in sorted(request.varying_keys):
        references = (f"${{{varying}", f"choices.{varying}}}", "override_dirname")
        if any(reference in written_paths for reference in references):
            raise BadKeyError(key, f"{key} cannot depend on {varying}: a sweep writes one store")
    return key
