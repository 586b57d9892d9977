"""Draws SBL's samples ahead of time.

Every sampled vertex is decided in its round, and no other vertex is. So the round in which a vertex is
sampled depends only on the random numbers, and not on the edges or on how the samples are solved.
"""

from collections.abc import Callable

import numpy as np

from algorithms.live.marking import mark, mark_all, pool_of
from algorithms.live.sieve import TURN
from algorithms.primitives.bits import elements, from_flags
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.parallel import fine_team
from algorithms.solvers.sbl.parameters import Plan

WORK_PER_GAP = 128  # Drawing the gap to the next sampled vertex takes a logarithm.


@kernel
def _note(rounds: Array, places: Array, sample: Array, number: int) -> None:
    for place, v in enumerate(sample):
        rounds[v] = number
        places[v] = place


class Draws:
    """The samples of one attempt.

    Attributes:
        samples: The ascending vertices of each round's sample. The last one holds all that sampling leaves.
        rounds: For each vertex, the round in which it is sampled.
        places: For each vertex, its place in its sample.
        end: The first round that has not been drawn.
    """

    def __init__(self, n: int, plan: Plan) -> None:
        self.samples: dict[int, Array] = {}
        self.rounds = np.ones(n, TURN)
        self.places = np.empty(n, np.uint32)
        self.end = 1
        self._plan = plan
        # The pool that we draw from only drops its decided vertices now and then, and a sample depends on
        # the pool's content. To be able to draw a round again, we note the round of the last drop before it.
        self._pooled_in = {1: 1}

    def draw(self, number: int, end: float, key_of: Callable[[int], int]) -> None:
        """Draw the rounds from `number` up to `end`, in place of any earlier draws from `number` on."""
        crew = fine_team(WORK_PER_GAP)
        pooled_in = self._pooled_in[number]
        pool = pool_of(elements(from_flags(self.rounds >= pooled_in)))
        state = (self.rounds < number).view(np.uint8)  # As bytes, False is LIVE and True is MARKED.
        live = len(state) - int(np.count_nonzero(state))
        while self._plan.worth_sampling(live) and number < end:
            count, _ = mark(crew, pool, state, live, key_of(number), self._plan.p, False)
            if pool.size[0] == live:
                pooled_in = number
            self._pooled_in[number + 1] = pooled_in
            self._keep(number, pool.marked[:count])
            number += 1
            live -= count
        left = mark_all(pool, state)
        self._keep(number, pool.marked[:left])
        # If we stopped early, what is left is only a placeholder for the rounds that are yet to be drawn.
        self.end = number if self._plan.worth_sampling(live) else number + 1

    def _keep(self, number: int, sample: Array) -> None:
        self.samples[number] = sample.copy()
        _note(self.rounds, self.places, sample, number)
