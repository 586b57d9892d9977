"""The loop around a user's rule.

In each round the rule picks an independent set among the live vertices. Those vertices join the set, and the
instance shrinks. The loop ends when no vertex is live.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from keyword import iskeyword
from numbers import Real
from reprlib import repr as short_repr
from typing import Any

import numpy as np

from algorithms.instances.interop import UnsuitableInstance
from algorithms.live.edges import Edges
from algorithms.live.hypergraph import LiveHypergraph
from algorithms.live.minimal import find_minimal_edges, list_live_edges
from algorithms.primitives import bits
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.random import priority, uniforms
from algorithms.primitives.rows import take_rows
from algorithms.primitives.scan import prefix_sum
from algorithms.recording.columns import OWN
from algorithms.solvers.contract import Outcome, Request
from algorithms.solvers.custom.functions import as_flags
from mis_support.errors import InputError

# There is a limit because each recorded name becomes a column of the store for good.
MAX_OWN_COLUMNS = 100


class RuleError(InputError):
    """A user's rule did something wrong, and the message names the round.

    The rule may have picked vertices that are not live or not independent, recorded something that is not a
    number, or picked nothing for too many rounds in a row.
    """


@dataclass(frozen=True, eq=False)
class MinimalEdges:
    """The distinct live edges that contain no other live edge, in lexicographic order.

    Attributes:
        offsets, pins: Edge i has the vertices `pins[offsets[i]:offsets[i + 1]]`, in ascending order.
        degree: For each vertex of the whole instance, the number of these edges that contain it.
    """

    offsets: Array
    pins: Array
    degree: Array


class Round:
    """What a rule is given in each round: the part of the instance that is left, in the original vertex ids.

    A vertex is live until it joins the set or is put out. An edge is live until one of its vertices is put
    out, and it loses the vertices that join. Edges that have become equal in this way are all kept, and
    `degree` counts each of them. Use `minimal` to see each only once.

    Attributes:
        number: The number of the round, from 1.
        n: The number of vertices in the whole instance. Arrays by vertex have this length.
        vertices: The live vertices, in ascending order.
        offsets, pins: Live edge i has the two or more live vertices `pins[offsets[i]:offsets[i + 1]]`.
        memory: A dict in which the rule can keep things from one round to the next.

    >>> from algorithms import Graph, solve
    >>> def lowest_id_joins(live):
    ...     return live.vertices[:1]
    >>> solve(Graph.from_edges(3, [(0, 1), (1, 2)]), "custom", rule=lowest_id_joins).members.tolist()
    [0, 2]
    """

    def __init__(
        self,
        rest: LiveHypergraph,
        key: int,
        memory: dict[str, Any],
        own: dict[str, dict[int, float]] | None = None,
    ) -> None:
        self.number = rest.round
        self.n = rest.hypergraph.n
        self.memory = memory
        self._key = key
        self._own = {} if own is None else own
        self._dimension = rest.hypergraph.dimension
        self._is_live = bits.as_flags(rest.live.vertices, self.n)
        _, self._edges = list_live_edges(rest)
        self.vertices = _read_only(np.flatnonzero(self._is_live))
        self.offsets = self._edges.offsets
        self.pins = _read_only(self._edges.ids.astype(np.int64))

    @cached_property
    def coins(self) -> Array:
        """For each vertex, a random number in [0, 1). It depends only on the seed, trial and round."""
        return uniforms(self._key, self.n)

    @cached_property
    def priority(self) -> Array:
        """For each vertex, a random number in (0, 1). Unlike `coins`, no two are equal.

        From lowest to highest, they give the order that `permutation` uses in this round with this seed.
        """
        priorities = np.empty(self.n)
        _fill_priorities(self._key, priorities)
        return priorities

    @cached_property
    def rng(self) -> np.random.Generator:
        """A generator of more random numbers. Like `coins`, it depends only on the seed, trial and round."""
        return np.random.Generator(np.random.Philox(self._key % 2**64))

    @cached_property
    def degree(self) -> Array:
        """For each vertex, the number of live edges that contain it. Equal edges each count."""
        return np.bincount(self.pins, minlength=self.n)

    @cached_property
    def minimal(self) -> MinimalEdges:
        """The distinct live edges that contain no other, with `offsets`, `pins` and `degree` of their own."""
        edges = take_rows(self._edges, find_minimal_edges(self.n, self._edges))
        pins = _read_only(edges.ids.astype(np.int64))
        return MinimalEdges(edges.offsets, pins, np.bincount(pins, minlength=self.n))

    @cached_property
    def pairs(self) -> Array:
        """The live edges of a graph, as an array of two columns. On a hypergraph the run is skipped."""
        if self._dimension > 2:
            raise UnsuitableInstance(f"the rule is for graphs, and cannot take dimension {self._dimension}")
        return self.pins.reshape(-1, 2)

    def neighbor_sum(self, values: Array) -> Array:
        """Add up `values`, which has a number for each vertex, over each vertex's live neighbours."""
        ends = self.pairs.ravel()
        other_ends = self.pairs[:, ::-1].ravel()
        return np.bincount(ends, weights=np.asarray(values)[other_ends], minlength=self.n)

    def record(self, /, **values: float | None) -> None:
        """Keep numbers of your own with this round's statistics.

        For example, `live.record(top_degree=7)` fills the column `own.top_degree`. None and NaN become null.

        Raises:
            RuleError: A value is not one finite number, or its name already has a value in this round.
        """
        for name, value in values.items():
            problem = self._find_problem_with_record(name, value)
            if problem:
                raise RuleError(f"round {self.number}: cannot record {name!r}: {problem}")
            self._own.setdefault(OWN + name, {})[self.number] = _to_float(value)

    def _find_problem_with_record(self, name: str, value: object) -> str | None:
        if not name.isidentifier() or iskeyword(name):
            return "use a name that a Python variable could have, such as top_degree"
        if math.isinf(_to_float(value)):
            return f"use one finite number, a boolean or None, not {short_repr(value)}"
        column = OWN + name
        if self.number in self._own.get(column, ()):
            return "it already has a value in this round"
        if column not in self._own and len(self._own) == MAX_OWN_COLUMNS:
            return f"a run records at most {MAX_OWN_COLUMNS} names: use the same ones in each round"
        return None


