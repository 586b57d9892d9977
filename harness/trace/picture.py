"""Makes a run on a small instance, and turns it into a picture or an animation."""

import warnings
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from algorithms import Graph, Verdict, verify
from algorithms.instances.graphs import Instance
from algorithms.instances.interop import as_instance
from algorithms.tracing import Frame, trace
from generators import catalog
from harness.config import JobConfig
from harness.figures.style import save, styled
from harness.trace.animation import FORMATS, Animation
from harness.trace.drawing import Pen, draw
from harness.trace.layout import lay_out
from harness.trace.looks import BLUE_AND_RED, GREEN_AND_GREY
from harness.trace.panels import panels_of
from harness.trace.steps import list_steps
from mis_support.errors import InputError

Positions = Mapping[Hashable, Any] | None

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
    """Build the job's instance. One that is too large is refused, if possible before it is built."""
    family = catalog.lookup(job.graph)
    keys = [f"graph.{key}" for key in ("n", "dim", "m", "degree", "max_size") if key in job.graph_parameters]
    size = family.size(family.configure(**job.graph_parameters))
    if size:
        _check_size(size.n, size.pins, keys)
    instance = job.build_instance()
    _check_size(instance.n, _pins(instance), keys)
    return instance


class _Run(NamedTuple):
    """A traced run, with all that is needed to draw it. Its set may be wrong."""

    algorithm: str
    heading: str
    frames: list[Frame]
    pen: Pen
    verdict: Verdict
    notes: list[str]

    def draw(self) -> Figure:
        panels = panels_of(self.frames, len(self.pen.labels))
        with styled():
            return draw(self.pen.layout, panels, self.pen.palette, self.pen.labels, self.heading)

    def animate(self) -> Animation:
        steps = list_steps(self.frames, len(self.pen.labels), self.algorithm)
        return Animation(self.heading, steps, self.pen)


def _make_run(
    instance: Instance, algorithm: str, source: str, seed: int, keys: dict[str, Any], pos: Positions = None
) -> _Run:
    layout = lay_out(instance, pos)
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        frames = trace(instance, algorithm, seed=seed, **keys)
    phases = {frame.phase for frame in frames}
    notes = [str(warning.message) for warning in caught]
    if phases == {"tail"} and not notes:
        notes = [UNSAMPLED]
    palette = BLUE_AND_RED if "tail" in phases else GREEN_AND_GREY
    pen = Pen(layout, palette, [str(label) for label in instance.labels])
    heading = f"{algorithm} on {source}: n = {instance.n}, m = {instance.m}, seed {seed}"
    members = sorted(vertex for frame in frames for vertex in frame.joined.tolist())
    return _Run(algorithm, heading, frames, pen, verify(instance, members), notes)


def _make_users_run(given: Any, algorithm: str, seed: int, pos: Positions, keys: dict[str, Any]) -> _Run:
    """Make the run for a call from Python, and give its notes as warnings."""
    instance = as_instance(given)
    _check_size(instance.n, _pins(instance), [])
    run = _make_run(instance, algorithm, f"a {type(instance).__name__.lower()}", seed, keys, pos)
    for note in run.notes:
        warnings.warn(note, stacklevel=3)
    if not run.verdict:
        warnings.warn(f"the set is {run.verdict}", stacklevel=3)
    return run


def draw_trace(
    instance: Any, algorithm: str = "greedy", *, seed: int = 0, pos: Positions = None, **keys: Any
) -> Figure:
    """Draw the run that `solve` makes with these arguments, with a panel for each round.

    Args:
        instance: Anything that `solve` takes, with up to 128 vertices.
        algorithm: The algorithm's name.
        seed: Fixes every random choice.
        pos: Where to draw the vertices: a dict from each vertex to its x and y, as NetworkX's layouts give.
            By default the layout is worked out.
        **keys: The algorithm's own keys.

    Returns:
        A Matplotlib figure. If the algorithm's set is wrong, it is drawn all the same, with a warning.

    Raises:
        InputError: The instance is too large to draw, `pos` lacks a vertex, or a key is not allowed.

    >>> from generators import cycle
    >>> figure = draw_trace(cycle(4), "greedy_parallel")
    >>> [panel.get_title() for panel in figure.axes]
    ['Round 1', 'Round 2', 'The set: 2 of 4']
    """
    return _make_users_run(instance, algorithm, seed, pos, keys).draw()


def animate_trace(
    instance: Any, algorithm: str = "greedy", *, seed: int = 0, pos: Positions = None, **keys: Any
) -> Animation:
    """Cut the run that `solve` makes with these arguments into steps, each with a picture and a caption.

    The arguments and errors are those of `draw_trace`.

    Returns:
        An `Animation`. A notebook shows it with buttons, and its `save` writes a page or a GIF.

    >>> from generators import path
    >>> [step.title for step in animate_trace(path(1), "luby").steps]
    ['The instance', 'Round 1: mark', 'Round 1: resolve conflicts', 'Round 1: remove', 'The set: 1 of 1']
    """
    return _make_users_run(instance, algorithm, seed, pos, keys).animate()


def write_picture(job: JobConfig, path: Path) -> tuple[Verdict, list[str]]:
    """Draw the job's first trial, even if its set is wrong. Return the verdict on that set, and any notes."""
    instance = _small_instance(job)
    source = job.graph_parameters.get("generator") or job.graph
    if job.graph == "file":
        source = Path(job.graph_parameters["path"]).name
    run = _make_run(instance, job.algo, source, job.seed, job.algo_parameters)
    if path.suffix in FORMATS:
        run.animate().save(path)
    else:
        with styled():
            save(run.draw(), path.with_suffix(""), formats=(path.suffix[1:],))
    return run.verdict, [*instance.notes, *run.notes]
