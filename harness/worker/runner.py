"""Runs a job: builds its instance, then solves and verifies each trial. A failure becomes a row."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numba

from algorithms import UnsuitableInstance
from algorithms.catalog import lookup
from algorithms.instances.graphs import Instance
from algorithms.primitives.jit.decorators import JIT_DISABLED
from generators import catalog as families
from generators.files.io.limits import check_memory
from generators.files.io.sources import open_output
from generators.files.sets import write_set
from harness.config.checking import check_jobs
from harness.config.job import JobConfig
from harness.worker.identity import identify
from harness.worker.protocol import Built, Event, PlannedJob, Tick, Trial, failure
from harness.worker.rows import make_trial_message
from harness.worker.trial import describe_error, run_trial, shorten
from mis_support.errors import InputError

# Building takes the most memory when it holds both the generator's arrays and the instance's sorted copy.
BYTES_PER_VERTEX = 24
BYTES_PER_GRAPH_PIN = 10
BYTES_PER_HYPERGRAPH_PIN = 15


class Runner:
    """Runs jobs in this process, so with no `timeout` and no guard against crashes.

    It keeps its last instance, so that consecutive jobs on one instance build it only once.

    Args:
        hash_instances: Whether `Built` should have a hash of the instance, which takes a pass over it.
    """

    def __init__(self, *, hash_instances: bool = False) -> None:
        self._hash_instances = hash_instances
        self._kept: dict[str, Instance] = {}

    def stop(self) -> None:
        """Let go of the kept instance."""
        self._kept.clear()

    def plan(self, configs: Iterable[JobConfig]) -> list[PlannedJob]:
        """Check every job, and give each its identity.

        Raises:
            InputError: A job has a bad key or value.
        """
        if numba.config.DISABLE_JIT:
            raise InputError(JIT_DISABLED)
        return [identify(config) for config in check_jobs(configs)]

    def run(self, job: PlannedJob, trials: Iterable[int], sets: Path) -> Iterator[Event]:
        """Make some of a job's runs, and write their sets into the folder `sets` if the job keeps them.

        Yields:
            First the job with the ids that it has now. Then `Built`, unless building the instance fails.
            Then a `Trial` for each of the trials, with a `Tick` between them.
        """
        with job.config.environment():
            yield from self._events(job, trials, sets)

    def _events(self, job: PlannedJob, trials: Iterable[int], sets: Path) -> Iterator[Event]:
        try:
            job = identify(job.config)  # The code or the input file may have changed since the plan.
            yield job
            algorithm = lookup(job.config.algo)
            if algorithm.warm_up:
                algorithm.warm_up(algorithm.configure(**job.config.algo_parameters))
            instance = self._instance_of(job)
        except (Exception, SystemExit) as error:
            reason = f"building the instance: {describe_error(error)}"
            yield from (failure(trial, reason) for trial in trials)
            return

        content_hash = instance.content_hash if self._hash_instances else None
        yield Built(instance.n, instance.m, instance.dimension, content_hash)
        for trial in trials:
            try:
                yield _make_run(job, instance, trial, sets)
            except UnsuitableInstance as error:
                yield failure(trial, shorten(str(error)), "skipped")
            except (Exception, SystemExit) as error:
                yield failure(trial, describe_error(error))
            yield Tick(idle=True)

    def _instance_of(self, job: PlannedJob) -> Instance:
        if job.instance_id not in self._kept:
            self._kept.clear()
            _check_that_instance_fits(job.config)
            self._kept[job.instance_id] = job.config.build_instance()
        return self._kept[job.instance_id]


def _check_that_instance_fits(config: JobConfig) -> None:
    """Refuse an instance that would exhaust the memory, if its family can predict its size."""
    family = families.lookup(config.graph)
    size = family.size(family.configure(**config.graph_parameters))
    if size is None:
        return
    bytes_per_pin = BYTES_PER_GRAPH_PIN if size.pins == 2 * size.m else BYTES_PER_HYPERGRAPH_PIN
    needed = size.n * BYTES_PER_VERTEX + size.pins * bytes_per_pin
    check_memory(needed, f"{size.n:,} vertices and {size.m:,} edges")


def _make_run(job: PlannedJob, instance: Instance, trial: int, sets: Path) -> Trial:
    config = job.config
    checked = run_trial(
        instance,
        config.algo,
        config.algo_parameters,
        seed=config.seed,
        trial=trial,
        threads=config.threads,
        stats=config.stats,
    )
    if config.keep_sets and checked.status == "ok":
        with open_output(sets / f"{job.run_id(trial)}.txt") as stream:
            write_set(instance, checked.result.ids, stream)
    return make_trial_message(job, trial, checked)
