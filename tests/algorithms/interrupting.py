"""Interrupts every solver, family and reader at many moments. test_interrupts.py runs it as a program.

The solvers, families and formats come from their catalogs, so that those added later are tried too.
"""

import random
import signal
import sys
import tempfile
import time
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numba
import numpy as np

import generators
from algorithms import UnsuitableInstance, solve
from algorithms.catalog import names as solver_names
from generators.catalog import lookup
from generators.catalog import names as family_names
from generators.files.catalog import WRITERS

MOMENTS = 12
MOST_TRIES = 200


@numba.njit
def _pick_lowest(pairs, priority):
    picked = np.ones(len(priority), np.bool_)
    for _ in range(20):  # Most interrupts should arrive in here.
        for u, v in pairs:
            picked[u if priority[u] > priority[v] else v] = False
    return picked


def rule_with_own_kernel(live):
    return _pick_lowest(live.pairs, live.priority)


def answer(instance, algorithm, **parameters):
    return solve(instance, algorithm, seed=1, **parameters).set_hash


def list_solver_actions():
    graph = generators.erdos_renyi(20_000, seed=1)
    triples = generators.hyper_bounded_dim(5_000, seed=1)
    for name in solver_names():
        if name == "external" or (name in ("networkit", "pyamg") and not find_spec(name)):
            continue
        parameters = {"threads": 1 if name == "networkit" else 2, "stats": True}
        if name == "custom":
            yield name, partial(answer, graph, name, rule=rule_with_own_kernel, **parameters)
        elif name == "networkx":
            yield name, partial(answer, generators.cube(8), name)
        else:
            try:
                answer(triples, name, **parameters)
                yield name, partial(answer, triples, name, **parameters)
            except UnsuitableInstance:
                yield name, partial(answer, graph, name, **parameters)


def hash_of(make, *arguments):
    return make(*arguments).content_hash


def list_family_actions():
    for name in family_names():
        if name not in ("custom", "file"):
            yield name, partial(hash_of, lookup(name).generate)


def list_reader_actions(folder):
    graph = generators.erdos_renyi(500, seed=1)
    for name in WRITERS:
        path = Path(folder, name)
        generators.write(graph, path, name)
        yield f"reading {name}", partial(hash_of, generators.read, path, name)
    for suffix in ("txt", "txt.gz", "csv", "graph"):
        path = Path(folder, f"guessed.{suffix}")
        generators.write(graph, path, "metis" if suffix == "graph" else "edgelist")
        yield f"guessing {suffix}", partial(hash_of, generators.read, path)


def interrupt_after(seconds, action):
    """Run the action with an interrupt on its way, and return whether that came before the action's end."""
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        action()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        return True
    return False


def try_interrupting(name, action):
    expected = action()
    started = time.perf_counter()
    action()
    duration = time.perf_counter() - started

    moments = random.Random(0)
    interrupts = 0
    for _ in range(MOST_TRIES):
        if interrupt_after(1e-6 + moments.random() * duration, action):
            interrupts += 1
            assert action() == expected, name
        else:
            duration *= 0.8  # A busy machine may have made the action seem longer than it is.
        if interrupts == MOMENTS:
            return
    raise AssertionError(f"{name} was interrupted only {interrupts} times")


if __name__ == "__main__":
    # The timer's signal is handled just as Ctrl-C is.
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    with tempfile.TemporaryDirectory() as folder:
        kinds = {
            "solvers": list_solver_actions(),
            "families": list_family_actions(),
            "readers": list_reader_actions(folder),
        }
        for kind in sys.argv[1:]:
            for name, action in kinds[kind]:
                try_interrupting(name, action)
                print(f"survived: {name}", flush=True)
