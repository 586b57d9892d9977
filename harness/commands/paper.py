"""Run the paper's experiments, and write its figures and tables."""

import argparse
from pathlib import Path

from mis_support.cores import CORES

# Each process may hold a large instance, so more of them could exhaust a laptop's memory.
PROCESSES = 2


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness paper", description=__doc__)
    parser.add_argument(
        "--quick", action="store_true", help="small instances and few seeds, in about a minute"
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="by default results/paper, or with --quick results/paper-quick",
    )
    parser.add_argument(
        "--only", nargs="+", default=(), metavar="FIGURE", help="make only these figures, such as speedup"
    )
    parser.add_argument("--all", action="store_true", help="also make the figures that no finding uses")
    options = parser.parse_args(argv)

    # This takes a second to import, which --help should not wait for.
    from harness.paper import write_paper

    out = options.out or Path("results", "paper-quick" if options.quick else "paper")
    processes = min(CORES, PROCESSES)
    succeeded = write_paper(out, options.quick, options.only, processes=processes, everything=options.all)
    return 0 if succeeded else 1