def run_rule(request: Request, rule: Callable[[Round], Any], max_idle_rounds: int) -> Outcome:
    """Apply a rule round after round, until no vertex is live. `solve(…, "custom", rule=…)` calls this.

    Args:
        request: The instance, the source of the run's random numbers, and the log if statistics are on.
        rule: It takes a `Round`, and returns the vertices that join, as ids or as a boolean for each vertex.
        max_idle_rounds: For how many rounds in a row the rule may pick nothing.

    Returns:
        The set and the number of rounds.

    Raises:
        RuleError: A pick is not an independent set of live vertices, or the run has stalled.
    """
    rest = LiveHypergraph(Edges.of(request.instance), request.decided_in)
    memory: dict[str, Any] = {}
    own = request.log.own if request.log else {}  # A rule's records are checked even when statistics are off.
    idle_rounds = 0
    for _, key in rest.rounds(request.key):
        live = Round(rest, key, memory, own)
        picked = _check_pick(rule(live), live)
        idle_rounds = 0 if picked.any() else idle_rounds + 1
        if idle_rounds > max_idle_rounds:
            raise RuleError(
                f"round {live.number}: the run has stalled: the rule picked none of the {len(live.vertices)}"
                f" live vertices for more than max_idle_rounds = {max_idle_rounds} rounds"
            )
        rest.join_and_shrink(bits.from_flags(picked))
    return Outcome(*rest.finish())


def _check_pick(answer: Any, live: Round) -> Array:
    """Return the rule's pick as a boolean for each vertex, if it is an independent set of live vertices."""
    try:
        picked = as_flags(answer, live.n, among=live._is_live)
    except ValueError as error:
        raise RuleError(f"round {live.number}: the rule's pick is not a set of vertices: {error}") from None

    decided = np.flatnonzero(picked & ~live._is_live)
    if len(decided):
        raise RuleError(f"round {live.number}: the rule picked vertex {decided[0]}, which is no longer live")

    unpicked_before = prefix_sum(~picked[live.pins])
    unpicked_in_edge = np.diff(unpicked_before[live.offsets])
    if not unpicked_in_edge.all():
        edge = unpicked_in_edge.argmin()
        listed = ", ".join(map(str, live.pins[live.offsets[edge] : live.offsets[edge + 1]]))
        raise RuleError(
            f"round {live.number}: the pick is not independent: it holds the live edge {{{listed}}}"
        )
    return picked


def _to_float(value: object) -> float:
    """Convert a recorded value. None becomes NaN, and whatever is not a finite number becomes infinity."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if value is None:
        return math.nan
    try:
        return float(value) if isinstance(value, Real) else math.inf
    except OverflowError:
        return math.inf


def _read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values


@kernel
def _fill_priorities(key: int, priorities: Array) -> None:
    for vertex in range(len(priorities)):
        priorities[vertex] = (priority(key, vertex) + 0.5) * 2.0**-32
