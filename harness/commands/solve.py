"""Print a maximal independent set of a file, one of the file's own labels a line."""

import argparse
import json
import sys
from typing import Any

from harness.commands._files import file_parser, kind_of_set, parse, read_instance, tell
from mis_support.errors import InputError

GRAPH_ALGORITHM, HYPERGRAPH_ALGORITHM = "luby_priority", "kuw"


def _setting(word: str) -> tuple[str, Any]:
    key, equals, value = word.removeprefix("algo.").partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{word!r} is not KEY=VALUE, and there is only one FILE")
    try:
        return key, json.loads(value)
    except ValueError:
        return key, value


def _options(argv: list[str]) -> argparse.Namespace:
    parser = file_parser("solve", __doc__)
    parser.add_argument(
        "settings",
        nargs="*",
        type=_setting,
        metavar="KEY=VALUE",
        help="the algorithm's keys, such as alpha=0.3",
    )
    parser.add_argument(
        "-o", "--output", default="-", metavar="SET", help="write the set to this file; - is standard output"
    )
    parser.add_argument(
        "--algo", help=f"by default {GRAPH_ALGORITHM}, or {HYPERGRAPH_ALGORITHM} on a hypergraph"
    )
    parser.add_argument("--seed", type=int, default=0, help="default 0")
    parser.add_argument("--threads", type=int, help="by default one a core")
    options = parse(parser, argv)
    if options.settings and not options.algo:
        parser.error(f"{options.settings[0][0]}= is no option, and an algorithm's key needs --algo")
    return options


def main(argv: list[str]) -> int:
    options = _options(argv)
    # These take a second to import, which --help should not wait for.
    import numpy as np

    from algorithms import GaveUp, solve, verify
    from algorithms.catalog import lookup
    from generators.files.io.sources import PIPE, check_path, files_of, open_output
    from generators.files.sets import write_set

    output = check_path(options.output)
    if output is not PIPE and output.resolve() in [file.resolve() for file in files_of(options.file)]:
        raise InputError("the set would overwrite FILE")
    settings = dict(options.settings)
    if options.algo:
        lookup(options.algo).configure(**settings)  # before a large file is read
    instance = read_instance(options)
    name = options.algo or (HYPERGRAPH_ALGORITHM if instance.dimension > 2 else GRAPH_ALGORITHM)
    try:
        result = solve(instance, name, seed=options.seed, threads=options.threads, **settings)
    except GaveUp as error:
        print(f"error: {name} gave up: {error}", file=sys.stderr)
        return 1
    tell(result.notes)
    if not (verdict := verify(instance, result.ids)):
        print(f"error: the answer of {name} is {verdict}", file=sys.stderr)
        return 1

    ids = np.delete(np.arange(instance.n), result.ids) if options.complement else result.ids
    with open_output(output) as stream:
        write_set(instance, ids, stream)
    found = f"a {kind_of_set(instance, options.complement)} of size {len(ids):,}"
    print(f"{instance}: {name} found {found}, verified", file=sys.stderr)
    return 0
