"""A rule that plays the permutation algorithm with `absorb=true`, on edges of up to three vertices."""

import numpy as np

from algorithms import UnsuitableInstance


def permutation(live):
    """A vertex joins unless it is last in some minimal edge. Every other edge contains one of those."""
    starts, sizes = live.offsets[:-1], np.diff(live.offsets)
    if (sizes > 3).any():
        raise UnsuitableInstance("this rule takes edges of at most 3 vertices")
    pairs, triples = (np.sort(live.pins[starts[sizes == k, None] + range(k)]) for k in (2, 3))
    code = np.array([live.n, 1])
    nested = np.isin(triples[:, [[0, 1], [0, 2], [1, 2]]] @ code, pairs @ code).any(axis=1)
    joins = np.ones(live.n, bool)
    for edges in (pairs, triples[~nested]):
        joins[edges[np.arange(len(edges)), live.priority[edges].argmax(axis=1)]] = False
    return joins
