"""Takes a parsed command line through all its steps: plan, check, run and report."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from harness.config.planning import plan_jobs
from harness.config.request import SweepRequest
from harness.config.sweep_options import read_sweep_options
from harness.sweep.closing import close
from harness.sweep.launching import launch
from harness.sweep.progress import Show
from harness.sweep.search import search
from harness.sweep.session import Session, by_instance
from harness.sweep.studying import check_study, note_shared_jobs, remember_study
from harness.sweep.summary import Summary
from mis_support.errors import InputError

if TYPE_CHECKING:
    from harness.worker import Runner, Worker


def run_request(
    request: SweepRequest,
    worker: Worker | Runner,
    command: str,
    progress: bool = True,
    shared_cores: bool = False,
) -> Summary:
    """Check every job, make the runs that the store lacks, and close with a summary and the report.

    The arguments after `request` are those of `harness.study.run_study`.
    """
    study = request.study
    with request.grids[0].locating_errors():
        options = read_sweep_options(request)
    planned = plan_jobs(request, worker.plan)
    jobs = [job for _, jobs_of_grid in planned for job in jobs_of_grid]
    if study:
        check_study(study, jobs)

    is_sweep = request.is_sweep or len(jobs) > 1  # A folder of files is a sweep even without `-m`.
    show = _choose_show(progress, is_sweep)
    session = Session(options.out, force=options.force, show=show, command=command, shared_cores=shared_cores)
    if study:
        # The study is saved before its runs, so that they have their names even if it is interrupted.
        cells = remember_study(study, planned, session)
        if progress:
            note_shared_jobs(cells)

    if request.is_search:
        jobs, summary = search(request, session, worker)
        planned = [(request.grids[0], jobs)]
    elif request.has_launcher:
        worker.stop()  # Each of the launcher's tasks has a worker of its own.
        summary = launch(request, session, jobs, options.jobs_per_task)
    else:
        summary = session.run(by_instance(jobs), worker)

    # A search has now chosen its jobs, and a job whose code was edited during the sweep has a new id.
    if study and (request.is_search or session.as_run):
        remember_study(study, planned, session)
    if summary.statuses["skipped"] and not is_sweep:
        reason = session.store.runs[summary.run_ids[0]].error
        raise InputError(f"algo={jobs[0].config.algo}: {reason}")

    report = is_sweep if options.report is None else options.report
    if not report and not progress:
        return summary
    # The runs that made a point win the search are biased, so the terminal leaves them out of its table.
    violated = close(options.out, jobs, summary, report, progress, tell_earlier_runs=not request.is_search)
    return replace(summary, violated=violated)


def _choose_show(progress: bool, is_sweep: bool) -> Show:
    if not progress:
        return Show.FAILURES
    return Show.ALL if is_sweep else Show.NOTES
