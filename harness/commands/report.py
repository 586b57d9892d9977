"""Write report.html, the summary, the claims and the figures of one or more stores."""

import argparse
from pathlib import Path


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m harness report", description=__doc__)
    parser.add_argument("stores", nargs="+", type=Path, metavar="STORE", help="the `out` folder of a sweep")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="where to write; by default into the first store"
    )
    options = parser.parse_intermixed_args(argv)

    from harness.analysis.results import load_results
    from harness.report.files import write_files
    from harness.report.findings import find
    from harness.report.terminal import short_summary

    findings = find(load_results(options.stores))
    print(short_summary(findings, findings.summary.index), end="\n\n")
    print(f"report: {write_files(findings, options.out or options.stores[0])}")
    return 0
