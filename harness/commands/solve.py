"""Find a maximal independent set of a file, and print it with one of the file's own labels on each line."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.commands._constraints import (
    add_constraint_options,
    check_options,
    describe_set,
    list_further_inputs,
    open_constraint_lists,
    open_list,
    read_constraints,
)
from harness.commands._files import file_parser, parse, read_instance, tell
from mis_support.errors import InputError

if TYPE_CHECKING:
    from algorithms.instances.graphs import Instance

# These algorithms are used unless --algo names another.
GRAPH_ALGORITHM = "luby_priority"
HYPERGRAPH_ALGORITHM = "kuw"
GREEDY_ALGORITHM = "greedy"  # It takes priorities, and needs no extra memory for a distance.


def main(argv: list[str]) -> int:
    """Solve the file and write the set. Return 1 if the algorithm gave up or its answer was wrong."""
    options = _parse_options(argv)
    # These take a second to import, which --help should not wait for.
    from generators.files.io.sources import open_output
    from generators.files.priorities import read_priorities
    from generators.files.sets import write_set
    from harness.worker.trial import describe_error, find_users_line, run_trial

    # Whatever can be checked without FILE is checked first, because a large file takes long to read.
    output = _check_output(options)
    parameters = _check_algorithm(options)
    lists = open_constraint_lists(options)
    priority_table = None if options.priority is None else open_list(options.priority)

    instance = read_instance(options)
    constraints = read_constraints(options, lists, instance)
    priority = None
    if priority_table is not None:
        priority = read_priorities(priority_table, instance)
        tell(priority_table.notes)

    name = options.algo or _choose_algorithm(instance)
    try:
        checked = run_trial(
            instance,
            name,
            parameters,
            seed=options.seed,
            threads=options.threads,
            constraints=constraints,
            priority=priority,
        )
    except Exception as error:
        if find_users_line(error):  # An error in the user's own function must not be reported as our bug.
            raise InputError(describe_error(error)) from error
        raise
    if checked.status == "gave_up":
        print(f"error: {checked.error}", file=sys.stderr)
        return 1
    tell(checked.result.notes)
    if not checked.verdict:
        print(f"error: the answer of {name} is {checked.verdict}", file=sys.stderr)
        return 1

    ids = checked.result.complement if options.complement else checked.result.ids
    with open_output(output) as stream:
        write_set(instance, ids, stream)
    found = describe_set(instance, options.complement, constraints, len(ids))
    print(f"{instance}: {name} found {found}, verified", file=sys.stderr)
    return 0


def _parse_options(argv: list[str]) -> argparse.Namespace:
    parser = file_parser("solve", __doc__)
    parser.add_argument(
        "overrides",
        nargs="*",
        type=_parse_override,
        metavar="KEY=VALUE",
        help="the keys of the algorithm that --algo names, such as order=min_degree or alpha=0.3",
    )
    parser.add_argument(
        "-o", "--output", default="-", metavar="SET", help="write the set to this file; - is standard output"
    )
    parser.add_argument(
        "--algo",
        help=f"by default {GRAPH_ALGORITHM}, but {HYPERGRAPH_ALGORITHM} on a hypergraph"
        f" and {GREEDY_ALGORITHM} with --priority or --distance",
    )
    parser.add_argument("--seed", type=int, default=0, help="fixes the random choices; the default is 0")
    parser.add_argument("--threads", type=int, help="by default there is one thread for each core")
    add_constraint_options(parser)
    parser.add_argument(
        "--priority",
        metavar="TABLE",
        help="a file with a label and a number on each line; higher numbers go first, unlisted vertices last",
    )
    options = parse(parser, argv)
    check_options(options)
    if options.algo is None and (options.priority is not None or options.distance not in (None, 1)):
        options.algo = GREEDY_ALGORITHM
    if options.overrides and not options.algo:
        first_key, _ = options.overrides[0]
        parser.error(f"{first_key}= is no option, and an algorithm's key needs --algo")
    return options


def _parse_override(word: str) -> tuple[str, Any]:
    """Split `KEY=VALUE`. The value is read as JSON if it can be, and is otherwise text."""
    key, equals, value = word.removeprefix("algo.").partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{word!r} is not KEY=VALUE, and there is only one FILE")
    try:
        return key, json.loads(value)
    except ValueError:
        return key, value


def _check_output(options: argparse.Namespace) -> Path:
    """Return the path to write the set to, unless that would destroy one of the inputs."""
    from generators.files.io.sources import PIPE, check_path, files_of

    output = check_path(options.output)
    if output is PIPE:
        return output
    for name, path in {"FILE": options.file, **list_further_inputs(options)}.items():
        if output.resolve() in [file.resolve() for file in files_of(path)]:
            raise InputError(f"the set would overwrite {name}: give -o another path")
    return output


def _check_algorithm(options: argparse.Namespace) -> dict[str, Any]:
    """Check the algorithm's name and keys, and return its parameters."""
    if options.algo is None:
        return {}
    from algorithms.catalog import lookup
    from algorithms.solving import check_takes_priority

    parameters = lookup(options.algo).configure(**dict(options.overrides))
    if options.priority is not None:
        check_takes_priority(options.algo)
    # The keys of a user's function are now inside `params`, where they cannot clash with those of `solve`.
    return dict(vars(parameters))


def _choose_algorithm(instance: Instance) -> str:
    return HYPERGRAPH_ALGORITHM if instance.dimension > 2 else GRAPH_ALGORITHM
