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
        """Find the largest step that is allowed and fits."""
        return min((self.n - 1) // (self.length - 1), self.max_step or self.n)

    def size(self) -> Size:
        steps = self.steps()
        m = steps * self.n - (self.length - 1) * steps * (steps + 1) // 2
        return Size(self.n, m, m * self.length)


def hyper_progressions(n: int = 512, length: int = 3, max_step: int | None = None) -> Hypergraph:
    """Build the hypergraph whose edges are the arithmetic progressions among the numbers 0 to n - 1.

    Args:
        n: The number of vertices.
        length: The number of terms in a progression.
        max_step: If it is set, only the progressions with a step of at most this are edges.

    Returns:
        The instance, as a `Hypergraph`.

    Raises:
        ParameterError: An argument is not allowed. The message gives the values that are.

    >>> list(hyper_progressions(5).edges())
    [(0, 1, 2), (0, 2, 4), (1, 2, 3), (2, 3, 4)]
    """
    keys = Parameters(n, length, max_step)
    all_steps = np.arange(1, keys.steps() + 1, dtype=np.int64)
    starts_that_fit = keys.n - (keys.length - 1) * all_steps
    starts, step_places = np.nonzero(np.arange(keys.n)[:, None] < starts_that_fit)
    starts, steps = starts.astype(np.uint32), (step_places + 1).astype(np.uint32)
    terms = starts[:, None] + steps[:, None] * np.arange(keys.length, dtype=np.uint32)
    return Hypergraph.from_edges(keys.n, terms)


FAMILY = Family(hyper_progressions, Parameters)
