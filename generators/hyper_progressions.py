"""Arithmetic progressions, whose independent sets are the progression-free sets."""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import MAX_HYPEREDGES, Hypergraph
from algorithms.primitives.checks import ParameterError, check_integer
from generators.family import Family, Keys, Size, check_n


@dataclass(frozen=True)
class Parameters(Keys):
    n: int
    length: int
    max_step: int | None

    def check(self) -> None:
        check_integer("length", self.length, 2, check_n(self.n, 2))
        if self.max_step is not None:
            check_integer("max_step", self.max_step, 1)
        if self.size().m > MAX_HYPEREDGES:
            allowed = f"a smaller n or max_step, for at most {MAX_HYPEREDGES} progressions"
            raise ParameterError("n", self.n, allowed)

    def steps(self) -> int:
        """The largest step that is allowed and fits."""
        return min((self.n - 1) // (self.length - 1), self.max_step or self.n)

    def size(self) -> Size:
        steps = self.steps()
        m = steps * self.n - (self.length - 1) * steps * (steps + 1) // 2
        return Size(self.n, m, m * self.length)


def hyper_progressions(n: int = 512, length: int = 3, max_step: int | None = None) -> Hypergraph:
    """Every arithmetic progression of `length` terms in 0..n-1, or those with a step of at most `max_step`.

    >>> list(hyper_progressions(5).edges())
    [(0, 1, 2), (0, 2, 4), (1, 2, 3), (2, 3, 4)]
    """
    keys = Parameters(n, length, max_step)
    fits = np.arange(keys.n)[:, None] < keys.n - (keys.length - 1) * np.arange(1, keys.steps() + 1)
    starts, steps = (indices.astype(np.uint32)[:, None] for indices in fits.nonzero())
    return Hypergraph.from_edges(keys.n, starts + (steps + 1) * np.arange(keys.length, dtype=np.uint32))


FAMILY = Family(hyper_progressions, Parameters)
