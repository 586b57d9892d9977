"""Graphs and hypergraphs: validated once, then read-only."""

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

MAX_VERTICES = MAX_HYPEREDGES = 2**31 - 1
Labels = Sequence[Hashable] | Array


def vertex_ids(values: ArrayLike, n: int) -> Array:
    """The values as a read-only, contiguous array of ids, after checking that each is one of 0..n-1."""
    ids = np.asarray(values)
    ids = np.array(ids.tolist()) if ids.dtype == object else ids
    if ids.ndim != 1 or (ids.size and ids.dtype.kind not in "iu"):
        raise ValueError(f"vertices must be a flat sequence of integers from 0 to n - 1 = {n - 1}")
    if ids.size and not 0 <= ids.min() <= ids.max() < n:
        raise ValueError(
            f"vertex {ids[(ids < 0) | (ids >= n)][0]} is out of range: n = {n} and ids start at 0"
        )
    ids = ids.view(np.uint32) if ids.dtype == np.int32 else ids
    ids = np.ascontiguousarray(ids, np.uint32).view()
    ids.flags.writeable = False
    return ids


def _flatten(edges: Iterable[Iterable[int]]) -> tuple[Array, Array]:
    """The offsets and the concatenated vertices of the edges."""
    if is_pandas(edges, "DataFrame"):  # Iterating over a table would give the names of its columns.
        edges = np.asarray(edges)
    if isinstance(edges, np.ndarray) and edges.ndim == 2:
        return np.arange(len(edges) + 1) * edges.shape[1], np.asarray(edges).reshape(-1)
    try:
        listed = [tuple(edge) for edge in edges]
    except TypeError:
        raise ValueError("edges must be an iterable of edges, each an iterable of vertex ids") from None
    return np.cumsum([0, *map(len, listed)]), np.array(list(chain.from_iterable(listed)))


def _by_position(labels: Any) -> list[Hashable]:
    """A pandas Series, say, would be indexed by its own keys."""
    if not isinstance(labels, Iterable):
        raise ValueError(f"labels must be a sequence with one for each vertex, not {type(labels).__name__}")
    return list(labels)


def _dropped(count: int, noun: str) -> tuple[str, ...]:
    return (f"dropped {count} {noun}{'s' * (count > 1)}",) if count else ()


