"""Lemmas 2 and 4 of the SBL paper, measured on the hypergraph at a round's start."""

import math

import numpy as np

from algorithms.primitives.jit import Array
from algorithms.solvers.bl.degrees import kind
from algorithms.solvers.bl.small_hypergraph import SmallHypergraph


def kept_set_size(h: SmallHypergraph, masks: Array, hub: int, dimension: int, marked: Array) -> int:
    """Measure Lemma 2: find up to which size, at most d - 1, a chosen set would stay marked if it were
    marked.

    The set begins with the hub, which is the vertex in the most edges of size d. It grows along the first of
    those edges, so it never holds a whole edge. The marks are independent of each other, so adding the set to
    the round's marks is the same as conditioning on its being marked.
    """

    def edges_at(vertex: int) -> tuple[Array, Array]:
        edges = h.incidence.ids[h.incidence.offsets[vertex] : h.incidence.offsets[vertex + 1]]
        edges = edges[masks[edges] > 0]
        return h.records[edges, 1:], masks[edges, None] >> np.arange(h.records.shape[1] - 1) & 1 > 0

    pins, live = edges_at(hub)
    largest = pins[live & (live.sum(axis=1) == dimension)[:, None]].reshape(-1, dimension)
    first_edge = min(np.sort(largest).tolist())
    others = [vertex for vertex in first_edge if vertex != hub]
    chain = [hub, *others][:-1]
    for size, vertex in enumerate(chain):
        pins, live = edges_at(vertex)
        is_marked = np.isin(pins, np.append(marked, chain[: size + 1]))
        fully_marked = (is_marked | ~live).all(axis=1)
        if fully_marked.any():
            return size
    return len(chain)


def weight_ratio(largest: Array, deltas: Array, p: float) -> float:
    """Find the largest P(T)/Δ^j of Lemma 4 over the sets T smaller than Y. A graph has none, and gets NaN.

    With z = x ∪ T and a = k - |T|, the sum P(T) is N_a(z)·C(a, j)·p^(a-j). No set is in more edges than
    its subsets, so the largest N_a(z) is among the counts of the sets of its size and above.
    """
    ratios = []
    for size, delta in enumerate(deltas, start=2):
        if not delta:  # no edge has this size
            continue
        most = 1
        for a in range(1, size):
            most = max(most, int(largest[kind(size - a, size)]))
            ratios += [most * math.comb(a, j) * p ** (a - j) / delta**j for j in range(1, a)]
    return max(ratios, default=math.nan)
