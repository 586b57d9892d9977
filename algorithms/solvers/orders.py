"""The orders in which the greedy algorithms visit the vertices."""

from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.jit import Array
from algorithms.primitives.random import random_order
from algorithms.solvers.contract import Request

# These orders are known before the first vertex is visited.
ORDERS = ("index", "random", "degree")


def has_fixed_order(parameters: Any) -> bool:
    """Tell whether a greedy algorithm with these parameters gives the same set for every seed."""
    return bool(parameters.order != "random")


def is_index_order(request: Request, order: str) -> bool:
    """Tell whether the vertices are simply visited by id, for which the solvers have shortcuts."""
    return order == "index" and request.levels is None


def vertex_order(request: Request, order: str) -> Array:
    """List the vertices by the caller's priorities, if there are any, and otherwise as `order` says.

    `order` is `index` (by id), `random`, or `degree` (ascending, with ties broken by id).
    """
    instance = request.instance
    if order == "index":
        vertices = np.arange(instance.n, dtype=np.uint32)
    elif order == "random":
        vertices = random_order(request.key, instance.n)
    else:
        rows = instance.adjacency if isinstance(instance, Graph) else instance.incidence
        vertices = _sort_stably(np.diff(rows.offsets)).astype(np.uint32)
    return sort_by_level(vertices, request.levels)


def sort_by_level(vertices: Array, levels: Array | None) -> Array:
    """Sort the vertices by their levels of priority, if there are any. Ties keep their order."""
    if levels is None:
        return vertices
    return vertices[_sort_stably(levels[vertices])]


def _sort_stably(keys: Array) -> Array:
    """Return the places of non-negative keys by ascending key. NumPy sorts narrow integers in linear time."""
    narrowest = np.min_scalar_type(keys.max(initial=0))
    return np.argsort(keys.astype(narrowest), kind="stable")


def ranks(order: Array) -> Array:
    """Return each vertex's place in the order."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order), dtype=order.dtype)
    return places


def show_order(request: Request, order: Array, rounds: int) -> None:
    """If the run is being traced, give each round the vertices' places as their priorities."""
    if request.log and request.log.tracing:
        request.log.marks = {number: {"priority": ranks(order)} for number in range(1, rounds + 1)}
