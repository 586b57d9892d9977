"""What `solve` and `verify` share: the options that say how to read a file."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

from mis_support.errors import InputError

if TYPE_CHECKING:
    from algorithms.instances.graphs import Instance


def file_parser(command: str, description: str | None) -> argparse.ArgumentParser:
    """A parser with FILE and its options. A bad option raises ValueError, like any other bad input."""

    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            raise InputError(f"{message}; see {self.prog} --help")

    parser = Parser(prog=f"python -m harness {command}", description=description)
    parser.add_argument("file", metavar="FILE", help="in a format of docs/formats.md; - is standard input")
    parser.add_argument(
        "--format", default="auto", help="such as edgelist, hyperedges, memberships, matrix or metis"
    )
    parser.add_argument(
        "--loops", default="drop", help="drop self-loops (default), or exclude their vertices"
    )
    parser.add_argument("--encoding", help="the code page of a file that is not Unicode, such as cp1251")
    parser.add_argument(
        "--complement",
        action="store_true",
        help="the vertices outside: a minimal vertex cover or hitting set",
    )
    return parser


def parse(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    """Take `format=metis`, as sweeps and error messages spell it, for `--format=metis`."""
    keys = "format|loops|encoding|algo|seed|threads"
    return parser.parse_intermixed_args([re.sub(f"^({keys})=", r"--\1=", word) for word in argv])


def tell(notes: Iterable[str]) -> None:
    """Print notes on standard error."""
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def read_instance(options: argparse.Namespace) -> Instance:
    """Read FILE, and print its notes."""
    from generators.files import read

    instance = read(options.file, options.format, options.loops, encoding=options.encoding)
    tell(instance.notes)
    return instance


def kind_of_set(instance: Instance, complement: bool) -> str:
    """The name of what is asked for."""
    if not complement:
        return "maximal independent set"
    return "minimal hitting set" if instance.dimension > 2 else "minimal vertex cover"
