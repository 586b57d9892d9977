"""Checks of parameters, whose errors name the key and the allowed values."""

import math
from collections.abc import Collection
from contextlib import suppress
from numbers import Integral, Real

import numpy as np

from mis_support.errors import InputError


class ParameterError(InputError):
    """A parameter has a value that is not allowed."""

    def __init__(self, key: str, value: object, allowed: str) -> None:
        super().__init__(key, value, allowed)
        self.key, self.value, self.allowed = key, value, allowed

    def __str__(self) -> str:
        return f"{self.key}={self.value!r} is not allowed: use {self.allowed}"


def check_integer(key: str, value: object, low: int, high: int = 2**63 - 1) -> int:
    """Return `value` if it is an integer from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        limit = "2^63 - 1" if high == 2**63 - 1 else high
        raise ParameterError(key, value, f"an integer from {low} to {limit}")
    return int(value)


def check_number(
    key: str, value: object, low: float, high: float = math.inf, *, above: bool = False
) -> float:
    """Return `value` if it is a finite number from `low` (excluded if `above`) to `high`."""
    number = math.nan
    with suppress(OverflowError):
        number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else number
    if not (math.isfinite(number) and low <= number <= high) or (above and number == low):
        lower = f"above {low:g}" if above else f"of at least {low:g}"
        upper = f" and at most {high:g}" if high < math.inf else ""
        raise ParameterError(key, value, f"a number {lower}{upper}")
    return number


def check_choice(key: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise ParameterError(key, value, f"one of {', '.join(choices)}")
    return value


def check_flag(key: str, value: object) -> bool:
    """Return `value` if it is true or false."""
    if not isinstance(value, bool | np.bool_):
        raise ParameterError(key, value, "true or false")
    return bool(value)
