"""What the commands `solve` and `verify` share: the options that say how to read a file, and reading it."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

from mis_support.errors import InputError

if TYPE_CHECKING:
    from algorithms.instances.graphs import Instance

# These options may also be written without their dashes, as sweeps and error messages spell them.
KEYS = (
    *("format", "loops", "encoding", "columns", "header", "skip", "where", "vertices"),
    *("algo", "seed", "threads", "include", "exclude", "distance", "priority"),
)


class _Parser(argparse.ArgumentParser):
    """Raises `InputError` for a bad option, as for any other bad input."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def _parse_flag(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"use true or false, not {text!r}")
    return text.lower() == "true"


def file_parser(command: str, description: str | None) -> argparse.ArgumentParser:
    """Make a parser that has the argument FILE, and the options for reading it."""
    parser = _Parser(prog=f"python -m harness {command}", description=description)
    parser.add_argument("file", metavar="FILE", help="in a format of docs/formats.md; - is standard input")
    parser.add_argument(
        "--complement",
        action="store_true",
        help="the vertices outside the set, which are a minimal vertex cover or hitting set",
    )
    reading = parser.add_argument_group("reading FILE", "Whatever you do not name here is guessed.")
    reading.add_argument(
        "--format", default="auto", help="such as edgelist, hyperedges, adjlist, memberships, matrix or metis"
    )
    reading.add_argument(
        "--columns",
        metavar="A,B",
        help="the two columns that hold an edge's ends, by name or by number from 1",
    )
    reading.add_argument(
        "--header", type=_parse_flag, metavar="true|false", help="whether the first row names the columns"
    )
    reading.add_argument("--skip", type=int, metavar="N", help="the number of lines to skip at the top")
    reading.add_argument(
        "--where",
        metavar="CONDITION",
        help="only rows that meet this give an edge, as in 'Kinship>0.0884' (a shell needs the quotes)",
    )
    reading.add_argument("--vertices", metavar="LIST", help="a file of further vertices, one label a line")
    reading.add_argument(
        "--loops", default="drop", help="drop self-loops (default), or exclude their vertices"
    )
    reading.add_argument("--encoding", help="the code page of a file that is not Unicode, such as cp1251")
    return parser


def parse(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    """Parse the command line, and take a word such as `format=metis` for `--format=metis`."""
    words: list[str] = []
    for word in argv:
        key, equals, _ = word.partition("=")
        # In `--where seed=3`, the second word is the option's value.
        is_value = words[-1:] == ["--where"]
        words.append(f"--{word}" if equals and key in KEYS and not is_value else word)
    return parser.parse_intermixed_args(words)


def tell(notes: Iterable[str]) -> None:
    """Print notes on standard error."""
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def read_instance(options: argparse.Namespace) -> Instance:
    """Read FILE, and say on standard error how it was read and what was assumed."""
    # These take a second to import, which --help should not wait for.
    from generators.files.describing import describe_reading
    from generators.files.reading import check_overrides, read_with_plan

    overrides = check_overrides(
        format=options.format,
        encoding=options.encoding,
        columns=options.columns,
        header=options.header,
        skip=options.skip,
        where=options.where,
        vertices=options.vertices,
    )
    instance, plan = read_with_plan(options.file, overrides, options.loops)
    file_name = "standard input" if options.file == "-" else options.file
    print(describe_reading(file_name, plan, instance), file=sys.stderr)
    tell(instance.notes)
    return instance


def kind_of_set(instance: Instance, complement: bool) -> str:
    """Name the kind of set that the user asks for."""
    if not complement:
        return "maximal independent set"
    return "minimal hitting set" if instance.dimension > 2 else "minimal vertex cover"
