"""Turns cells and names into labels, and numbers the labels in sorted order.

The order makes a vertex's id, and so the set that a seed gives, independent of the order of the edges.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from algorithms.instances.foreign import number_groups
from algorithms.instances.graphs import Instance, Labels
from algorithms.instances.labels import sorted_labels
from algorithms.primitives.jit import Array
from generators.files.io.errors import quote
from generators.files.text.cells import DECIMAL_INTEGER, DIGITS, INTEGER
from generators.files.text.document import Document
from generators.files.text.table import Table


def number_integers(values: Array) -> tuple[Array, Array]:
    """Give the distinct natural numbers in order, and each value's place among them.

    The memory that this takes depends on how many values there are, and never on how large they are.
    """
    largest = int(values.max(initial=0))
    if largest > 4 * len(values):
        # Hashing is several times as fast as sorting, so only the distinct values are sorted.
        encoded = pa.array(values).dictionary_encode()
        distinct, places = np.unique(encoded.dictionary.to_numpy().astype(np.int64), return_inverse=True)
        return distinct, places.astype(np.uint32)[encoded.indices.to_numpy()]
    present = np.zeros(largest + 1, np.bool_)
    present[values] = True
    distinct = np.flatnonzero(present)
    if len(distinct) and len(distinct) == largest + 1 - distinct[0]:  # The values have no gaps.
        return distinct, np.subtract(values, distinct[0], dtype=np.uint32, casting="unsafe")
    place_of = np.cumsum(present, dtype=np.uint32) - np.uint32(1)
    return distinct, place_of[values]


def sort_labels(labels: Iterable[Any]) -> list[Any]:
    """Sort the labels of a table. If all are integers or digits, 007 stands where 7 would."""
    ordered = sorted_labels(labels)
    if all(
        isinstance(label, int) or (isinstance(label, str) and DIGITS.fullmatch(label)) for label in ordered
    ):
        ordered.sort(key=int)
    return ordered


def number_names(names: Sequence[str]) -> tuple[Labels, Array]:
    """Give the sorted labels and each name's id. The labels are integers if all the names are."""
    distinct = set(names)
    are_integers = all(INTEGER.fullmatch(name) for name in distinct)
    label_of = {name: int(name) if are_integers else name for name in distinct}
    labels, _, ids = number_groups(label_of.values(), [[label_of[name] for name in names]])
    return labels, ids


def build_graph_of_names(document: Document, nodes: Iterable[str], edges: list[tuple[str, str]]) -> Instance:
    """Build the graph of these edges and any further nodes."""
    labels, ids = number_names([*chain.from_iterable(edges), *nodes])
    ends = ids[: 2 * len(edges)]
    return document.build_graph(labels, ends[0::2], ends[1::2])


def build_hypergraph_of_names(document: Document, nodes: Iterable[str], edges: list[list[str]]) -> Instance:
    """Build the hypergraph of these edges and any further nodes."""
    labels, ids = number_names([*chain.from_iterable(edges), *nodes])
    offsets = np.cumsum([0, *map(len, edges)])
    return document.build_hypergraph(labels, offsets, ids[: offsets[-1]])


def note_lookalikes(document: Document, labels: Labels) -> None:
    """Point out the first two labels that may be one name typed in two ways."""
    if isinstance(labels, np.ndarray | range):
        return
    seen: dict[str, Any] = {}
    for label in labels:
        key = unicodedata.normalize("NFKC", str(label)).casefold().strip(" .").lstrip("0")
        if key in seen:
            examples = f"{quote(seen[key])} and {quote(label)}"
            document.notes.append(f"labels that look alike are two vertices, such as {examples}")
            return
        seen[key] = label


def find_decimal_integers(labels: Iterable[Any]) -> dict[str, int]:
    """Give the integer for each text among the labels, if all are such as `7.0` and no two are equal."""
    integer_of: dict[str, int] = {}
    for label in labels:
        if not isinstance(label, str):
            continue
        if not DECIMAL_INTEGER.fullmatch(label) or Decimal(label) != int(Decimal(label)):
            return {}
        integer_of[label] = int(Decimal(label))
    return integer_of if len(set(integer_of.values())) == len(integer_of) else {}


def refuse_empty_cells(table: Table) -> None:
    """Raise an error at the first cell that is empty."""
    words = table.words
    if "" in words.labels:
        is_empty = np.array([label == "" for label in words.labels])
        position = words.positions[is_empty[words.codes].argmax()]
        raise table.document.error("a vertex is missing: its cell is empty", table.line_of(position))


def number_cells(
    table: Table, more_labels: Sequence[Any] = (), *, decimal_ids: bool = False
) -> tuple[Labels, Array]:
    """Give the sorted labels of a table's cells, and each cell's id.

    Args:
        table: Cells that each hold a vertex.
        more_labels: Vertices that need not be in any cell.
        decimal_ids: Whether to read `7.0` as 7, if all the cells that are text are of that kind.
    """
    cells = table.cells
    more_are_natural = all(isinstance(label, int) and 0 <= label < 2**63 for label in more_labels)
    if not table.has_words and more_are_natural:
        distinct, ids = number_integers(np.append(cells, more_labels) if more_labels else cells)
        return distinct, ids[: len(cells)]

    refuse_empty_cells(table)
    words = table.words
    word_labels = words.labels
    if decimal_ids:
        integer_of = find_decimal_integers([*word_labels, *more_labels])
        word_labels = [integer_of.get(label, label) for label in word_labels]
        more_labels = [integer_of.get(label, label) for label in more_labels]
    is_natural = cells >= 0
    naturals, natural_codes = number_integers(cells[is_natural])
    natural_labels = naturals.tolist()

    labels = sort_labels({*word_labels, *natural_labels, *more_labels})
    id_of = {label: vertex for vertex, label in enumerate(labels)}
    ids = np.empty(len(cells), np.uint32)
    ids[words.positions] = np.array([id_of[label] for label in word_labels], np.uint32)[words.codes]
    ids[is_natural] = np.array([id_of[label] for label in natural_labels], np.uint32)[natural_codes]
    return labels, ids
