"""The permutation algorithm (Beame, Luby 1990), for hypergraphs. Whether it is in RNC is an open question.

Each round puts the live vertices in a random order. A vertex joins the set unless it is the last vertex of
some edge. Then the hypergraph shrinks. On a graph this is the same algorithm as `luby_priority`.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.live.edges import Edges
from algorithms.live.hypergraph import Live, LiveHypergraph, list_edges
from algorithms.live.minimal import Absorption, absorb_edges
from algorithms.primitives.bits import add
from algorithms.primitives.checks import check_flag
from algorithms.primitives.jit import Array
from algorithms.primitives.lanes import last_in
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.random import random_order, subkey
from algorithms.primitives.rows import prefetch_ahead, row
from algorithms.recording.cost import cost_of_rounds
from algorithms.recording.log import Log
from algorithms.solvers.contract import Algorithm, NoParameters, Outcome, Request
from algorithms.solvers.luby_priority import luby_priority
from algorithms.solvers.orders import ranks


@dataclass(frozen=True)
class Parameters:
    """The keys of the permutation algorithm.

    Attributes:
        absorb: Whether shrinking also merges equal edges and deletes each edge that contains another.
    """

    absorb: bool = False

    def __post_init__(self) -> None:
        check_flag("absorb", self.absorb)


def permutation(request: Request, parameters: Parameters | NoParameters) -> Outcome:
    """Run the permutation algorithm. Programs written for a release call this with `NoParameters`."""
    if isinstance(request.instance, Graph):  # No edge of a graph ever contains another.
        return luby_priority(request, NoParameters())

    rest = LiveHypergraph(Edges.of(request.instance), request.decided_in)
    absorb = isinstance(parameters, Parameters) and parameters.absorb
    absorptions = []
    for crew, key in rest.rounds(request.key):
        if absorb:  # This completes the shrink that came before the round.
            absorptions.append(absorb_edges(rest))
        _play_round(rest, crew, key)
    members, rounds = rest.finish()

    if request.log and absorb:
        _record_absorptions(request.log, members, absorptions)
    if request.log and request.log.tracing:
        for number in range(1, rounds + 1):
            order = random_order(subkey(request.key, number), request.instance.n)
            request.log.marks[number] = {"priority": ranks(order)}
    return Outcome(members, rounds)


def join_all_but_the_last(rest: LiveHypergraph, run_key: int) -> tuple[Array, int]:
    """Run the plain rule to its end, as SBL does on a sample. Return the set and the number of rounds."""
    for crew, key in rest.rounds(run_key):
        _play_round(rest, crew, key)
    return rest.finish()


def _play_round(rest: LiveHypergraph, crew: Team, key: int) -> None:
    _flag_last_vertices(crew, rest.words, rest.live, key)
    last_in_some_edge = rest.take_flagged()
    rest.join_and_shrink(rest.live.vertices & ~last_in_some_edge)


@parallel
def _flag_last_vertices(block: Block, live: Live, key: int) -> int:
    edges = live.buffers[block.thread][: list_edges(live, block)]
    flagged = live.flagged[block.thread]
    for i, edge in enumerate(edges):
        prefetch_ahead(live.pins, edges, i)
        pins = row(live.pins, edge)
        add(flagged, last_in(key, None, pins) if live.intact else last_in(key, live.vertices, pins))
    return 0


def _record_absorptions(log: Log, members: Array, absorptions: list[Absorption]) -> None:
    """Give the log its counts of edges, which it cannot work out from the vertices once edges are absorbed.

    Entry r of `absorptions` belongs to the shrink at the end of round r, and round 0 is the clean-up.
    """
    rounds = len(absorptions)
    after_last_round = Absorption(0, 0, 0)
    absorbed, edges_left, pins_left = np.array([*absorptions, after_last_round], np.float64).T
    vertices_left = log.instance.n - np.bincount(log.decided_in, minlength=rounds + 1).cumsum()
    widths = vertices_left + pins_left
    log.close_attempt(
        members,
        rounds,
        cost=cost_of_rounds(widths[:-1]),
        edges_removed=np.concatenate([[log.instance.m], edges_left[:-1]]) - edges_left,
        edges_absorbed=absorbed,
    )


ALGORITHM = Algorithm(permutation, Parameters)
