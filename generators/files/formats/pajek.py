"""Pajek: `*Vertices n`, then sections of `*Arcs`, `*Edges`, their lists or a `*Matrix`, counted from 1.

NetworkX's reader is not used, because it merges vertices of one name, and fails on the lists.
"""

import re
from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_declared
from generators.files.text.cells import NUMBER, unquote
from generators.files.text.document import Document
from generators.files.text.labels import number_names
from generators.files.text.scanner import Dialect
from generators.files.text.table import scan_table

_KEYWORD = re.compile(rb"(?m)^[ \t]*+\* ?([A-Za-z]+)(.*)\n?")
_COUNTS = re.compile(r"\s*([0-9]{1,30})(?:\s+([0-9]{1,30}))?\s*([%/].*)?")
_VERTEX = re.compile(rb'(?m)^[ \t]*+(?![%#]|/\*)(\S+)[ \t]*+("[^"\n]*"|\S*)')
_RELATION_NUMBER = re.compile(rb"(?m)^[ \t]*+\d++:")
_LONE_VALUES = re.compile(rf"(\s*{NUMBER}[ \t]*\n){{2}}".encode())
# A project file has these parts beside its network, and each of them has a `*Vertices` too.
_OTHER_PARTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


class Section(NamedTuple):
    """A keyword, the rest of its line, and the positions at which the lines below it start and stop."""

    keyword: str
    rest: str
    start: int
    stop: int

    def find_line(self, document: Document) -> int:
        """Give the number of the keyword's line."""
        return document.line_at(self.start - 1)


def _list_sections(document: Document) -> list[Section]:
    """List the sections of the network, without the other parts of a project file."""
    marks = list(_KEYWORD.finditer(document.data))
    stops = [mark.start() for mark in marks[1:]] + [len(document.data)]
    sections = []
    is_in_network = True
    for mark, stop in zip(marks, stops, strict=False):
        keyword = mark[1].decode().lower()
        if keyword == "network" or keyword in _OTHER_PARTS:
            is_in_network = keyword == "network"
        elif is_in_network:
            sections.append(Section(keyword, mark[2].decode(), mark.end(), stop))
    return sections


def _read_counts(document: Document, sections: list[Section]) -> tuple[int, int]:
    """Give the number of vertices, and how many are of the first kind if there are two kinds, or else 0."""
    expected = "expected Pajek's `*Vertices n`, or `*Vertices n first_mode`"
    if not sections:
        raise document.error(expected)
    counts = _COUNTS.fullmatch(sections[0].rest)
    if counts is None or sections[0].keyword != "vertices" or int(counts[2] or 0) > int(counts[1]):
        raise document.error(expected, sections[0].find_line(document))
    repeats = [section for section in sections[1:] if section.keyword == "vertices"]
    if repeats:
        cause = "a second *Vertices: this is a collection of several graphs; save each as a file of its own"
        raise document.error(cause, repeats[0].find_line(document))
    return int(counts[1]), int(counts[2] or 0)


def _read_names(document: Document, section: Section, n: int) -> list[str]:
    """Give the vertices' names. The list is empty unless each vertex has a name of its own."""
    names = {}
    for line in _VERTEX.finditer(document.data, section.start, section.stop):
        number, name = line.groups()
        if not (number.isdigit() and len(number) < 20 and 1 <= int(number) <= n):
            cause = f"expected a vertex from 1 to {n}, and found {quote(number.decode())}"
            raise document.error(cause, document.line_at(line.start()))
        names[int(number)] = unquote(name.decode())
    if len(set(names.values()) - {""}) == n:
        return [names[vertex] for vertex in range(1, n + 1)]
    if any(names.values()):
        document.notes.append("the vertices are known by their numbers, since not each has a name of its own")
    return []


def _read_arcs(document: Document, section: Section, n: int, first_mode: int) -> tuple[Array, Array]:
    table = scan_table(document, section.start, Dialect("%#/"), section.stop).drop_blank_rows()
    if section.keyword in ("arcs", "edges"):
        table.require_width(2, "two vertices")
        return table.column(0).to_ids(1, n), table.column(1).to_ids(1, n)
    if section.keyword in ("arcslist", "edgeslist"):
        tails = np.repeat(table.column(0).to_ids(1, n), table.widths - 1)
        return tails, table.drop_columns(1).to_ids(1, n)
    line = section.find_line(document)
    if section.keyword != "matrix":
        raise document.error(f"Pajek's section *{section.keyword[:30]} is not supported", line)
    # With two kinds of vertices, the rows are of the first kind and the columns of the second.
    rows, columns = first_mode or n, n - first_mode
    if len(table.cells) != rows * columns:
        raise document.error(f"expected {rows} × {columns} entries, and found {len(table.cells)}", line)
    tails, heads = np.nonzero(table.to_entries().reshape(rows, columns))
    return tails, heads + first_mode


def read(document: Document, plan: Plan) -> Instance:
    if b":" in document.data:
        # A line may start with the number of its relation. We merge all relations.
        document.rewrite(_RELATION_NUMBER.sub(b"", document.data))
    sections = _list_sections(document)
    n, first_mode = _read_counts(document, sections)
    check_declared(n, 0)
    vertices, *edge_sections = sections
    if not edge_sections:
        if n > 1 and _LONE_VALUES.match(document.data, vertices.start):
            raise document.error(
                "this is a Pajek partition or vector, with a value for each vertex: no graph"
            )
        document.notes.append("there is no section of arcs or edges: the file may be cut short")

    arcs = [_read_arcs(document, section, n, first_mode) for section in edge_sections]
    tails, heads = np.concatenate([np.empty((2, 0), np.int64), *arcs], axis=1)
    names = _read_names(document, vertices, n)
    if not names:
        return document.build_graph(range(1, n + 1), tails, heads)
    labels, ids = number_names(names)
    return document.build_graph(labels, ids[tails], ids[heads])


FORMAT = Format("pajek", "Pajek", read, synonyms=("net", "paj"))
