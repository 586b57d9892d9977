"""Repairs that turn what a program printed into a plain table. A plan lists those that its file needs.

No repair adds or removes a line, so messages still name the right one.
"""

import re
from collections.abc import Callable

from generators.files.text.cells import NUMBER
from generators.files.text.document import COMMENTS, Document

# A label in parentheses, as NetworkX prints the nodes of a grid.
TUPLE = r"\((?:[^()\n\"]|\([^()\n\"]*+\))*+\)"
# A whole line in brackets of any kind.
BRACKETED_LINE = r"(?m)^[ \t]*+[(\[{]([^()\[\]{}\n]*+)[)\]}],?[ \t]*+$"
NO_BREAK_SPACE_BEFORE_DIGIT = re.compile(rb"\xc2\xa0(?=\d)")


def _replace_no_break_spaces(document: Document) -> bytes:
    """Replace the no-break spaces that a table from a web page may have between its numbers."""
    return NO_BREAK_SPACE_BEFORE_DIGIT.sub(b" ", document.data)


def _remove_brackets(document: Document) -> bytes:
    """`(1, 2)` becomes `1, 2`, and so does a printed list or set."""
    return re.sub(BRACKETED_LINE.encode(), rb"\1", document.data)


def _quote_tuples(document: Document) -> bytes:
    """`(0, 0) (0, 1)` becomes `"(0, 0)" "(0, 1)"`. Quoted cells and NetworkX's attributes stay."""

    def add_quotes(match: re.Match[bytes]) -> bytes:
        return match["kept"] or b'"' + match["tuple"] + b'"'

    pattern = rf'(?m)(?P<kept>"[^"\n]*"|\{{.*)|(?<![^\s,;])(?P<tuple>{TUPLE})'
    return re.sub(pattern.encode(), add_quotes, document.data)


def _separate_digits(document: Document) -> bytes:
    """Turn a matrix's row `0110` into `0 1 1 0`."""
    return re.sub(rb"(?m)^[01]{4,}$", lambda row: " ".join(row[0].decode()).encode(), document.data)


def _name_the_row_numbers(document: Document) -> bytes:
    """R's `write.table` puts no heading above the row numbers, so its header is one cell short."""
    lines = document.lines(COMMENTS)
    header, first_row = next(lines), next(lines)
    separator = first_row.text.removeprefix('"1"')[:1]
    return document.data[: header.start] + f'"row"{separator}'.encode() + document.data[header.start :]


def _remove_colons(document: Document) -> bytes:
    """Turn the adjacency lists `1: [2, 3]` and `1 -> 2, 3` into `1 2 3`."""
    return re.sub(rb"->|[:,\[\]{}]", b" ", document.data)


def _remove_neighbor_weights(document: Document) -> bytes:
    """Turn the adjacency list `1 2,70 3,15` into `1 2 3`."""
    return re.sub(rf"(?<=\w),{NUMBER}(?!\S)".encode(), b"", document.data)


def _remove_diagnosis_marks(document: Document) -> bytes:
    """Remove the `;;;` comments and each row's final `-`, which hitting-set matrices from diagnosis have."""
    return re.sub(rb"(?m)^;;;[^\n;].*| *-[ \t]*$", b"", document.data)


REPAIRS: dict[str, Callable[[Document], bytes]] = {
    "replace no-break spaces": _replace_no_break_spaces,
    "remove brackets": _remove_brackets,
    "quote tuples": _quote_tuples,
    "separate digits": _separate_digits,
    "name the row numbers": _name_the_row_numbers,
    "remove colons": _remove_colons,
    "remove neighbours' weights": _remove_neighbor_weights,
    "remove diagnosis marks": _remove_diagnosis_marks,
}


def apply_repair(document: Document, name: str) -> None:
    """Make the repair of that name, unless it has been made."""
    if name not in document.repairs:
        document.rewrite(REPAIRS[name](document))
        document.repairs.append(name)
