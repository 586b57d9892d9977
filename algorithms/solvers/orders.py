"""The orders in which the greedy algorithms visit vertices."""

from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.jit import Array
from algorithms.primitives.random import random_order
from algorithms.solvers.contract import Job

ORDERS = ("index", "random", "degree")


def has_fixed_order(parameters: Any) -> bool:
    """Say whether a greedy algorithm with these parameters visits the vertices alike for every seed."""
    return bool(parameters.order != "random")


def vertex_order(job: Job, order: str) -> Array:
    """The vertices by id, at random, or by ascending degree with ties by id."""
    instance = job.instance
    if order == "index":
        return np.arange(instance.n, dtype=np.uint32)
    if order == "random":
        return random_order(job.key, instance.n)
    degrees = np.diff((instance.adjacency if isinstance(instance, Graph) else instance.incidence).offsets)
    narrow = degrees.astype(np.min_scalar_type(degrees.max(initial=0)))  # NumPy radix-sorts narrow integers
    return np.argsort(narrow, kind="stable").astype(np.uint32)


def ranks(order: Array) -> Array:
    """Each vertex's place in the order."""
    places = np.empty_like(order)
    places[order] = np.arange(len(order), dtype=order.dtype)
    return places


def show_order(job: Job, order: Array, rounds: int) -> None:
    """If the run is traced, give each round the vertices' places as their priorities."""
    if job.log and job.log.tracing:
        job.log.marks = {number: {"priority": ranks(order)} for number in range(1, rounds + 1)}
