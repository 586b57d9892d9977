"""The command that runs jobs: `python -m harness KEY=VALUE… [-m]`, and `python -m harness study FILE`."""

import shlex
from dataclasses import replace

from harness.config.arguments import Arguments, parse_arguments
from harness.config.study_file import StudyFile, add_study_folder_to_import_path, read_study_file
from harness.usage import MAIN_JOB, TOUR_SUGGESTION
from harness.worker import Worker
from mis_support.errors import InputError

PROGRAM = ("python", "-m", "harness")


def main(argv: list[str]) -> int:
    """Run one job, a sweep or a search, and return the exit status."""
    status = _run(parse_arguments(argv), None, shlex.join([*PROGRAM, *argv]))
    is_main_job = {word for word in argv if not word.startswith("out=")} == set(MAIN_JOB)
    if is_main_job and status == 0:
        print(TOUR_SUGGESTION)
    return status


def main_with_study(argv: list[str]) -> int:
    """Run the study whose file stands before the overrides, and return the exit status."""
    arguments = parse_arguments(argv)
    if not arguments.overrides:
        raise InputError("name a study file: python -m harness study FILE [KEY=VALUE...]")
    path, *overrides = arguments.overrides
    study = read_study_file(path)
    add_study_folder_to_import_path(study)  # The worker inherits the import path when it starts.
    return _run(replace(arguments, overrides=overrides), study, shlex.join([*PROGRAM, "study", *argv]))


def _run(arguments: Arguments, study: StudyFile | None, command: str) -> int:
    # The worker starts first, so that it loads Numba while this process loads Hydra and pandas.
    with Worker() as worker:
        from harness.config.request import read_request

        request = read_request(arguments, study)
        if arguments.cfg or arguments.info:
            request.hydra.show(request.grids[0].first_job())
            return 0

        from harness.sweep.running import run_request

        summary = run_request(request, worker, command)
    return 1 if summary.failures or summary.violated else 0
