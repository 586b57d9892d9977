"""A file that is being read: its text, and the notes on it so far."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from algorithms.instances.graphs import Graph, Hypergraph, Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.io.decoding import decode_text
from generators.files.io.errors import FileError, quote
from generators.files.io.sources import load, plain_name

T = TypeVar("T")

# The marks that start a comment above the first row of a table.
COMMENTS = ("#", "%", "//")
# A line is cut after this many bytes, where only its kind is of interest.
LINE_PREVIEW_BYTES = 2000


class Line(NamedTuple):
    """A line of a document.

    Attributes:
        number: Its number, counted from 1.
        text: Its text, without the outer blanks.
        start: Its position in the document's bytes.
        stop: The position of the next line.
    """

    number: int
    text: str
    start: int
    stop: int


@dataclass
class Document:
    """A file that has been loaded.

    Attributes:
        path: The path that the user gave, for messages.
        name: The data file's own name, in lower case and without the suffix of its compression.
        raw: The bytes, for the binary formats. They are given up when they are decoded.
        twin: The bytes of the second file, for a format that has two.
        notes: What was dropped from the file or assumed about it.
        exclude_loops: Whether a self-loop keeps its vertex out of the set. Otherwise it is dropped.
        encoding: The encoding from which the bytes were decoded, or None if they have not been.
        data: The text in UTF-8, with the skipped lines blanked and the repairs made.
        original: The text as it was decoded. This is the same object as `data` until that is changed.
        skipped_lines: How many lines at the top have been blanked.
        repairs: The names of the repairs that have been made, in their order.
        memory: Tables and other parsed forms of the text, so that nothing is parsed twice.
    """

    path: Path
    name: Path
    raw: bytes
    twin: bytes | None = None
    notes: list[str] = field(default_factory=list)
    exclude_loops: bool = False
    encoding: str | None = None
    data: bytes = b""
    original: bytes = b""
    skipped_lines: int = 0
    repairs: list[str] = field(default_factory=list)
    memory: dict[Hashable, Any] = field(default_factory=dict)

    @classmethod
    def open(cls, path: Path) -> Document:
        """Load the file at `path`."""
        content = load(path)
        document = cls(path, plain_name(Path(content.member or path)), content.data, content.twin)
        if content.member:
            document.notes.append(f"read {quote(content.member)} from the archive")
        return document

    def reopen(self) -> Document:
        """Give a fresh document of the same bytes. Standard input could not be loaded a second time."""
        text = self.original
        return Document(
            self.path, self.name, self.raw, self.twin, encoding=self.encoding, data=text, original=text
        )

    def close(self) -> None:
        """Free the text at once. The tables in `memory` refer back to the document, which would keep it."""
        self.memory.clear()

    def decode(self, encoding: str) -> None:
        """Turn the bytes into text, unless that has been done."""
        if self.encoding is None:
            self.data = self.original = decode_text(self.path, self.raw, encoding)
            self.encoding = encoding
            self.raw = b""

    def skip_lines(self, count: int) -> None:
        """Blank the first `count` lines. Every position stays as it was, so tables below them still hold."""
        if count > self.skipped_lines:
            stop = self.find_line_start(count + 1)
            blanks = re.sub(rb"[^\n]", b" ", self.data[:stop])
            self.data = b"".join((blanks, memoryview(self.data)[stop:]))
            self.skipped_lines = count

    def rewrite(self, data: bytes) -> None:
        """Replace the text by a plainer one, whose lines have the same numbers."""
        self.data = data
        self.memory.clear()

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Call `compute`, unless its result is already in `memory` under this key."""
        if key not in self.memory:
            self.memory[key] = compute()
        return cast(T, self.memory[key])

    def error(self, cause: str, line: int | None = None) -> FileError:
        """Make an error about this file, for the caller to raise."""
        return FileError(self.path, cause, line)

    def line_at(self, position: int) -> int:
        """Give the number of the line that holds `data[position]`."""
        return self.data.count(b"\n", 0, position) + 1

    def count_lines(self) -> int:
        """Count the lines. The last one may lack its line break."""
        breaks = self.data.count(b"\n")
        return breaks if self.data.endswith(b"\n") else breaks + 1

    def find_line_start(self, number: int) -> int:
        """Give the position at which a line starts, or the end of the text if there is no such line."""
        position = 0
        for _ in range(number - 1):
            position = self.data.find(b"\n", position) + 1
            if position == 0:
                return len(self.data)
        return position

    def lines(self, comments: tuple[str, ...] = (), max_bytes: int | None = None) -> Iterator[Line]:
        """Go through the lines that are neither blank nor comments. This is slow, and meant for headers.

        Args:
            comments: The marks that start a comment.
            max_bytes: The length at which the text of a line is cut.
        """
        comment_patterns = "".join(f"|{re.escape(mark)}.*+" for mark in comments)
        gap = re.compile(rf"(?:\s++{comment_patterns})*+".encode())
        data = self.data
        number, start, stop = 1, 0, 0
        while True:
            first_letter = cast(re.Match[bytes], gap.match(data, stop)).end()
            if first_letter == len(data):
                return
            number += data.count(b"\n", start, first_letter)
            start = data.rfind(b"\n", 0, first_letter) + 1
            stop = data.find(b"\n", first_letter) + 1 or len(data)
            cut = stop if max_bytes is None else min(stop, first_letter + max_bytes)
            text = data[first_letter:cut].decode(errors="ignore").strip()
            if text and not text.startswith(comments):
                yield Line(number, text, start, stop)

    def expect_header(self, pattern: str, comments: tuple[str, ...], expected: str) -> Line:
        """Give the first line that is no comment, after checking that it matches `pattern`."""
        line = next(self.lines(comments, LINE_PREVIEW_BYTES), None)
        if line is None:
            raise self.error(f"expected the header {expected}, and found no data")
        if not re.fullmatch(pattern, line.text, re.IGNORECASE | re.ASCII):
            raise self.error(f"expected the header {expected}, and found {quote(line.text)}", line.number)
        return line

    def build_graph(self, labels: Labels, tails: Array, heads: Array) -> Instance:
        """Build the graph of these arcs. Self-loops that exclude their vertices make it a hypergraph."""
        if self.exclude_loops:
            looped = np.unique(tails[tails == heads])
            if looped.size:
                self.notes.append(f"vertices kept out of the set by a self-loop: {looped.size}")
                ends = np.column_stack((tails, heads)).reshape(-1)
                return self.build_hypergraph(labels, np.arange(0, len(ends) + 1, 2), ends)
        return Graph(len(labels), tails, heads, labels, self.notes)

    def build_hypergraph(self, labels: Labels, offsets: Array, pins: Array) -> Hypergraph:
        """Build the hypergraph whose edge i is `pins[offsets[i]:offsets[i + 1]]`."""
        return Hypergraph(len(labels), offsets, pins, labels, self.notes)

    def build_from_incidences(self, labels: Labels, m: int, edges: Array, vertices: Array) -> Hypergraph:
        """Build the hypergraph of m edges in which `edges[i]` holds `vertices[i]`."""
        sizes = np.bincount(edges, minlength=m)
        offsets = np.append(0, np.cumsum(sizes))
        return self.build_hypergraph(labels, offsets, vertices[np.argsort(edges, kind="stable")])
