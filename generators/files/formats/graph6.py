"""graph6 and sparse6, through NetworkX. A graph is one line of the characters from `?` to `~`.

Each character holds six bits. The line has a colon if it is sparse6, then the number of vertices, then the
edges.
"""

import re
from itertools import islice
from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.limits import check_memory
from generators.files.text.document import Document

HEADERS = (">>graph6<<", ">>sparse6<<")
# A vertex or an edge takes about this many bytes in NetworkX.
BYTES_PER_ITEM = 600
_LINE = re.compile(
    r"(?:>>(?:graph|sparse)6<<)?(?P<code>(?P<colon>:?)(?P<n>~~[?-~]{6}|~[?-~]{3}|[?-}])(?P<edges>[?-~]*))"
)


class Code(NamedTuple):
    """A line of graph6 or sparse6, without any header."""

    text: str
    is_sparse: bool
    n: int
    edge_characters: str

    @property
    def dense_length(self) -> int:
        """How many characters graph6 needs for a bit on each pair of vertices."""
        pairs = self.n * (self.n - 1) // 2
        return (pairs + 5) // 6

    def bound_edges(self) -> int:
        """Give an upper bound on the number of edges."""
        if self.is_sparse:
            bits_per_edge = 1 + max(self.n - 1, 1).bit_length()
            return 6 * len(self.edge_characters) // bits_per_edge
        sixes = np.frombuffer(self.edge_characters.encode(), np.uint8) - ord("?")
        return int(np.bitwise_count(sixes).sum())


def parse_line(text: str) -> Code | None:
    """Take a line apart, if it has the characters of graph6 or sparse6."""
    match = _LINE.fullmatch(text)
    if match is None:
        return None
    # A number of three characters follows one `~`, and a number of six follows two.
    tildes = len(match["n"]) // 4
    n = 0
    for character in match["n"][tildes:]:
        n = 64 * n + ord(character) - ord("?")
    return Code(match["code"], bool(match["colon"]), n, match["edges"])


def read(document: Document, plan: Plan) -> Instance:
    import networkx as nx  # No other format should wait for this slow import.

    lines = list(islice((line for line in document.lines() if line.text not in HEADERS), 2))
    code = parse_line(lines[0].text) if lines else None
    if code is None:
        raise document.error("expected a line of graph6 or sparse6", lines[0].number if lines else None)
    if len(lines) > 1:
        cause = "each line of graph6 or sparse6 is a graph, so this is a collection of several graphs"
        raise document.error(f"{cause}: save each line as a file of its own", lines[1].number)
    length = len(code.edge_characters)
    if not code.is_sparse and length != code.dense_length:
        cause = f"{code.n} vertices need {code.dense_length} characters of graph6, and there are {length}"
        raise document.error(cause, lines[0].number)
    needed = BYTES_PER_ITEM * (code.n + code.bound_edges()) + 8 * length
    check_memory(needed, f"the graph's {code.n:,} vertices and its edges")

    parse = nx.from_sparse6_bytes if code.is_sparse else nx.from_graph6_bytes
    ends = np.array(list(parse(code.text.encode()).edges()), np.int64).reshape(-1, 2)
    return document.build_graph(range(code.n), ends[:, 0], ends[:, 1])


FORMAT = Format("graph6", "graph6 or sparse6", read, synonyms=("sparse6", "g6", "s6"))
