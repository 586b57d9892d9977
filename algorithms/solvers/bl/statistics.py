"""BL's rows of the rounds table."""

import numpy as np

from algorithms.primitives.jit import Array
from algorithms.recording.columns import BL_MAX_DIMENSION, DELTAS
from algorithms.recording.cost import Cost, cost_of_rounds
from algorithms.recording.log import Log
from algorithms.solvers.bl.potential import bl_log2_potential

_IN_EVERY_ROW = ("edges_removed", "edges_absorbed")
_IN_ROUNDS = ("idle_rounds", "dimension", "delta", "edges_shrunk")
_WITH_EDGES = ("p", "marked", "unmarked")

# What the kernel writes for each round that does something. Row 0 is the clean-up.
BL_ROW = np.dtype(
    [
        ("round", np.int64),
        ("idle_rounds", np.int64),
        ("dimension", np.int64),
        ("delta", np.float64),
        ("deltas", np.float64, BL_MAX_DIMENSION - 1),
        ("p", np.float64),
        ("marked", np.int64),
        ("unmarked", np.int64),
        ("edges_removed", np.int64),
        ("edges_absorbed", np.int64),
        ("edges_shrunk", np.int64),
        ("edges_touched", np.int64),
        ("width", np.int64),  # the round's work in the work-span model
    ]
)


def bl_cost(rows: Array, limit: int | None = None) -> Cost:
    """Compute the cost of these rows' rounds and of the idle ones before each, up to round `limit`."""
    repeats = rows["idle_rounds"] + 1
    if limit is not None:
        repeats = np.clip(limit - (rows["round"] - repeats), 0, repeats)
    return cost_of_rounds(rows["width"], repeats)


def close_bl_log(log: Log, members: Array, rows: Array, details: dict[str, Array]) -> None:
    """Hand the rows to the log, with null where a value does not apply."""
    n, dimension = log.instance.n, log.instance.dimension
    in_round, with_edges = rows["round"] > 0, rows["dimension"] > 0
    columns = {name: rows[name].astype(np.float64) for name in _IN_EVERY_ROW}
    columns |= {name: np.where(in_round, rows[name], np.nan) for name in _IN_ROUNDS}
    columns |= {name: np.where(with_edges, rows[name], np.nan) for name in _WITH_EDGES}
    if dimension >= 2:
        deltas = rows["deltas"][:, : dimension - 1]
        columns |= dict(zip(DELTAS, np.where(in_round, deltas.T, np.nan), strict=False))
        columns["log2_potential"] = np.where(with_edges, bl_log2_potential(deltas, n, dimension), np.nan)
    log.close_attempt(members, rows["round"], cost=bl_cost(rows[1:]), **columns, **details)
