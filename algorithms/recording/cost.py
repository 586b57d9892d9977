"""A run's cost in the work-span model. It belongs to the rule, not to our kernels or to the machine.

A round's width w is its live vertices plus its live edges' sizes. Its work is w, and its span 1 + ⌈log w⌉.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.primitives.jit import Array


@dataclass(frozen=True)
class Cost:
    work: int = 0
    span: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.work + other.work, self.span + other.span)


def cost_of_rounds(widths: Array, repeats: Array | None = None) -> Cost:
    """Compute the cost of rounds of these widths. Each is run once, or as often as `repeats` says."""
    spans = 1 + np.frexp(widths - 1)[1]
    if repeats is None:
        return Cost(int(widths.astype(np.int64).sum()), int(spans.sum()))
    times = repeats.astype(object)  # BL's idle rounds can outgrow 64 bits
    return Cost(int(times @ widths.astype(object)), int(times @ spans.astype(object)))


def sequential_cost(vertices: int, edge_sizes: int) -> Cost:
    """Compute the cost of visiting each vertex and each of its edges in turn."""
    return Cost(vertices + edge_sizes, vertices + edge_sizes)
