"""Runs PyAMG's `maximal_independent_set`, which is written in C++ and uses one thread.

PyAMG is optional, so it is imported where it is used.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.instances.interop import UnsuitableInstance
from algorithms.primitives.checks import check_choice
from algorithms.solvers.contract import Outcome
from algorithms.solvers.peers.adapter import peer, require, time_call


@dataclass(frozen=True)
class Parameters:
    """The parameters of `pyamg`.

    Attributes:
        method: "serial" is the greedy algorithm in index order. "parallel" resembles Luby's algorithm: it
            draws one priority for each vertex, and sweeps over the vertices until all are decided.
    """

    method: str = "serial"

    def __post_init__(self) -> None:
        check_choice("method", self.method, ("serial", "parallel"))
        require("pyamg")


def _convert(graph: Graph) -> Any:
    from scipy.sparse import csr_array

    offsets, neighbors = graph.adjacency
    if len(neighbors) >= 2**31:
        raise UnsuitableInstance(f"PyAMG's 32-bit offsets take under 2^30 edges, not {graph.m}")
    entries = np.ones(len(neighbors), np.int8)
    return csr_array(
        (entries, neighbors.astype(np.int32), offsets.astype(np.int32)), shape=(graph.n, graph.n)
    )


def _run(matrix: Any, seed: int, parameters: Parameters) -> Outcome:
    from pyamg.graph import maximal_independent_set

    # PyAMG draws from NumPy's global generator, which belongs to the caller.
    callers_state = np.random.get_state()
    np.random.seed(seed)
    try:
        flags, seconds = time_call(lambda: maximal_independent_set(matrix, parameters.method))
    finally:
        np.random.set_state(callers_state)
    return Outcome(np.flatnonzero(flags == 1), seconds=seconds)


ALGORITHM = peer(_convert, _run, Parameters)
