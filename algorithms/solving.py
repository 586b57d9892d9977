"""`solve`: checks the request, times the algorithm alone, and gathers its statistics."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from algorithms.catalog import lookup
from algorithms.instances.interop import as_instance, names_of
from algorithms.primitives.checks import check_flag, check_integer
from algorithms.primitives.jit import timing_compilation
from algorithms.primitives.parallel import CORES, thread_count, using_threads
from algorithms.recording.log import Log
from algorithms.result import GaveUp, Result
from algorithms.solvers.contract import Algorithm, Job, Outcome

RETIME_UNDER_SECONDS = 1.0


def _run_once(algorithm: Algorithm, job: Job, parameters: Any) -> tuple[Outcome, float, bool]:
    """The outcome, its time without compiling or loading kernels, and whether there was any of that."""
    with timing_compilation() as compiling:
        start = time.perf_counter()
        outcome = algorithm.run(job, parameters)
        seconds = time.perf_counter() - start
    if outcome.seconds is not None:
        return outcome, outcome.seconds, compiling() > 0
    return outcome, seconds - compiling(), compiling() > 0


def _timed(algorithm: Algorithm, job: Job, parameters: Any) -> tuple[Outcome, float, Log | None]:
    outcome, seconds, compiled = _run_once(algorithm, job, parameters)
    if compiled and seconds < RETIME_UNDER_SECONDS:  # what compiling leaves behind would swamp a short run
        job = replace(job, log=job.log and Log(job.instance))
        outcome, seconds, _ = _run_once(algorithm, job, parameters)
    return outcome, seconds, job.log


def _thread_notes(asked: int, granted: int) -> tuple[str, ...]:
    if granted < asked:
        return (f"ran on {granted} threads, the most there can be, not {asked}",)
    return (f"{asked} threads share {CORES} cores, so the time says little",) if asked > CORES else ()


def solve(
    instance: object,
    algorithm: str | Algorithm = "greedy",
    /,
    *,
    seed: int = 0,
    trial: int = 0,
    threads: int | None = None,
    stats: bool = False,
    **parameters: Any,
) -> Result:
    """Find a maximal independent set: one that holds no whole edge, and to which no vertex can be added.

    Args:
        instance: A Graph, a Hypergraph, a NetworkX graph, a SciPy sparse array or an XGI hypergraph.
        algorithm: A name, such as "luby" or "sbl".
        seed, trial: Together they fix every coin. The answer does not depend on `threads` or `stats`.
        threads: By default, one a core.
        stats: Whether to record per-round statistics, which takes a second, untimed run.
        parameters: The algorithm's own, such as `alpha` for SBL.

    Raises:
        ParameterError: A name or value is not allowed.
        UnsuitableInstance: The algorithm does not take this instance.
        GaveUp: SBL ran out of restarts.

    >>> from algorithms import Hypergraph
    >>> len(solve(Hypergraph.from_edges(3, [(0, 1, 2)]), "kuw", seed=1).members)
    2
    """
    method = algorithm if isinstance(algorithm, Algorithm) else lookup(algorithm)
    settings = method.configure(**parameters)
    asked = thread_count() if threads is None else check_integer("threads", threads, 1)
    converted = as_instance(instance)
    job = Job.of(converted, seed, trial)
    logged = replace(job, log=Log(converted)) if check_flag("stats", stats) else job

    with using_threads(asked) as granted:
        method.prepare(converted)
        outcome, seconds, log = _timed(method, job if method.replays else logged, settings)
        if stats and method.replays:
            replay, log = method.run(logged, settings), logged.log
            if replay.rounds != outcome.rounds or not np.array_equal(replay.members, outcome.members):
                raise RuntimeError(
                    "recording statistics changed the answer: the algorithm is not deterministic"
                )

    ids = outcome.members.astype(np.int32, copy=False)
    result = Result(
        members=names_of(instance, converted, ids),
        rounds=outcome.rounds,
        inner_rounds=outcome.inner_rounds,
        restarts=outcome.restarts,
        seconds=seconds,
        threads=granted,
        details=outcome.details,
        notes=outcome.notes + _thread_notes(asked, granted),
        ids=ids,
        instance=converted,
        table=log.table(ids, outcome.rounds) if log else None,
        work=log.work if log else None,
        span=log.span if log else None,
        round_column_types=method.round_column_types(),
    )
    if outcome.gave_up:
        raise GaveUp(outcome.gave_up, result)
    return result
