"""What a family of instances provides.

A module of this package that defines `FAMILY = Family(...)` can be chosen with `graph=<the module's name>`.
"""

import inspect
from collections.abc import Callable
from dataclasses import MISSING, dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from algorithms.instances.graphs import MAX_VERTICES, Instance
from algorithms.primitives.checks import ParameterError, check_integer


class Size(NamedTuple):
    """The expected size of an instance. `pins` is the sum of its edges' sizes, which is 2m in a graph."""

    n: int
    m: int
    pins: int


def graph_size(n: int, m: float) -> Size:
    """Give the size of a graph with about m edges."""
    return Size(n, round(m), 2 * round(m))


def check_n(n: object, low: int = 0) -> int:
    """Return `n` if it is a vertex count of at least `low`."""
    return check_integer("n", n, low, MAX_VERTICES)


def check_edge_count(m: object, limit: int, reason: str, key: str = "m") -> int:
    """Return `m` if it is an integer from 0 to `limit`; the error gives the reason for the limit."""
    try:
        return check_integer(key, m, 0, limit)
    except ParameterError as error:
        raise ParameterError(key, m, f"{error.allowed}, {reason}") from None


@dataclass(frozen=True)
class Keys:
    """The base class of a family's parameters. A subclass lists them as fields, and checks them."""

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            # NumPy's integers have a fixed width, in which a product such as n² would overflow.
            if isinstance(value, np.generic):
                object.__setattr__(self, key, value.item())
        self.check()

    def check(self) -> None:
        """Raise `ParameterError` for a bad value, without building or compiling anything."""

    def size(self) -> Size | None:
        """Predict the instance's size, or return None if only building it will tell."""
        return None


@dataclass(frozen=True)
class Family:
    """A family of instances.

    Attributes:
        generate: Builds an instance. It takes the parameters by name, and `seed` if the family is random.
            Its signature is where the parameters' defaults are stated.
        parameters: A dataclass, derived from `Keys`, that has a field for each parameter.
    """

    generate: Callable[..., Instance]
    parameters: Any

    @property
    def random(self) -> bool:
        """Whether the seed matters."""
        return "seed" in inspect.signature(self.generate).parameters

    def defaults(self) -> dict[str, Any]:
        """Give the default of each parameter. It is None for a parameter that the user must set."""
        arguments = inspect.signature(self.generate).parameters
        defaults: dict[str, Any] = {}
        for item in fields(self.parameters):
            argument = arguments.get(item.name)
            # A user's family that was modelled on a release states its defaults in the dataclass.
            if item.default is not MISSING:
                defaults[item.name] = item.default
            elif item.default_factory is not MISSING:
                defaults[item.name] = item.default_factory()
            elif argument is not None and argument.default is not argument.empty:
                defaults[item.name] = argument.default
            else:
                defaults[item.name] = None
        if "params" in defaults and defaults["params"] is None:
            defaults["params"] = {}  # A signature says None for this, to avoid a mutable default.
        return defaults

    def configure(self, /, **keys: Any) -> Any:
        """Check the given parameters, and return them with the defaults of the others.

        Raises:
            ParameterError: The family has no such parameter, or does not allow its value.
        """
        defaults = self.defaults()
        unknown = sorted(keys.keys() - defaults.keys())
        if unknown:
            raise ParameterError(unknown[0], keys[unknown[0]], f"one of the keys {', '.join(defaults)}")
        return self.parameters(**(defaults | keys))

    def size(self, parameters: Keys) -> Size | None:
        """Predict the instance's size, or return None if only building it will tell."""
        return parameters.size()

    def build(self, parameters: Keys, seed: int) -> Instance:
        """Build the instance. The seed is ignored unless the family is random."""
        if self.random:
            return self.generate(**vars(parameters), seed=seed)
        return self.generate(**vars(parameters))
