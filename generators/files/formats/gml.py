"""GML, through NetworkX.

Vertices are named by their labels if each has its own, and otherwise by their ids.
"""

import re
from typing import Any

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import describe_error
from generators.files.io.limits import check_memory
from generators.files.text.document import Document
from generators.files.text.labels import build_graph_of_names

# The Python objects that a byte of GML becomes take about this many bytes.
BYTES_PER_BYTE = 30
# The start of the graph, perhaps after entries such as `Creator "x"` on the same line.
START = r'(?m)^([ \t]*(?:\w+ +(?:"[^"]*"|[\d.]+) +)*graph\s*\[)'
_AWKWARD = re.compile(
    r'(?P<string>"[^"]*")|(?P<comment>#.*)'
    r"|\b(?!(?:id|label|source|target)\s)(?P<key>\w++[ \t]++)[-+]?(?i:nan|inf|infinity)\b"
)


def _simplify(match: re.Match[str]) -> str:
    """Rewrite a piece of valid GML on which NetworkX's parser fails. The lines keep their numbers."""
    if match["comment"]:  # A quote in a comment would open a string.
        return ""
    if match["key"]:  # Values are ignored, so any number will do for NaN.
        return f"{match['key']}0"
    lines = match["string"].split("\n")
    if len(lines) == 1:
        return match["string"]
    joined = " ".join(line.strip() for line in lines if line.strip())
    return joined + "\n" * (len(lines) - 1)


def _parse(document: Document) -> Any:
    import networkx as nx  # No other format should wait for this slow import.

    text = _AWKWARD.sub(_simplify, document.data.decode())
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    # Published files repeat edges without saying so, which NetworkX refuses in a plain graph.
    text = re.sub(START, r"\1 multigraph 1 ", text, count=1)
    if text.count('"') % 2:
        raise document.error("not valid GML: a string is never closed")
    try:
        return nx.parse_gml(text, label=None)
    except RecursionError:
        raise document.error("the GML is nested too deeply") from None
    except (nx.NetworkXError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise document.error(f"not valid GML: {describe_error(error)}") from None


def read(document: Document, plan: Plan) -> Instance:
    check_memory(BYTES_PER_BYTE * len(document.data), "the GML")
    graph = _parse(document)
    name_of = {node: str(label) for node, label in graph.nodes(data="label") if label is not None}
    if len(set(name_of.values())) < len(graph):
        name_of = {node: str(node) for node in graph}
    if len(set(name_of.values())) < len(graph):
        raise document.error("two nodes have ids that differ only in their quotes")
    edges = [(name_of[tail], name_of[head]) for tail, head in graph.edges()]
    return build_graph_of_names(document, name_of.values(), edges)


FORMAT = Format("gml", "GML", read)
