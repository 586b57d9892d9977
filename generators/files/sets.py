"""Files that list vertices, one label a line: the sets that we write and verify, and `vertices=`.

A label that would be misread as bare text is written as a JSON string.
"""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from algorithms.instances.graphs import Graph, Hypergraph, Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.guessing.encodings import decode_as_guessed
from generators.files.io.errors import FileError, quote
from generators.files.text.cells import to_label, unquote
from generators.files.text.document import Document, Line
from generators.files.text.labels import note_lookalikes, sort_labels
from generators.files.text.output import BATCH_CELLS

# PACE's solutions have comments that start with c, and a first line such as `s vc 10 4`.
_COMMENT = re.compile(r"[#%]|c(\s|$)|s [a-z]+ \d+ \d+$")
_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,;\[\]{}]+')
_SEPARATORS = re.compile(r"[\s,;]+")


class UnknownVertex(FileError):
    """A set names something that is not a vertex."""


def _to_json(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def _make_speller(instance: Instance) -> Callable[[Any], str]:
    """Make the function that gives each of the instance's labels a text of its own."""
    if isinstance(instance.labels, range | np.ndarray):
        return str
    spelled_numbers = {str(label) for label in instance.labels if not isinstance(label, str)}

    def spell(label: Any) -> str:
        text = str(label)
        # In HIF, 2 and "2" are two vertices.
        clashes = isinstance(label, str) and text in spelled_numbers
        can_stand_bare = text != "" and text.isprintable() and text == text.strip() and text[0] not in '"`'
        return text if can_stand_bare and not clashes else _to_json(text)

    return spell


def _index_spellings(instance: Instance) -> dict[str, int]:
    spell = _make_speller(instance)
    return {spell(label): vertex for vertex, label in enumerate(instance.labels_of(np.arange(instance.n)))}


def _find_vertex(word: str, id_of: dict[str, int]) -> int | None:
    """Find the vertex that a word names, whether it stands bare, as a JSON string, or in a CSV's quotes."""
    if word in id_of:
        return id_of[word]
    with suppress(ValueError):
        text = json.loads(word) if word.startswith('"') else word
        for spelling in (_to_json(text), text):
            if spelling in id_of:
                return id_of[spelling]
    return id_of.get(unquote(word))


def make_vertex_finder(instance: Instance) -> Callable[[str], int | None]:
    """Make a function that gives the id of a label as a file spells it, or None if it names no vertex."""
    id_of = _index_spellings(instance)
    return lambda word: _find_vertex(word, id_of)


def write_set(instance: Instance, ids: Array, stream: BinaryIO) -> None:
    """Write the labels of the vertices, in UTF-8."""
    spell = _make_speller(instance)
    for start in range(0, len(ids), BATCH_CELLS):
        labels = instance.labels_of(ids[start : start + BATCH_CELLS])
        stream.write(("\n".join(map(spell, labels)) + "\n").encode())


def _read_line_of_set(document: Document, line: Line, id_of: dict[str, int]) -> list[int]:
    """Read a line as one label if it can be one, and otherwise as a list of labels or a comment."""
    vertex = _find_vertex(line.text, id_of)
    if vertex is not None:
        return [vertex]
    words = _WORD.findall(line.text)
    found = [_find_vertex(word, id_of) for word in words]
    vertices = [vertex for vertex in found if vertex is not None]
    if len(vertices) == len(words):
        return vertices
    if _COMMENT.match(line.text):
        document.notes.append(f"line {line.number} of the set is skipped as a comment")
        return []
    unknown = words[found.index(None)] if vertices else line.text
    raise UnknownVertex(document.path, f"{quote(unknown)} is not a vertex", line.number)


def read_set(document: Document, instance: Instance) -> Array:
    """Give the ids of the vertices that the document lists, in its order."""
    decode_as_guessed(document)
    words = document.data.split()
    if len(words) == instance.n > 2 and set(words) <= {b"0", b"1"}:
        document.notes.append("the set is read as a 0 or 1 for each vertex in turn")
        return np.flatnonzero(np.array(words) == b"1")
    id_of = _index_spellings(instance)
    ids = []
    for line in document.lines():
        ids += _read_line_of_set(document, line, id_of)
    repeats = len(ids) - len(set(ids))
    if repeats:
        document.notes.append(f"repeated vertices in the set: {repeats}")
    return np.array(ids, np.int64)


def _read_new_labels(document: Document, instance: Instance) -> list[Any]:
    """Give the labels that the document lists and the instance lacks."""
    id_of = _index_spellings(instance)
    # A format whose ids are all text keeps "7" as text, so a further vertex must too.
    digits_are_text = any(isinstance(label, str) and to_label(label) != label for label in instance.labels)
    are_single_words = not any(_SEPARATORS.search(spelling) for spelling in id_of)
    new_labels: dict[Any, None] = {}
    for line in document.lines():
        if _find_vertex(line.text, id_of) is not None:
            continue
        if re.match(r"[#%](\s|$)", line.text):
            document.notes.append(f"line {line.number} of the vertices is skipped as a comment")
            continue
        cells = _SEPARATORS.split(line.text)
        has_a_vertex_among_cells = len(cells) > 1 and any(cell in id_of for cell in cells)
        is_table_row = "\t" in line.text or (has_a_vertex_among_cells and are_single_words)
        text = unquote(line.text)
        if not text or (is_table_row and not line.text.startswith('"')):
            cause = f"expected one label a line, and found {quote(line.text)}"
            raise document.error(f"{cause}; if that is one label, put it in quotes", line.number)
        new_labels[text if digits_are_text else to_label(text)] = None
    return list(new_labels)


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def add_vertices(instance: Instance, path: Path, graph_encoding: str | None) -> Instance:
    """Add the vertices that a file lists. All labels are numbered anew, as if one file had held them all."""
    document = Document.open(path)
    # A code page that the graph's file needed is likely to be right for this file too.
    is_code_page = graph_encoding is not None and not graph_encoding.lower().startswith("utf")
    decode_as_guessed(document, graph_encoding if is_code_page and not _is_utf8(document.raw) else None)
    new_labels = _read_new_labels(document, instance)
    old_labels = instance.labels_of(np.arange(instance.n))
    labels: Labels
    if not new_labels:
        labels = instance.labels
        new_ids = np.arange(instance.n)
    else:
        labels = sort_labels([*old_labels, *new_labels])
        id_of = {label: vertex for vertex, label in enumerate(labels)}
        new_ids = np.array([id_of[label] for label in old_labels], np.int64)
        document.notes.append(
            f"vertices added from {path.name!r}: {len(new_labels)}, such as {quote(new_labels[0])}"
        )
        note_lookalikes(document, labels)

    notes = dict.fromkeys([*instance.notes, *document.notes])
    if isinstance(instance, Graph):
        tails, heads = new_ids[instance.edge_array()].T
        return Graph(len(labels), tails, heads, labels, notes)
    return Hypergraph(len(labels), instance.pins.offsets, new_ids[instance.pins.ids], labels, notes)
