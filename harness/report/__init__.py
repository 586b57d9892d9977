"""The report of one or more stores: what was found, the figures, the claims, and one page that holds them."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from harness.analysis.results import load_results
from harness.analysis.summary import load_summary
from harness.report.findings import find

__all__ = ["load_summary", "write_report"]


def write_report(stores: Sequence[Path], out: Path) -> Path:
    """Write report.html, the summary, the claims and figures/ into `out`, and return the page's path."""
    from harness.report.files import write_files  # Matplotlib takes a second, which a summary need not

    return write_files(find(load_results(stores)), Path(out))


def __getattr__(name: str) -> Any:
    if name not in ("FIGURES", "write_claims", "write_figure", "write_growth", "write_page"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("harness.report.files"), name)
