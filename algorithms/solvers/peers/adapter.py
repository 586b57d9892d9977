"""Makes an `Algorithm` out of someone else's graph solver."""

import time
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from algorithms.instances.graphs import Graph, Instance
from algorithms.instances.interop import as_graph
from algorithms.primitives.jit import Array
from algorithms.solvers.contract import Algorithm, NoParameters, Outcome, Request
from mis_support.errors import InputError

T = TypeVar("T")


def require(package: str) -> None:
    """Raise `InputError` if a peer's package is not installed. Call it when the parameters are checked."""
    if find_spec(package) is None:
        raise InputError(f"{package} is not installed: run pip install '.[peers]' in the project's folder")


def time_call(call: Callable[[], T]) -> tuple[T, float]:
    """Call a function, and return its result together with the seconds that it took."""
    start = time.perf_counter()
    value = call()
    return value, time.perf_counter() - start


def _remove_excluded(instance: Instance) -> tuple[Graph, Array]:
    """Make the graph without the vertices that form an edge on their own, which no peer knows how to handle.

    Returns:
        The graph, and for each of its vertices the id that it has in the instance.
    """
    graph = as_graph(instance)
    if isinstance(instance, Graph) or not len(instance.excluded):
        return graph, np.arange(graph.n, dtype=np.int32)
    allowed = np.ones(graph.n, np.bool_)
    allowed[instance.excluded] = False
    edges = graph.edge_array()
    kept_edges = edges[allowed[edges].all(axis=1)]
    new_ids = allowed.cumsum() - 1
    return Graph.from_edges(int(allowed.sum()), new_ids[kept_edges]), np.flatnonzero(allowed)


def peer(
    convert: Callable[[Graph], T], run: Callable[[T, int, Any], Outcome], parameters: Any = NoParameters
) -> Algorithm:
    """Make an algorithm from someone else's code.

    Args:
        convert: Makes the peer's own form of a graph. It is called once for each instance, and is not timed.
            Its result is kept for as long as the instance lives.
        run: Takes that form, a 32-bit seed and the parameters, and returns an `Outcome`. It should set
            `Outcome.seconds` to the time of the peer's own call.
        parameters: A dataclass of the algorithm's parameters.
    """
    converted: WeakKeyDictionary[Instance, tuple[T, Array]] = WeakKeyDictionary()

    def prepare(instance: Instance) -> tuple[T, Array]:
        if instance not in converted:
            graph, ids = _remove_excluded(instance)
            converted[instance] = convert(graph), ids
        return converted[instance]

    def run_peer(request: Request, values: Any) -> Outcome:
        own_form, ids = prepare(request.instance)
        if not len(ids):  # Some peers fail on a graph that has no vertex.
            return Outcome(ids)
        outcome = run(own_form, request.key % 2**32, values)
        return replace(outcome, members=ids[outcome.members])

    return Algorithm(run_peer, parameters, prepare, replays=False)
