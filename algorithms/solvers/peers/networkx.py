"""Runs NetworkX's `maximal_independent_set`.

That is the greedy algorithm in a random order. It is written in plain Python, and takes quadratic time.
NetworkX is imported where it is used, since listing the algorithms imports this module and should be quick.
"""

from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.solvers.contract import NoParameters, Outcome
from algorithms.solvers.peers.adapter import peer, time_call


def _convert(graph: Graph) -> Any:
    import networkx as nx

    converted = nx.empty_graph(graph.n)
    converted.add_edges_from(graph.edges())
    return converted


def _run(graph: Any, seed: int, _: NoParameters) -> Outcome:
    import networkx as nx

    # Naming the backend keeps NetworkX from handing the call back to this package.
    nodes, seconds = time_call(lambda: nx.maximal_independent_set(graph, seed=seed, backend="networkx"))
    # NetworkX 3.7 returns a set, and earlier versions return a list.
    return Outcome(np.array(sorted(nodes)), seconds=seconds)


ALGORITHM = peer(_convert, _run)
