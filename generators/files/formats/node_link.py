"""The JSON of NetworkX and D3: a list of `nodes`, and their `links`, `edges` or `adjacency`.

The variant says what the ends of a link are. It is POSITIONS in the list of nodes, or the field of a node
that they repeat, such as `name`. Without a variant, they are the first of NAME_FIELDS that each node has.

NetworkX's reader is not used, because it takes a position for the id of a new node.
"""

import math
from collections.abc import Hashable
from typing import Any, cast

from algorithms.instances.foreign import number_groups
from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.text.document import Document
from generators.files.text.json_text import parse_fields

POSITIONS = "positions"
NAME_FIELDS = ("id", "key", "name", "label")
_END_FIELDS = (("source", "target"), ("from", "to"))


def _to_label(value: Any) -> Hashable:
    """Give a node as NetworkX had it, or None. D3 may put the whole node at the end of a link."""
    if isinstance(value, list):
        return tuple(_to_label(item) for item in value)
    if isinstance(value, dict):
        return next((_to_label(value[field]) for field in NAME_FIELDS if field in value), None)
    if isinstance(value, float) and math.isnan(value):
        return None
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return cast(Hashable, value)


def list_node_names(nodes: list[Any], field: str = "") -> list[Hashable]:
    """Give each node's value in the field, or by default its first name. A node without one gives None."""
    if not field:
        return [_to_label(node) for node in nodes]
    return [_to_label(node.get(field)) if isinstance(node, dict) else None for node in nodes]


def _find_pair(link: Any) -> list[Any]:
    if isinstance(link, list) and len(link) == 2:
        return link
    if isinstance(link, dict):
        for source, target in _END_FIELDS:
            if source in link and target in link:
                return [link[source], link[target]]
    return []


def _list_links_of_adjacency(document: Document, top: dict[str, Any]) -> list[Any]:
    """Turn what `networkx.adjacency_data` gives, a list of neighbours for each node, into links."""
    nodes, lists = top.get("nodes"), top["adjacency"]
    are_lists = isinstance(lists, list) and all(isinstance(neighbors, list) for neighbors in lists)
    if not are_lists or not isinstance(nodes, list) or len(nodes) != len(lists):
        raise document.error("the field 'adjacency' must have an array of neighbours for each of the 'nodes'")
    return [[node, neighbor] for node, neighbors in zip(nodes, lists, strict=True) for neighbor in neighbors]


def _list_ends(document: Document) -> list[Hashable]:
    top = parse_fields(document)
    if top.get("links") and top.get("edges"):
        raise document.error("the JSON has both 'links' and 'edges', so it is not clear which to read")
    links: Any
    if "adjacency" in top and not top.keys() & {"links", "edges"}:
        field, links = "adjacency", _list_links_of_adjacency(document, top)
    else:
        field = "edges" if top.get("edges") or "links" not in top else "links"
        links = top.get(field)
    if not isinstance(links, list) or not isinstance(top.get("nodes", []), list):
        raise document.error("not node-link JSON: the fields 'nodes', and 'links' or 'edges', must be arrays")

    ends = []
    for index, link in enumerate(links):
        pair = [_to_label(end) for end in _find_pair(link)]
        if not pair or None in pair or "" in pair:
            raise document.error(f"{field}[{index}] lacks the field 'source' or 'target': {quote(link)}")
        ends += pair
    return ends


def list_ends(document: Document) -> list[Any]:
    """Give the two ends of each link in turn, as the file spells them."""
    return document.remember("ends of links", lambda: _list_ends(document))


def is_position(end: Any, nodes: list[Any]) -> bool:
    """Tell whether the end of a link could be a position in the list of nodes."""
    return type(end) is int and 0 <= end < len(nodes)


def _refuse_ends(document: Document, nodes: list[Any], unknown: list[Any]) -> None:
    example = next((end for end in unknown if not is_position(end, nodes)), unknown[0])
    raise document.error(
        f"the ends of the links are not all ids of the {len(nodes)} nodes, nor all their positions:"
        f" one is {quote(example)}"
    )


def _resolve_ends(document: Document, plan: Plan, nodes: list[Any]) -> tuple[list[Any], list[Any]]:
    """Give the label of each node, and the label of each end."""
    ends = list_ends(document)
    if plan.variant == POSITIONS:
        strays = [end for end in ends if not is_position(end, nodes)]
        if strays:
            _refuse_ends(document, nodes, strays)
        names = list_node_names(nodes)
        if None in names or len(set(names)) < len(names):
            return list(range(len(nodes))), ends
        return names, [names[position] for position in ends]

    names = list_node_names(nodes, plan.variant)
    known = set(names)
    unknown = [end for end in ends if end not in known]
    if unknown:
        _refuse_ends(document, nodes, unknown)
    if None in known:
        raise document.error(
            f"nodes[{names.index(None)}] has no id, and the links name the nodes by their ids"
        )
    if len(known) < len(names):
        document.notes.append("nodes that have the same id are one vertex")
    return names, ends


def read(document: Document, plan: Plan) -> Instance:
    names = ends = list_ends(document)
    nodes = parse_fields(document).get("nodes")
    if nodes:
        names, ends = _resolve_ends(document, plan, nodes)
    labels, _, ids = number_groups(set(names), [ends])
    return document.build_graph(labels, ids[0::2], ids[1::2])


FORMAT = Format(
    "node_link", "the JSON of NetworkX or D3", read, synonyms=("nodelink", "node_link_index", "d3")
)
