"""The classes `Graph` and `Hypergraph`.

Their input is checked once, when they are made, and they are read-only after that. So kernels can trust every
id in them. The edges are kept in a canonical order, so that the order of the input never affects a result.
"""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from algorithms.instances.canonical import canonical_adjacency, canonical_edges
from algorithms.instances.display import instance_html
from algorithms.instances.foreign import networkx_arcs, stored_entries
from algorithms.instances.tables import is_pandas, number_table
from algorithms.primitives.checks import check_integer
from algorithms.primitives.grouping import transpose
from algorithms.primitives.jit import Array
from algorithms.primitives.rows import Rows, frozen_rows
from mis_support.errors import InputError

MAX_VERTICES = 2**31 - 1
MAX_HYPEREDGES = 2**31 - 1
Labels = Sequence[Hashable] | Array


def vertex_ids(values: ArrayLike, n: int) -> Array:
    """Convert values to a read-only, contiguous array of ids. Raise `InputError` unless all are in 0..n-1."""
    ids = _convert_to_array(values)
    if not _is_flat_integers(ids):
        raise InputError(f"vertices must be a flat sequence of integers from 0 to n - 1 = {n - 1}")
    if ids.size and (ids.min() < 0 or ids.max() >= n):
        out_of_range = ids[(ids < 0) | (ids >= n)]
        raise InputError(f"vertex {out_of_range[0]} is out of range: n = {n} and ids start at 0")

    if ids.dtype == np.int32:
        ids = ids.view(np.uint32)  # This saves a copy.
    # Freezing a view leaves the caller's own array writable.
    ids = np.ascontiguousarray(ids, np.uint32).view()
    ids.flags.writeable = False
    return ids


def _convert_to_array(values: Any) -> Array:
    """Convert values to an array, which is one of integers if they all are integers."""
    try:
        array = np.asarray(values)
        return np.array(array.tolist()) if array.dtype == object else array
    except ValueError:  # Some values are lists, and their lengths differ.
        return np.fromiter(values, dtype=object)


def _is_flat_integers(array: Array) -> bool:
    # NumPy gives an empty list the type float.
    return array.ndim == 1 and (array.size == 0 or array.dtype.kind in "iu")


def _check_offsets(offsets: ArrayLike, pin_count: int) -> Array:
    """Convert the offsets of a hypergraph's edges to an array, and raise `InputError` if they are wrong."""
    starts = _convert_to_array(offsets)
    if not _is_flat_integers(starts) or not 0 < len(starts) <= MAX_HYPEREDGES + 1:
        raise InputError(f"offsets must be m + 1 integers, for at most {MAX_HYPEREDGES} edges")
    starts = np.ascontiguousarray(starts, np.int64)
    if starts[0] != 0 or starts[-1] != pin_count or (starts[1:] < starts[:-1]).any():
        raise InputError(f"offsets must rise from 0 to the number of pins, {pin_count}")
    return starts


def _flatten(edges: Iterable[Iterable[int]]) -> tuple[Array, Array]:
    """Put the vertices of all the edges into one array. Return the offsets of the edges, and that array."""
    if is_pandas(edges, "DataFrame"):  # Iterating over a table would give the names of its columns.
        edges = np.asarray(edges)
    if isinstance(edges, np.ndarray) and edges.ndim == 2:
        edge_count, edge_size = edges.shape
        return np.arange(edge_count + 1) * edge_size, np.asarray(edges).reshape(-1)
    try:
        listed = [tuple(edge) for edge in edges]
    except TypeError:
        raise InputError("edges must be an iterable of edges, each an iterable of vertex ids") from None
    offsets = np.cumsum([0, *map(len, listed)])
    return offsets, _convert_to_array(list(chain.from_iterable(listed)))


def _check_labels(labels: Any, n: int) -> Labels:
    """Return the labels in a form that ids can index, and raise `InputError` unless there are n of them."""
    if labels is None:
        return range(n)
    if not isinstance(labels, Iterable):
        raise InputError(f"labels must be a sequence with one for each vertex, not {type(labels).__name__}")
    # Other collections are copied. A pandas Series, for one, is indexed by its own keys and not by position.
    indexable: Labels = labels if isinstance(labels, Sequence | np.ndarray) else list(labels)
    if len(indexable) != n:
        raise InputError(f"there are {len(indexable)} labels for {n} vertices")
    return indexable


