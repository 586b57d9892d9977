"""Follows a run vertex by vertex, for pictures and for comparing an algorithm with its twin in the tests."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from algorithms.catalog import lookup
from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from algorithms.recording.columns import PHASES
from algorithms.recording.log import NEVER, Log
from algorithms.solvers.contract import Algorithm, Request
from mis_support.errors import InputError


@dataclass(frozen=True)
class Frame:
    """What happened to each vertex in one round. A field that the algorithm does not have is None.

    Attributes:
        round, phase: These are as in the round's row of `Result.stats`.
        live: The ids of the vertices that were live at the start of the round.
        joined, out: The ids of the vertices that the round let join, and of those that it put out.
        marked: The ids of the vertices that were marked, before any were unmarked. For SBL it is the sample.
        good: The ids of the vertices that are good in the sense of Luby's analysis.
        priority: For every vertex, its place in this round's order. The lowest goes first.
    """

    round: int
    phase: str
    live: Array
    joined: Array
    out: Array
    marked: Array | None = None
    good: Array | None = None
    priority: Array | None = None


def trace(
    instance: Instance, algorithm: str | Algorithm, /, *, seed: int = 0, **parameters: Any
) -> list[Frame]:
    """Make the same run as `solve` does with this seed, and return what happened in each of its rounds.

    Args:
        instance: A `Graph` or a `Hypergraph`.
        algorithm: The algorithm's name.
        seed: Fixes every random choice.
        **parameters: The algorithm's own keys.

    Returns:
        A frame for each row of the statistics. If the run restarted, only its last attempt is shown. An
        algorithm without rounds gives one frame, which has the number 1.

    Raises:
        InputError: A name or value is not allowed, the instance is unsuitable, or the algorithm gave up.

    >>> from algorithms import Graph
    >>> path = Graph.from_edges(3, [(0, 1), (1, 2)])
    >>> [(frame.joined.tolist(), frame.out.tolist()) for frame in trace(path, "greedy_parallel")]
    [([0], [1]), ([2], [])]
    """
    method = algorithm if isinstance(algorithm, Algorithm) else lookup(algorithm)
    checked_parameters = method.configure(**parameters)
    method.prepare(instance)
    log = Log(instance, tracing=True)
    outcome = method.run(replace(Request.of(instance, seed), log=log), checked_parameters)
    if outcome.gave_up:
        raise InputError(outcome.gave_up)
    has_rounds = log.table(outcome.members, outcome.rounds) is not None and (log.decided_in < NEVER).all()
    if not has_rounds:
        log.decided_in.fill(1)
        log.close_attempt(outcome.members, 1)

    in_set = np.isin(np.arange(instance.n), outcome.members)
    table = log.attempts[-1]
    # In `decided_in`, row 0 is always the clean-up. The table leaves that row out if it did nothing.
    has_cleanup = len(table["round"]) > 0 and table["round"][0] == 0
    first_row = 0 if has_cleanup else 1
    frames = []
    for index, (number, phase) in enumerate(zip(table["round"], table["phase"], strict=True), first_row):
        decided_now = log.decided_in == index
        frame = Frame(
            round=int(number),
            phase=PHASES[int(phase)],
            live=np.flatnonzero(log.decided_in >= index),
            joined=np.flatnonzero(decided_now & in_set),
            out=np.flatnonzero(decided_now & ~in_set),
            **log.marks.get(index, {}),
        )
        frames.append(frame)
    return frames
