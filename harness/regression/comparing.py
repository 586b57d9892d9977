"""Compares measurements with the baseline, in two layers.

The first layer asks whether every seeded result is exactly as it was. The second asks whether the round
counts still have the same distribution, which must hold even after a random stream has changed.
"""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from harness.regression.baseline import Baseline, Count, Record, record_of
from harness.regression.cases import Case
from harness.regression.measuring import Measurement

# This bounds the chance that a mere change of random stream fails the second layer in any case at all.
FALSE_ALARM_RATE = 0.001


class Kind(StrEnum):
    """What can be wrong with a case, from the mildest to the worst."""

    EXACT = "Seeded results moved"
    MISSING = "Not in the baseline"
    GONE = "In the baseline, but no longer run"
    DISTRIBUTION = "The distribution moved"
    FAILED = "A run failed"


class Finding(NamedTuple):
    """One difference from the baseline."""

    kind: Kind
    case: Case
    detail: str = ""


def compare(baseline: Baseline, measured: dict[Case, Measurement]) -> list[Finding]:
    """List every difference between the baseline and the measurements."""
    level = _significance_level(baseline)
    findings = [Finding(Kind.GONE, case) for case in baseline if case not in measured]
    for case, measurement in measured.items():
        if measurement.error:
            findings.append(Finding(Kind.FAILED, case, measurement.error))
        elif case in baseline:
            findings += _compare_case(case, baseline[case], measurement, level)
        else:
            findings.append(Finding(Kind.MISSING, case))
    return findings


def count_untestable_cases(baseline: Baseline) -> int:
    """Count the cases with so few runs that even the greatest shift would pass the second layer."""
    level = _significance_level(baseline)

    def is_untestable(count: Count) -> bool:
        below_every_bin = [-1] * count.histogram.runs
        return count.histogram.p_value(below_every_bin) > level

    return sum(any(map(is_untestable, record.counts.values())) for record in baseline.values())


def _significance_level(baseline: Baseline) -> float:
    """Share the rate of false alarms equally among the tests, as in Bonferroni's correction."""
    tests = sum(len(record.counts) for record in baseline.values())
    return FALSE_ALARM_RATE / max(1, tests)


def _compare_case(case: Case, old: Record, measurement: Measurement, level: float) -> Iterator[Finding]:
    new = record_of(measurement)
    changes = list(_describe_exact_changes(old, new))
    if changes:
        yield Finding(Kind.EXACT, case, "; ".join(changes))

    for name, values in measurement.counts.items():
        before = old.counts.get(name)
        if before is None or before.histogram.runs != len(values):
            continue  # The test needs two samples of one size. The first layer has reported the change.
        p_value = before.histogram.p_value(values)
        if p_value <= level:
            shift = _describe_shift(before, new.counts[name])
            yield Finding(Kind.DISTRIBUTION, case, f"{name}: {shift}, p <= {p_value:.1e}")


def _describe_exact_changes(old: Record, new: Record) -> Iterator[str]:
    if old.instances != new.instances:
        yield "other instances"
    if old.sets != new.sets:
        yield "other sets"
    for name in old.counts | new.counts:
        before, after = old.counts.get(name), new.counts.get(name)
        if before is None or after is None:
            yield f"{name} are {'now' if after else 'no longer'} counted"
        elif before.histogram.runs != after.histogram.runs:
            yield f"{name} of {after.histogram.runs} runs, not {before.histogram.runs}"
        elif before != after:
            yield f"{name} [{before.first} ...] -> [{after.first} ...], {_describe_shift(before, after)}"


def _describe_shift(old: Count, new: Count) -> str:
    share = f" ({new.mean / old.mean - 1:+.1%})" if old.mean else ""
    return f"mean {old.mean:g} -> {new.mean:g}{share}"
