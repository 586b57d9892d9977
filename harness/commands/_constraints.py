"""What `solve` and `verify` share: the options `--include`, `--exclude` and `--distance`."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from harness.commands._files import kind_of_set, tell
from mis_support.errors import InputError

if TYPE_CHECKING:
    from algorithms.instances.graphs import Instance
    from generators.files.text.document import Document

# These options name a further file to read. A command need not have all of them.
_INPUT_OPTIONS = ("set", "vertices", "include", "exclude", "priority")


def add_constraint_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that say which sets are right."""
    parser.add_argument(
        "--include", metavar="LIST", help="a file of labels, one a line, that must be in the independent set"
    )
    parser.add_argument(
        "--exclude", metavar="LIST", help="a file of labels that must not be in the independent set"
    )
    parser.add_argument(
        "--distance",
        type=int,
        metavar="K",
        help="no two members are joined by a path of K edges or fewer; the default is 1",
    )


def list_further_inputs(options: argparse.Namespace) -> dict[str, str]:
    """Map the name of each given input besides FILE, such as `--include`, to its path."""
    inputs = {}
    for option in _INPUT_OPTIONS:
        path = getattr(options, option, None)
        if path is not None:
            inputs["SET" if option == "set" else f"--{option}"] = path
    return inputs


def check_options(options: argparse.Namespace) -> None:
    """Refuse what is wrong whatever the files hold."""
    inputs = {"FILE": options.file, **list_further_inputs(options)}
    piped = [name for name, path in inputs.items() if path == "-"]
    if len(piped) > 1:
        raise InputError(f"only one of {' and '.join(piped)} can be standard input")
    if options.distance is not None and options.distance < 1:
        raise InputError(f"--distance must be at least 1, not {options.distance}")


def open_list(path: str) -> Document:
    """Load a file that lists vertices."""
    # This takes a second to import, which --help should not wait for.
    from generators.files.io.sources import check_path
    from generators.files.text.document import Document

    return Document.open(check_path(path))


def open_constraint_lists(options: argparse.Namespace) -> dict[str, Document]:
    """Load the files of `--include` and `--exclude`. Call this before reading a large FILE."""
    paths = {"include": options.include, "exclude": options.exclude}
    return {name: open_list(path) for name, path in paths.items() if path is not None}


def read_constraints(
    options: argparse.Namespace, lists: dict[str, Document], instance: Instance
) -> dict[str, Any]:
    """Turn the options into keywords for the functions `solve` and `verify`, and print the lists' notes."""
    from generators.files.sets import read_set

    constraints: dict[str, Any] = {}
    for name, document in lists.items():
        constraints[name] = read_set(document, instance)
        tell(f"--{name}: {note}" for note in document.notes)
    if options.distance not in (None, 1):
        constraints["distance"] = options.distance
    return constraints


def describe_set(instance: Instance, complement: bool, constraints: dict[str, Any], size: int) -> str:
    """Say in words what kind of set is asked for, as in `a minimal vertex cover of size 3`."""
    if not constraints:
        return f"a {kind_of_set(instance, complement)} of size {size:,}"
    obeyed = " and ".join(f"--{name}" for name in constraints)
    if complement:
        return f"a set of size {size:,} whose complement is a maximal independent set under {obeyed}"
    return f"a maximal independent set of size {size:,} under {obeyed}"
