"""Reads a table of priorities, in which each row has a vertex's label and a number."""

import math

from algorithms.instances.graphs import Instance
from generators.files.guessing.encodings import decode_as_guessed
from generators.files.io.errors import quote
from generators.files.sets import make_vertex_finder
from generators.files.text.cells import unquote
from generators.files.text.document import Document

_SEPARATORS = "\t,; "
_BOOLEANS = {"true": 1, "false": 0}  # pandas and R write a column of booleans as these words.


def read_priorities(document: Document, instance: Instance) -> dict[int, float]:
    """Give the priority of each vertex that the table lists, by id. The table may start with a header."""
    decode_as_guessed(document)
    find_vertex = make_vertex_finder(instance)
    priorities: dict[int, float] = {}
    may_be_header = True
    for line in document.lines():
        label, value = _split_row(line.text)
        vertex, number = find_vertex(label), _parse_number(value)
        if vertex is None and line.text.startswith("#"):
            document.notes.append(f"line {line.number} of the priorities is skipped as a comment")
            continue
        # pandas heads a Series that has no name with the row `,0`.
        is_header = may_be_header and vertex is None and (number is None or label == "")
        may_be_header = False
        if is_header:
            document.notes.append(f"the priorities' line {quote(line.text)} is read as a header")
        elif vertex is None:
            cause = f"{quote(label)} is not a vertex; each row must have just a label and a number"
            raise document.error(cause, line.number)
        elif number is None or (isinstance(number, float) and math.isnan(number)):
            raise document.error(
                f"the priority of {quote(label)} is {quote(value)}, not a number", line.number
            )
        elif vertex in priorities:
            raise document.error(f"{quote(label)} is listed twice", line.number)
        else:
            priorities[vertex] = number
    if not priorities:
        document.notes.append("the table of priorities lists no vertex")
    return priorities


def _split_row(text: str) -> tuple[str, str]:
    """Split a row at its last separator, since a label may itself hold separators."""
    place = max(text.rfind(separator) for separator in _SEPARATORS)
    if place < 0:
        return text, ""
    label, value = text[:place].rstrip(), text[place + 1 :]
    if text[place].isspace() and label.endswith((",", ";")):  # The row is written like `ann, 3`.
        label = label[:-1].rstrip()
    return label, unquote(value)


def _parse_number(text: str) -> float | None:
    """Read a number or a boolean. An integer stays one, because a float would round a large one."""
    if text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return None
