"""Writes the files of a report: its tables, its figures, and the page that shows them."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.report.figure_files import write_figures
from harness.report.findings import Findings
from harness.report.page import list_commands, write_page
from harness.report.table_files import write_tables


def write_files(findings: Findings, out: Path) -> Path:
    """Write the whole report into `out`, and return the path of its page."""
    out.mkdir(parents=True, exist_ok=True)
    with _taking_turns(out):
        growth = write_tables(findings, out)
        figures, troubles = write_figures(findings, out)
        return write_page(findings, growth, figures, list_commands(findings.results, out), out, troubles)


@contextmanager
def _taking_turns(out: Path) -> Iterator[None]:
    """Wait until no other report is being written into this folder, and make the next one wait in turn.

    Otherwise one report could remove or replace a figure that another is about to put on its page.
    The store has a lock of its own, so a sweep can go on storing runs meanwhile.
    """
    with (out / ".report.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
