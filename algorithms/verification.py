"""The verifier. It reads the original edges and applies the definition, and uses no solver's logic."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.instances.graphs import vertex_ids
from algorithms.instances.interop import as_instance, ids_of
from algorithms.instances.witnesses import find_witness


@dataclass(frozen=True)
class Verdict:
    """True for a maximal independent set. Otherwise it has a witness, in the instance's labels.

    Attributes:
        edge: An edge wholly inside the set.
        vertex: A vertex that could be added.
    """

    valid: bool
    edge: tuple[Any, ...] | None = None
    vertex: Any = None

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if self.edge is not None:
            return f"not independent: the set holds the whole edge {{{', '.join(map(str, self.edge))}}}"
        return "a maximal independent set" if self else f"not maximal: vertex {self.vertex} can be added"


def verify(instance: object, members: Iterable[Any]) -> Verdict:
    """Check that `members` holds no whole edge, and that no vertex can be added.

    Args:
        instance: Anything that `solve` takes.
        members: Vertex ids, or the nodes of a NetworkX or XGI graph.

    Raises:
        ValueError: A member is not a vertex.

    >>> from algorithms import Graph
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> bool(verify(path, [1])), str(verify(path, [0]))
    (True, 'not maximal: vertex 2 can be added')
    """
    checked = as_instance(instance)
    if not isinstance(members, Iterable):
        raise ValueError(
            f"members must be vertices, such as a result's members, not {type(members).__name__}"
        )
    listed = members if isinstance(members, np.ndarray) else list(members)
    in_set = np.zeros(checked.n, np.bool_)
    in_set[vertex_ids(ids_of(instance, checked, listed), checked.n)] = True
    witness = find_witness(checked, in_set)
    if witness is None:
        return Verdict(True)
    if witness.edge is not None:
        return Verdict(False, edge=tuple(checked.labels_of(witness.edge)))
    return Verdict(False, vertex=checked.labels_of(np.array([witness.vertex]))[0])
