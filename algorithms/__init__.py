"""Finds and verifies maximal independent sets of graphs and hypergraphs.

A set of vertices is independent if it holds no whole edge, and maximal if no vertex can be added to it.
`solve` finds such a set, and `verify` checks one. Start with `help(solve)`.

>>> from algorithms import Graph, solve, verify
>>> path = Graph.from_edges(4, [(0, 1), (1, 2)])
>>> result = solve(path, "greedy")
>>> result.members.tolist()
[0, 2, 3]
>>> bool(verify(path, result.members))
True
"""

import importlib
from importlib.util import find_spec
from typing import TYPE_CHECKING

from algorithms.released.paths import RELEASED_PATHS
from mis_support.errors import InputError
from mis_support.moved import keep_importable

if TYPE_CHECKING:
    from algorithms.instances.graphs import Graph, Hypergraph
    from algorithms.instances.interop import UnsuitableInstance
    from algorithms.primitives.checks import ParameterError
    from algorithms.result import GaveUp, Result
    from algorithms.solving import solve
    from algorithms.verification import Verdict, verify

keep_importable(RELEASED_PATHS)

# These names are imported when they are first used. A report needs only the formulas of `algorithms.bounds`,
# and would otherwise wait for Numba to load.
_MODULE_OF = {
    "GaveUp": "result",
    "Graph": "instances.graphs",
    "Hypergraph": "instances.graphs",
    "ParameterError": "primitives.checks",
    "Result": "result",
    "UnsuitableInstance": "instances.interop",
    "Verdict": "verification",
    "solve": "solving",
    "verify": "verification",
}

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


def __getattr__(name: str) -> object:
    if name in _MODULE_OF:
        return getattr(importlib.import_module(f"algorithms.{_MODULE_OF[name]}"), name)
    if not name.startswith("_") and find_spec(f"algorithms.{name}"):
        return importlib.import_module(f"algorithms.{name}")
    raise AttributeError(f"module 'algorithms' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
