"""Check every algorithm's sets and round counts, or those of your own study, against a baseline."""

import argparse
from pathlib import Path

from harness.config import RESULTS_DIR
from mis_support.errors import InputError

BASELINE = RESULTS_DIR / "regression" / "baseline.csv"


def main(argv: list[str]) -> int:
    """Run the command. Return 0 if nothing moved or the baseline was written, and 1 otherwise."""
    parser = argparse.ArgumentParser(prog="python -m harness regress", description=__doc__)
    parser.add_argument("--update", action="store_true", help="accept what moved, and rewrite the baseline")
    parser.add_argument("--algo", nargs="+", metavar="NAME", help="only these algorithms")
    parser.add_argument("--baseline", type=Path, default=BASELINE, metavar="FILE", help="another baseline")
    parser.add_argument("--study", type=Path, metavar="FILE", help="this study's runs; needs --baseline")
    parser.add_argument("overrides", nargs="*", metavar="KEY=VALUE", help="replaces a key of the study")
    options = parser.parse_intermixed_args(argv)
    if options.overrides and not options.study:
        raise InputError(f"cannot use {options.overrides[0]!r}: KEY=VALUE goes with --study")
    if options.study and options.baseline.resolve() == BASELINE.resolve():
        raise InputError("--study needs a baseline of its own: add --baseline FILE")

    # These take a second to import, which --help should not wait for.
    from harness.regression.checking import check, update
    from harness.regression.studies import study_suite

    study = study_suite(options.study, options.overrides) if options.study else None
    action = update if options.update else check
    succeeded = action(options.baseline, options.algo, study)
    return 0 if succeeded else 1
