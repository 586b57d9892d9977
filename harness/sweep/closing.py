"""Ends a sweep: tells on the terminal what its runs show, and writes its report."""

import shlex
import sys
from pathlib import Path

from harness.analysis.evidence import VIOLATED
from harness.analysis.text import count_text
from harness.report.files import write_files
from harness.report.findings import Findings, find_in_stores
from harness.report.terminal import tell_story, wrap
from harness.sweep.summary import Summary
from harness.worker.protocol import PlannedJob


def close(
    out: Path,
    jobs: list[PlannedJob],
    summary: Summary,
    report: bool,
    shown: bool,
    tell_earlier_runs: bool = True,
) -> int:
    """Close a sweep, and return how many verdicts on its settings are "violated".

    Args:
        out: The store.
        jobs: The sweep's jobs.
        summary: How their runs ended.
        report: Whether to write the report. It covers all of the store, and not only this sweep.
        shown: Whether to print anything but warnings.
        tell_earlier_runs: Whether the terminal, like the report, covers earlier runs of the same settings.
    """
    findings = find_in_stores([out], None if report else summary.run_ids, latest=summary.run_ids)
    if shown:
        told = findings
        if report and not tell_earlier_runs:
            told = find_in_stores([out], summary.run_ids, latest=summary.run_ids)
        print(tell_story(told, told.latest), end="\n\n")
        print(*_describe_stored(out, jobs, summary, told), sep="\n", flush=True)
    else:
        for problem in findings.results.problems:
            print(f"warning: {problem}", file=sys.stderr)

    if report:
        last_line = f"report: {write_files(findings, out)}"
    else:
        last_line = f"for a report: python -m harness report {shlex.quote(str(out))}"
    if shown:
        print(last_line, flush=True)

    verdicts = findings.verdicts["verdict"]
    return int((verdicts[verdicts.index.isin(findings.latest)] == VIOLATED).sum())


def _describe_stored(out: Path, jobs: list[PlannedJob], summary: Summary, findings: Findings) -> list[str]:
    """Write the lines that say how many runs this command had, and where they are."""
    lines = [str(summary)]
    rows = findings.results.rows
    from_before = (rows["setting"].isin(findings.latest) & ~rows["run_id"].isin(summary.run_ids)).sum()
    if from_before:
        lines += wrap(
            f"The numbers above also cover {count_text(from_before, 'earlier run')} of the same settings."
        )
    lines.append(f"data: {out / 'runs'} and {out / 'rounds'}")
    if any(job.config.keep_sets for job in jobs):
        lines.append(f"sets: {out / 'sets'}")
    return lines
