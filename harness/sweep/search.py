"""Searches for hard cases with one of Hydra's sweepers, and then measures the winner afresh.

A *point* is one choice of values for the keys that are searched.
"""

from __future__ import annotations

import logging
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from omegaconf import DictConfig, OmegaConf

from harness.analysis.estimates import means
from harness.analysis.results import load_results
from harness.analysis.text import interval_text, number_text
from harness.config.arguments import write_value
from harness.config.composing import Composer
from harness.config.hydra_values import as_dict, translating_errors
from harness.config.job import ENV_KEY, JobConfig, flatten
from harness.config.overrides import Override
from harness.config.request import SweepRequest
from harness.store import load_runs
from harness.sweep import slurm
from harness.sweep.launching import configure_launcher, create_task
from harness.sweep.session import Session
from harness.sweep.summary import FAILURES, Summary
from harness.sweep.task import Task
from harness.worker.protocol import PlannedJob
from mis_support.errors import InputError

if TYPE_CHECKING:
    from harness.worker import Runner, Worker

FRESH_SEEDS = 20


def search(
    request: SweepRequest, session: Session, worker: Worker | Runner
) -> tuple[list[PlannedJob], Summary]:
    """Run the sweeper, and then run its winner on fresh seeds. Return those last jobs and their summary.

    The fresh seeds are needed because the best of many noisy means is too high.
    """
    grid = request.grids[0]
    searched_keys = [override.key for override in grid.overrides if override.is_sweep]
    _check_searched_keys(searched_keys)
    composer = Composer(request.hydra, searched_keys)
    env = composer.compose_job(grid.first_job()).env
    best = _run_sweeper(request, session, searched_keys, env)

    best_texts = [f"{key}={value}" for key, value in best["best_params"].items()]
    best_overrides = [request.hydra.parse(text, "the search") for text in best_texts]
    winner = composer.compose_job(replace(grid, typed=[*grid.typed, *best_overrides]).first_job())
    if not any(override.key == "graph.seed" for override in grid.overrides):
        winner = replace(winner, graph_seed=None)  # Each fresh seed then gets a fresh instance too.
    seeds = range(winner.seed + 1, winner.seed + 1 + FRESH_SEEDS)
    jobs = worker.plan([replace(winner, seed=seed) for seed in seeds])
    summary = session.run(jobs, worker)

    print(f"winner: {shlex.join(text.lstrip('+') for text in best_texts)}")
    print(f"  in the search: {best['best_value']:.2f} rounds, likely too high, as the best of many tries")
    print(f"  on seeds {seeds[0]} to {seeds[-1]}: {_describe_depth(session, summary)}\n")
    _add_failures_of_search(summary, session)
    return jobs, summary


def _check_searched_keys(keys: list[str]) -> None:
    if not keys:
        raise InputError("a search needs a key to vary, such as 'graph.m=int(interval(100,10000))'")
    if "seed" in keys:
        raise InputError("seed cannot be searched: use trials to average, or graph.seed to vary the instance")
    if any(key.startswith(ENV_KEY) for key in keys):
        raise InputError(f"{ENV_KEY} cannot be searched: give each variable one value")


def _run_sweeper(
    request: SweepRequest, session: Session, searched_keys: list[str], env: dict[str, str]
) -> dict[str, Any]:
    """Let the sweeper try its points. Return its result, which has `best_params` and `best_value`."""
    config = configure_launcher(request, session, request.config.threads)
    config.hydra.sweeper.params = None  # They are already among the grid's overrides.
    objective = _Objective(create_task(request, session, config), searched_keys, env)
    lines = [_write_line(override) for override in request.grids[0].overrides if not override.is_for_hydra]

    on_interrupt = slurm.cancelling(config.hydra.launcher.name) if slurm.is_used(config) else nullcontext()
    with translating_errors(), _without_logs(), on_interrupt:
        sweeper = request.hydra.create_sweeper(objective, config)
        try:
            sweeper.sweep(lines)
        except (
            ValueError
        ) as error:  # Optuna has no error of its own for a search in which every point failed.
            raise InputError(f"no point of the search gave a round count ({error})") from None

    result = as_dict(OmegaConf.load(Path(config.hydra.sweep.dir, "optimization_results.yaml")))
    if "best_params" not in result:
        raise InputError("hydra/sweeper: a search needs Optuna with one direction, as in hardest")
    return result


def _write_line(override: Override) -> str:
    """Write an override for the sweeper, which parses it with a parser of its own."""
    if not isinstance(override.values, list):  # The sweeper draws from a range or an interval in its own way.
        return f"{override.left_side}={override.text.partition('=')[2]}"
    values = ",".join(write_value(value) for value in override.values)
    if override.is_sweep and len(override.values) == 1:
        values = f"choice({values})"
    return f"{override.left_side}={values}"


@contextmanager
def _without_logs() -> Iterator[None]:
    """Silence Optuna and its plug-in, which would repeat at length what each point's line says."""
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)


@dataclass(frozen=True)
class _Objective:
    """What the sweeper maximises. It runs one point's job, prints a line, and returns the mean depth."""

    task: Task
    searched_keys: list[str]
    env: dict[str, str]

    def __call__(self, config: DictConfig) -> float | None:
        tree = as_dict(config, resolve=True)
        values = flatten(tree)
        point = " ".join(f"{key}={values.get(key)}" for key in self.searched_keys)
        try:
            depth = self.task.run([replace(JobConfig.from_tree(tree), env=self.env)])
        except InputError as error:
            print(f"{point}: {error}", file=sys.stderr)
            return None
        outcome = "no round count" if depth is None else f"{depth:.2f} rounds"
        print(f"{point}: {outcome}", file=sys.stderr)
        return depth


def _describe_depth(session: Session, summary: Summary) -> str:
    """Give the mean depth of the winner's fresh runs, with the interval that the summary table gives it."""
    without_depth = [run_id for run_id in summary.run_ids if session.mean_depth([run_id]) is None]
    if without_depth:
        return f"no estimate, since {len(without_depth)} of these runs gave no round count"
    runs = load_results([session.out], summary.run_ids, rounds=False).select_verified()
    estimate = means(runs, ["setting"], "depth").iloc[0]
    interval = interval_text(estimate["low"], estimate["high"])
    return f"{number_text(estimate['measured'])} rounds, 95% interval {interval}"


def _add_failures_of_search(summary: Summary, session: Session) -> None:
    """Count the runs that failed during the search too, so that the exit status shows them."""
    runs = load_runs(session.out)
    in_search = (runs["command"] == session.command) & ~runs["run_id"].isin(summary.run_ids)
    failed = runs[in_search & runs["status"].isin(FAILURES)]
    summary.statuses.update(failed["status"])
    summary.run_ids.extend(failed["run_id"])
