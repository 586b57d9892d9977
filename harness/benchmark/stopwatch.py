"""Times the steps of a whole run on one instance, and prints the times as JSON.

whole_runs.py starts this file as a script, in a process of its own. It may run it against another checkout,
such as an earlier release, so the file uses only functions that every release has.
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from typing import Any

import generators
from algorithms import solve, verify

WARM_UP_SHARE = 8  # an instance this many times smaller still takes the same paths through the kernels
SMALL_N = 1000
SMALL_REPEATS = 100


def _time(function: Callable[..., Any], *arguments: Any, **keys: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    result = function(*arguments, **keys)
    return result, time.perf_counter() - start


def _generate(family: str, keys: dict[str, int], n: int) -> Any:
    """Build the instance on n vertices. Its number of edges, if the keys set one, is scaled with n."""
    scaled = keys | {"n": n}
    if "m" in keys:
        scaled["m"] = keys["m"] * n // keys["n"]
    return getattr(generators, family)(**scaled)


def _run_whole(family: str, keys: dict[str, int], n: int, algorithm: str) -> None:
    instance = _generate(family, keys, n)
    verify(instance, solve(instance, algorithm, threads=2, stats=True).members)


def _time_algorithm(instance: Any, algorithm: str) -> dict[str, Any]:
    one_thread = solve(instance, algorithm, threads=1)
    two_threads = solve(instance, algorithm, threads=2)
    _, with_statistics_on_one = _time(solve, instance, algorithm, threads=1, stats=True)
    result, with_statistics = _time(solve, instance, algorithm, threads=2, stats=True)
    verdict, verifying = _time(verify, instance, result.members)
    if not verdict:
        sys.exit(f"the set of {algorithm} is {verdict}")
    return {
        "algorithm": algorithm,
        "set_hash": result.set_hash,
        "solve": two_threads.seconds,
        "solve_on_one": one_thread.seconds,
        "statistics": with_statistics,
        "statistics_on_one": with_statistics_on_one,
        "verify": verifying,
    }


def _peak_memory() -> int:
    """Give the most memory that this process has held so far, in a unit that depends on the system."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(family: str, keys: dict[str, int], algorithms: list[str]) -> list[dict[str, Any]]:
    """Give a row of times for each algorithm."""
    small_runs = []
    for algorithm in algorithms:
        _run_whole(family, keys, keys["n"] // WARM_UP_SHARE, algorithm)  # this loads the kernels
        times = [_time(_run_whole, family, keys, SMALL_N, algorithm)[1] for _ in range(SMALL_REPEATS)]
        # Other work on the machine can only lengthen such a short run, so the fastest is the truest.
        small_runs.append(min(times))

    # The first instance pays for memory that is new to the process. A sweep's later ones pay less.
    generating = _time(_generate, family, keys, keys["n"])[1]
    instance, generating_again = _time(_generate, family, keys, keys["n"])
    rows = [_time_algorithm(instance, algorithm) for algorithm in algorithms]
    memory = _peak_memory()
    for algorithm in algorithms:
        solve(instance, algorithm, threads=64, stats=True)
    shared = {"generate": generating, "generate_again": generating_again}
    shared |= {"memory": memory, "memory_on_64": _peak_memory()}
    return [row | shared | {"small_run": small} for row, small in zip(rows, small_runs, strict=True)]


if __name__ == "__main__":
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
