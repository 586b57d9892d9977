"""Turns a run's result into values that the store can hold."""

import math
from typing import Any

import numpy as np

from algorithms import Result
from algorithms.recording.columns import ROUND_COLUMNS, Table
from harness.worker.protocol import PlannedJob, Trial
from harness.worker.trial import CheckedResult, shorten

_CONVERTERS = {"boolean": bool, "Int64": int, "Float64": float, "string": str}


def make_trial_message(job: PlannedJob, number: int, checked: CheckedResult) -> Trial:
    """Make the message that tells the sweep what to store of a run.

    Raises:
        TypeError: The algorithm gave a value that does not have the type which it has declared.
    """
    result = checked.result
    table, table_notes = _storable_rounds(job, result)
    notes = dict.fromkeys(map(shorten, [*result.instance.notes, *result.notes, *table_notes]))
    # Idle rounds are skipped but counted, so BL's work can outgrow a 64-bit column.
    work_fits = result.work is not None and result.work < 2**63
    values = _storable_details(job, result) | {
        "status": checked.status,
        "error": checked.error,
        "rounds": result.rounds,
        "inner_rounds": result.inner_rounds,
        "restarts": result.restarts,
        "work": result.work if work_fits else None,
        "span": result.span,
        "seconds": result.seconds,
        "notes": "\n".join(notes) or None,
    }
    if checked.verdict is not None:
        values |= {
            "verified": bool(checked.verdict),
            "mis_size": len(result.ids),
            "set_hash": result.set_hash,
        }
    return Trial(number, values, table)


def _storable_details(job: PlannedJob, result: Result) -> dict[str, Any]:
    """Give each of the result's details its column. One that is neither a number nor a flag becomes text."""
    details: dict[str, Any] = {}
    for name, detail in result.details.items():
        column = f"{job.config.algo}_{name}"
        value: Any = detail.item() if isinstance(detail, np.generic) else detail
        declared = job.columns["runs"].get(column)
        if value is None:
            continue
        if declared is None:
            details[column] = value if isinstance(value, int | float) else shorten(str(value))
        elif _has_type(value, declared):
            details[column] = _CONVERTERS[declared](value)
        else:
            raise TypeError(f"the detail {name} is declared as {declared}, but its value is {value!r}")
    return details


def _has_type(value: object, dtype: str) -> bool:
    if dtype == "string":
        return isinstance(value, str)
    if not isinstance(value, int | float):
        return False
    if math.isnan(value):
        return dtype == "Float64"
    return _all_fit(np.array([float(value)]), dtype)


def _storable_rounds(job: PlannedJob, result: Result) -> tuple[Table | None, list[str]]:
    """Check the columns of the result's rounds. Return those that can be stored, and a note on each other."""
    if result.table is None:
        return None, []
    table, notes = {}, []
    for name, column in result.table.items():
        declared = job.columns["rounds"].get(name)
        values = np.asarray(column)
        is_one_number_a_round = values.shape == result.table["round"].shape and values.dtype.kind in "biuf"
        if is_one_number_a_round and (name in ROUND_COLUMNS or _all_fit(values, declared or "Float64")):
            table[name] = values
        elif declared:
            raise TypeError(f"the round column {name} is declared as {declared}, but has other values")
        else:
            notes.append(f"the round column {name} was not stored, since it does not hold one number a round")
    return table, notes


def _all_fit(values: np.ndarray[Any, Any], dtype: str) -> bool:
    """Say whether a column of this type can hold all the numbers unchanged. NaN stands for null."""
    numbers = values[~np.isnan(values)].astype(float)
    if dtype == "boolean":
        return bool(np.isin(numbers, [0, 1]).all())
    if dtype == "Int64":
        return bool(((numbers == np.round(numbers)) & (np.abs(numbers) < 2**63)).all())
    return True
