"""Finds the round in which KUW decided each vertex, which only its statistics need."""

import numpy as np

from algorithms.primitives.jit import Array, inline
from algorithms.primitives.parallel import Block, parallel, team_for
from algorithms.primitives.searching import count_below
from algorithms.solvers.kuw.blocking import Blocked

WORK_PER_SEARCH = 8


@inline
def _round_of(place: int, ends: Array) -> int:
    """Find the round whose prefix holds this place of the order.

    That is one more than the number of prefixes that end before it.
    """
    return count_below(ends, place, False) + 1


@parallel
def _note_joined(block: Block, order: Array, spared: Array, ends: Array, decided_in: Array) -> int:
    for vertex in spared[block.start : block.stop]:
        decided_in[vertex] = _round_of(order[vertex], ends)
    return 0


@parallel
def _note_put_out(block: Block, blocked: Blocked, ends: Array, decided_in: Array) -> int:
    for vertex in blocked.ids[block.start : block.stop]:
        since = np.int64(blocked.since[vertex])
        decided_in[vertex] = _round_of(since - 1, ends) if since else 0  # type: ignore[arg-type]
    return 0


def note_rounds(order: Array, blocked: Blocked, ends: Array, decided_in: Array) -> None:
    """Write each vertex's round to `decided_in`, given the place in the order at which each prefix ends.

    A vertex joins with the prefix that holds it. A blocked vertex goes out in the round that leaves an edge
    with it alone, or in the clean-up if it is an edge on its own.
    """
    crew = team_for(len(order), WORK_PER_SEARCH * len(order))
    _note_joined(crew, len(blocked.spared), order, blocked.spared, ends, decided_in)
    _note_put_out(crew, len(blocked.ids), blocked, ends, decided_in)
