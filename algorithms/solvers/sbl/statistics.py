"""SBL's rows of the rounds table: one for each sample, also a failed one, and one for the last call."""

import math

import numpy as np

from algorithms.live.edges import Edges
from algorithms.primitives.jit import Array
from algorithms.recording.columns import CLEANUP, SAMPLE, TAIL
from algorithms.recording.cost import Cost, cost_of_rounds
from algorithms.recording.departures import count_vertices, left_at_start
from algorithms.recording.edge_sizes import follow_edge_sizes
from algorithms.recording.log import Log
from algorithms.solvers.sbl.calls import Call
from algorithms.solvers.sbl.formulas import sbl_event_b_in_round
from algorithms.solvers.sbl.sampling import Sample

# The columns that are known as soon as a sample has been solved.
_COLUMNS = (
    "round",
    "redraw",
    "phase",
    "marked",
    "sample_edges",
    "sample_dimension",
    "sample_fallback",
    "inner_rounds",
    "event_a",
    "event_b",
    "event_c",
)
SMALLEST_FLOAT_BITS = 1075  # 2 to the minus this rounds to 0.0


class SblStatistics:
    """The rows and the cost of one attempt."""

    def __init__(self, log: Log, edges: Edges, p: float, d: float) -> None:
        log.restart()
        self._log, self._edges, self._p, self._d = log, edges, p, d
        self._rows: list[dict[str, float]] = [{"round": 0, "phase": CLEANUP}]
        self._live = edges.n
        self._cost_of_calls = Cost()
        self._last_sample_failed = False

    def record(self, sample: Sample, call: Call) -> None:
        """Add the row of a sample, or of the last call."""
        previous, count = self._rows[-1], len(sample.vertices)
        values = {
            "phase": TAIL if sample.is_last else SAMPLE,
            "sample_edges": sample.edges.m + sample.singletons,
            "sample_dimension": sample.edges.dimension,
            "sample_fallback": math.nan if call.fallback is None else call.fallback,
            "inner_rounds": call.rounds,
            "event_c": math.nan if call.event_c is None else call.event_c,
        }
        if self._last_sample_failed:
            values |= {"round": previous["round"], "redraw": previous["redraw"] + 1}
        else:
            values |= {"round": previous["round"] + 1, "redraw": 0}
        if not sample.is_last:
            values["marked"] = count
            values["event_a"] = count <= self._p * self._live / 2
            values["event_b"] = sample.edges.dimension > self._d
            if self._log.tracing:
                self._log.marks[len(self._rows)] = {"marked": sample.vertices}
        self._cost_of_calls += call.cost
        self._last_sample_failed = call.blue is None
        if not self._last_sample_failed:
            self._log.decided_in[sample.vertices] = len(self._rows)
            self._live -= count
        self._rows.append(values)

    def close(self, members: Array) -> None:
        """Work out what the rounds did to the edges, and hand the attempt's rows to the log."""
        columns = {
            name: np.array([row.get(name, math.nan) for row in self._rows], float) for name in _COLUMNS
        }
        vertices = count_vertices(self._log.decided_in, members, len(self._rows))
        # A larger edge adds nothing to the bound on event B, since p^size is 0.0 for it.
        largest = math.ceil(SMALLEST_FLOAT_BITS / -math.log2(self._p))
        edges = follow_edge_sizes(self._edges.pins, vertices, largest)
        columns["edges_removed"] = edges.removed.astype(float)

        sampling_rows = np.flatnonzero(columns["phase"] == SAMPLE)
        columns["bound_b"] = np.full(len(self._rows), math.nan)
        for index in sampling_rows:
            edges_by_size = edges.by_size[index].astype(float)
            columns["bound_b"][index] = sbl_event_b_in_round(edges_by_size, self._p, self._d)

        widths = left_at_start(self._edges.n, vertices.removed) + edges.pins
        cost = self._cost_of_calls + cost_of_rounds(widths[sampling_rows])
        self._log.close_attempt(members, columns.pop("round"), cost=cost, **columns)
