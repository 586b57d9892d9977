"""Reads the graphs of NetworkX, XGI and SciPy into arrays.

None of those libraries is imported here. Whoever has one of their objects has imported the library already.
"""

import sys
from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any

import numpy as np

from algorithms.instances.labels import sorted_labels
from algorithms.primitives.checks import check_integer
from algorithms.primitives.jit import Array
from mis_support.errors import InputError


def _is_from(source: object, library: str, *class_names: str) -> bool:
    module = sys.modules.get(library)
    if module is None:
        return False
    classes = tuple(getattr(module, name) for name in class_names)
    return isinstance(source, classes)


def is_networkx(source: object) -> bool:
    """Tell whether the object is a NetworkX graph of any class."""
    return _is_from(source, "networkx", "Graph")


def is_xgi(source: object) -> bool:
    """Tell whether the object is an XGI hypergraph, directed or not."""
    return _is_from(source, "xgi", "Hypergraph", "DiHypergraph")


def is_scipy(source: object) -> bool:
    """Tell whether the object is a SciPy sparse array or matrix."""
    return _is_from(source, "scipy.sparse", "sparray", "spmatrix")


def number_groups(
    nodes: Iterable[Any], groups: Collection[Collection[Any]]
) -> tuple[list[Any], Array, Array]:
    """Give the nodes ids in sorted order, and write groups of nodes, such as hyperedges, as rows of ids.

    Returns:
        The labels, offsets and ids. Group i is `ids[offsets[i]:offsets[i + 1]]`.
    """
    labels = sorted_labels(nodes)
    id_of = {label: vertex for vertex, label in enumerate(labels)}
    offsets = np.cumsum([0, *map(len, groups)])
    members = chain.from_iterable(groups)
    ids = np.fromiter(map(id_of.__getitem__, members), np.int32)
    return labels, offsets, ids


def networkx_arcs(graph: Any) -> tuple[list[Any], Array, Array]:
    """Return a NetworkX graph's nodes in sorted order, and the ids of the tail and head of each arc."""
    if not is_networkx(graph):
        raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
    neighbors = dict(graph.adjacency())
    labels = sorted_labels(neighbors)
    _, offsets, heads = number_groups(labels, [neighbors[node] for node in labels])
    tails = np.repeat(np.arange(len(labels), dtype=np.int32), np.diff(offsets))
    return labels, tails, heads


def stored_entries(matrix: Any, longest: int) -> Any:
    """Convert a SciPy sparse array to its coordinate (COO) form. No side may be longer than `longest`."""
    if not is_scipy(matrix) or matrix.ndim != 2:
        raise InputError(f"expected a two-dimensional SciPy sparse array, not {type(matrix).__name__}")
    check_integer("the matrix's longer side", max(matrix.shape), 0, longest)
    if matrix.format == "bsr":  # Its blocks are padded with zeros that nobody stored.
        entries = matrix.tocoo(copy=True)
        entries.eliminate_zeros()
        return entries
    return matrix.tocoo()
