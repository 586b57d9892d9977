"""Time whole runs, or the solvers, the generator and the readers against their peers."""

import argparse
import os
from pathlib import Path

from algorithms.solvers.peers.external import Parameters
from harness.benchmark import large_sets, suites, tables, whole_run_tables, whole_runs
from harness.benchmark.figure import save_figure, times_frame
from harness.benchmark.racing import run_suites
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
        help="benchmarks, runs, slow_runs, whole_runs, n, dim, hyper_n, hyper_m, absorb_n, sets_n",
    )
    parser.add_argument("--quick", action="store_true", help="small instances, to try it out")
    parser.add_argument(
        "--pbbs", nargs="+", default=[], metavar="PROGRAM", help="MIS programs built from PBBS"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write to this folder, and leave the docs alone"
    )
    parser.add_argument(
        "--whole-runs",
        action="store_true",
        help="instead of the peers, time each step of a stored run and, unless --quick, whole commands",
    )
    parser.add_argument(
        "--against", type=Path, metavar="DIR", help="with --whole-runs: another checkout to compare with"
    )
    options = parser.parse_intermixed_args(argv)
    if options.against and not options.whole_runs:
        parser.error("--against needs --whole-runs")
    if options.pbbs and options.whole_runs:
        parser.error("--whole-runs times no peers, so it does not take --pbbs")
    return options


class _Output:
    """Where the results go: into the manual after a full run in a checkout, and otherwise into a folder."""

    def __init__(self, options: argparse.Namespace, markers: tuple[str, str], page_name: str) -> None:
        self._markers = markers
        self.updates_manual = PAGE.is_file() and not (options.quick or options.out or options.overrides)
        if self.updates_manual:
            self.folder, self.page = RESULTS_DIR / "performance", PAGE
            self._page_with("")  # A missing marker should fail now, not minutes later.
        else:
            self.folder = options.out or TRIAL_OUT
            self.page = self.folder / page_name
        self.folder.mkdir(parents=True, exist_ok=True)

    def _page_with(self, section: str) -> str:
        return tables.replace_results(self.page.read_text("utf-8"), section, self._markers)

    def write(self, section: str) -> None:
        """Write the results, which are Markdown."""
        text = self._page_with(section) if self.updates_manual else f"{section}\n"
        self.page.write_text(text, "utf-8")


def _time_whole_runs(options: argparse.Namespace) -> int:
    config = suites.load_config(options.overrides, quick=options.quick, pbbs=[])
    cases = whole_runs.list_cases(config["n"], config["hyper_n"], config["hyper_m"])
    checkouts = whole_runs.find_checkouts(options.against)
    output = _Output(options, whole_run_tables.MARKERS, "whole_runs.md")

    runs = whole_runs.time_runs(cases, checkouts, config["whole_runs"])
    runs.to_csv(output.folder / "whole_runs.csv", index=False)
    commands = None
    if not options.quick:
        commands = whole_runs.time_commands(checkouts, config["benchmarks"])
        commands.to_csv(output.folder / "commands.csv", index=False)

    other_name = options.against.resolve().name if options.against else None
    section = whole_run_tables.markdown(runs, commands, other_name)
    print(section)
    output.write(section)
    print(f"\nWrote {output.page}, and every time as CSV in {output.folder}.")
    return 0


def _race_peers(options: argparse.Namespace) -> int:
    programs = [os.path.abspath(Parameters(program).executable()) for program in options.pbbs]
    chosen = suites.load_suites(options.overrides, quick=options.quick, pbbs=programs)
    output = _Output(options, (tables.BEGIN, tables.END), PAGE.name)

    config = suites.load_config(options.overrides, quick=options.quick, pbbs=programs)
    sets_section = large_sets.measure_large_sets(config)
    results = run_suites(chosen)
    print(f"{tables.markdown(results)}\n\n{sets_section}")
    stem = output.folder / "times"
    save_figure(times_frame(results), stem)

    # The manual leaves the times to the figure.
    section = tables.markdown(results, with_times=not output.updates_manual)
    picture = os.path.relpath(f"{stem}.png", output.page.parent)
    output.write(f"{section}\n\n![Every contender's time]({picture})\n\n{sets_section}")
    print(f"\nWrote {output.page}, {stem}.png and {stem}.csv.")

    has_failures = any(race.failures for _, races in results for race in races)
    return 1 if has_failures else 0


def main(argv: list[str]) -> int:
    """Run the benchmark and write its results. Return 1 if any contender's run failed."""
    options = _parse(argv)
    if options.whole_runs:
        return _time_whole_runs(options)
    return _race_peers(options)
