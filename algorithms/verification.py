"""`verify` checks anyone's set against the original instance, with logic that no solver shares."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.constraints import Constraints, describe_edge, describe_path, read_constraints
from algorithms.instances.graphs import Instance
from algorithms.instances.interop import as_graph, as_instance
from algorithms.instances.naming import VertexNames
from algorithms.instances.witnesses import find_close_members, find_witness
from algorithms.primitives.jit import Array


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the set is right, and printing it gives a sentence.

    If the set is wrong, `edge` or `vertex` holds a witness. Witnesses are given by the instance's labels.

    Attributes:
        valid: Whether the set is right.
        edge: An edge that lies wholly inside the set, or two members that are too close for `distance`.
        vertex: A vertex that could be added to the set, or one that breaks `include` or `exclude`.
        broken: The argument that the set breaks, if it is `include`, `exclude` or `distance`.
        path: If the set breaks `distance`, the path between the two members.

    >>> from algorithms import Graph
    >>> verdict = verify(Graph.from_edges(2, [(0, 1)]), [0, 1])
    >>> bool(verdict), verdict.edge
    (False, (0, 1))
    """

    valid: bool
    edge: tuple[Any, ...] | None = None
    vertex: Any = None
    broken: str | None = None
    path: tuple[Any, ...] | None = None

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if self.valid:
            return "a maximal independent set"
        if self.broken == "include":
            return f"not allowed: vertex {self.vertex} must be included, but is not in the set"
        if self.broken == "exclude":
            return f"not allowed: vertex {self.vertex} must be excluded, but is in the set"
        if self.path is not None:
            return f"not far enough apart: {describe_path(list(self.path))}"
        if self.edge is not None:
            return f"not independent: the set holds the whole edge {describe_edge(self.edge)}"
        return f"not maximal: vertex {self.vertex} can be added"


def verify(
    instance: object,
    members: Iterable[Any],
    *,
    include: Iterable[Any] | None = None,
    exclude: Iterable[Any] | None = None,
    distance: int | None = None,
    vertices: Iterable[Any] | None = None,
) -> Verdict:
    """Check that a set is independent and maximal: it holds no whole edge, and no vertex can be added.

    This does not check that the set is as large as possible.

    Args:
        instance: Anything that `solve` takes.
        members: The set, named as in `Result.members`: nodes for a NetworkX or XGI graph, the table's values
            for a DataFrame, and ids for everything else.
        include: Vertices that must be in the set.
        exclude: Vertices that must not be in the set. It then only has to be maximal among the others.
        distance: For a graph, no two members may be joined by a path of this many edges or fewer, and no
            vertex can be added without breaking that. Leaving it out is the same as 1.
        vertices: For a DataFrame, further vertices that are in none of its rows.

    Returns:
        A `Verdict`, which is true if the set is right, and otherwise names a witness.

    Raises:
        InputError: A vertex is not in the instance, or no set could meet `include`, `exclude` and `distance`.

    >>> from algorithms import Graph
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> bool(verify(path, [1]))
    True
    >>> print(verify(path, [0]))
    not maximal: vertex 2 can be added
    >>> print(verify(path, [0, 2], distance=2))
    not far enough apart: vertices 0 and 2 are only 2 edges apart, by the path 0 - 1 - 2
    """
    converted = as_instance(instance, vertices)
    names = VertexNames(instance, converted)
    if isinstance(members, str):  # NetworkX's users write a list of one-letter nodes as a text.
        members = list(members)
    in_set = names.flags_of(members, "members")
    constraints = read_constraints(names, include, exclude, distance)
    if constraints is None:
        return _check_definition(converted, in_set, exempt=None)
    return _check_with_constraints(converted, in_set, constraints)


def _check_definition(instance: Instance, in_set: Array, exempt: Array | None) -> Verdict:
    witness = find_witness(instance, in_set, exempt)
    if witness is None:
        return Verdict(True)
    if witness.edge is not None:
        return Verdict(False, edge=tuple(instance.labels_of(witness.edge)))
    return Verdict(False, vertex=instance.labels_of(np.array([witness.vertex]))[0])


def _check_with_constraints(instance: Instance, in_set: Array, constraints: Constraints) -> Verdict:
    missing = np.flatnonzero(constraints.included & ~in_set)
    if len(missing):
        return Verdict(False, vertex=instance.labels_of(missing[:1])[0], broken="include")
    forbidden = np.flatnonzero(constraints.excluded & in_set)
    if len(forbidden):
        return Verdict(False, vertex=instance.labels_of(forbidden[:1])[0], broken="exclude")
    if constraints.distance == 1:
        return _check_definition(instance, in_set, exempt=constraints.excluded)

    path, near_a_member = find_close_members(as_graph(instance), in_set, constraints.distance)
    if path is not None and len(path) > 2:  # Two adjacent members are reported below, as an edge in the set.
        labels = tuple(instance.labels_of(path))
        return Verdict(False, edge=(labels[0], labels[-1]), broken="distance", path=labels)
    return _check_definition(instance, in_set, exempt=constraints.excluded | near_a_member)
