"""The paper: runs its experiments, and writes its figures and tables from their stores.

plan.py lists the experiments and the figures, and running.py runs the experiments.
"""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from harness.analysis.evidence import VIOLATED
from harness.analysis.plot_arguments import with_style_beside
from harness.analysis.results import Results, load_results
from harness.analysis.text import count_text, write_csv, write_text
from harness.config.study_file import read_study_file
from harness.figures.builtin.catalog import with_released_columns
from harness.figures.general import plot_chart
from harness.figures.saving import FigureWriter, Saved
from harness.paper.plan import AGAINST_N, BROKEN, DEFAULT_FIGURES, EXPERIMENTS, FIGURES, TIMED, PaperFigure
from harness.paper.running import Experiments, configs, process_pool, study_path
from harness.report.findings import find
from harness.report.page import write_page
from harness.report.table_files import write_claims, write_growth
from harness.sweep import Summary
from mis_support.errors import InputError, suggest_names

__all__ = ["all_figures", "configs", "write_paper"]


def all_figures() -> dict[str, PaperFigure]:
    """List the plan's figures and the experiments' own `plots`, by the name of their files."""
    figures = {figure.name or figure.draw.__name__: figure for figure in FIGURES}
    for experiment in EXPERIMENTS:
        path = study_path(experiment)
        for name, arguments in read_study_file(path).plots.items():
            make_chart = partial(plot_chart, arguments=with_style_beside(arguments, path.parent))
            figures[name] = PaperFigure(make_chart, (experiment,), name)
    return figures


def write_paper(
    out: Path, quick: bool, only: Collection[str] = (), *, processes: int = 1, everything: bool = False
) -> bool:
    """Make the runs that the paper's stores lack, and write its figures and tables into `out`.

    Args:
        out: The folder for the figures and tables. The stores go into `out/stores`.
        quick: Whether to use small instances and few seeds.
        only: The names of some figures, to write only these and run only their experiments.
        processes: How many experiments to run, and figures to draw, at a time. With more than one, a
            calling script needs the guard `if __name__ == "__main__"`.
        everything: Whether to write the figures that no finding uses too.

    Returns:
        Whether every figure was drawn, no run failed, and no claim is violated. The exception is the claim
        about the deliberately broken algorithm, which must be violated.

    Raises:
        InputError: If `only` names a figure that the paper does not have.
    """
    command = "python -m harness paper"
    if quick:
        command += " --quick"
    if everything:
        command += " --all"
    wanted = _choose_figures(only, everything)
    needed = {experiment for figure in wanted.values() for experiment in figure.experiments}
    experiments = Experiments(
        [name for name in EXPERIMENTS if name in needed], out / "stores", quick, command
    )

    with process_pool(min(processes, len(needed.difference(TIMED)))) as pool:
        summaries = experiments.run(pool)
        run_ids = {name: list(summary.run_ids) for name, summary in summaries.items()}
        write_figure = partial(_write_figure, out, run_ids)
        written = pool.map(write_figure, wanted.items()) if pool else map(write_figure, wanted.items())
        figures = [figure for figure in written if figure is not None]

    failed = _count_failures(summaries.values())
    is_complete = not failed and len(figures) == len(wanted)
    if only:
        print(*(figure.picture for figure in figures), count_text(failed, "failed run"), sep="\n")
        return is_complete

    findings = find(_load(out, run_ids, [name for name in experiments.names if name not in (*TIMED, BROKEN)]))
    claims = write_claims(findings.verdicts, out)
    growth = write_growth(_load(out, run_ids, [name for name in AGAINST_N if name in needed]), out / "growth")
    is_caught = _judge_broken_algorithm(out, run_ids)
    _write_captions(figures, command, out)
    # The page is about all of the experiments, and not just the one that ran last.
    page = write_page(replace(findings, latest=findings.summary.index), growth, figures, [command], out)

    violated = (claims["verdict"] == VIOLATED).sum()
    print(
        f"{len(figures)} figures, {len(claims):,} claims ({violated} violated),"
        f" {count_text(failed, 'failed run')}"
    )
    print(f"report: {page}")
    return is_complete and is_caught and not violated


def _choose_figures(names: Collection[str], everything: bool) -> dict[str, PaperFigure]:
    figures = all_figures()
    for name in names:
        if name not in figures:
            raise InputError(f"the paper has no figure {name}: {suggest_names(name, figures)}")
    if not names:
        names = list(figures) if everything else DEFAULT_FIGURES
    return {name: figures[name] for name in names}


def _judge_broken_algorithm(out: Path, run_ids: Mapping[str, list[str]]) -> bool:
    """Write the verdicts on the deliberately broken algorithm, and tell whether they caught it."""
    verdicts = find(_load(out, run_ids, [BROKEN])).verdicts
    write_csv(verdicts, out / f"{BROKEN}_claims.csv")
    is_caught = bool((verdicts["verdict"] == VIOLATED).any())
    if not is_caught:
        print(f"no verdict caught the mistake that is planted in {BROKEN}", file=sys.stderr)
    return is_caught


def _count_failures(summaries: Iterable[Summary]) -> int:
    # A run that gave up is a result here, and some figures show where that happens.
    return sum(summary.failures - summary.statuses["gave_up"] for summary in summaries)


def _load(out: Path, run_ids: Mapping[str, list[str]], experiments: Sequence[str]) -> Results:
    """Load the runs of some experiments. Runs of older code in their stores are left out."""
    stores = [out / "stores" / name for name in experiments]
    return load_results(stores, [run_id for name in experiments for run_id in run_ids[name]])


def _write_figure(
    out: Path, run_ids: Mapping[str, list[str]], named: tuple[str, PaperFigure]
) -> Saved | None:
    name, figure = named
    results = _load(out, run_ids, figure.experiments)
    writer = FigureWriter(results, out / "stores" / figure.experiments[0] / ".paper_figures")
    saved = writer.write(with_released_columns(name, figure.draw), out / name)
    if saved is None:
        print(f"{name} is not drawn: its runs do not support it", file=sys.stderr)
    return saved


def _write_captions(figures: Iterable[Saved], command: str, out: Path) -> None:
    """Write README.md, which shows every figure with its caption."""
    parts = [
        "# Figures and tables\n",
        f"The command `{command}` wrote this folder. Each figure below comes as a PNG and a PDF file, and"
        " its numbers are in the CSV file of the same name. There are also these tables:\n",
        "- claims.csv has the verdict on every proven bound in every setting. claims.tex has, for each bound,"
        " the setting that comes closest to it.",
        f"- {BROKEN}_claims.csv has the verdicts on an algorithm with a planted mistake.",
        "- growth.csv and growth.tex say which laws of growth fit the rounds as n grows.\n",
    ]
    for figure in figures:
        name = figure.picture.stem
        parts.append(f"## {name}\n\n![{name}]({name}.png)\n\n{figure.caption}\n")
    write_text("\n".join(parts), out / "README.md")
