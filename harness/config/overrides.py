"""An override after parsing: its key, its typed values, and the place where it was written."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from harness.config.arguments import canonical_key, write_value
from mis_support.errors import InputError

COMMAND_LINE = "the command line"


@dataclass(frozen=True)
class NumberRange:
    """The numbers of `range(start, stop, step)`, which can be counted without being listed.

    Decimals are taken as they are written. In binary arithmetic three steps of 0.3 stay just below 0.9, and
    so `range(0, 0.9, 0.3)` would get a fourth number.

    >>> list(NumberRange(0, 0.9, 0.3))
    [0.0, 0.3, 0.6]
    """

    start: float
    stop: float
    step: float
    shuffled: bool = False

    def __post_init__(self) -> None:
        floats = [number for number in (self.start, self.stop, self.step) if isinstance(number, float)]
        if self.step == 0 or not all(map(math.isfinite, floats)):
            raise InputError("a range needs finite numbers, and a step that is not 0")

    @property
    def count(self) -> int:
        """How many numbers there are."""
        start, stop, step = self._as_fractions()
        return max(0, math.ceil((stop - start) / step))

    @property
    def first(self) -> float:
        """The first number, before any shuffling."""
        return self.start if self._is_whole() else float(self.start)

    def __iter__(self) -> Iterator[float]:
        positions = random.sample(range(self.count), self.count) if self.shuffled else range(self.count)
        if self._is_whole():
            return (self.start + position * self.step for position in positions)
        start, _, step = self._as_fractions()
        return (float(start + position * step) for position in positions)

    def _is_whole(self) -> bool:
        return all(isinstance(number, int) for number in (self.start, self.stop, self.step))

    def _as_fractions(self) -> list[Fraction]:
        return [Fraction(str(number)) for number in (self.start, self.stop, self.step)]


@dataclass(frozen=True)
class Interval:
    """The numbers of `interval(start, end)`, from which a search draws. They cannot be listed."""

    start: float
    end: float

    def pick_inside(self) -> float:
        """Pick a number that a search could draw. It is whole only if the interval is one of integers."""
        # An irrational share of the width keeps clear of the ends and of round numbers.
        number = self.start + (self.end - self.start) / math.e
        return round(number) if isinstance(self.start, int) else number


@dataclass(frozen=True)
class Assignment:
    """One key with one value, as a single job has it.

    Two assignments are equal if their `line` is. Their values are not compared, because True equals 1.

    Attributes:
        line: The assignment as Hydra reads it, such as `++graph.n=100`.
    """

    key: str = field(compare=False)
    value: Any = field(compare=False)
    line: str

    @property
    def is_deletion(self) -> bool:
        """Whether the key is to be removed from the config, as by `~key`."""
        return self.line.startswith("~")


@dataclass(frozen=True)
class Override:
    """One `KEY=VALUE` of a command line or a study.

    Attributes:
        text: The override as it was written.
        origin: Where it was written, such as "the command line", "with" or "vary.method.KUW".
        key: The key, such as `graph.n`.
        left_side: What Hydra needs before the `=`, which is the key with any `+`, `~` or `@package`.
        values: The one value in a list, or the values that are swept.
        is_sweep: Whether the value was written as a sweep, even as one with a single value.
    """

    text: str
    origin: str
    key: str
    left_side: str
    values: list[Any] | NumberRange | Interval
    is_sweep: bool

    @cached_property
    def canonical_key(self) -> str:
        """The key in one spelling. An override replaces an earlier one with the same canonical key."""
        return canonical_key(self.text)

    @property
    def is_for_hydra(self) -> bool:
        """Whether the key is one of Hydra's own."""
        return self.key.startswith(("hydra.", "hydra/"))

    def assign(self, value: Any) -> Assignment:
        """Give the key one of its values."""
        return Assignment(self.key, value, f"{self.left_side}={write_value(value)}")

    def assign_first(self) -> Assignment | None:
        """Give the key its first value, or one from its interval. An empty sweep gives None."""
        if isinstance(self.values, Interval):
            return self.assign(self.values.pick_inside())
        if isinstance(self.values, NumberRange):
            return self.assign(self.values.first) if self.values.count else None
        return self.assign(self.values[0]) if self.values else None
