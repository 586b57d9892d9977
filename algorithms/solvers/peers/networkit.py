"""Runs NetworKit's `Luby`, which is written in C++ with OpenMP.

It marks vertices as our `luby` does. But when two marked neighbours have the same degree, it unmarks only one
of them. NetworKit is optional, so it is imported where it is used.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.primitives.parallel import thread_count
from algorithms.solvers.contract import Outcome
from algorithms.solvers.peers.adapter import peer, require, time_call

UNREPEATABLE = "NetworKit draws coins on each thread, so the seed fixes its set only with threads=1"
# Its threads write their flags into shared words, with no lock.
UNSAFE = "NetworKit's threads can overwrite each other's results, so verify its set or use threads=1"


@dataclass(frozen=True)
class Parameters:
    """There is nothing to set. Making the parameters checks that NetworKit is installed."""

    def __post_init__(self) -> None:
        require("networkit")


@contextmanager
def seeded_networkit(seed: int, threads: int) -> Iterator[Any]:
    """Yield the module `networkit`, with this seed and thread count. The thread count is restored after."""
    import networkit

    threads_before = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(threads)
    networkit.setSeed(seed, True)
    try:
        yield networkit
    finally:
        networkit.setNumberOfThreads(threads_before)


def _convert(graph: Graph) -> Any:
    import networkit

    # NetworKit 11.2 crashes on ids that have fewer than 64 bits.
    tails, heads = np.ascontiguousarray(graph.edge_array().T, np.uint64)
    return networkit.Graph(graph.n).addEdges((tails, heads))


def _run(graph: Any, seed: int, _: Parameters) -> Outcome:
    threads = thread_count()
    with seeded_networkit(seed, threads) as networkit:
        flags, seconds = time_call(lambda: networkit.independentset.Luby().run(graph))
    notes = (UNREPEATABLE, UNSAFE) if threads > 1 else ()
    return Outcome(np.flatnonzero(flags), seconds=seconds, notes=notes)


ALGORITHM = peer(_convert, _run, Parameters)
