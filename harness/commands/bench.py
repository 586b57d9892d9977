"""Time the solvers, the generator and the readers against their peers."""

import argparse
import os
from pathlib import Path

from harness.config import RESULTS_DIR

PAGE = RESULTS_DIR.parent / "docs" / "performance.md"  # A checkout has this page, and a wheel does not.
TRIAL_OUT = Path("results/bench")


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m harness bench",
        description=__doc__,
        epilog="A full run in a checkout rewrites docs/performance.md and results/performance. "
        f"With --quick, --out or a KEY=VALUE, all goes to one folder instead, by default {TRIAL_OUT}.",
    )
    parser.add_argument(
        "overrides",
        nargs="*",
        metavar="KEY=VALUE",
        help="benchmarks, runs, slow_runs, n, dim, hyper_n, hyper_m",
    )
    parser.add_argument("--quick", action="store_true", help="small instances, to try it out")
    parser.add_argument(
        "--pbbs", nargs="+", default=[], metavar="PROGRAM", help="MIS programs built from PBBS"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write to this folder, and leave the docs alone"
    )
    return parser.parse_intermixed_args(argv)


def main(argv: list[str]) -> int:
    """Run the benchmark and write its results. Return 1 if any contender's run failed."""
    options = _parse(argv)

    # The imports stand here so that --help, and then an error in the arguments, need not wait for them.
    from algorithms.solvers.peers.external import Parameters
    from harness.benchmark.suites import load_suites

    programs = [os.path.abspath(Parameters(program).executable()) for program in options.pbbs]
    suites = load_suites(options.overrides, quick=options.quick, pbbs=programs)

    from harness.benchmark.figure import save_figure, times_frame
    from harness.benchmark.racing import run_suites
    from harness.benchmark.tables import markdown, replace_results

    updates_manual = PAGE.is_file() and not (options.quick or options.out or options.overrides)
    if updates_manual:
        out, page = RESULTS_DIR / "performance", PAGE
        replace_results(page.read_text("utf-8"), "")  # A missing marker should fail now, not minutes later.
    else:
        out = options.out or TRIAL_OUT
        page = out / PAGE.name
    out.mkdir(parents=True, exist_ok=True)

    results = run_suites(suites)
    print(markdown(results))
    save_figure(times_frame(results), out / "times")

    tables = markdown(results, with_times=not updates_manual)  # The manual leaves the times to the figure.
    picture = os.path.relpath(out / "times.png", page.parent)
    section = f"{tables}\n\n![Every contender's time]({picture})"
    text = replace_results(page.read_text("utf-8"), section) if updates_manual else f"{section}\n"
    page.write_text(text, "utf-8")
    print(f"\nWrote {page}, {out / 'times.png'} and {out / 'times.csv'}.")

    has_failures = any(race.failures for _, races in results for race in races)
    return 1 if has_failures else 0
