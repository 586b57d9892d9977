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
    """A uniform choice among the hypergraphs with an instance's n and its number of edges of each size.

    The instance is that of `family` with the keys `params`, and with `n` if that is set.

    >>> hyper_control(100, "cycle")
    Hypergraph(n=100, m=100, dimension=2)
    """
    model = lookup(family).build(Parameters(n, family, params).graph_keys(), seed)
    census = [0, 0, model.m] if isinstance(model, Graph) else np.bincount(np.diff(model.pins.offsets))
    counts = {size: int(count) for size, count in enumerate(census) if count}
    return with_counts(subkey(instance_key(seed), -1), model.n, counts)


FAMILY = Family(hyper_control, Parameters)
