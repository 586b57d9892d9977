"""The types that a column can have, which both the algorithms and the store need to know."""

from numbers import Real

# An algorithm declares a column with a Python type. These are the pandas types in which it is stored.
PANDAS_TYPES: dict[type, str] = {bool: "boolean", int: "Int64", float: "Float64", str: "string"}

# This begins the name of a per-round column that a user's rule has recorded.
OWN = "own."

# The values of the per-round column `phase`. While a run is recorded, each is held as its position here.
PHASES = ("cleanup", "main", "sample", "tail")


def choose_common_type(first: str, second: str) -> str:
    """Choose the pandas type that can hold the values of two columns which have the same name.

    >>> choose_common_type("Int64", "Float64"), choose_common_type("boolean", "string")
    ('Float64', 'string')
    """
    if first == second:
        return first
    if {first, second} <= {"boolean", "Int64", "Float64"}:
        return "Float64"
    return "string"


def infer_type(value: object) -> str:
    """Choose the pandas type of a column that nobody declared, from one of its values.

    Every number makes a column of floats, because the next run's value may not be whole.
    """
    if isinstance(value, bool):
        return "boolean"
    if isinstance(value, Real):
        return "Float64"
    return "string"
