"""Check anyone's set against a file. If the set is wrong, print a witness and exit with status 1."""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from harness.commands._constraints import (
    add_constraint_options,
    check_options,
    describe_set,
    open_constraint_lists,
    open_list,
    read_constraints,
)
from harness.commands._files import file_parser, parse, read_instance, tell

if TYPE_CHECKING:
    from algorithms import Verdict

SIZE_LINE_NOTE = (
    "the first line is read as a vertex; if it is the set's size, as in PACE's solutions, remove it"
)


def main(argv: list[str]) -> int:
    """Print the verdict. Return 0 if the set is right, and 1 if it is wrong."""
    options = _parse_options(argv)
    # These take a second to import, which --help should not wait for.
    import numpy as np

    from algorithms import verify
    from generators.files.sets import UnknownVertex, read_set

    listing = open_list(options.set)
    lists = open_constraint_lists(options)
    instance = read_instance(options)
    constraints = read_constraints(options, lists, instance)
    try:
        ids = read_set(listing, instance)
    except UnknownVertex as error:
        _say(f"not a set of the file's vertices: {error}")
        return 1
    tell(listing.notes)

    members = np.delete(np.arange(instance.n), ids) if options.complement else ids
    verdict = verify(instance, members, **constraints)
    if verdict:
        _say(f"valid: {describe_set(instance, options.complement, constraints, len(np.unique(ids)))}")
        return 0

    first_line_counts_the_others = len(ids) > 1 and instance.labels_of(ids[:1]) == [len(ids) - 1]
    if first_line_counts_the_others:
        tell([SIZE_LINE_NOTE])
    if not options.complement:
        _say(str(verdict))
    elif constraints:
        _say(f"the complement of the set is {verdict}")
    else:
        _say(_describe_fault_of_cover(verdict))
    return 1


def _parse_options(argv: list[str]) -> argparse.Namespace:
    parser = file_parser("verify", __doc__)
    parser.add_argument(
        "set", metavar="SET", help="a file with one of FILE's labels on each line; - is standard input"
    )
    add_constraint_options(parser)
    options = parse(parser, argv)
    check_options(options)
    return options


def _describe_fault_of_cover(outside: Verdict) -> str:
    """Say what is wrong with a cover, given the verdict on the vertices outside it."""
    if outside.edge is None:
        return f"not minimal: vertex {outside.vertex} can be removed"
    return f"not a cover: the set misses the edge {{{', '.join(map(str, outside.edge))}}}"


def _say(text: str) -> None:
    """Print one line, whatever characters the labels hold and whichever of them the terminal knows."""
    shown = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    encoding = sys.stdout.encoding or "utf-8"
    print(shown.encode(encoding, "backslashreplace").decode(encoding))
