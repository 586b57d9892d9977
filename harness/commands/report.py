"""Write the report of one or more stores: report.html, with its tables and figures as files."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness report", description=__doc__)
    parser.add_argument("stores", nargs="+", type=Path, metavar="STORE", help="the `out` folder of a sweep")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="the folder to write into; by default the first store"
    )
    options = parser.parse_intermixed_args(argv)

    # These take a second to load, which --help and a mistyped option should not wait for.
    from harness.report.files import write_files
    from harness.report.findings import find_in_stores
    from harness.report.terminal import tell_story

    findings = find_in_stores(options.stores)
    print(tell_story(findings, findings.summary.index), end="\n\n", flush=True)
    print(f"report: {write_files(findings, options.out or options.stores[0])}")
    return 0
