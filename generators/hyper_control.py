"""A family's random control, which tells the effect of its structure from that of its density."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph, Hypergraph
from algorithms.primitives.random import subkey
from generators.catalog import check_family, lookup
from generators.family import Family, Size
from generators.hyper_neighborhoods import Parameters as DerivedKeys
from generators.parts.hyperedges import with_counts
from generators.parts.sampling import instance_key


@dataclass(frozen=True)
class Parameters(DerivedKeys):
    def check(self) -> None:
        check_family("family", self.family, lambda name: name != "hyper_control")
        self.graph_keys()

    def size(self) -> Size | None:
        return lookup(self.family).size(self.graph_keys())


def hyper_control(
    n: int | None = None,
    family: str = "hyper_progressions",
    params: dict[str, Any] | None = None,
    *,
    seed: int = 0,
) -> Hypergraph:
    """Draw a random hypergraph with the same counts as another family's instance.

    It has as many vertices, and as many edges of each size, and all such hypergraphs are equally likely. If
    an algorithm takes more rounds on the family than on this control, the cause is the family's structure and
    not its density.

    Args:
        n: If it is set, it is passed to the family as `n`.
        family: The name of the family to imitate.
        params: That family's other keys.
        seed: It fixes both the instance that is imitated and the control.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> hyper_control(100, "cycle")
    Hypergraph(n=100, m=100, dimension=2)
    """
    model = lookup(family).build(Parameters(n, family, params).graph_keys(), seed)
    if isinstance(model, Graph):
        edges_by_size = np.array([0, 0, model.m])
    else:
        edges_by_size = np.bincount(np.diff(model.pins.offsets))
    counts = {size: int(count) for size, count in enumerate(edges_by_size) if count}
    return with_counts(subkey(instance_key(seed), -1), model.n, counts)


FAMILY = Family(hyper_control, Parameters)
