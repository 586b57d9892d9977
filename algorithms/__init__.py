"""Finds and verifies maximal independent sets of graphs and hypergraphs.

A set of vertices is independent if it holds no whole edge, and maximal if no vertex can be added to it.
`solve` finds such a set, and `verify` checks one. Start with `help(solve)`.

>>> path = Graph.from_edges(4, [(0, 1), (1, 2)])
>>> result = solve(path, "greedy")
>>> result.members.tolist()
[0, 2, 3]
>>> bool(verify(path, result.members))
True
"""

from algorithms.instances.graphs import Graph, Hypergraph
from algorithms.instances.interop import UnsuitableInstance
from algorithms.primitives.checks import ParameterError
from algorithms.released.paths import RELEASED_PATHS
from algorithms.result import GaveUp, Result
from algorithms.solving import solve
from algorithms.verification import Verdict, verify
from mis_support.errors import InputError
from mis_support.moved import keep_importable

keep_importable(RELEASED_PATHS)

__all__ = [
    "GaveUp",
    "Graph",
    "Hypergraph",
    "InputError",
    "ParameterError",
    "Result",
    "UnsuitableInstance",
    "Verdict",
    "solve",
    "verify",
]
