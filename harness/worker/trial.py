"""Solves one instance once and verifies the answer.

Sweeps, the regression check, the benchmark and the `solve` command all make their runs here. So none of
them can show a set that was not verified.
"""

import os
import time
import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from algorithms import GaveUp, Result, Verdict, solve, verify
from algorithms.instances.graphs import Instance
from harness.worker.code import is_users_file

# An error's text is printed, and is stored once for each run. A longer one loses its middle.
MAX_MESSAGE_LENGTH = 2_000


@dataclass(frozen=True)
class CheckedResult:
    """A solver's result, together with what the verifier made of it.

    Attributes:
        result: What `solve` returned. If the algorithm gave up, it has the statistics and an empty set.
        verdict: The verifier's verdict, or None if the algorithm gave up.
        status: `ok` for a verified set, `failed` for a wrong one, or `gave_up`.
        error: Unless the status is `ok`, what went wrong. For a wrong set it names a witness.
        cpu_seconds: The processor time that `solve` took on all its threads.
        wall_seconds: The time of the whole call of `solve`, of which `result.seconds` is the solver's part.
    """

    result: Result
    verdict: Verdict | None
    status: str
    error: str | None
    cpu_seconds: float
    wall_seconds: float


def run_trial(
    instance: Instance,
    algo: str,
    parameters: Mapping[str, Any],
    *,
    seed: int = 0,
    trial: int = 0,
    threads: int | None = None,
    stats: bool = False,
    constraints: Mapping[str, Any] | None = None,
    priority: Any = None,
) -> CheckedResult:
    """Solve the instance, and verify the answer.

    Args:
        instance: The graph or hypergraph.
        algo: The algorithm's name.
        parameters: The algorithm's own parameters.
        seed, trial, threads, stats: These mean the same as for `solve`.
        constraints: Keywords that change which sets are right, such as `include`, `exclude` and `distance`.
            Both `solve` and `verify` are given them.
        priority: Which vertices `solve` should prefer. The verifier does not need it.

    Returns:
        The result and its status. A wrong answer and giving up are statuses, and not exceptions.

    Raises:
        Whatever else `solve` raises, such as `UnsuitableInstance` or an error in a user's function.

    >>> from generators import cube
    >>> run_trial(cube(3), "greedy", {"order": "index"}).status
    'ok'
    """
    constraints = constraints or {}
    options = {"seed": seed, "trial": trial, "threads": threads, "stats": stats, **constraints}
    if priority is not None:
        options["priority"] = priority

    cpu_start, wall_start = time.process_time(), time.perf_counter()

    def read_clocks() -> tuple[float, float]:
        return time.process_time() - cpu_start, time.perf_counter() - wall_start

    try:
        result = solve(instance, algo, **options, **parameters)
    except GaveUp as error:
        return CheckedResult(error.result, None, "gave_up", error.reason, *read_clocks())
    times = read_clocks()

    verdict = verify(instance, result.ids, **constraints)
    if not verdict:
        return CheckedResult(result, verdict, "failed", f"wrong answer, {verdict}", *times)
    return CheckedResult(result, verdict, "ok", None, *times)


def describe_error(error: BaseException) -> str:
    """Describe an exception in one line, with the place in the user's own code if it passed through any."""
    message = " ".join(shorten(str(error)).split())
    text = f"{type(error).__name__}: {message}" if message else type(error).__name__
    place = find_users_line(error)
    return f"{text} ({place})" if place else text


def find_users_line(error: BaseException) -> str | None:
    """Name the last line of the user's own code that an exception passed through, if there is one."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if os.path.isabs(frame.filename) and is_users_file(frame.filename):
            return f"{Path(frame.filename).name}, line {frame.lineno}"
    return None


def shorten(text: str) -> str:
    """Cut the middle out of a message that is too long to read, and say how much was cut."""
    if len(text) <= MAX_MESSAGE_LENGTH:
        return text
    kept = MAX_MESSAGE_LENGTH // 4
    return f"{text[:kept]} [{len(text) - 2 * kept:,} characters left out] {text[-kept:]}"
