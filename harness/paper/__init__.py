"""Runs the paper's experiments, each into a store of its own, and draws from the stores."""

import os
import sys
from collections.abc import Collection, Iterable
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from algorithms.primitives.parallel import CORES
from harness.analysis.evidence import VIOLATED
from harness.analysis.results import Results, load_results
from harness.config import CONF_DIR, JobConfig, resolve
from harness.config.arguments import spell
from harness.config.study_file import read_study_file
from harness.figures.plotting import draw_plot
from harness.paper.plan import AGAINST_N, EXPERIMENTS, FIGURES, TIMED, PaperFigure
from harness.report.files import write_claims, write_figure, write_growth
from harness.report.findings import find
from harness.report.page import Saved, write_page
from harness.report.sharing import is_shared, on_two_cores
from harness.study import run_study
from harness.sweep import Summary
from harness.worker import Worker
from mis_support.errors import suggest_names


def _overrides(name: str, quick: bool) -> list[str]:
    doubling = {1, 2, CORES, *(2**power for power in range(CORES.bit_length()))}
    threads = [f"threads={','.join(map(str, sorted(doubling)))}"] if name in TIMED else []
    return [*threads, *(EXPERIMENTS[name] if quick else [])]


def configs(name: str, quick: bool) -> list[JobConfig]:
    """An experiment's jobs."""
    return resolve([f"+experiment={name}", *_overrides(name, quick)])


def _path(name: str) -> Path:
    return CONF_DIR / "experiment" / f"{name}.yaml"


def all_figures() -> dict[str, PaperFigure]:
    """The plan's figures and the experiments' own `plots`, by the name of their files."""
    plots = [
        PaperFigure(partial(draw_plot, arguments=arguments), (experiment,), name)
        for experiment in EXPERIMENTS
        for name, arguments in read_study_file(_path(experiment)).plots.items()
    ]
    return {figure.name or figure.draw.__name__: figure for figure in (*FIGURES, *plots)}


def _run_experiments(names: Collection[str], stores: Path, quick: bool, command: str) -> dict[str, Summary]:
    """The untimed experiments two at a time, and then the timed ones alone."""
    untimed, timed = [name for name in names if name not in TIMED], [name for name in names if name in TIMED]
    order, workers = untimed + timed, ExitStack()

    @cache
    def worker_of(_process: int) -> Worker:
        return workers.enter_context(Worker())

    def run(name: str, shared_cores: bool = False) -> Summary:
        sys.stderr.write(f"[{order.index(name) + 1}/{len(order)}] {name}\n")  # in one piece, unlike print
        keys = [f"out={spell(str(stores / name))}", f"force={name in TIMED}", "report=false"]
        keys += _overrides(name, quick)
        worker = worker_of(os.getpid())
        return run_study(
            _path(name), *keys, progress=False, command=command, worker=worker, shared_cores=shared_cores
        )

    with workers:
        summaries = on_two_cores([partial(run, name, is_shared(len(untimed))) for name in untimed])
        return dict(zip(order, [*summaries, *map(run, timed)], strict=True))


def _write_captions(figures: Iterable[Saved], command: str, out: Path) -> None:
    sections = [
        f"## {name}\n\n![{name}]({name}.png)\n\n{figure.caption}\n"
        for figure in figures
        if (name := figure.picture.stem)
    ]
    opening = (
        f"# Figures and tables\n\nWritten by `{command}`. Each figure is a PDF and a PNG file, with its"
        " data as CSV. claims.csv has every claim in every setting, and claims.tex the least slack of"
        " each. growth.csv and growth.tex have the rounds against n of every algorithm on every family.\n"
    )
    (out / "README.md").write_text("\n".join([opening, *sections]), encoding="utf-8")


def write_paper(out: Path, quick: bool, only: Collection[str] = ()) -> bool:
    """Write every figure and table into `out`, or `only` the figures of these names.

    Returns whether no run failed and no claim is violated.
    """
    command, wanted = "python -m harness paper" + " --quick" * quick, all_figures()
    for name in set(only) - set(wanted):
        raise ValueError(f"the paper has no figure {name}: {suggest_names(name, wanted)}")
    wanted = {name: wanted[name] for name in only or wanted}
    needed = {experiment for figure in wanted.values() for experiment in figure.experiments}
    summaries = _run_experiments(
        [name for name in EXPERIMENTS if name in needed], out / "stores", quick, command
    )

    @cache
    def study(names: tuple[str, ...]) -> Results:
        # A store may also hold runs of older code or of another size, which are not this paper's.
        run_ids = [run_id for name in names for run_id in summaries[name].run_ids]
        return load_results([out / "stores" / name for name in names], run_ids)

    def drawn(name: str) -> Saved | None:
        draw, experiments, _ = wanted[name]
        if not (saved := write_figure(draw, study(experiments), out / name, name)):
            print(f"{name} is not drawn: its runs do not support it", file=sys.stderr)
        return saved

    figures = [*filter(None, on_two_cores([partial(drawn, name) for name in wanted]))]
    # Giving up is a result: the paper shows SBL doing so.
    failed = sum(summary.failures - summary.statuses["gave_up"] for summary in summaries.values())
    complete = not failed and len(figures) == len(wanted)
    if only:
        print(*(figure.picture for figure in figures), f"{failed} failed runs", sep="\n")
        return complete

    findings = find(study(tuple(name for name in EXPERIMENTS if name not in TIMED)))
    write_claims(claims := findings.claims, out)
    growth = write_growth(study(AGAINST_N), out / "growth")
    _write_captions(figures, command, out)
    page = write_page(replace(findings, latest=findings.summary.index), growth, figures, [command], out)

    violated = (claims["verdict"] == VIOLATED).sum()
    print(f"{len(figures)} figures, {len(claims):,} claims ({violated} violated), {failed} failed runs")
    print(f"report: {page}")
    return complete and not violated
