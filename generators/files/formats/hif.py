"""HIF, the Hypergraph Interchange Format: JSON that lists incidences, and optionally nodes and edges."""

import json
from collections.abc import Callable
from numbers import Integral
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from algorithms.instances.foreign import number_groups
from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.text.document import Document
from generators.files.text.json_text import parse_fields
from generators.files.text.labels import note_lookalikes
from generators.files.text.output import list_edge_rows
from mis_support.errors import InputError


class Field(NamedTuple):
    """What the standard's schema allows in a field: in words for a message, and as a test of a value."""

    allowed: str
    accepts: Callable[[Any], bool]
    required: bool = False


def _allow_one_of(*choices: str) -> Field:
    return Field(" or ".join(map(repr, choices)), lambda value: value in choices)


def _is_id(value: Any) -> bool:
    return type(value) in (str, int) or (type(value) is float and value.is_integer())


_ID = Field("a string or an integer", _is_id, required=True)
_OBJECT = Field("an object", lambda value: isinstance(value, dict))
_ARRAY = Field("an array", lambda value: isinstance(value, list))
_EXTRAS = {"weight": Field("a number", lambda value: type(value) in (int, float)), "attrs": _OBJECT}
_TOP = {
    "incidences": _ARRAY._replace(required=True),
    "nodes": _ARRAY,
    "edges": _ARRAY,
    "network-type": _allow_one_of("undirected", "directed", "asc"),
    "metadata": _OBJECT,
}
_RECORDS = {
    "incidences": {"edge": _ID, "node": _ID, "direction": _allow_one_of("head", "tail"), **_EXTRAS},
    "nodes": {"node": _ID, **_EXTRAS},
    "edges": {"edge": _ID, **_EXTRAS},
}


def _find_fault(record: Any, fields: dict[str, Field]) -> str | None:
    """Say how a record departs from the schema, if it does."""
    if not isinstance(record, dict):
        return f"must be an object, not {quote(record)}"
    for key, value in record.items():
        if key not in fields:
            return f"has the unknown field {quote(key)}; its fields are {', '.join(fields)}"
        if not fields[key].accepts(value):
            return f"has {quote(value)} in the field {key!r}, which must be {fields[key].allowed}"
    missing = [key for key, field in fields.items() if field.required and key not in record]
    return f"lacks the field {missing[0]!r}" if missing else None


def _to_label(node: Any) -> Any:
    """JSON has one kind of number, so 4.0 is the node 4."""
    return int(node) if isinstance(node, float) else node


def _check_schema(document: Document, top: dict[str, Any]) -> None:
    if not top.keys() & _TOP:
        raise document.error(
            "this JSON holds no graph that we read: it has neither HIF's field 'incidences', nor NetworkX's"
            " 'links', 'edges' or 'adjacency', nor XGI's 'edge-dict'"
        )
    fault = _find_fault(top, _TOP)
    if fault:
        raise document.error(f"not valid HIF: the top level {fault}")
    for name, fields in _RECORDS.items():
        for index, record in enumerate(top.get(name, ())):
            fault = _find_fault(record, fields)
            if fault:
                raise document.error(f"not valid HIF: {name}[{index}] {fault}")


def read(document: Document, plan: Plan) -> Instance:
    top = parse_fields(document)
    _check_schema(document, top)
    edges: dict[Any, list[Any]] = {record["edge"]: [] for record in top.get("edges", ())}
    for record in top["incidences"]:
        edges.setdefault(record["edge"], []).append(record["node"])
    nodes = {_to_label(record["node"]) for record in [*top.get("nodes", ()), *top["incidences"]]}
    labels, offsets, pins = number_groups(nodes, edges.values())
    note_lookalikes(document, labels)
    return document.build_hypergraph(labels, offsets, pins)


def write(instance: Instance, stream: BinaryIO) -> None:
    """Write integer labels as integers, and all others as text."""
    labels = instance.labels_of(np.arange(instance.n))
    names = [json.dumps(int(label) if isinstance(label, Integral) else str(label)) for label in labels]
    if len(set(names)) < len(names):
        raise InputError("two labels have the same text, so HIF cannot keep them apart")
    offsets, pins = list_edge_rows(instance)
    edges = np.repeat(np.arange(instance.m), np.diff(offsets))
    stream.write(b'{"network-type": "undirected",\n"nodes": [\n')
    stream.write(",\n".join(f'{{"node": {name}}}' for name in names).encode())
    stream.write(b'\n],\n"incidences": [')
    separator = "\n"
    for edge, vertex in zip(edges.tolist(), pins.tolist(), strict=True):
        stream.write(f'{separator}{{"edge": {edge}, "node": {names[vertex]}}}'.encode())
        separator = ",\n"
    stream.write(b"\n]}\n")


FORMAT = Format("hif", "HIF", read, write, ("json",))
