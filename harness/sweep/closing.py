"""What ends a sweep: its summary and alarms on the terminal, and its report."""

import shlex
from functools import partial
from importlib import import_module
from pathlib import Path

from harness.analysis.evidence import VIOLATED
from harness.analysis.results import load_results
from harness.report.findings import find
from harness.report.terminal import short_summary
from harness.sweep.summary import Summary
from harness.worker.messages import Job


def close(out: Path, jobs: list[Job], summary: Summary, report: bool, shown: bool) -> int:
    """Returns how many claims the sweep violates."""

    def say(text: str) -> None:
        if shown:
            print(text, flush=True)

    files = partial(import_module, "harness.report.files")  # Matplotlib takes a second to load
    study = load_results([out], None if report else summary.run_ids)
    findings = find(study, summary.run_ids, meanwhile=files if report else None, for_alarms=not report)
    say(short_summary(findings, findings.latest))
    say(f"\n{summary}\ntables: {out / 'runs'} and {out / 'rounds'}")
    if any(job.config.keep_sets for job in jobs):
        say(f"sets: {out / 'sets'}")
    if report:
        say(f"report: {files().write_files(findings, out)}")
    else:
        say(f"for a report: python -m harness report {shlex.quote(str(out))}")
    verdicts = findings.claims["verdict"]
    return int((verdicts[verdicts.index.isin(findings.latest)] == VIOLATED).sum())
