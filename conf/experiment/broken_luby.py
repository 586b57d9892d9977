"""The rule of broken_luby.yaml: Luby's algorithm, with a switch that plants a mistake in it."""

import numpy as np


def luby(live, divisor):
    """Play one round of Luby's algorithm, marking each vertex with probability 1/(divisor · its degree).

    Luby's divisor is 2. With any other, the final set is still a maximal independent set, so the verifier
    cannot notice the mistake.
    """
    degree = live.degree
    marked = (degree > 0) & (live.coins * divisor * degree < 1)

    # Where both ends of an edge are marked, the end of lower degree loses its mark. On a tie, both do.
    first, second = live.pairs[marked[live.pairs].all(axis=1)].T
    kept = marked.copy()
    kept[first[degree[first] <= degree[second]]] = False
    kept[second[degree[second] <= degree[first]]] = False

    live.record(marked=np.count_nonzero(marked), kept=np.count_nonzero(kept))
    return kept | (degree == 0)
