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
from harness.store.reading import Store

__all__ = ["load_summary", "write_report"]


def write_report(stores: Sequence[Store], out: Store) -> Path:
    """Write the report of one or more stores, as `python -m harness report` does.

    Args:
        stores: The folders of the stores. A run that is in several of them counts once.
        out: The folder to write into. It gets report.html, and the tables and figures as files.

    Returns:
        The path of report.html.

    Raises:
        InputError: If a folder is no store. A plot, table or claim that cannot be evaluated raises no error:
            the page says so instead.

    >>> import tempfile
    >>> from harness.config import JobConfig
    >>> from harness.sweep import run_configs
    >>> from harness.worker import Runner
    >>> with tempfile.TemporaryDirectory() as store:
    ...     job = JobConfig("greedy", "path", graph_parameters={"n": 8})
    ...     _ = run_configs([job], store, progress=False, worker=Runner())
    ...     write_report([store], store).name
    'report.html'
    """
    return write_files(find(load_results(stores)), Path(out))
