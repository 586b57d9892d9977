"""The generic loop: a rule picks an independent set among the live vertices, which joins; shrink; repeat."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from keyword import iskeyword
from numbers import Real
from reprlib import repr as short_repr
from typing import Any

import numpy as np

from algorithms.instances.graphs import vertex_ids
from algorithms.instances.interop import UnsuitableInstance
from algorithms.live.edges import Edges
from algorithms.live.hypergraph import LiveHypergraph
from algorithms.primitives import bits
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import priority, uniforms
from algorithms.primitives.rows import take_rows
from algorithms.primitives.scan import prefix_sum
from algorithms.recording.columns import OWN
from algorithms.solvers.contract import Job, Outcome
from mis_support.errors import InputError

MAX_OWN_COLUMNS = 100  # each widens every row of a store for good


class RuleError(InputError):
    """A rule's pick was not an independent set of live vertices, its record was wrong, or the run stalled."""


@kernel
def _fill_priorities(key: int, priorities: Array) -> None:
    for vertex in range(len(priorities)):
        priorities[vertex] = (priority(key, vertex) + 0.5) * 2.0**-32


def _read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values


class Round:
    """What a rule is given: the instance that is left, in the original vertex ids.

    Attributes:
        number: The round, from 1.
        n: The vertices of the whole instance; arrays by vertex have this length.
        vertices: The live vertices, ascending.
        offsets, pins: Live edge i has the live vertices `pins[offsets[i]:offsets[i + 1]]`, two or more.
        memory: A dict that lasts for the run.
    """

    def __init__(
        self,
        rest: LiveHypergraph,
        key: int,
        memory: dict[str, Any],
        own: dict[str, dict[int, float]] | None = None,
    ) -> None:
        self.number, self.n, self.memory, self._key = rest.round, rest.hypergraph.n, memory, key
        self._own = {} if own is None else own
        self._dimension = rest.hypergraph.dimension
        self._is_live = bits.as_flags(rest.live.vertices, self.n)
        self.vertices = _read_only(np.flatnonzero(self._is_live))
        offsets, pins = take_rows(rest.live.pins, bits.elements(rest.live.edges).astype(np.int64))
        kept = self._is_live[pins]
        self.offsets = _read_only(prefix_sum(kept)[offsets])
        self.pins = _read_only(pins[kept].astype(np.int64))

    @cached_property
    def coins(self) -> Array:
        """For each vertex, a number in [0, 1) that depends on the seed, the trial and the round alone."""
        return uniforms(self._key, self.n)

    @cached_property
    def priority(self) -> Array:
        """Numbers in (0, 1) like `coins`, but distinct: this round's order in `permutation`, lowest first."""
        priorities = np.empty(self.n)
        _fill_priorities(self._key, priorities)
        return priorities

    @cached_property
    def rng(self) -> np.random.Generator:
        """More random numbers, seeded like `coins`."""
        return np.random.Generator(np.random.Philox(self._key % 2**64))

    @cached_property
    def degree(self) -> Array:
        """For each vertex, the number of live edges that contain it."""
        return np.bincount(self.pins, minlength=self.n)

    @cached_property
    def pairs(self) -> Array:
        """The live edges of a graph, as an m × 2 array. On a hypergraph the run is skipped."""
        if self._dimension > 2:
            raise UnsuitableInstance(f"the rule is for graphs, and cannot take dimension {self._dimension}")
        return self.pins.reshape(-1, 2)

    def neighbor_sum(self, values: Array) -> Array:
        """For each vertex of a graph, the sum of `values` over its live neighbours."""
        return np.bincount(self.pairs.ravel(), np.asarray(values)[self.pairs[:, ::-1].ravel()], self.n)

    def record(self, /, **values: float | None) -> None:
        """Keep numbers as this round's values of the columns `own.NAME`. None and NaN are null."""
        for name, value in values.items():
            column, problem = OWN + name, None
            if not name.isidentifier() or iskeyword(name):
                problem = "use a name that a Python variable could have, such as top_degree"
            elif (number := _as_number(value)) is None:
                problem = f"use one finite number, a boolean or None, not {short_repr(value)}"
            elif self.number in self._own.get(column, ()):
                problem = "it already has a value in this round"
            elif column not in self._own and len(self._own) == MAX_OWN_COLUMNS:
                problem = f"a run records at most {MAX_OWN_COLUMNS} names: use the same ones in each round"
            else:
                self._own.setdefault(column, {})[self.number] = number
            if problem:
                raise RuleError(f"round {self.number}: cannot record {name!r}: {problem}")


def _as_number(value: object) -> float | None:
    """The value as a float, with NaN for null; None if it is not one finite number."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if value is None:
        return math.nan
    with suppress(OverflowError):
        if isinstance(value, Real) and not math.isinf(value):
            return float(value)
    return None


def as_flags(answer: Any, n: int, among: Array | bool = True) -> Array:
    """A flag for each vertex, from a collection of ids, or from n booleans read where `among` is true."""
    try:
        values = answer if isinstance(answer, np.ndarray) else np.array(list(answer))
    except TypeError:
        raise ValueError(f"expected vertex ids or {n} booleans, not {type(answer).__name__}") from None
    if values.dtype == np.bool_ and values.shape != (n,):
        raise ValueError(f"expected a boolean for each of the {n} vertices, not shape {values.shape}")
    if values.dtype == np.bool_:
        return values & among
    flags = np.zeros(n, np.bool_)
    flags[vertex_ids(values, n)] = True
    return flags


def _checked_pick(answer: Any, live: Round) -> Array:
    """The picked vertices. Booleans are read at the live vertices only."""
    try:
        picked = as_flags(answer, live.n, live._is_live)
    except ValueError as error:
        raise RuleError(f"round {live.number}: the rule's pick is not a set of vertices: {error}") from None
    decided = np.flatnonzero(picked & ~live._is_live)
    if len(decided):
        raise RuleError(f"round {live.number}: the rule picked vertex {decided[0]}, which is no longer live")
    unpicked = np.diff(prefix_sum(~picked[live.pins])[live.offsets])
    if not unpicked.all():
        start, stop = live.offsets[unpicked.argmin() :][:2]
        edge = ", ".join(map(str, live.pins[start:stop]))
        raise RuleError(
            f"round {live.number}: the pick is not independent: it holds the live edge {{{edge}}}"
        )
    return np.flatnonzero(picked).astype(np.uint32)


def run_rule(job: Job, rule: Callable[[Round], Any], max_idle_rounds: int) -> Outcome:
    """Apply the rule until no vertex is live."""
    rest, idle = LiveHypergraph(Edges.of(job.instance), job.decided_in), 0
    memory: dict[str, Any] = {}
    own = job.log.own if job.log else {}  # without statistics a record is checked all the same
    for _, key in rest.rounds(job.key):
        live = Round(rest, key, memory, own)
        picked, joining = _checked_pick(rule(live), live), bits.empty_set(live.n)
        idle = 0 if len(picked) else idle + 1
        if idle > max_idle_rounds:
            raise RuleError(
                f"round {live.number}: the run has stalled: the rule picked none of the {len(live.vertices)}"
                f" live vertices for more than max_idle_rounds = {max_idle_rounds} rounds"
            )
        bits.add_all(joining, picked)
        rest.join_and_shrink(joining)
    return Outcome(*rest.finish())
