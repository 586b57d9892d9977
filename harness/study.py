"""Runs a study file from Python. docs/configs.md describes such files."""

from __future__ import annotations

import os
import shlex
from contextlib import nullcontext
from typing import TYPE_CHECKING

from harness.config.arguments import parse_arguments
from harness.config.request import read_request
from harness.config.study_file import read_study_file
from harness.sweep.running import run_request
from harness.sweep.summary import Summary
from harness.worker import Worker

if TYPE_CHECKING:
    from harness.worker import Runner


def run_study(
    path: str | os.PathLike[str],
    *overrides: str,
    progress: bool = True,
    command: str | None = None,
    worker: Worker | Runner | None = None,
    shared_cores: bool = False,
) -> Summary:
    """Make the runs of a study that its store lacks, and write the report, as `python -m harness study` does.

    Args:
        path: The study's YAML file.
        overrides: Words that replace the file's keys, such as "out=my_store" or "seed=range(3)".
        progress: Whether to print each job and the closing summary. Failures are always printed.
        command: What the stored runs record as their command. By default it is the command line that
            would do the same as this call.
        worker: Where the jobs run. By default they run in a new process.
        shared_cores: Whether other work runs beside these jobs. The runs record that, because their times
            then say little.

    Returns:
        The ids of the study's runs, and how many of them have each status. A run that fails raises no
        error: it is stored, and counted in the summary's `failures`.

    Raises:
        ValueError: The file or an override has a mistake. This is found before any job runs.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "sizes.yaml")
    ...     _ = path.write_text("with: algo=luby graph.n=50,100 seed=range(3)")
    ...     print(run_study(path, f"out={folder}", "report=false", progress=False))
    6 runs: 6 ok
    """
    if not command:
        command = shlex.join(["python", "-m", "harness", "study", os.fspath(path), *overrides])
    request = read_request(parse_arguments(overrides), read_study_file(path))
    with nullcontext(worker) if worker else Worker() as used_worker:
        return run_request(request, used_worker, command, progress, shared_cores)
