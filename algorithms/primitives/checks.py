"""Checks the values of parameters. Each error names the parameter and the values that are allowed."""

import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

from mis_support.errors import InputError

LARGEST_INTEGER = 2**63 - 1


class ParameterError(InputError):
    """A parameter has a value that is not allowed.

    Attributes:
        key: The name of the parameter.
        value: The value that it was given.
        allowed: The values that it may have, as words that can follow "use".

    >>> print(ParameterError("p", 2, "a number from 0 to 1"))
    p=2 is not allowed: use a number from 0 to 1
    """

    def __init__(self, key: str, value: object, allowed: str) -> None:
        super().__init__(key, value, allowed)
        self.key = key
        self.value = value
        self.allowed = allowed

    def __str__(self) -> str:
        return f"{self.key}={self.value!r} is not allowed: use {self.allowed}"


def check_integer(key: str, value: object, low: int, high: int = LARGEST_INTEGER) -> int:
    """Return `value` if it is an integer from `low` to `high`, and raise `ParameterError` otherwise."""
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    limit = "2^63 - 1" if high == LARGEST_INTEGER else high
    raise ParameterError(key, value, f"an integer from {low} to {limit}")


def check_number(
    key: str, value: object, low: float, high: float = math.inf, *, above: bool = False
) -> float:
    """Return `value` if it is a finite number from `low` to `high`, and raise `ParameterError` otherwise.

    With `above`, the number must be greater than `low`.
    """
    number = _convert_to_float(value)
    is_high_enough = number > low if above else number >= low
    if math.isfinite(number) and is_high_enough and number <= high:
        return number

    allowed = f"a number above {low:g}" if above else f"a number of at least {low:g}"
    if high < math.inf:
        allowed += f" and at most {high:g}"
    raise ParameterError(key, value, allowed)


def _convert_to_float(value: object) -> float:
    """Convert a real number to a float. Anything else, and an integer too large for a float, gives NaN."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def check_choice(key: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`, and raise `ParameterError` otherwise."""
    if not isinstance(value, str) or value not in choices:
        raise ParameterError(key, value, f"one of {', '.join(choices)}")
    return value


def check_flag(key: str, value: object) -> bool:
    """Return `value` if it is true or false, and raise `ParameterError` otherwise."""
    if not isinstance(value, bool | np.bool_):
        raise ParameterError(key, value, "true or false")
    return bool(value)
