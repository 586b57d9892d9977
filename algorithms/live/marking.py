"""Marks each live vertex with the same probability p, at a cost in proportion to the number of marks.

Tossing a coin for every vertex would waste time when p is tiny, as it is in BL. So the vertices stand in a
row of *slots*, and we draw the *gap* from one marked slot to the next, which has a geometric distribution.
"""

import math
from typing import NamedTuple

import numpy as np

from algorithms.live.edges import LIVE, MARKED
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.random import gap

# At most this many gaps are drawn at a time.
MAX_GAPS = 1 << 16
# Fewer blocks of gaps than this are not worth interrupting a step that runs in the background.
MIN_BLOCKS = 5


class Pool(NamedTuple):
    """The vertices to draw from. Those that have been decided keep their slots until they are the majority.

    Attributes:
        slots: The ids of the vertices, in ascending order.
        size: An array whose one entry is the number of slots in use.
        marked: Begins with the vertices that the last call marked, in ascending order.
        gaps: Room for a batch of gaps.
    """

    slots: Array
    size: Array
    marked: Array
    gaps: Array


def pool_of(vertices: Array) -> Pool:
    """Make a pool of vertices that are in ascending order. The pool takes the array over, and changes it."""
    count = len(vertices)
    return Pool(
        slots=vertices,
        size=np.array([count]),
        marked=np.empty(count + 1, np.uint32),
        gaps=np.empty(min(count + 1, MAX_GAPS), np.int64),
    )


@parallel
def _draw_gaps(block: Block, key: int, first: int, log_miss: float, gaps: Array) -> int:
    for i in range(block.start, block.stop):
        gaps[np.uint64(i)] = gap(key, first + i, log_miss)
    return 0


@inline
def _keep_live(vertices: Array, state: Array) -> int:
    """Move the live vertices of an array to its front, and return their number."""
    kept = 0
    for vertex in vertices:
        # Every vertex is written, and only a live one is counted, which saves an unpredictable branch.
        vertices[np.uint64(kept)] = vertex
        kept += state[vertex] == LIVE
    return kept


@kernel
def mark(
    crew: Team, pool: Pool, state: Array, live: int, key: int, p: float, skip_idle: bool
) -> tuple[int, int]:
    """Mark each live vertex with probability p, and list the marked ones in `pool.marked`.

    Args:
        crew: The threads that draw the gaps.
        pool: The vertices to draw from.
        state: The state of each vertex. That of a marked vertex becomes `MARKED`.
        live: The number of live vertices in the pool.
        key: The key of the random numbers.
        p: The probability.
        skip_idle: Whether to go on to further rounds until one of them marks a vertex.

    Returns:
        The number of marked vertices, and the number of rounds that were skipped because they marked none.
    """
    if pool.size[0] > 2 * live:
        pool.size[0] = _keep_live(pool.slots[: pool.size[0]], state)
    size = pool.size[0]
    log_miss = math.log1p(-p)
    gap_crew = Team(crew.threads, crew.grain, MIN_BLOCKS, crew.board)

    slot = gap(key, 0, log_miss)
    draws = 1
    idle_rounds = 0
    while True:
        if skip_idle:
            # The slots of the next round follow those of this one, so a long gap passes over whole rounds.
            idle_rounds += slot // size
            slot %= size

        hits = 0
        while slot < size:
            expected_hits = int((size - slot) * p)
            gaps = pool.gaps[: expected_hits + 1]
            _draw_gaps(gap_crew, len(gaps), key, draws, log_miss, gaps)
            for skipped in gaps:
                if slot >= size:
                    break
                pool.marked[np.uint64(hits)] = pool.slots[np.uint64(slot)]
                hits += 1
                draws += 1
                slot += 1 + skipped

        count = _keep_live(pool.marked[:hits], state)
        if count or not skip_idle:
            for vertex in pool.marked[:count]:
                state[vertex] = MARKED
            return count, idle_rounds


@kernel
def mark_all(pool: Pool, state: Array) -> int:
    """Mark every live vertex, list them in `pool.marked`, and return their number."""
    count = 0
    for vertex in pool.slots[: pool.size[0]]:
        if state[vertex] == LIVE:
            state[vertex] = MARKED
            pool.marked[count] = vertex
            count += 1
    return count
