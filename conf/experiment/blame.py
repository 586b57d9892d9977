"""The rule of sbl_binding_edges.yaml that measures how much the large edges matter."""

import numpy as np

from algorithms import Hypergraph, solve


def count_blocked(live):
    """Solve the instance with KUW, and record which share of the other vertices only a large edge keeps out.

    A vertex is outside the set because it would complete some edge. If none of those edges is a pair, then
    it could have joined but for the large edges.
    """
    hypergraph = Hypergraph(live.n, live.offsets, live.pins)
    seed = int(live.rng.integers(2**31))
    in_set = np.zeros(live.n, bool)
    in_set[solve(hypergraph, "kuw", seed=seed).members] = True

    pair_starts = live.offsets[:-1][np.diff(live.offsets) == 2]
    first, second = live.pins[pair_starts], live.pins[pair_starts + 1]
    blocked_by_pair = np.zeros(live.n, bool)
    blocked_by_pair[first[in_set[second]]] = True
    blocked_by_pair[second[in_set[first]]] = True

    live.record(blocked_by_large_edges=np.mean(~blocked_by_pair[~in_set]))
    return in_set
