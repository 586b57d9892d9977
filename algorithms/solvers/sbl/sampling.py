"""Keeps what an attempt of SBL has not yet decided, and takes samples from it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from algorithms.live.edges import Edges
from algorithms.primitives.bits import add, add_if, elements, empty_set, has
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.parallel import finish, team
from algorithms.solvers.sbl.drawing import Draws
from algorithms.solvers.sbl.inducing import Inducer
from algorithms.solvers.sbl.parameters import Plan


class Sample(NamedTuple):
    """The hypergraph H' of one round: the sampled vertices, and the edges that lie wholly inside them.

    Attributes:
        vertices: The sampled vertices, in ascending order.
        edges: The edges, in which a vertex is named by its place in `vertices`.
        singletons: The number of one-vertex edges. They are common, and have no rows in `edges`.
        is_last: Whether this is everything that was still live, rather than a random sample.
    """

    vertices: Array
    edges: Edges
    singletons: int
    is_last: bool


class Rest:
    """The live vertices, and the edges that no red vertex has deleted. `live` is the number of vertices."""

    def __init__(self, edges: Edges, plan: Plan) -> None:
        self.edges = edges
        self._plan = plan
        self._horizon = math.inf  # This is how many rounds the next draw covers.
        self._begin()

    def restart(self) -> None:
        """Make every vertex live again."""
        self.put_back()
        self._begin()

    def _begin(self) -> None:
        n = self.edges.n
        self.live = n
        self._blue = empty_set(n)
        self._red = empty_set(n)
        self._round = 1
        self._draws = Draws(n, self._plan)
        self._drawn_in = 1
        self._inducer: Inducer | None = None

    def sample(self, key_of: Callable[[int], int]) -> Sample:
        """Sample each live vertex with probability p. `key_of` gives the random key of each round."""
        if not self._inducer or self._round == self._draws.end:
            self._draws.draw(self._round, self._round + self._horizon, key_of)
            self._drawn_in = self._round
            self._horizon = math.inf
            self._inducer = Inducer(self.edges.pins, self._draws, self._red)
        return self._induce(self._inducer, is_last=False)

    def everything(self) -> Sample:
        """Return all the live vertices with their edges, once too few are left to sample."""
        if self._inducer:
            return self._induce(self._inducer, is_last=True)
        return Sample(np.arange(self.edges.n, dtype=np.uint32), self.edges, 0, is_last=True)

    def _induce(self, inducer: Inducer, *, is_last: bool) -> Sample:
        edges = inducer.edges_inside(self._round)
        return Sample(self._draws.samples[self._round], edges, len(edges.excluded), is_last)

    def put_back(self) -> None:
        """Undo the last sampling. This round and the later ones will be drawn again."""
        finish(team(1))  # Threads that are looking ahead still read the old draws.
        self._inducer = None
        # The next failure may come just as soon, so drawing far ahead would be wasted.
        self._horizon = 4 * (self._round - self._drawn_in + 1)

    def colour(self, sample: Sample, blue: Array) -> None:
        """Let the vertices at the places `blue` of the sample join the set. The others are red and go out."""
        _add_places(self._blue, sample.vertices, blue.astype(np.int64, copy=False))
        self.live -= len(sample.vertices)

    def delete(self, sample: Sample) -> None:
        """Delete the edges that have a red vertex, and delete the blue vertices from the other edges.

        Only the red vertices are noted now. An edge is not looked at until its last vertex is sampled.
        """
        _note_red(self._red, self._blue, sample.vertices)
        self._round += 1

    def members(self) -> Array:
        """Return the blue vertices so far, in ascending order."""
        return elements(self._blue)


@kernel
def _add_places(blue: Array, sample: Array, places: Array) -> None:
    for place in places:
        add(blue, sample[np.uint64(place)])


@kernel
def _note_red(red: Array, blue: Array, sample: Array) -> None:
    for v in sample:
        add_if(red, v, 1 - has(blue, v))
