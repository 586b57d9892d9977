"""Any of NetworkX's graph generators, by name."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError
from generators.family import Family, Keys
from generators.parts.calls import arguments_for, merged_params


def _generators() -> dict[str, Callable[..., Any]]:
    import networkx as nx

    return {
        prefix + name: function
        for prefix, module in (("", nx.generators), ("bipartite.", nx.bipartite.generators))
        for name, function in vars(module).items()
        if callable(function) and name[0] != "_" and function.__module__.startswith(module.__name__)
    }


@dataclass(frozen=True)
class Parameters(Keys):
    generator: str
    n: int | None
    params: dict[str, Any] | None

    def check(self) -> None:
        self.arguments(seed=0)

    def function(self) -> Callable[..., Any]:
        """The generator."""
        known = _generators()
        if isinstance(self.generator, str) and self.generator in known:
            return known[self.generator]
        examples = ", ".join(difflib.get_close_matches(str(self.generator), known)) or "petersen_graph"
        raise ParameterError("generator", self.generator, f"a NetworkX graph generator, such as {examples}")

    def arguments(self, seed: int) -> dict[str, Any]:
        """Its arguments."""
        return arguments_for(self.function(), merged_params(self.params, self.n), seed)


def networkx(
    generator: str = "karate_club_graph",
    n: int | None = None,
    params: dict[str, Any] | None = None,
    *,
    seed: int = 0,
) -> Graph:
    """The graph of `networkx.<generator>(n=n, seed=seed, **params)`, without directions, loops and repeats.

    `n` is passed if it is set, and `seed` if the generator takes one. The nodes become the labels.

    >>> networkx("barabasi_albert_graph", 100, {"m": 2})
    Graph(n=100, m=196, dimension=2)
    """
    import networkx as nx

    keys = Parameters(generator, n, params)
    arguments = keys.arguments(seed)
    try:
        graph = keys.function()(**arguments)
    except Exception as error:  # the generators check little, and fail in many ways
        allowed = f"arguments that {generator} accepts ({type(error).__name__}: {error})"
        raise ParameterError("params", merged_params(params, n), allowed) from error
    if not isinstance(graph, nx.Graph):
        raise ParameterError("generator", generator, f"one that returns a graph, not {type(graph).__name__}")
    return Graph.from_networkx(graph)


FAMILY = Family(networkx, Parameters)
