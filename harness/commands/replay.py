"""Make a stored run again from its id, and confirm its set."""

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from harness.config import CONF_DIR, JobConfig
from harness.worker import Worker
from harness.worker.protocol import Trial

COMPARED = ("status", "set_hash", "mis_size", "rounds", "inner_rounds")


def main(argv: list[str]) -> int:
    """Exit 0 if the run gives its verified set again, and 1 if it does not. The store is not changed."""
    default_out = OmegaConf.select(OmegaConf.load(CONF_DIR / "config.yaml"), "out")
    parser = argparse.ArgumentParser("python -m harness replay", description=__doc__)
    parser.add_argument("run_id", metavar="RUN_ID", help="a value of the run_id column")
    parser.add_argument("out", metavar="OUT", nargs="?", default=default_out, help="default: %(default)s")
    parser.add_argument("--path", help="where the run's input file is now, if it has moved")
    arguments = parser.parse_args(argv)

    with Worker() as worker:
        stored = _stored_run(Path(arguments.out), arguments.run_id)
        config = replace(JobConfig.from_tree(json.loads(stored["config"])), keep_sets=False)
        if arguments.path:
            config = replace(config, graph_parameters=config.graph_parameters | {"path": arguments.path})
        job = worker.plan([config])[0]
        if config.graph == "file" and job.instance_id != stored["instance_id"]:
            raise ValueError(f"{job.config.graph_parameters['path']} no longer has the run's content")
        if job.code_version != stored["code_version"]:
            print(f"note: the code has changed since, from {stored['code_version']} to {job.code_version}")
        (trial,) = (event for event in worker.run(job, [stored["trial"]], Path()) if isinstance(event, Trial))

    again = {key: trial.values.get(key) for key in COMPARED}
    if changed := [
        f"{key} was {stored[key]} and is {again[key]}" for key in COMPARED if again[key] != stored[key]
    ]:
        print(f"differs: {'; '.join(changed)}", *filter(None, [trial.values.get("error")]), sep="\n")
        return 1
    if again["status"] != "ok":
        print(f"the same status, {again['status']}, and so no verified set: {trial.values['error']}")
        return 1
    print(f"confirmed: set_hash {again['set_hash']}, {again['mis_size']:,} vertices, verified")
    return 0


def _stored_run(out: Path, run_id: str) -> dict[str, Any]:
    from harness.store.reading import find_runs

    for row in find_runs(out, [run_id]).to_dict("records"):
        return {str(key): value for key, value in row.items()}
    raise ValueError(f"{out} has no run {run_id!r}: use a value of its run_id column")