class _Instance:
    """What graphs and hypergraphs have in common.

    Attributes:
        n, m: The numbers of vertices and of distinct edges. The vertices are 0..n-1.
        dimension: The size of the largest edge; 0 if there is none.
        labels: The caller's name for each vertex; by default its id.
        notes: What was dropped from the input or assumed about it.
    """

    m: int
    dimension: int

    def __init__(self, n: int, labels: Labels | None, notes: Iterable[str]) -> None:
        self.n = check_integer("n", n, 0, MAX_VERTICES)
        labels = range(self.n) if labels is None else labels
        self.labels: Labels = labels if isinstance(labels, Sequence | np.ndarray) else _by_position(labels)
        self.notes = tuple(notes)
        if len(self.labels) != self.n:
            raise ValueError(f"there are {len(self.labels)} labels for {self.n} vertices")

    def __repr__(self) -> str:
        return f"{type(self).__name__}(n={self.n}, m={self.m}, dimension={self.dimension})"

    def _repr_html_(self) -> str:
        return instance_html(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A copy's arrays are writable, and every kernel would be compiled again for them.
        vars(self).update({key: frozen_rows(*v) if isinstance(v, Rows) else v for key, v in state.items()})

    def labels_of(self, vertices: Array) -> list[Any]:
        """The labels of the given vertices."""
        if isinstance(self.labels, np.ndarray):
            return list(self.labels[vertices].tolist())
        return [self.labels[vertex] for vertex in vertices.tolist()]

    def _hash_of(self, rows: Rows) -> str:
        digest = hashlib.sha256(f"{type(self).__name__} {self.n} {self.m}".encode())
        digest.update(rows.offsets.data)
        digest.update(rows.ids.data)
        return digest.hexdigest()[:16]


class Graph(_Instance):
    """A simple undirected graph. Repeated edges merge, and self-loops are dropped with a note.

    `Graph(n, sources, targets)` takes the edges' ends as two arrays.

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
        tails, heads = vertex_ids(sources, self.n), vertex_ids(targets, self.n)
        if len(tails) != len(heads):
            raise ValueError(f"there are {len(tails)} sources for {len(heads)} targets")
        if (loops := tails == heads).any():
            self.notes += _dropped(len(np.unique(tails[loops])), "self-loop")
            tails, heads = vertex_ids(tails[~loops], self.n), vertex_ids(heads[~loops], self.n)
        self.adjacency = canonical_adjacency(self.n, tails, heads)
        self.m = len(self.adjacency.ids) // 2
        self.dimension = 2 if self.m else 0

    @classmethod
    def from_edges(cls, n: int, edges: Iterable[Iterable[int]], labels: Labels | None = None) -> Graph:
        """The graph on vertices 0..n-1 with the given pairs as edges."""
        offsets, ends = _flatten(edges)
        if (np.diff(offsets) != 2).any():
            raise ValueError("each edge of a Graph is a pair of vertices; use Hypergraph for other sizes")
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
        """A NetworkX graph of any class, without directions and self-loops. Its nodes become the labels."""
        labels, tails, heads = networkx_arcs(graph)
        return Graph(len(labels), tails, heads, labels)

    @staticmethod
    def from_scipy(matrix: Any) -> Graph:
        """A square SciPy sparse array. Every stored entry off the diagonal is an edge, even a zero."""
        entries = stored_entries(matrix, MAX_VERTICES)
        rows, columns = entries.shape
        if rows != columns:
            raise ValueError(
                f"a {rows} × {columns} matrix is not square, so it is no adjacency matrix:"
                " use Hypergraph.from_scipy to read it as an incidence matrix"
            )
        zeros = np.count_nonzero((entries.data == 0) & (entries.row != entries.col))
        notes = [f"stored zeros count as edges, and there are {zeros}"] if zeros else []
        return Graph(rows, entries.row, entries.col, notes=notes)

    def edge_array(self) -> Array:
        """The edges as an m × 2 array, each with its smaller end first, in lexicographic order."""
        tails = np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.adjacency.offsets))
        heads = self.adjacency.ids.view(np.int32)
        forward = tails < heads
        return np.column_stack((tails[forward], heads[forward]))

    def edges(self) -> Iterator[tuple[int, ...]]:
        """Each edge once, as ascending vertex ids."""
        return map(tuple, self.edge_array().tolist())

    @cached_property
    def content_hash(self) -> str:
        """A hash of the vertex count and the edges; labels do not count."""
        return self._hash_of(self.adjacency)

    @cached_property
    def hypergraph(self) -> Hypergraph:
        """The same edges as a hypergraph."""
        return Hypergraph.from_edges(self.n, self.edge_array(), self.labels)


class Hypergraph(_Instance):
    """A hypergraph. Repeated vertices and equal edges merge, and empty edges are dropped with a note.

    `Hypergraph(n, offsets, pins)` takes edge i as `pins[offsets[i]:offsets[i + 1]]`. The rows of `pins`
    are the edges' vertices, and those of `incidence` are the vertices' edges.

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
        ids, starts = vertex_ids(pins, self.n), np.asarray(offsets)
        if starts.ndim != 1 or starts.dtype.kind not in "iu" or not 0 < len(starts) <= MAX_HYPEREDGES + 1:
            raise ValueError(f"offsets must be m + 1 integers, for at most {MAX_HYPEREDGES} edges")
        starts = np.ascontiguousarray(starts, np.int64)
        if starts[0] != 0 or starts[-1] != len(ids) or (starts[1:] < starts[:-1]).any():
            raise ValueError(f"offsets must rise from 0 to the number of pins, {len(ids)}")
        self.notes += _dropped(int((starts[1:] == starts[:-1]).sum()), "empty hyperedge")
        self.pins = canonical_edges(self.n, frozen_rows(starts, ids))
        self.incidence = transpose(self.pins, self.n)
        sizes = np.diff(self.pins.offsets)
        self.m, self.dimension = len(sizes), int(sizes.max(initial=0))
        self.excluded: Array = self.pins.ids[self.pins.offsets[:-1][sizes == 1]]  # by one-vertex edges

    @classmethod
    def from_edges(
        cls, n: int, edges: Iterable[Iterable[int]] | Array, labels: Labels | None = None
    ) -> Hypergraph:
        """The hypergraph on vertices 0..n-1 with the given edges."""
        return cls(n, *_flatten(edges), labels)

    @staticmethod
    def from_scipy(matrix: Any) -> Hypergraph:
        """A SciPy sparse incidence matrix, with a row for each vertex and a column for each edge."""
        columns = stored_entries(matrix, MAX_VERTICES).tocsc()
        return Hypergraph(columns.shape[0], columns.indptr, columns.indices)

    def edges(self) -> Iterator[tuple[int, ...]]:
        """Each edge once, as ascending vertex ids, in lexicographic order."""
        pins = self.pins.ids.tolist()
        return (tuple(pins[start:stop]) for start, stop in pairwise(self.pins.offsets.tolist()))

    @cached_property
    def content_hash(self) -> str:
        """A hash of the vertex count and the edges; labels do not count."""
        return self._hash_of(self.pins)

    @cached_property
    def graph(self) -> Graph:
        """The edges of two vertices as a graph."""
        starts = self.pins.offsets[:-1][np.diff(self.pins.offsets) == 2]
        return Graph(self.n, self.pins.ids[starts], self.pins.ids[starts + 1], self.labels)


Instance = Graph | Hypergraph
