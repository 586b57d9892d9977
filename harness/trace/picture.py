"""From a job or an instance to its picture."""

import warnings
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from algorithms import Graph, Verdict, verify
from algorithms.instances.graphs import Instance
from algorithms.instances.interop import as_instance
from algorithms.tracing import trace
from generators import catalog
from harness.config import JobConfig
from harness.figures.style import save, styled
from harness.trace.drawing import draw
from harness.trace.layout import lay_out
from harness.trace.looks import BLUE_AND_RED, GREEN_AND_GREY
from harness.trace.panels import panels_of
from mis_support.errors import InputError

MAX_VERTICES = 128
MAX_PINS = 1024  # the sum of the edges' sizes

UNSAMPLED = "sbl drew no sample here: set algo.d below the dimension, and algo.p to 0.5 or so"


def _check_size(n: int, pins: int, keys: list[str]) -> None:
    if n == 0:
        raise InputError("the instance has no vertices, so there is nothing to draw")
    if n > MAX_VERTICES or pins > MAX_PINS:
        advice = f"set {' or '.join(keys)} lower" if keys else "choose a smaller instance"
        raise InputError(
            f"too large to draw: {n:,} vertices, and edge sizes that add up to {pins:,}, "
            f"where the limits are {MAX_VERTICES} and {MAX_PINS:,}; {advice}"
        )


def _pins(instance: Instance) -> int:
    return len((instance.adjacency if isinstance(instance, Graph) else instance.pins).ids)


def _small_instance(job: JobConfig) -> Instance:
    """The job's instance; one that is too large is refused, if possible before it is built."""
    family = catalog.lookup(job.graph)
    keys = [f"graph.{key}" for key in ("n", "dim", "m", "degree", "max_size") if key in job.graph_parameters]
    if size := family.size(family.configure(**job.graph_parameters)):
        _check_size(size.n, size.pins, keys)
    instance = job.build_instance()
    _check_size(instance.n, _pins(instance), keys)
    return instance


def _picture(
    instance: Instance, algorithm: str, source: str, seed: int, keys: dict[str, Any]
) -> tuple[Figure, Verdict, list[str]]:
    """The figure, even of a wrong set; the verdict on that set; and notes."""
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        frames = trace(instance, algorithm, seed=seed, **keys)
    panels, phases = panels_of(frames, instance.n), {frame.phase for frame in frames}
    palette = BLUE_AND_RED if "tail" in phases else GREEN_AND_GREY
    heading = f"{algorithm} on {source}: n = {instance.n}, m = {instance.m}, seed {seed}"
    with styled():
        figure = draw(lay_out(instance), panels, palette, [*map(str, instance.labels)], heading)
    notes = [str(warning.message) for warning in caught] or ([UNSAMPLED] if phases == {"tail"} else [])
    return figure, verify(instance, sorted(panels[-1].joined)), notes


def draw_trace(instance: Any, algorithm: str = "greedy", *, seed: int = 0, **keys: Any) -> Figure:
    """A Matplotlib figure, round by round, of the run that `solve` makes with these arguments.

    A wrong set is drawn too, with a warning.
    """
    instance = as_instance(instance)
    _check_size(instance.n, _pins(instance), [])
    source = f"a {type(instance).__name__.lower()}"
    figure, verdict, notes = _picture(instance, algorithm, source, seed, keys)
    for note in notes if verdict else [*notes, f"the set is {verdict}"]:
        warnings.warn(note, stacklevel=2)
    return figure


def write_picture(job: JobConfig, path: Path) -> tuple[Verdict, list[str]]:
    """Draw the job's first trial, even if its set is wrong. Returns the verdict on that set, and notes."""
    instance = _small_instance(job)
    source = Path(job.graph_parameters["path"]).name if job.graph == "file" else job.graph
    figure, verdict, notes = _picture(instance, job.algo, source, job.seed, job.algo_parameters)
    with styled():
        save(figure, path.with_suffix(""), formats=(path.suffix[1:],))
    return verdict, [*instance.notes, *notes]
