"""Make a stored run again from its id, and confirm its set."""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from harness.config import CONF_DIR, JobConfig
from harness.worker import Worker
from harness.worker.protocol import PlannedJob, Trial
from mis_support.errors import InputError

COMPARED_COLUMNS = ("status", "set_hash", "mis_size", "rounds", "inner_rounds")


def main(argv: list[str]) -> int:
    """Return 0 if the run gives its verified set again, and 1 if it does not. The store is not changed."""
    options = _parse(argv)
    with Worker() as worker:
        stored = _read_run(Path(options.out), options.run_id)
        job = _plan_again(worker, stored, options)
        events = worker.run(job, [stored["trial"]], sets=Path())
        (trial,) = [event for event in events if isinstance(event, Trial)]
    return 0 if _compare(stored, trial.values) else 1


def _parse(argv: list[str]) -> argparse.Namespace:
    default_out = OmegaConf.select(OmegaConf.load(CONF_DIR / "config.yaml"), "out")
    parser = argparse.ArgumentParser("python -m harness replay", description=__doc__)
    parser.add_argument("run_id", metavar="RUN_ID", help="a value of the run_id column")
    parser.add_argument("out", metavar="OUT", nargs="?", default=default_out, help="default: %(default)s")
    parser.add_argument("--path", help="where the run's input file is now, if it has moved")
    return parser.parse_args(argv)


def _read_run(out: Path, run_id: str) -> dict[str, Any]:
    # These import pandas, which can load here while the worker is starting.
    from harness.store.reading import find_runs
    from harness.worker.values import has_placeholder

    rows = find_runs(out, [run_id]).to_dict("records")
    if not rows:
        raise InputError(f"{out} has no run {run_id!r}: use a value of its run_id column")
    if has_placeholder(rows[0]["config"]):
        raise InputError(
            "a parameter of this run was a Python object, of which the store keeps only a hash: "
            "repeat the run with the program that made it"
        )
    return {str(column): value for column, value in rows[0].items()}


def _plan_again(worker: Worker, stored: dict[str, Any], options: argparse.Namespace) -> PlannedJob:
    """Plan the job of the stored run, and say so if its code has changed since."""
    from harness.store.user_code import code_folder

    config = replace(JobConfig.from_tree(json.loads(stored["config"])), keep_sets=False)
    if options.path:
        config = replace(config, graph_parameters=config.graph_parameters | {"path": options.path})
    job = worker.plan([config])[0]

    if config.graph == "file" and job.instance_id != stored["instance_id"]:
        raise InputError(f"{job.config.graph_parameters['path']} no longer has the run's content")
    if job.code_version != stored["code_version"]:
        print(f"note: the code has changed since, from {stored['code_version']} to {job.code_version}")
        copy = code_folder(Path(options.out), stored["code_version"])
        if copy.exists():
            print(f"note: {copy} has your modules as they were")
    elif job.run_id(stored["trial"]) != options.run_id:
        print("note: the run's config is stored as JSON, which has changed the type of one of its values")
    return job


def _compare(stored: dict[str, Any], again: dict[str, Any]) -> bool:
    """Print how the new run compares with the stored one, and return whether it confirms the set."""
    changes = []
    for column in COMPARED_COLUMNS:
        if again.get(column) != stored[column]:
            changes.append(f"{column} was {stored[column]} and is {again.get(column)}")
    if changes:
        print(f"differs: {'; '.join(changes)}")
        if again.get("error"):
            print(again["error"])
        return False
    if again["status"] != "ok":
        print(f"the same status, {again['status']}, and so no verified set: {again['error']}")
        return False
    print(f"confirmed: set_hash {again['set_hash']}, {again['mis_size']:,} vertices, verified")
    return True
