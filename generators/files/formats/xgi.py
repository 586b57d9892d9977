"""XGI's JSON: the keys of `node-data` are the vertices, and the values of `edge-dict` are the hyperedges."""

from typing import Any

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.text.document import Document
from generators.files.text.json_text import parse_fields
from generators.files.text.labels import build_hypergraph_of_names


def _read_members(document: Document, name: str, edge: Any) -> list[str]:
    """Give a hyperedge's vertices as text, which the keys of `node-data` always are."""
    # A directed hyperedge has a list for its tail and one for its head. We merge them.
    sides = list(edge.values()) if isinstance(edge, dict) else edge
    if isinstance(sides, list) and all(isinstance(side, list) for side in sides):
        edge = [member for side in sides for member in side]
    if not isinstance(edge, list) or any(type(member) not in (str, int) for member in edge):
        raise document.error(f"edge-dict[{quote(name)}] must be a list of nodes, not {quote(edge)}")
    return [str(member) for member in edge]


def read(document: Document, plan: Plan) -> Instance:
    top = parse_fields(document)
    nodes, edges = top.get("node-data", {}), top.get("edge-dict")
    if not isinstance(nodes, dict) or not isinstance(edges, dict):
        raise document.error("not XGI's JSON: the fields 'node-data' and 'edge-dict' must be objects")
    members = [_read_members(document, name, edge) for name, edge in edges.items()]
    return build_hypergraph_of_names(document, nodes, members)


FORMAT = Format("xgi", "XGI's JSON", read, synonyms=("xgi_json",))
