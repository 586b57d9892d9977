"""A study's settings as cases. Their runs are the study's own, made in a worker as a sweep makes them."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import MISSING, fields, replace
from pathlib import Path
from typing import Any

from algorithms import catalog as algorithms
from generators import catalog as families
from harness.config.arguments import parse_arguments
from harness.config.checking import checked_jobs
from harness.config.composing import Composer
from harness.config.job import JobConfig, flatten
from harness.regression.cases import Choice
from harness.regression.measuring import COUNTS, Case, Measurement, digest
from harness.worker import Worker
from harness.worker.protocol import Built, PlannedJob, Trial

Cases = dict[Case, list[JobConfig]]


def _portable(value: Any, folder: Path) -> Any:
    """A file near the study is named from there, so that a baseline can move with them."""
    if isinstance(value, str) and os.path.isabs(value) and os.path.commonpath([value, folder]) != os.sep:
        return os.path.relpath(value, folder)
    return value


def _label(name: str, keys: dict[str, Any], parameters: Any, folder: Path) -> str:
    """Keys at their defaults are left out, so that a later release's new keys rename no case."""
    defaults = {item.name: item.default for item in fields(parameters)}
    given = {key: value for key, value in flatten(keys).items() if value != defaults.get(key, MISSING)}
    return str(Choice(name, {key: _portable(given[key], folder) for key in sorted(given)}))


def study_cases(path: Path, overrides: Iterable[str]) -> Cases:
    """The jobs of each setting, in the order of their seeds, whatever their order in the file."""
    folder, cases = path.expanduser().absolute().parent, dict[Case, dict[tuple[int, int], JobConfig]]()
    planned = Composer(parse_arguments([*overrides]), path).plan(checked_jobs)
    jobs = [job for _, of_grid in planned for job in of_grid]
    # Threads change no result: of jobs that differ in nothing else, the one with the most is kept.
    for job in sorted(jobs, key=lambda job: (job.trials, job.threads)):
        keys = job.algo_parameters | {"env": job.env}
        algo = _label(job.algo, keys, algorithms.lookup(job.algo).parameters, folder)
        graph = _label(job.graph, job.graph_parameters, families.lookup(job.graph).parameters, folder)
        by_seed = cases.setdefault(Case(algo, graph), {})
        by_seed[job.instance_seed, job.seed] = replace(job, stats=False, keep_sets=False)
    return {case: [by_seed[seeds] for seeds in sorted(by_seed)] for case, by_seed in cases.items()}


def _runs(worker: Worker, job: PlannedJob) -> Iterator[dict[str, Any]]:
    built = None
    for event in worker.run(job, range(job.config.trials), Path()):
        if isinstance(event, Built):
            built = event
        elif isinstance(event, Trial):
            place = f"seed {job.config.seed}, trial {event.number}"
            yield event.values | {"sizes": built and tuple(built), "place": place}


def _measurement(runs: list[dict[str, Any]]) -> Measurement:
    """To give up or to be skipped is a seeded result like any other."""
    failed = [f"{run['place']}: {run['error']}" for run in runs if run["status"] in ("failed", "timeout")]
    counts = {name: [run[name] for run in runs if run.get(name) is not None] for name in COUNTS}
    return Measurement(
        digest(run["sizes"] for run in runs),
        [run.get("set_hash", run["status"]) for run in runs],
        {name: values for name, values in counts.items() if values},
        failed[0] if failed else None,
    )


def measure_study(cases: Cases, track: Callable[[list[Any]], Iterable[Any]]) -> dict[Case, Measurement]:
    """The cases of which any run was not skipped. `track` shows the progress through a list."""
    listed = [(case, config) for case, configs in cases.items() for config in configs]
    with Worker() as worker:
        jobs = worker.plan(config for _, config in listed)
        by_instance = sorted(range(len(jobs)), key=lambda index: jobs[index].instance_id)
        made = {index: list(_runs(worker, jobs[index])) for index in track(by_instance)}
    runs: dict[Case, list[dict[str, Any]]] = {case: [] for case in cases}
    for index, (case, _) in enumerate(listed):
        runs[case] += made[index]
    taken = [case for case in cases if any(run["status"] != "skipped" for run in runs[case])]
    if not taken:
        raise ValueError(f"every run of the study was skipped: {made[0][0]['error']}")
    return {case: _measurement(runs[case]) for case in taken}
