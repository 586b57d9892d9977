"""Graphviz's DOT. An edge to a subgraph is an edge to each of its nodes. Attributes and ports are ignored.

NetworkX is not used, because it needs pydot or Graphviz, and through pydot it loses the edges of subgraphs.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import FileError, quote
from generators.files.io.limits import MAX_NESTING, check_memory
from generators.files.text.document import Document
from generators.files.text.labels import build_graph_of_names

# The Python objects that a byte of the text, or an edge, becomes take about this many bytes.
BYTES_PER_BYTE = 30
BYTES_PER_EDGE = 200
# Blanks and comments, which may stand between any two tokens.
GAP = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
QUOTED = r'"(?:[^"\\]++|\\(?s:.))*+"'
_TOKEN = re.compile(
    rf"{GAP}(?:(?P<string>{QUOTED})|(?P<name>-?[\w.\x80-\U0010ffff]++)|(?P<mark>--|->|\S)|\Z)"
)
_ANGLE_BRACKET = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
# These kinds of token are named as an error message needs them.
NAME, STRING, END = "a name", "a quoted name", "the end of the file"


class Token(NamedTuple):
    """A piece of the text. Its kind is NAME, STRING or END, or else the keyword or mark itself."""

    kind: str
    text: str
    position: int


def _find_html_end(text: str, start: int) -> int | None:
    """Give the position after the `>` that closes the `<` at `start`."""
    depth = 0
    for bracket in _ANGLE_BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    return None


def _split_tokens(text: str) -> Iterator[Token]:
    position = 0
    while True:
        match = _TOKEN.match(text, position)
        if match is None or match.lastgroup is None:
            yield Token(END, "", len(text.rstrip()))
            return
        group = match.lastgroup
        word, start, position = match[group], match.start(group), match.end()
        html_end = _find_html_end(text, start) if word == "<" else None
        if group == "string":
            yield Token(STRING, word[1:-1].replace("\\\n", "").replace('\\"', '"'), start)
        elif html_end is not None:
            position = html_end
            yield Token(NAME, text[start + 1 : html_end - 1], start)
        elif group == "mark" or word.lower() in _KEYWORDS:
            yield Token(word.lower(), word, start)
        else:
            yield Token(NAME, word, start)


class _Parser:
    """Descends through the grammar, with a method for each rule, and collects the edges."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.text = document.data.decode()
        self.tokens = _split_tokens(self.text)
        self.next = next(self.tokens)
        self.edges: list[tuple[str, str]] = []
        # A subgraph may be continued under its name, within the same parent.
        self.subgraphs: dict[tuple[int, str], set[str]] = {}

    def error(self, cause: str) -> FileError:
        return self.document.error(cause, self.text.count("\n", 0, self.next.position) + 1)

    def take(self, *kinds: str) -> Token | None:
        """Take the next token, if it is of one of these kinds."""
        token = self.next
        if token.kind not in kinds:
            return None
        self.next = next(self.tokens, token)
        return token

    def expect(self, *kinds: str) -> Token:
        """Take the next token, which must be of one of these kinds."""
        token = self.take(*kinds)
        if token is None:
            found = END if self.next.kind == END else quote(self.next.text)
            raise self.error(f"not valid DOT: expected {kinds[0]}, and found {found}")
        return token

    def parse_name(self) -> str:
        text = self.expect(NAME, STRING).text
        while self.take("+"):
            text += self.expect(STRING).text
        return text

    def skip_attributes(self) -> None:
        while self.take("["):
            while self.take(NAME, STRING, "=", ",", ";", "+", *_KEYWORDS):
                pass
            self.expect("]")

    def parse_subgraph(self, parent: set[str], depth: int) -> set[str]:
        members: set[str] = set()
        if self.take("subgraph") and self.next.kind != "{":
            members = self.subgraphs.setdefault((id(parent), self.parse_name()), members)
        if self.next.kind == "{":
            self.parse_block(members, depth + 1)
        return members

    def parse_nodes(self, parent: set[str], depth: int) -> set[str]:
        """Parse a subgraph, or nodes between commas.

        There are none if this turns out to be `name = value`.
        """
        if self.next.kind in ("subgraph", "{"):
            return self.parse_subgraph(parent, depth)
        names = set()
        while True:
            names.add(self.parse_name())
            if self.take("="):
                self.parse_name()
                return set()
            while self.take(":"):  # A port follows.
                self.parse_name()
            if not self.take(",") or self.next.kind not in (NAME, STRING):
                return names

    def parse_chain(self, members: set[str], depth: int) -> None:
        """Parse a statement such as `a -- b -- {c d}`, and add its nodes to `members`."""
        tails = self.parse_nodes(members, depth)
        members |= tails
        while self.take("--", "->"):
            heads = self.parse_nodes(members, depth)
            members |= heads
            count = len(tails) * len(heads)
            if count > 1:
                check_memory(BYTES_PER_EDGE * (len(self.edges) + count), "the edges between subgraphs")
            self.edges += product(tails, heads)
            tails = heads

    def parse_block(self, members: set[str], depth: int) -> None:
        """Parse the statements between braces, and add their nodes to `members`."""
        if depth > MAX_NESTING:
            raise self.error(f"the subgraphs are nested deeper than the limit of {MAX_NESTING} levels")
        self.expect("{")
        while not self.take("}"):
            if self.next.kind == END:
                raise self.error("not valid DOT: a brace is never closed: is the file truncated?")
            if not self.take("graph", "node", "edge", ";"):
                self.parse_chain(members, depth)
            self.skip_attributes()

    def parse_graph(self) -> set[str]:
        """Parse the whole text, and give its nodes."""
        self.take("strict")
        self.expect("graph", "digraph")
        if self.next.kind != "{":
            self.parse_name()
        nodes: set[str] = set()
        self.parse_block(nodes, 0)
        self.take(";")
        if self.next.kind in ("strict", "graph", "digraph"):
            raise self.error("this is a collection of several graphs: save each as a file of its own")
        self.expect(END)
        return nodes


def read(document: Document, plan: Plan) -> Instance:
    check_memory(BYTES_PER_BYTE * len(document.data), "the DOT")
    parser = _Parser(document)
    nodes = parser.parse_graph()
    return build_graph_of_names(document, nodes, parser.edges)


FORMAT = Format("dot", "DOT", read, synonyms=("gv", "graphviz"))
