"""Any of NetworkX's graph generators, by name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError
from generators.family import Family, Keys
from generators.parts.calls import arguments_for, merged_params
from mis_support.errors import suggest_names


def _generators() -> dict[str, Callable[..., Any]]:
    """Collect NetworkX's generators by name. NetworkX is slow to load, so only this family imports it."""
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
        """Look up the generator that the keys name."""
        known = _generators()
        if isinstance(self.generator, str) and self.generator in known:
            return known[self.generator]
        suggestion = suggest_names(self.generator, known, list_all=False)
        allowed = "the name of a NetworkX graph generator, such as petersen_graph"
        if suggestion:
            allowed = f"the name of a NetworkX graph generator ({suggestion})"
        raise ParameterError("generator", self.generator, allowed)

    def arguments(self, seed: int) -> dict[str, Any]:
        """Give the arguments with which to call the generator, after checking that it takes them."""
        return arguments_for(self.function(), merged_params(self.params, self.n), seed)


def networkx(
    generator: str = "karate_club_graph",
    n: int | None = None,
    params: dict[str, Any] | None = None,
    *,
    seed: int = 0,
) -> Graph:
    """Build a graph with one of NetworkX's generators.

    Directions, loops and repeated edges are dropped. The nodes become the labels of the vertices.

    Args:
        generator: The name of the NetworkX function.
        n: If it is set, it is passed to the function as `n`.
        params: The function's other arguments, by name.
        seed: It is passed to the function if that takes a seed.

    Returns:
        The instance, as a `Graph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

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
