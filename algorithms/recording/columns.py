"""Turns the per-round statistics that runs have recorded into one pandas table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from mis_support.column_types import OWN as OWN
from mis_support.column_types import PHASES as PHASES
from mis_support.released_columns import RELEASED_ROUND_COLUMNS

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[Any]  # The kernels' own name for this would load Numba, which a report does not need.

# The rounds of one run, as an array of floats for each column. NaN stands for null, and the column `phase`
# holds positions in PHASES.
Table = dict[str, Array]

CLEANUP, MAIN, SAMPLE, TAIL = range(len(PHASES))

# Every table of rounds has these columns. An algorithm adds others through `Algorithm.round_columns`.
ROUND_COLUMNS = RELEASED_ROUND_COLUMNS

# BL marks a vertex with probability at most 2^-(d+1), so each further vertex in an edge doubles its rounds.
# It refuses edges above this size, and has two columns for each size up to it.
BL_MAX_DIMENSION = 12
DELTAS = tuple(f"delta_{size}" for size in range(2, BL_MAX_DIMENSION + 1))
MIGRATIONS = tuple(f"migration_{size}" for size in range(2, BL_MAX_DIMENSION))


def concatenate(tables: Sequence[Table]) -> Table:
    """Put the tables one below the other. Where a table lacks a column, its rows are null in it."""
    names = dict.fromkeys(name for table in tables for name in table)
    return {name: np.concatenate([_column_or_nulls(table, name) for table in tables]) for name in names}


def _column_or_nulls(table: Table, name: str) -> Array:
    if name in table:
        return table[name]
    return np.full(len(table["round"]), np.nan)


def rounds_frame(
    tables: Sequence[Table], run_ids: Sequence[str | None], declared: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """Make one DataFrame, in nullable types, of the rounds of several runs.

    Args:
        tables: The rounds of each run.
        run_ids: The id of each run.
        declared: The pandas types of the columns that the runs' algorithms have declared.

    Returns:
        The columns of `ROUND_COLUMNS`, and after them all others in the order of their names. A column that
        was recorded but not declared holds floats.
    """
    import pandas as pd  # `solve` does not need pandas until its caller asks for the statistics.

    values = concatenate(tables)
    further_types = dict.fromkeys(values, "Float64") | dict(declared or {})
    types: dict[str, Any] = dict(ROUND_COLUMNS)
    for name in sorted(further_types):
        types.setdefault(name, further_types[name])

    row_counts = [len(table["round"]) for table in tables]
    nulls = np.full(sum(row_counts), np.nan)
    phase_numbers = values.get("phase", nulls).astype(np.int64)
    values["phase"] = np.array(PHASES, object)[phase_numbers]
    values["run_id"] = np.repeat(np.array(run_ids, object), row_counts)

    columns = {name: pd.array(values.get(name, nulls), dtype=dtype) for name, dtype in types.items()}
    return pd.DataFrame(columns, copy=False)
