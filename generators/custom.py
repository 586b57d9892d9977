"""A user's own generator."""

from dataclasses import dataclass
from typing import Any

from algorithms.instances.graphs import Instance
from algorithms.instances.interop import as_instance
from algorithms.primitives.checks import ParameterError
from algorithms.primitives.targets import load_target
from generators.family import Family, Keys
from generators.parts.calls import arguments_for, merged_params


@dataclass(frozen=True)
class Parameters(Keys):
    target: str | None
    n: int | None
    params: dict[str, Any] | None

    def check(self) -> None:
        arguments_for(load_target(self.target), merged_params(self.params, self.n))


def custom(
    target: str, n: int | None = None, params: dict[str, Any] | None = None, *, seed: int = 0
) -> Instance:
    """Build an instance with a function of your own.

    Args:
        target: The function's dotted name, such as `my_module.my_graph`. It returns a Graph, a Hypergraph, a
            NetworkX graph, a SciPy sparse array or an XGI hypergraph.
        n: If it is set, it is passed to the function as `n`.
        params: The function's other arguments, by name.
        seed: It is passed to the function if that takes a seed.

    Returns:
        What the function returned, as a `Graph` or a `Hypergraph`.

    Raises:
        ParameterError: The function cannot be found, does not take these arguments, or returns something
            else. An error that the function itself raises is passed on unchanged.

    >>> custom("networkx.path_graph", n=3)
    Graph(n=3, m=2, dimension=2)
    """
    function = load_target(target)
    made = function(**arguments_for(function, merged_params(params, n), seed))
    try:
        return as_instance(made)
    except ValueError as error:
        raise ParameterError("target", target, f"a function that returns an instance ({error})") from error


FAMILY = Family(custom, Parameters)
