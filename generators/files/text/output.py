"""What the writers share: spelling labels, and turning many rows into text on all threads."""

import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from pyarrow import compute

from algorithms.instances.graphs import Graph, Instance
from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import thread_count
from generators.files.text.cells import DECIMAL_INTEGER, GROUPED_INTEGER, INTEGER, unquote
from mis_support.errors import InputError

BATCH_CELLS = 1 << 18
# Only so many batches are made ahead of the writing, so that little text waits in memory.
BATCHES_PER_THREAD = 8

_PLAIN_WORD = re.compile(r"[\w.:-]+")


def require_graph(instance: Instance) -> Graph:
    """Give the instance as a graph, or raise `InputError` if that would lose an edge."""
    if isinstance(instance, Graph):
        return instance
    if instance.dimension > 2 or len(instance.excluded):
        raise InputError("this format holds edges of two vertices only: use hmetis, hif or incidence")
    return instance.graph


def list_edge_rows(instance: Instance) -> tuple[Array, Array]:
    """Give the edges as offsets and vertices."""
    if isinstance(instance, Graph):
        return np.arange(0, 2 * instance.m + 1, 2), instance.edge_array().reshape(-1)
    return instance.pins


def find_isolated_vertices(graph: Graph) -> Array:
    """Give the vertices that have no edge."""
    return np.flatnonzero(np.diff(graph.adjacency.offsets) == 0)


def _is_small_integer(label: Any) -> bool:
    return isinstance(label, Integral) and not isinstance(label, bool) and abs(int(label)) < 2**63


def find_integer_labels(instance: Instance) -> Array | None:
    """Give the labels as an array, if all of them are integers of 64 bits."""
    labels = instance.labels
    if isinstance(labels, range) and _is_small_integer(labels.start) and _is_small_integer(labels.stop):
        return np.arange(labels.start, labels.stop, labels.step)
    if isinstance(labels, np.ndarray) and labels.dtype.kind == "i":
        return labels.astype(np.int64, copy=False)
    if all(_is_small_integer(label) for label in labels):
        return np.array(labels, np.int64)
    return None


def _looks_like_another_number(label: Any) -> bool:
    """Tell whether a reader could take a label such as "7.0" or "2,500" for the spelling of an integer."""
    text = str(label)
    return bool(
        GROUPED_INTEGER.fullmatch(text) or (isinstance(label, str) and DECIMAL_INTEGER.fullmatch(text))
    )


def spell_labels(graph: Graph) -> Any:
    """Spell each label as a cell that reads back as that label. The result is an Arrow array."""
    integers = find_integer_labels(graph)
    if integers is not None and (np.diff(np.sort(integers)) > 0).all():
        return pa.array(integers)

    labels = graph.labels_of(np.arange(graph.n))
    texts = [str(label) for label in labels]
    if any(_looks_like_another_number(label) for label in labels):
        # When every cell below our header is in quotes, the reader takes each just as it stands.
        bare = None
    elif any(re.fullmatch(r"-?\d+", text) for text in texts):
        # Among integers, a word without quotes would look like a typing slip.
        bare = INTEGER
    else:
        bare = _PLAIN_WORD

    cells = []
    for text in texts:
        cell = text if bare and bare.fullmatch(text) else '"' + text.replace('"', '""') + '"'
        if not text or not text.isprintable() or unquote(cell) != text:
            raise InputError(f"an edge list cannot keep the label {text!r} intact: use hif")
        cells.append(cell)
    if len(set(texts)) < len(texts):
        raise InputError("two labels have the same text, so an edge list cannot keep them apart: use hif")
    return pa.array(cells, pa.large_string())


def _join(texts: Any, offsets: Any, separator: str) -> Any:
    groups = pa.LargeListArray.from_arrays(offsets, texts)
    return compute.binary_join(groups, pa.scalar(separator, texts.type))


def _format_lines(offsets: Array, cells: Any, separator: str) -> Any:
    """Give the bytes of a line for each row of the Arrow array `cells`, without the last line break."""
    lines = _join(cells.cast(pa.large_string()), offsets - offsets[0], separator)
    text = _join(lines, [0, len(lines)], "\n")
    return text[0].as_buffer()


def _write_batches(stream: BinaryIO, offsets: Array, format_rows: Callable[[int, int], Any]) -> None:
    """Write `format_rows(start, stop)` for each batch of rows in turn, while threads make the next ones."""
    first_rows = np.searchsorted(offsets, np.arange(0, offsets[-1], BATCH_CELLS))
    bounds = np.unique([0, *first_rows, len(offsets) - 1]).tolist()
    threads = thread_count()
    batches_at_once = BATCHES_PER_THREAD * threads
    with ThreadPoolExecutor(threads) as pool:
        for first in range(0, len(bounds), batches_at_once):
            current = bounds[first : first + batches_at_once + 1]
            for text in pool.map(format_rows, current, current[1:]):
                if text is not None:
                    stream.write(text)
                    stream.write(b"\n")


def write_rows(stream: BinaryIO, offsets: Array, ids: Array) -> None:
    """Write a line for each row of ids."""

    def format_rows(start: int, stop: int) -> Any:
        cells = pa.array(ids[offsets[start] : offsets[stop]])
        return _format_lines(offsets[start : stop + 1], cells, " ")

    _write_batches(stream, offsets, format_rows)


def write_pairs(stream: BinaryIO, pairs: Array) -> None:
    """Write a line for each row of an m × 2 array."""
    write_rows(stream, np.arange(0, pairs.size + 1, 2), pairs.reshape(-1))


def write_edges(stream: BinaryIO, graph: Graph, cells: Any, separator: str) -> None:
    """Write a line for each edge. `cells` holds the spelling of each vertex."""
    offsets, neighbors = graph.adjacency

    def format_edges(start: int, stop: int) -> Any:
        degrees = np.diff(offsets[start : stop + 1])
        tails = np.repeat(np.arange(start, stop, dtype=np.uint32), degrees)
        heads = neighbors[offsets[start] : offsets[stop]]
        forward = np.flatnonzero(tails < heads)
        if len(forward) == 0:
            return None
        ends = np.column_stack((tails[forward], heads[forward])).reshape(-1)
        return _format_lines(np.arange(0, len(ends) + 1, 2), cells.take(ends), separator)

    _write_batches(stream, offsets, format_edges)
