"""A sample of round counts in a few bins, and the test of whether another has the same distribution."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mis_support.errors import InputError

MAX_BINS = 10


class Bin(NamedTuple):
    """`runs` runs took from `low` to `high` rounds."""

    low: int
    high: int
    runs: int

    def __str__(self) -> str:
        return f"{self.low}:{self.runs}" if self.low == self.high else f"{self.low}-{self.high}:{self.runs}"


@dataclass(frozen=True)
class Histogram:
    """A sample in bins. In `3:12 5-9:38`, 12 runs took 3 rounds, and 38 runs took from 5 to 9."""

    bins: tuple[Bin, ...]

    @classmethod
    def of(cls, sample: Sequence[int]) -> "Histogram":
        """Make a bin for each value, or for each tenth of the sample if there are too many values."""
        values = np.sort(sample)
        tops = np.unique(values)
        if len(tops) > MAX_BINS:
            last_of_each_tenth = np.arange(1, MAX_BINS + 1) * len(values) // MAX_BINS - 1
            tops = np.unique(values[last_of_each_tenth])
        borders = np.searchsorted(values, tops[:-1], side="right")
        parts = np.split(values, borders)
        return cls(tuple(Bin(int(part[0]), int(part[-1]), len(part)) for part in parts))

    @classmethod
    def parse(cls, text: str) -> "Histogram":
        """Read a histogram from the text that `str` gives."""
        bins = []
        for word in text.split():
            match = re.fullmatch(r"(\d+)(?:-(\d+))?:(\d+)", word)
            if match is None:
                raise InputError(f"{word!r} is not a bin such as 4:150 or 5-9:38")
            bins.append(Bin(int(match[1]), int(match[2] or match[1]), int(match[3])))
        return cls(tuple(bins))

    def __str__(self) -> str:
        return " ".join(map(str, self.bins))

    @property
    def runs(self) -> int:
        """The sample's size."""
        return sum(item.runs for item in self.bins)

    def p_value(self, sample: Sequence[int]) -> float:
        """Bound the chance that two samples of this size from one distribution differ as much as these.

        This is the two-sample Kolmogorov–Smirnov test, with the distance between the two cumulative counts
        read only at the bins' borders. Reading it in fewer places can only lower that distance, and so can
        ties. So the exact tail for continuous values is an upper bound at any sample size.
        """
        values, n = np.asarray(sample), self.runs
        distance = 0
        runs_below = 0
        for low, high, runs in self.bins:
            at_low_border = abs((values < low).sum() - runs_below)
            runs_below += runs
            at_high_border = abs((values <= high).sum() - runs_below)
            distance = max(distance, at_low_border, at_high_border)
        # By the reflection principle, a given sample leads by k with probability C(2n, n - k) / C(2n, n).
        return min(1.0, 2 * math.comb(2 * n, n - distance) / math.comb(2 * n, n))
