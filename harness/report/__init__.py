"""The report of one or more stores: what was found, the figures, the claims, and one page that holds them."""

from collections.abc import Sequence
from pathlib import Path

from harness.analysis.results import load_results
from harness.analysis.summary import load_summary

# The names that are imported "as" themselves could be imported from here in the first release.
from harness.figures.builtin.catalog import FIGURES as FIGURES
from harness.figures.saving import write_figure as write_figure
from harness.report.files import write_files
from harness.report.findings import find
from harness.report.page import write_page as write_page
from harness.report.table_files import write_claims as write_claims
from harness.report.table_files import write_growth as write_growth

__all__ = ["load_summary", "write_report"]


def write_report(stores: Sequence[Path], out: Path) -> Path:
    """Write report.html, the summary, the claims and figures/ into `out`, and return the page's path."""
    return write_files(find(load_results(stores)), Path(out))
