"""`solve` checks what it is asked, times the algorithm alone, and gathers its statistics."""

import time
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from algorithms import catalog
from algorithms.constraints import read_constraints
from algorithms.instances.interop import as_instance
from algorithms.instances.naming import VertexNames, read_priority
from algorithms.primitives.checks import ParameterError, check_flag, check_integer
from algorithms.primitives.jit import timing_compilation
from algorithms.primitives.parallel import CORES, thread_count, using_threads
from algorithms.recording.log import Log
from algorithms.reducing import reduce_instance
from algorithms.result import GaveUp, Result
from algorithms.solvers.contract import Algorithm, Outcome, Request

# A run that had to compile code is repeated if it took less than this, because its time would not be fair.
RETIME_UNDER_SECONDS = 1.0


def solve(
    instance: object,
    algorithm: str | Algorithm = "greedy",
    /,
    *,
    seed: int = 0,
    trial: int = 0,
    threads: int | None = None,
    stats: bool = False,
    include: Iterable[Any] | None = None,
    exclude: Iterable[Any] | None = None,
    distance: int | None = None,
    priority: Any = None,
    vertices: Iterable[Any] | None = None,
    **parameters: Any,
) -> Result:
    """Find a maximal independent set: a set that holds no whole edge, and to which no vertex can be added.

    Maximal is not maximum: another independent set may be much larger. For a large set, use
    `solve(graph, "greedy", order="min_degree")`.

    Wherever you name vertices, use nodes for a NetworkX or XGI graph, the table's values for a DataFrame,
    and the ids 0 to n - 1 for everything else. `Result.members` names them in the same way.

    Args:
        instance: A `Graph`, a `Hypergraph`, a NetworkX graph, an XGI hypergraph, a square SciPy sparse
            array, or a pandas DataFrame whose two columns hold the ends of the edges.
        algorithm: The algorithm's name, given without a keyword. For graphs and hypergraphs there are
            `greedy`, `permutation`, `kuw`, `sbl`, and `bl` for edges of up to 12 vertices. For graphs only
            there are `greedy_parallel`, `luby`, `luby_priority` and `ghaffari`. docs/algorithms.md describes
            them. With `custom`, give your own function as `rule` or `target`, as docs/extending.md explains.
            The set that a `target` returns is not verified.
        seed: Fixes every random choice. The answer does not depend on `threads` or `stats`.
        trial: Each number gives different random choices from the same seed.
        threads: How many threads to use. By default there is one for each core.
        stats: Whether to record per-round statistics, work and span. That takes a second, untimed run.
        include: Vertices that must be in the set.
        exclude: Vertices that must not be in the set. It is then maximal among the others.
        distance: For a graph, no two members are joined by a path of this many edges or fewer. A path may
            pass through excluded vertices. Leaving it out is the same as 1.
        priority: For `greedy` and `greedy_parallel`, a number for each vertex. Higher numbers go first, and
            `order` breaks ties. Give a mapping or a Series, in which a missing vertex goes last, or, where
            vertices are ids, a sequence.
        vertices: For a DataFrame, further vertices, which need not be in any of its rows. Like `include` and
            `exclude`, it reads a Series by its values, not by its index.
        **parameters: The algorithm's own keys, such as `order="random"` for `greedy` or `alpha=0.3` for
            `sbl`. With `custom`, any other keys go to your function. To give it a key that `solve` itself
            has, write `params={"distance": 2}`.

    Returns:
        A `Result`, with the set in `members`, the other vertices in `complement`, and counts such as
        `rounds`. With `include`, `exclude` or `distance`, the algorithm runs on a reduced instance, and the
        counts, the statistics and `seconds` describe that run.

    Raises:
        ParameterError: An algorithm, key or value is not allowed.
        UnsuitableInstance: The algorithm, or `distance`, does not take this instance.
        InputError: A vertex is not in the instance, the constraints contradict each other, a priority is
            not a number, or `distance` would need more memory than there is. The two errors above are
            kinds of `InputError`, which is a `ValueError`.
        GaveUp: SBL ran out of restarts.

    >>> from algorithms import Graph
    >>> path = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])
    >>> solve(path).members.tolist()
    [0, 2, 4]
    >>> solve(path, "luby", include=[1], exclude=[3]).members.tolist()
    [1, 4]
    >>> solve(path, "greedy", distance=2, priority={4: 1}).members.tolist()
    [0, 4]
    """
    method = algorithm if isinstance(algorithm, Algorithm) else catalog.lookup(algorithm)
    wanted = {
        "include": include,
        "exclude": exclude,
        "distance": distance,
        "priority": priority,
        "vertices": vertices,
    }
    # A solver that a user has added may have a parameter of its own with one of these names. It keeps it.
    for field in fields(method.parameters):
        if wanted.get(field.name) is not None:
            parameters[field.name] = wanted[field.name]
            wanted[field.name] = None

    _check_misplaced_algorithm(method, parameters)
    checked_parameters = method.configure(**parameters)
    if wanted["priority"] is not None:
        check_takes_priority(algorithm)
    asked = thread_count() if threads is None else check_integer("threads", threads, 1)
    stats = check_flag("stats", stats)

    converted = as_instance(instance, wanted["vertices"])
    names = VertexNames(instance, converted)
    request = Request.of(converted, seed, trial)
    constraints = read_constraints(names, wanted["include"], wanted["exclude"], wanted["distance"])
    levels = None if wanted["priority"] is None else read_priority(names, wanted["priority"])

    with using_threads(asked) as granted:
        reduction = reduce_instance(converted, constraints, method, checked_parameters)
        request = replace(
            request,
            instance=reduction.instance,
            power=reduction.power,
            levels=None if levels is None else reduction.select(levels),
        )
        outcome, seconds, log = _run(method, request, checked_parameters, stats)
        table = log.table(outcome.members.astype(np.int32, copy=False), outcome.rounds) if log else None

    members = outcome.members if outcome.gave_up else reduction.restore(outcome.members)
    ids = members.astype(np.int32, copy=False)
    conversion_notes = () if converted is instance else converted.notes
    result = Result(
        members=names.names_of(ids),
        rounds=outcome.rounds,
        inner_rounds=outcome.inner_rounds,
        restarts=outcome.restarts,
        seconds=seconds,
        threads=granted,
        details=outcome.details,
        notes=conversion_notes + outcome.notes + _note_threads(asked, granted),
        ids=ids,
        instance=converted,
        table=table,
        work=log.work if log else None,
        span=log.span if log else None,
        round_column_types=method.round_column_types(),
    )
    if outcome.gave_up:
        raise GaveUp(outcome.gave_up, result)
    return result


