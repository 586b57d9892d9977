"""Check anyone's set against a file; exit 1 with a witness if it is wrong."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from harness.commands._files import file_parser, kind_of_set, parse, read_instance, tell

if TYPE_CHECKING:
    from algorithms import Verdict


def _fault_of_cover(outside: Verdict) -> str:
    """What is wrong with a cover, given the verdict on the vertices outside it."""
    if outside.edge is None:
        return f"not minimal: vertex {outside.vertex} can be removed"
    return f"not a cover: the set misses the edge {{{', '.join(map(str, outside.edge))}}}"


def _say(text: str) -> None:
    """Print one line, whatever characters the labels hold and the terminal knows."""
    shown = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = sys.stdout.encoding or "utf-8"
    print(shown.encode(encoding, "backslashreplace").decode(encoding))


def main(argv: list[str]) -> int:
    parser = file_parser("verify", __doc__)
    parser.add_argument("set", metavar="SET", help="one of FILE's labels a line; - is standard input")
    options = parse(parser, argv)
    if options.file == options.set == "-":
        parser.error("only one of FILE and SET can be standard input")
    # These take a second to import, which --help should not wait for.
    import numpy as np

    from algorithms import verify
    from generators.files.io.sources import check_path
    from generators.files.sets import UnknownVertex, read_set
    from generators.files.text.document import Document

    listing = Document.open(check_path(options.set))
    instance = read_instance(options)
    try:
        ids = read_set(listing, instance)
    except UnknownVertex as error:
        _say(f"not a set of the file's vertices: {error}")
        return 1
    tell(listing.notes)
    verdict = verify(instance, np.delete(np.arange(instance.n), ids) if options.complement else ids)
    if verdict:
        _say(f"valid: a {kind_of_set(instance, options.complement)} of size {len(np.unique(ids)):,}")
        return 0
    if len(ids) > 1 and instance.labels_of(ids[:1]) == [len(ids) - 1]:
        tell(
            ["the first line is read as a vertex; if it is the set's size, as in PACE's solutions, remove it"]
        )
    _say(_fault_of_cover(verdict) if options.complement else str(verdict))
    return 1
