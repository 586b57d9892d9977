"""Prints what every solver answers on large instances, so that two machines can be compared line by line.

.ci/arm runs it as `python -m tests.fingerprints`.
"""

import hashlib
from functools import cache

import generators
from algorithms import solve, verify
from algorithms.primitives.parallel import pool, using_threads


def take_lowest_priorities(live):
    picked = live.priority >= 0
    first, second = live.pairs.T
    picked[first[live.priority[first] > live.priority[second]]] = False
    picked[second[live.priority[second] > live.priority[first]]] = False
    return picked


INSTANCES = {
    "graph": lambda: generators.erdos_renyi(600_000, m=2_400_000, seed=1),
    "hypergraph": lambda: generators.hyper_random(2**17, m=2**19, seed=1),
    "triples": lambda: generators.hyper_bounded_dim(100_000, m=400_000, seed=1),
}
CASES = [
    ("luby", "graph", {}),
    ("luby_priority", "graph", {}),
    ("ghaffari", "graph", {}),
    ("greedy", "graph", {}),
    ("greedy_parallel", "graph", {"order": "random"}),
    ("custom", "graph", {"rule": take_lowest_priorities}),
    ("permutation", "hypergraph", {}),
    ("kuw", "hypergraph", {}),
    ("bl", "triples", {}),
    ("sbl", "hypergraph", {}),
]
THREADS = 3


@cache
def build(name):
    return INSTANCES[name]()


def solve_in_parallel(instance, algorithm, parameters):
    """Solve on several threads, and make sure that the instance was large enough for them to be used."""
    with using_threads(THREADS):
        board = pool._loans.loan.pool._words
    board[pool._STEP // 8] = 0
    result = solve(instance, algorithm, seed=7, threads=THREADS, **parameters)
    assert board[pool._STEP // 8], f"{algorithm} gave no step to the helpers"
    return result


def fingerprint(algorithm, instance_name, parameters):
    instance = build(instance_name)
    alone = solve(instance, algorithm, seed=7, threads=1, **parameters)
    together = solve_in_parallel(instance, algorithm, parameters)
    recorded = solve(instance, algorithm, seed=7, threads=THREADS, stats=True, **parameters)
    assert verify(instance, together.members)
    assert alone.set_hash == together.set_hash == recorded.set_hash

    # Logarithms and powers may differ in their last bit between processors, so only the counts are compared.
    counts = recorded.stats.select_dtypes("integer").to_csv(lineterminator="\n")
    counts_hash = hashlib.sha256(counts.encode()).hexdigest()[:16]
    return f"{algorithm} on {instance}: set {alone.set_hash}, {alone.rounds} rounds, counts {counts_hash}"


if __name__ == "__main__":
    for case in CASES:
        print(fingerprint(*case), flush=True)