def check_takes_priority(algorithm: str | Algorithm) -> None:
    """Unless the algorithm takes a priority, raise a `ParameterError` that names those which do."""
    method = algorithm if isinstance(algorithm, Algorithm) else catalog.lookup(algorithm)
    if method.takes_priority:
        return
    takers = [name for name in catalog.names() if catalog.lookup(name).takes_priority]
    name = algorithm if isinstance(algorithm, str) else getattr(method.run, "__name__", "your own")
    raise ParameterError("algo", name, f"{' or '.join(takers)}, since no other algorithm takes a priority")


def _check_misplaced_algorithm(method: Algorithm, parameters: dict[str, Any]) -> None:
    """Explain a keyword that was meant to choose the algorithm, which only the second argument does."""
    keys = {field.name for field in fields(method.parameters)}
    if "params" in keys:  # This algorithm passes any key on to a user's function.
        return
    for key, value in parameters.items():
        if key in keys:
            continue
        if key in ("algorithm", "algo"):
            raise ParameterError(key, value, f"the name without a keyword, as in solve(instance, {value!r})")
        if key in ("rule", "target"):
            example = f"solve(instance, 'custom', {key}=...)"
            raise ParameterError(key, value, f"it with the algorithm custom, as in {example}")


class _Run(NamedTuple):
    outcome: Outcome
    seconds: float
    log: Log | None


def _run(algorithm: Algorithm, request: Request, parameters: Any, stats: bool) -> _Run:
    """Time the algorithm. If statistics are wanted, record them in a second run wherever that is possible."""
    algorithm.prepare(request.instance)
    if not (stats and algorithm.replays):
        return _time_fairly(algorithm, request, parameters, stats)

    outcome, seconds, _ = _time_fairly(algorithm, request, parameters, stats=False)
    log = Log(request.instance)
    replay = algorithm.run(replace(request, log=log), parameters)
    if replay.rounds != outcome.rounds or not np.array_equal(replay.members, outcome.members):
        raise RuntimeError("recording statistics changed the answer: the algorithm is not deterministic")
    # The second run may have something to say about its statistics.
    notes = outcome.notes + tuple(note for note in replay.notes if note not in outcome.notes)
    return _Run(replace(outcome, notes=notes), seconds, log)


def _time_fairly(algorithm: Algorithm, request: Request, parameters: Any, stats: bool) -> _Run:
    run, had_to_compile = _time_once(algorithm, request, parameters, stats)
    if had_to_compile and run.seconds < RETIME_UNDER_SECONDS:
        run, _ = _time_once(algorithm, request, parameters, stats)
    return run


def _time_once(algorithm: Algorithm, request: Request, parameters: Any, stats: bool) -> tuple[_Run, bool]:
    """Run the algorithm. Its time leaves out compiling and loading kernels; also tell if there was any."""
    log = Log(request.instance) if stats else None
    request = replace(request, log=log)
    with timing_compilation() as compiling_seconds:
        start = time.perf_counter()
        outcome = algorithm.run(request, parameters)
        elapsed = time.perf_counter() - start
    seconds = elapsed - compiling_seconds() if outcome.seconds is None else outcome.seconds
    return _Run(outcome, seconds, log), compiling_seconds() > 0


def _note_threads(asked: int, granted: int) -> tuple[str, ...]:
    if granted < asked:
        return (f"ran on {granted} threads, the most there can be, not {asked}",)
    if asked > CORES:
        return (f"{asked} threads share {CORES} cores, so the time says little",)
    return ()
