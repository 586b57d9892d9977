"""Collects a run's statistics. An algorithm says in which row each vertex was decided; the rest follows."""

from typing import Any

import numpy as np

from algorithms.instances.graphs import Graph, Instance
from algorithms.primitives.jit import Array
from algorithms.primitives.rows import Rows
from algorithms.recording.columns import CLEANUP, MAIN, Table, concatenate
from algorithms.recording.cost import Cost, cost_of_rounds
from algorithms.recording.departures import (
    Departures,
    count_graph_edges,
    count_hyperedges,
    count_vertices,
    left_at_start,
)

NEVER = 2**62  # the row of a vertex that has not been decided


def hypergraph_widths(pins: Rows, decided_in: Array, members: Array, rounds: int) -> Array:
    """Add the live vertices to the live edges' sizes, at the start of each round from 0 to `rounds`."""
    vertices = count_vertices(decided_in, members, rounds + 1)
    _, pins_lost = count_hyperedges(pins, vertices)
    return left_at_start(len(decided_in) + len(pins.ids), vertices.removed + pins_lost)


class Log:
    """The rows of a run. Row 0 of each attempt is the clean-up, which is dropped if it did nothing.

    Attributes:
        decided_in: For each vertex, the row of this attempt in which it joined or went out.
        tracing: Whether to keep `marks`, for pictures of small instances.
        marks: By row, arrays such as the marked vertices.
        own: What a user's rule recorded, by column and round.
        work, span: The run's cost in the work-span model, where it is known.
    """

    def __init__(self, instance: Instance, *, tracing: bool = False) -> None:
        self.instance, self.tracing = instance, tracing
        self.decided_in = np.full(instance.n, NEVER)
        self.marks: dict[int, dict[str, Array]] = {}
        self.attempts: list[Table] = []
        self.own: dict[str, dict[int, float]] = {}
        self.work: int | None = None
        self.span: int | None = None

    def restart(self) -> None:
        """Begin another attempt."""
        self.decided_in.fill(NEVER)
        self.marks.clear()

    def add_cost(self, cost: Cost) -> None:
        """Add to the run's work and span."""
        self.work, self.span = (self.work or 0) + cost.work, (self.span or 0) + cost.span

    def close_attempt(
        self, members: Array, rounds: int | Array, *, cost: Cost | None = None, **columns: Any
    ) -> None:
        """Add the rows of an attempt that has ended.

        Args:
            members: The vertices that joined the set.
            rounds: The number of rounds. If only some rounds have a row, their numbers instead, 0 first.
            cost: The attempt's work and span. By default each row is one round over all that is live.
            columns: The algorithm's own columns, with a value for each row. An algorithm that deletes
                edges by a rule of its own gives `edges_removed` here.
        """
        numbers = np.arange(rounds + 1.0) if isinstance(rounds, int) else rounds.astype(np.float64)
        departures = count_vertices(self.decided_in, members, len(numbers))
        edges_removed, pins_lost = self._count_edges(departures, columns.get("edges_removed"))
        vertices = left_at_start(self.instance.n, departures.removed)
        edges = left_at_start(self.instance.m, edges_removed)
        if cost is None:
            widths = vertices + self._sum_edge_sizes(edges, pins_lost)
            cost = cost_of_rounds(widths[1:])
        self.add_cost(cost)
        table = {
            "attempt": np.full(len(numbers), float(len(self.attempts))),
            "round": numbers,
            "phase": np.where(numbers, float(MAIN), float(CLEANUP)),
            "vertices": vertices,
            "edges": edges,
            "joined": departures.joined,
            "vertices_removed": departures.removed,
            "edges_removed": edges_removed,
        }
        for name, by_round in self.own.items():
            table[name] = np.array([by_round.get(number, np.nan) for number in numbers])
        table |= columns
        cleanup_did_something = departures.removed[0] or edges_removed[0]
        first_row = 0 if cleanup_did_something else 1
        self.attempts.append({name: values[first_row:] for name, values in table.items()})

    def _count_edges(self, departures: Departures, given: Array | None) -> tuple[Array, Array]:
        """Count the edges that each row removed and, in a hypergraph, the fall in the sum of their sizes."""
        uncounted = np.zeros(len(departures.removed))
        if given is not None:
            return given, uncounted
        if isinstance(self.instance, Graph):
            return count_graph_edges(self.instance.adjacency, departures), uncounted
        return count_hyperedges(self.instance.pins, departures)

    def _sum_edge_sizes(self, edges: Array, pins_lost: Array) -> Array:
        """Add up the live edges' sizes at the start of each round."""
        # One-vertex edges go in the clean-up, so up to dimension 2 every live edge is a pair.
        if isinstance(self.instance, Graph) or self.instance.dimension <= 2:
            return 2 * edges
        return left_at_start(len(self.instance.pins.ids), pins_lost)

    def table(self, members: Array, rounds: int | None) -> Table | None:
        """Give the rows of all attempts. Without columns of its own, a solver need only fill `decided_in`."""
        if not self.attempts and rounds is not None and self.decided_in.max(initial=0) < NEVER:
            self.close_attempt(members, rounds)
        if len(self.attempts) > 1:
            return concatenate(self.attempts)
        return self.attempts[0] if self.attempts else None
