"""HyperBench: `name(v1, v2, …),` over any number of lines, with `%` comments and a final full stop."""

import re

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_memory
from generators.files.text.cells import unquote
from generators.files.text.document import Document
from generators.files.text.labels import build_hypergraph_of_names

# The Python objects that a byte of the text becomes take about this many bytes.
BYTES_PER_BYTE = 30
NAME = r'(?:"[^"\n]*+"|[^\s(),"%]++)'
EDGE = rf'{NAME}\s*+\(((?:"[^"\n]*+"|[^()"])*+)\)\s*+'
_EDGE_AND_COMMA = re.compile(rf"{EDGE}(?:,\s*+)?")
_STRING_OR_COMMENT = re.compile(r'("[^"\n]*+")|%.*|(?<!\S)(?://|#\s).*')


def remove_comments(text: str) -> str:
    """Remove the comments. A `%` between quotes starts none."""
    return _STRING_OR_COMMENT.sub(r"\1", text)


def read(document: Document, plan: Plan) -> Instance:
    check_memory(BYTES_PER_BYTE * len(document.data), "the hyperedges")
    text = remove_comments(document.data.decode()).rstrip()
    position = len(text) - len(text.lstrip())
    edges = []
    while match := _EDGE_AND_COMMA.match(text, position):
        edges.append([unquote(name) for name in re.findall(NAME, match[1])])
        position = match.end()

    rest = text[position:]
    line = text.count("\n", 0, position) + 1
    if rest.startswith(".") and rest != ".":
        raise document.error("more text follows the final full stop of the hypergraph", line)
    if rest not in ("", "."):
        raise document.error(f"expected a hyperedge `name(v1, v2, …)`, and found {quote(rest[:80])}", line)
    if text.endswith(","):
        raise document.error("the file ends with a comma, not a full stop: is it truncated?", line)
    if not rest:
        document.notes.append("the final full stop is missing: the file may be cut short")
    return build_hypergraph_of_names(document, (), edges)


FORMAT = Format("hyperbench", "HyperBench", read, synonyms=("hg", "detkdecomp"))
