"""Checks or updates a baseline file, and prints what moved."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from rich.console import Console
from rich.progress import track

from algorithms.primitives.checks import check_choice
from harness.regression.baseline import Baseline, read_baseline, record_of, write_baseline
from harness.regression.cases import (
    SEEDS,
    Case,
    RegressionSuite,
    algorithm_choices,
    algorithm_names,
    family_choices,
    project_suite,
)
from harness.regression.comparing import FALSE_ALARM_RATE, Finding, Kind, compare, count_untestable_cases
from harness.regression.measuring import Measurement, measure
from mis_support.errors import InputError

T = TypeVar("T")

ADVICE = {
    Kind.EXACT: "If you meant to change a random stream, a family or the seeds, accept that with --update.",
    Kind.MISSING: "Add the new cases with --update.",
    Kind.GONE: "If you meant to drop those cases, accept that with --update.",
    Kind.DISTRIBUTION: (
        "An algorithm or a family now behaves differently: "
        f"a new random stream alone does this at most once in {1 / FALSE_ALARM_RATE:,.0f} times."
    ),
    Kind.FAILED: "Mend the runs that failed: they cannot go into a baseline.",
}


def check(path: Path, only: list[str] | None, study: RegressionSuite | None = None) -> bool:
    """Run the cases, print how they differ from the baseline, and return whether they all match it.

    Args:
        path: The baseline file.
        only: The names of the algorithms to check, or None for all.
        study: The cases of a study, or None for the project's own.
    """
    if not path.exists():
        raise InputError(f"there is no baseline at {path}: write one with --update")
    baseline = _select(_read(path, study), only)
    measured = _measure(only, study)
    findings = compare(baseline, measured)

    _print_findings(findings)
    _print_totals(findings, measured, is_study=study is not None)
    untestable = count_untestable_cases(baseline)
    if untestable:
        problem = f"{untestable} cases have too few runs for their distribution to be tested"
        print(f"{problem}: give the study more seeds.")
    if findings:
        worst = max((finding.kind for finding in findings), key=list(Kind).index)
        print(ADVICE[worst])
    return not findings


def update(path: Path, only: list[str] | None, study: RegressionSuite | None = None) -> bool:
    """Run the cases and write them to the baseline. If a run fails, write nothing and return False.

    The arguments are those of `check`. The cases of algorithms that `only` leaves out stay as they are.
    """
    old = _read(path, study) if path.exists() else {}
    replaced = _select(old, only)
    measured = _measure(only, study)
    findings = compare(replaced, measured)

    if not old:  # In a new baseline every case is new, which is not worth saying.
        findings = [finding for finding in findings if finding.kind is not Kind.MISSING]
    _print_findings(findings)
    if any(finding.kind is Kind.FAILED for finding in findings):
        print(f"{ADVICE[Kind.FAILED]} Nothing was written.")
        return False

    kept = {case: record for case, record in old.items() if case not in replaced}
    new = {case: record_of(measurement) for case, measurement in measured.items()}
    write_baseline(kept | new, path)
    print(f"Wrote {len(measured)} cases to {path}.")
    return True


def _read(path: Path, study: RegressionSuite | None) -> Baseline:
    return read_baseline(path, runs=None if study else len(SEEDS))


def _select(cases: dict[Case, T], only: list[str] | None) -> dict[Case, T]:
    return {case: value for case, value in cases.items() if not only or case.algorithm in only}


def _measure(only: list[str] | None, study: RegressionSuite | None) -> dict[Case, Measurement]:
    known = sorted({case.algorithm for case in study.jobs}) if study else algorithm_names()
    names = [check_choice("--algo", name, known) for name in only or known]
    if study:
        suite = replace(study, jobs=_select(study.jobs, names))
    else:
        suite = project_suite(algorithm_choices(names), family_choices())
    show_progress = partial(
        track,
        description="Running",
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )
    return measure(suite, show_progress)


def _print_findings(findings: list[Finding]) -> None:
    for kind in Kind:
        of_kind = sorted(finding for finding in findings if finding.kind is kind)
        if not of_kind:
            continue
        print(f"{kind} ({len(of_kind)}):")
        for _, case, detail in of_kind:
            print(f"  {case}: {detail}" if detail else f"  {case}")
        print()


def _print_totals(findings: list[Finding], measured: dict[Case, Measurement], is_study: bool) -> None:
    def count_cases(kind: Kind) -> int:
        return len({finding.case for finding in findings if finding.kind is kind})

    runs = sum(len(measurement.set_hashes) for measurement in measured.values())
    size = f"with {runs:,} runs in all" if is_study else f"of {len(SEEDS)} seeds each"
    print(
        f"{'FAILED' if findings else 'Passed'}: {len(measured)} cases {size}. "
        f"Seeded results moved in {count_cases(Kind.EXACT)}, "
        f"and the distribution of rounds in {count_cases(Kind.DISTRIBUTION)}."
    )
