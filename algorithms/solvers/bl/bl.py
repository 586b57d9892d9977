"""The Beame–Luby algorithm (1990; analysed by Kelsen 1992), for hypergraphs of small dimension.

Each round, with the dimension d and the largest normalised degree Δ of the current hypergraph:
1. If no edge is left, all live vertices join. Otherwise p = 1/(2^(d+1)·Δ).
2. Mark each live vertex with probability p. Unmark every vertex of every fully marked edge.
3. The marked vertices join. Shrink, and delete each edge that equals or contains another.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from algorithms.instances.graphs import Hypergraph, Instance
from algorithms.instances.interop import UnsuitableInstance, as_hypergraph
from algorithms.live.edges import Edges, all_live, members_of
from algorithms.live.marking import Pool, mark, mark_all, pool_of
from algorithms.primitives.checks import ParameterError, check_flag, check_number
from algorithms.primitives.jit import Array, compile_ahead, kernel
from algorithms.primitives.parallel import CORES, Team, fine_team
from algorithms.primitives.random import subkey
from algorithms.primitives.rows import frozen_rows
from algorithms.recording.columns import BL_MAX_DIMENSION, DELTAS, MIGRATIONS
from algorithms.solvers.bl.degrees import edge_width, find_deltas
from algorithms.solvers.bl.detail import Detail
from algorithms.solvers.bl.small_hypergraph import (
    SmallHypergraph,
    join_marked,
    shrink,
    small_hypergraph,
    unmark_full_edges,
)
from algorithms.solvers.bl.statistics import BL_ROW, close_bl_log
from algorithms.solvers.contract import Algorithm, Outcome, Request

BATCH = 1024  # rows between returns to Python
MIN_BOOST = 1e-6
MAX_FRUITLESS = 100_000  # only a large boost gets there, and might then never end
WORK_PER_EDGE = 32  # a touched edge costs a cache miss for itself and for each vertex


class Progress(NamedTuple):
    """How far a run has come."""

    rounds: int  # all rounds so far, also the idle ones, which marked nothing
    rows: int  # the rounds that marked something, each of which has a row of statistics
    live: int  # the vertices that are still live
    fruitless: int  # how many rows in a row have ended with every mark lost


@kernel
def _round(
    crew: Team, h: SmallHypergraph, pool: Pool, key: int, boost: float, at: Progress, row: Any
) -> Progress:
    """Run the idle rounds, if any, and the next round that marks something. `row` takes its statistics."""
    state, number = h.vertices.state, at.rows + 1
    row.width = at.live + edge_width(h.degrees)
    # 1. If no edge is left, all live vertices join. Otherwise p = 1/(2^(d+1)·Δ).
    d, delta = find_deltas(h.degrees, row.deltas)
    p = min(boost / (2 ** (d + 1) * delta), 0.5) if d else 1.0
    # 2. Mark each live vertex with probability p. Unmark every vertex of every fully marked edge.
    if d:
        marked, idle = mark(crew, pool, state, at.live, subkey(key, at.rounds + 1), p, True)
        touched = unmark_full_edges(crew, h, pool.marked[:marked])
    else:
        marked, idle, touched = mark_all(pool, state), 0, 0
    # 3. The marked vertices join. Shrink, and delete each edge that equals or contains another.
    joined = join_marked(h, pool.marked[:marked], number)
    shrunk = shrink(crew, h, touched, 0, number)

    row.round, row.idle_rounds = at.rounds + idle + 1, idle
    row.dimension, row.delta, row.p = d, delta, p
    row.marked, row.unmarked = marked, marked - joined
    row.edges_removed, row.edges_absorbed = shrunk.edges_removed, shrunk.edges_absorbed
    row.edges_shrunk, row.edges_touched = shrunk.edges_shrunk, shrunk.listed
    fruitless = 0 if joined else at.fruitless + 1
    return Progress(row.round, number, at.live - joined - shrunk.vertices_out, fruitless)


@kernel
def _rounds(
    crew: Team, h: SmallHypergraph, pool: Pool, key: int, boost: float, at: Progress, rows: Array
) -> Progress:
    for index in range(len(rows)):
        if at.live and at.fruitless < MAX_FRUITLESS:
            at = _round(crew, h, pool, key, boost, at, rows[index])
    return at


class Run:
    """One run of BL. Making it does the clean-up, which is the shrink before the first round."""

    def __init__(self, edges: Edges, key: int, boost: float = 1.0, decided_in: Array | None = None) -> None:
        self._crew, self._key, self._boost = fine_team(WORK_PER_EDGE), key, float(boost)
        self.pool = pool_of(np.arange(edges.n, dtype=np.uint32))
        self.hypergraph = small_hypergraph(edges, all_live(edges.n, decided_in), self._crew.threads)
        first = shrink(self._crew, self.hypergraph, edges.m, len(edges.excluded), 0)
        self.at = Progress(0, 0, edges.n - first.vertices_out, 0)
        self.cleanup = np.zeros(1, BL_ROW)
        self.cleanup["edges_removed"] = first.edges_removed
        self.cleanup["edges_absorbed"] = first.edges_absorbed

    def advance(self, count: int) -> Array:
        """Run up to `count` rounds that mark something, and return their rows."""
        rows, before = np.empty(count, BL_ROW), self.at.rows
        self.at = _rounds(self._crew, self.hypergraph, self.pool, self._key, self._boost, self.at, rows)
        if self.at.fruitless == MAX_FRUITLESS:
            allowed = f"a smaller one: every mark was lost in {MAX_FRUITLESS:,} rounds in a row"
            raise ParameterError("boost", self._boost, allowed)
        return rows[: self.at.rows - before]

    def finish(self) -> tuple[Array, int]:
        """Run to the end, and return the set and the number of rounds."""
        while self.at.live:
            self.advance(BATCH)
        return members_of(self.hypergraph.vertices), self.at.rounds


@dataclass(frozen=True)
class Parameters:
    """BL's keys.

    Attributes:
        boost: Multiplies the marking probability p, which is then capped at 1/2.
        detail: Whether the statistics also measure the lemmas on BL, which is slow. See detail.py.
    """

    boost: float = 1.0
    detail: bool = False

    def __post_init__(self) -> None:
        check_number("boost", self.boost, MIN_BOOST)
        check_flag("detail", self.detail)


def bl(request: Request, parameters: Parameters) -> Outcome:
    log = request.log
    run = Run(Edges.of(_check_dimension(request.instance)), request.key, parameters.boost, request.decided_in)
    if not log:
        return Outcome(*run.finish())

    detail = Detail(run.hypergraph) if parameters.detail else None
    looks_at_each_round = parameters.detail or log.tracing
    rows = [run.cleanup]
    while run.at.live:
        rows.append(run.advance(1 if looks_at_each_round else BATCH))
        latest = rows[-1][0]
        if detail:
            detail.observe(latest, run.pool.marked)
        if log.tracing and latest["dimension"]:
            log.marks[run.at.rows] = {"marked": run.pool.marked[: latest["marked"]].copy()}
    members, rounds = run.finish()
    close_bl_log(log, members, np.concatenate(rows), detail.columns() if detail else {})
    return Outcome(members, rounds)


def _check_dimension(instance: Instance) -> Hypergraph:
    """Give the instance as a hypergraph, or refuse it if its edges are too large for BL."""
    if instance.dimension > BL_MAX_DIMENSION:
        raise UnsuitableInstance(
            f"bl takes dimension up to {BL_MAX_DIMENSION}, not {instance.dimension}:"
            f" p would be at most 2^-{instance.dimension + 1}. Use sbl"
        )
    return as_hypergraph(instance)


def make_one_edge() -> Edges:
    """Make an input to compile the kernels with. A Hypergraph would need kernels of its own first."""
    pair = np.arange(2, dtype=np.uint32)
    pins, incidence = frozen_rows(np.array([0, 2]), pair), frozen_rows(np.arange(3), pair * 0)
    return Edges(pins, incidence, 2, pair[:0])


def rehearse() -> None:
    """Call BL's kernels once, which compiles them."""
    Run(make_one_edge(), 0).finish()


def warm_up(_: object) -> None:
    """BL's kernels take as long to compile as all the others of a run, so they get a core of their own."""
    if CORES > 1:
        compile_ahead(rehearse)


ALGORITHM = Algorithm(
    bl,
    Parameters,
    _check_dimension,
    warm_up=warm_up,
    round_columns={
        **dict.fromkeys(("marked", "unmarked", "dimension", "idle_rounds"), int),
        **dict.fromkeys(("edges_shrunk", "edges_absorbed"), int),
        **dict.fromkeys(("p", "delta", *DELTAS, "log2_potential"), float),
        # The rest are recorded only with detail=true.
        **dict.fromkeys(("kept_set_size", "progress_j"), int),
        **dict.fromkeys(("weight_ratio", *MIGRATIONS), float),
        "progress": bool,
    },
)