class _Instance:
    """What graphs and hypergraphs have in common. `Graph` describes the attributes."""

    m: int
    dimension: int

    def __init__(self, n: int, labels: Labels | None, notes: Iterable[str]) -> None:
        self.n = check_integer("n", n, 0, MAX_VERTICES)
        self.labels = _check_labels(labels, self.n)
        self.notes = tuple(notes)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(n={self.n}, m={self.m}, dimension={self.dimension})"

    def _repr_html_(self) -> str:
        return instance_html(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Copying or unpickling makes the arrays writable, and every kernel would be compiled again for them.
        for name, value in state.items():
            vars(self)[name] = frozen_rows(*value) if isinstance(value, Rows) else value

    def labels_of(self, vertices: Array) -> list[Any]:
        """List the labels of the vertices in an array of ids.

        >>> Graph.from_edges(3, [], labels=["a", "b", "c"]).labels_of(np.array([2, 0]))
        ['c', 'a']
        """
        if isinstance(self.labels, np.ndarray):
            return list(self.labels[vertices].tolist())
        return [self.labels[vertex] for vertex in vertices.tolist()]

    def _note_dropped(self, count: int, noun: str) -> None:
        if count == 1:
            self.notes += (f"dropped 1 {noun}",)
        elif count > 1:
            self.notes += (f"dropped {count} {noun}s",)

    def _hash_of(self, rows: Rows) -> str:
        digest = hashlib.sha256(f"{type(self).__name__} {self.n} {self.m}".encode())
        digest.update(rows.offsets.data)
        digest.update(rows.ids.data)
        return digest.hexdigest()[:16]


class Graph(_Instance):
    """A simple undirected graph. Repeated edges merge, and self-loops are dropped with a note.

    Most callers will find `from_edges`, or another of the `from_` methods, easier than the constructor.

    Args:
        n: The number of vertices.
        sources: The id of one end of each edge.
        targets: The id of the other end of each edge.
        labels: A name for each vertex.
        notes: Remarks on the input, which are kept in `notes`.

    Attributes:
        n: The number of vertices. They are known by their ids, 0 to n - 1.
        m: The number of distinct edges.
        dimension: The size of the largest edge, or 0 if there is no edge.
        labels: The caller's name for each vertex. By default that is the vertex's id.
        notes: Remarks on what was dropped from the input, or assumed about it.
        adjacency: A row for each vertex, with its neighbours in ascending order.

    Raises:
        InputError: An id is not an integer from 0 to n - 1, or the lengths of the arguments do not agree.

    >>> Graph.from_edges(4, [(0, 1), (1, 2), (2, 1)])
    Graph(n=4, m=2, dimension=2)
    """

    def __init__(
        self,
        n: int,
        sources: ArrayLike,
        targets: ArrayLike,
        labels: Labels | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        super().__init__(n, labels, notes)
        tails = vertex_ids(sources, self.n)
        heads = vertex_ids(targets, self.n)
        if len(tails) != len(heads):
            raise InputError(f"there are {len(tails)} sources for {len(heads)} targets")
        is_loop = tails == heads
        if is_loop.any():
            self._note_dropped(len(np.unique(tails[is_loop])), "self-loop")
            tails = vertex_ids(tails[~is_loop], self.n)
            heads = vertex_ids(heads[~is_loop], self.n)
        self.adjacency = canonical_adjacency(self.n, tails, heads)
        self.m = len(self.adjacency.ids) // 2
        self.dimension = 2 if self.m else 0

    @classmethod
    def from_edges(cls, n: int, edges: Iterable[Iterable[int]], labels: Labels | None = None) -> Graph:
        """Make a graph from its edges.

        Args:
            n: The number of vertices.
            edges: Pairs of ids from 0 to n - 1, or an array with two columns of them.
            labels: A name for each vertex.

        Raises:
            InputError: An edge is not a pair of such ids, or the number of labels is not n.

        >>> list(Graph.from_edges(3, [(2, 1), (0, 1)]).edges())
        [(0, 1), (1, 2)]
        """
        offsets, ends = _flatten(edges)
        if (np.diff(offsets) != 2).any():
            raise InputError("each edge of a Graph is a pair of vertices; use Hypergraph for other sizes")
        return cls(n, ends[0::2], ends[1::2], labels)

    @classmethod
    def from_sorted_adjacency(cls, adjacency: Rows, labels: Labels | None = None) -> Graph:
        """Wrap rows that our own code has built. Nothing is checked, so this is not for users' input.

        Each row must ascend, without repeats or self-loops, and each edge must be in the rows of both ends.
        """
        graph = cls.__new__(cls)
        _Instance.__init__(graph, len(adjacency.offsets) - 1, labels, ())
        graph.adjacency = adjacency
        graph.m = len(adjacency.ids) // 2
        graph.dimension = 2 if graph.m else 0
        return graph

    @staticmethod
    def from_pandas(
        table: Any, source: Hashable, target: Hashable, vertices: Iterable[Any] | None = None
    ) -> Graph:
        """Make a graph from a pandas DataFrame that has one edge in each row.

        Args:
            table: The DataFrame. Its other columns are ignored.
            source, target: The names of the two columns that hold the ends of the edges.
            vertices: Further vertices, which need not be in any edge.

        Returns:
            A graph whose labels are the values of the two columns and of `vertices`, in sorted order.

        Raises:
            InputError: A column is missing, or has a missing value.

        >>> import pandas as pd
        >>> table = pd.DataFrame({"a": ["bo"], "b": ["ann"], "kinship": [0.25]})
        >>> Graph.from_pandas(table, "a", "b", vertices=["cy"]).labels
        ['ann', 'bo', 'cy']
        """
        labels, sources, targets, notes = number_table(table, source, target, vertices)
        return Graph(len(labels), sources, targets, labels, notes)

    @staticmethod
    def from_networkx(graph: Any) -> Graph:
        """Convert a NetworkX graph of any class. Directions, weights and self-loops are dropped.

        Returns:
            A graph whose labels are the nodes, in sorted order.

        Raises:
            InputError: The argument is not a NetworkX graph.

        >>> import networkx as nx
        >>> Graph.from_networkx(nx.Graph([("bo", "ann")])).labels
        ['ann', 'bo']
        """
        labels, tails, heads = networkx_arcs(graph)
        return Graph(len(labels), tails, heads, labels)

    @staticmethod
    def from_scipy(matrix: Any) -> Graph:
        """Convert a SciPy sparse adjacency matrix. Each stored entry off the diagonal is an edge, even a 0.

        Raises:
            InputError: The argument is not a square SciPy sparse array or matrix.

        >>> from scipy import sparse
        >>> Graph.from_scipy(sparse.csr_array([[0, 1], [0, 0]]))
        Graph(n=2, m=1, dimension=2)
        """
        entries = stored_entries(matrix, MAX_VERTICES)
        rows, columns = entries.shape
        if rows != columns:
            raise InputError(
                f"a {rows} × {columns} matrix is not square, so it is no adjacency matrix:"
                " use Hypergraph.from_scipy to read it as an incidence matrix"
            )
        zeros = np.count_nonzero((entries.data == 0) & (entries.row != entries.col))
        notes = [f"stored zeros count as edges, and there are {zeros}"] if zeros else []
        return Graph(rows, entries.row, entries.col, notes=notes)

    def edge_array(self) -> Array:
        """Return the edges as an m × 2 array, in lexicographic order and each with its smaller end first."""
        tails = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.adjacency.offsets))
        heads = self.adjacency.ids.view(np.int32)
        forward = tails < heads
        return np.column_stack((tails[forward], heads[forward]))

    def edges(self) -> Iterator[tuple[int, ...]]:
        """Iterate over the edges as tuples of two ids, in the order of `edge_array`."""
        return map(tuple, self.edge_array().tolist())

    @cached_property
    def content_hash(self) -> str:
        """A hash of the number of vertices and of the edges. It ignores the labels."""
        return self._hash_of(self.adjacency)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The hypergraph with the same vertices and edges."""
        return Hypergraph.from_edges(self.n, self.edge_array(), self.labels)


class Hypergraph(_Instance):
    """A hypergraph, whose edges may have any number of vertices. The vertices of an edge are its *pins*.

    A vertex that an edge repeats counts once, equal edges merge, and empty edges are dropped with a note.
    Most callers will find `from_edges` easier than the constructor.

    Args:
        n: The number of vertices.
        offsets: Where each edge starts in `pins`, followed by the length of `pins`.
        pins: The vertices of all the edges, end to end. Edge i is `pins[offsets[i]:offsets[i + 1]]`.
        labels: A name for each vertex.
        notes: Remarks on the input, which are kept in `notes`.

    Attributes:
        n, m, dimension, labels, notes: These are as in `Graph`.
        pins: A row for each edge, with its vertices in ascending order.
        incidence: A row for each vertex, with the numbers of its edges.
        excluded: The vertices that form an edge on their own, and so can be in no independent set.

    Raises:
        InputError: An id is not an integer from 0 to n - 1, or the arguments do not agree with each other.

    >>> list(Hypergraph.from_edges(5, [(3, 2), (0, 1, 2)]).edges())
    [(0, 1, 2), (2, 3)]
    """

    def __init__(
        self,
        n: int,
        offsets: ArrayLike,
        pins: ArrayLike,
        labels: Labels | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        super().__init__(n, labels, notes)
        ids = vertex_ids(pins, self.n)
        starts = _check_offsets(offsets, len(ids))
        is_empty = starts[1:] == starts[:-1]
        self._note_dropped(int(is_empty.sum()), "empty hyperedge")

        self._take_edges(canonical_edges(self.n, frozen_rows(starts, ids)))

    def _take_edges(self, pins: Rows) -> None:
        self.pins = pins
        self.incidence = transpose(self.pins, self.n)
        sizes = np.diff(self.pins.offsets)
        self.m = len(sizes)
        self.dimension = int(sizes.max(initial=0))
        starts_of_single_pins = self.pins.offsets[:-1][sizes == 1]
        self.excluded: Array = self.pins.ids[starts_of_single_pins]

    @classmethod
    def from_sorted_edges(cls, n: int, pins: Rows) -> Hypergraph:
        """Wrap rows that `canonical_edges` has made. Nothing is checked, so this is not for users' input."""
        hypergraph = cls.__new__(cls)
        _Instance.__init__(hypergraph, n, None, ())
        hypergraph._take_edges(pins)
        return hypergraph

    @classmethod
    def from_edges(
        cls, n: int, edges: Iterable[Iterable[int]] | Array, labels: Labels | None = None
    ) -> Hypergraph:
        """Make a hypergraph from its edges.

        Args:
            n: The number of vertices.
            edges: Collections of ids from 0 to n - 1, or an array with a row of them for each edge.
            labels: A name for each vertex.

        Raises:
            InputError: An edge is not a collection of such ids, or the number of labels is not n.

        >>> Hypergraph.from_edges(5, [(0, 1, 2), {2, 3}])
        Hypergraph(n=5, m=2, dimension=3)
        """
        offsets, pins = _flatten(edges)
        return cls(n, offsets, pins, labels)

    @staticmethod
    def from_scipy(matrix: Any) -> Hypergraph:
        """Convert a SciPy sparse incidence matrix, with a row for each vertex and a column for each edge.

        Raises:
            InputError: The argument is not a two-dimensional SciPy sparse array or matrix.

        >>> from scipy import sparse
        >>> list(Hypergraph.from_scipy(sparse.csr_array([[1, 0], [1, 1], [1, 1]])).edges())
        [(0, 1, 2), (1, 2)]
        """
        columns = stored_entries(matrix, MAX_VERTICES).tocsc()
        return Hypergraph(columns.shape[0], columns.indptr, columns.indices)

    def edges(self) -> Iterator[tuple[int, ...]]:
        """Iterate over the edges in lexicographic order, each as a tuple of ascending ids."""
        pins = self.pins.ids.tolist()
        return (tuple(pins[start:stop]) for start, stop in pairwise(self.pins.offsets.tolist()))

    @cached_property
    def content_hash(self) -> str:
        """A hash of the number of vertices and of the edges. It ignores the labels."""
        return self._hash_of(self.pins)

    @cached_property
    def graph(self) -> Graph:
        """The graph of the edges that have exactly two vertices. It leaves all other edges out."""
        is_pair = np.diff(self.pins.offsets) == 2
        starts = self.pins.offsets[:-1][is_pair]
        return Graph(self.n, self.pins.ids[starts], self.pins.ids[starts + 1], self.labels)


Instance = Graph | Hypergraph
