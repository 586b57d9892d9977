"""Parses a document's JSON, once and within the limits."""

import json
import re
from typing import Any

import numpy as np

from generators.files.io.errors import quote
from generators.files.io.limits import MAX_NESTING, check_memory
from generators.files.text.document import Document

# The Python objects that a byte of JSON becomes take about this many bytes.
BYTES_PER_BYTE = 12
# Python keeps only the last of two equal fields. For these, that would lose a part of the graph.
_STRUCTURE = ("incidences", "nodes", "edges", "node", "edge", "links", "source", "target", "edge-dict")
_STRING = re.compile(rb'(?s)"(?:[^"\\]++|\\.)*+"?')


def _measure_nesting(data: bytes) -> int:
    outside_strings = np.frombuffer(_STRING.sub(b"", data), np.uint8)
    brackets = outside_strings[np.isin(outside_strings, list(b"[]{}"))]
    steps = np.where(np.isin(brackets, list(b"[{")), 1, -1)
    return int(np.cumsum(steps).max(initial=0))


def _make_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        names = [name for name, _ in pairs]
        repeated = [name for name in _STRUCTURE if names.count(name) > 1]
        if repeated:
            raise ValueError(f"an object has the field {repeated[0]!r} twice")
    return record


def _parse(document: Document) -> Any:
    check_memory(BYTES_PER_BYTE * len(document.data), "the JSON")
    if _measure_nesting(document.data) > MAX_NESTING:
        raise document.error(f"the JSON is nested deeper than the limit of {MAX_NESTING} levels")
    try:
        return json.loads(document.data.decode(), object_pairs_hook=_make_object)
    except json.JSONDecodeError as error:
        near = error.doc[max(0, error.pos - 20) : error.pos + 20]
        cause = f"not valid JSON: {error.msg} at column {error.colno}, near {quote(near)}"
        if re.search(r",\s*[\]}]", near):
            cause += " (is there a comma after the last item?)"
        raise document.error(cause, error.lineno) from None
    except ValueError as error:
        raise document.error(f"not valid JSON: {error}") from None


def parse_json(document: Document) -> Any:
    """Give the value of the whole text."""
    return document.remember("JSON", lambda: _parse(document))


def parse_fields(document: Document) -> dict[str, Any]:
    """Give the fields of the top level. There are none if that is not an object."""
    top = parse_json(document)
    return top if isinstance(top, dict) else {}
