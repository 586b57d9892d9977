"""Tests your own algorithm with the checks that every built-in algorithm passes."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph, Hypergraph, Instance
from algorithms.instances.interop import UnsuitableInstance
from algorithms.result import Result
from algorithms.solving import solve
from algorithms.verification import verify


def _make_awkward_instances() -> Iterator[tuple[str, Instance]]:
    rng = np.random.default_rng(0)
    yield "no vertices", Graph.from_edges(0, [])
    yield "no edges", Graph.from_edges(5, [])
    yield "one edge and isolated vertices", Graph.from_edges(5, [(1, 3)])
    yield "a path", Graph.from_edges(70, [(v, v + 1) for v in range(69)])
    yield "a star", Graph.from_edges(40, [(20, v) for v in range(40) if v != 20])
    yield "a clique", Graph.from_edges(20, combinations(range(20), 2))
    yield "a random graph", Graph.from_edges(300, rng.integers(0, 300, (1200, 2)))
    yield "one-vertex edges", Hypergraph.from_edges(5, [(0,), (0, 1), (1, 2), (4,)])
    yield "nested edges", Hypergraph.from_edges(6, [(0, 1), (0, 1, 2), (0, 1, 2, 3), (2, 3, 4)])
    yield "a sunflower", Hypergraph.from_edges(22, [(0, 1, v, v + 1) for v in range(2, 22, 2)])
    yield "random triples", Hypergraph.from_edges(100, rng.integers(0, 100, (400, 3)))
    sizes = rng.integers(2, 40, 500)
    yield "edges of many sizes", Hypergraph.from_edges(200, [rng.integers(0, 200, size) for size in sizes])


def _find_breaches(instance: Instance, first: Result, again: Result) -> list[str]:
    """Check a run on 1 thread without statistics, and the same run again on 2 threads with statistics."""
    breaches = []
    verdict = verify(instance, first.ids)
    if not verdict:
        breaches.append(f"the set is {verdict}")
    if any(getattr(first, name) != getattr(again, name) for name in ("set_hash", "rounds", "inner_rounds")):
        breaches.append("the same seed gave another answer on 2 threads with statistics than on 1 without")
    if again.stats.empty:
        return breaches

    attempts = again.stats["attempt"]
    rows = again.stats[attempts == attempts.max()]
    totals = {"vertices_removed": instance.n, "edges_removed": instance.m, "joined": len(again.ids)}
    for column, total in totals.items():
        if rows[column].sum() != total:
            breaches.append(f"{column} adds up to {rows[column].sum()}, not {total}")
    if rows["round"].max() != again.rounds:
        breaches.append(f"the last row is round {rows['round'].max()} of {again.rounds}")
    return breaches


def check_contract(algorithm: str = "custom", /, *, seeds: int = 3, **parameters: Any) -> None:
    """Run an algorithm on a dozen small, awkward instances, and check what every algorithm must promise.

    Each set must be independent and maximal. The answer must depend only on the seed, and not on the threads
    or on recording statistics. The statistics must add up. If the algorithm refuses an instance by raising
    `UnsuitableInstance`, that instance is skipped.

    Args:
        algorithm: The algorithm's name. With the default, give your function as `rule` or `target`.
        seeds: How many seeds to try on each instance.
        **parameters: The algorithm's keys, as for `solve`.

    Raises:
        AssertionError: A promise is broken. The message names the instance, the seed and the promise.

    >>> check_contract(rule=lambda live: live.vertices[:1], seeds=1)
    """
    taken = 0
    for name, instance in _make_awkward_instances():
        for seed in range(seeds):
            try:
                first = solve(instance, algorithm, seed=seed, threads=1, **parameters)
                again = solve(instance, algorithm, seed=seed, threads=2, stats=True, **parameters)
            except UnsuitableInstance:
                break
            except Exception as error:
                raise AssertionError(f"on {name}, seed {seed}: {type(error).__name__}: {error}") from error
            breaches = _find_breaches(instance, first, again)
            if breaches:
                raise AssertionError(f"on {name}, seed {seed}: {'; '.join(breaches)}")
            taken += 1
    if not taken:
        raise AssertionError("the algorithm refused every instance")
