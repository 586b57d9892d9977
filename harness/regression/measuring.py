"""Runs a suite's cases, through the same runner as a sweep but without a store."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from harness.config.job import JobConfig
from harness.regression.cases import Case, RegressionSuite
from harness.worker import Worker
from harness.worker.protocol import Built, Trial
from harness.worker.runner import Runner
from mis_support.errors import InputError

COUNTS = ("rounds", "inner_rounds")


@dataclass
class Measurement:
    """The runs of one case, in the order of their seeds.

    Attributes:
        instances: A hash of all the instances.
        set_hashes: The hash of each run's set. A run that was skipped or gave up has its status instead.
        counts: The runs' round counts, under those names of `COUNTS` that the algorithm has.
        error: Why a run failed, if one did. The case's remaining runs are then not made.
    """

    instances: str
    set_hashes: list[str] = field(default_factory=list)
    counts: dict[str, list[int]] = field(default_factory=dict)
    error: str | None = None


class _Run(NamedTuple):
    seed: int
    trial: int
    instance: Built | None  # It is None if the instance could not be built.
    values: dict[str, Any]

    @property
    def status(self) -> str:
        return str(self.values["status"])

    @property
    def has_failed(self) -> bool:
        # To be skipped or to give up is a seeded result like any other, and no failure.
        return self.status in ("failed", "timeout")


def digest(values: Iterable[object]) -> str:
    """Make a short hash of the values' text."""
    return hashlib.sha256(" ".join(map(str, values)).encode()).hexdigest()[:8]


def measure(
    suite: RegressionSuite, track: Callable[[list[Any]], Iterable[Any]] = iter
) -> dict[Case, Measurement]:
    """Run and verify every case, and return those whose algorithm takes the family's instances.

    Args:
        suite: The cases.
        track: Iterates over a list, and may show the progress through it.

    Raises:
        InputError: Every run of a study was skipped.
    """
    runs_of = _run_jobs(suite, track)
    measured = {}
    for case, runs in runs_of.items():
        skipped = [run.status == "skipped" for run in runs]
        # The project's baseline has the same number of runs in every case, so it takes only whole cases.
        is_left_out = all(skipped) if suite.is_study else any(skipped)
        if not is_left_out:
            measured[case] = _summarise(runs, suite.is_study)
    if suite.is_study and not measured:
        first_run = next(iter(runs_of.values()))[0]
        raise InputError(f"every run of the study was skipped: {first_run.values['error']}")
    return measured


def _run_jobs(suite: RegressionSuite, track: Callable[[list[Any]], Iterable[Any]]) -> dict[Case, list[_Run]]:
    """Make the runs of all the cases, and build each instance only once."""

    def instance_order(entry: tuple[Case, JobConfig]) -> tuple[str, str, int]:
        case, config = entry
        return repr(config.env), case.graph, config.instance_seed

    entries = [(case, config) for case, configs in suite.jobs.items() for config in configs]
    runs_of: dict[Case, list[_Run]] = {case: [] for case in suite.jobs}
    ended: set[Case] = set()
    # A user's code may crash or hang, so it gets a process of its own. The project's is quicker without one.
    with Worker() if suite.is_study else nullcontext(Runner(hash_instances=True)) as runner:
        for case, config in track(sorted(entries, key=instance_order)):
            if case in ended:
                continue
            for run in _run_job(runner, config):
                runs_of[case].append(run)
                if run.has_failed or (run.status == "skipped" and not suite.is_study):
                    ended.add(case)
    return runs_of


def _run_job(runner: Worker | Runner, config: JobConfig) -> Iterator[_Run]:
    (job,) = runner.plan([config])
    instance = None
    for event in runner.run(job, range(config.trials), sets=Path()):
        if isinstance(event, Built):
            instance = event
        elif isinstance(event, Trial):
            yield _Run(config.seed, event.number, instance, event.values)


def _summarise(runs: list[_Run], is_study: bool) -> Measurement:
    measurement = Measurement(digest(_identify_instance(run.instance, is_study) for run in runs))
    for run in runs:
        measurement.set_hashes.append(run.values.get("set_hash", run.status))
        for name in COUNTS:
            if run.values.get(name) is not None:
                measurement.counts.setdefault(name, []).append(int(run.values[name]))
        if run.has_failed and measurement.error is None:
            measurement.error = f"seed {run.seed}, trial {run.trial}: {run.values['error']}"
    return measurement


def _identify_instance(instance: Built | None, is_study: bool) -> object:
    if instance is None:
        return None
    if is_study:  # Users' baselines were written with the sizes, and must stay valid.
        return instance.n, instance.m, instance.dimension
    return instance.content_hash
