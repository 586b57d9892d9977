"""Times the contenders in turns, so that a slow spell of the machine hits them all alike."""

import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from harness.benchmark.suites import Contender, Keys, Ratio, Recipe, Suite
from harness.benchmark.tasks import SEED, build, prepare_task

PEER_PACKAGES = ("networkit", "pyamg")


@dataclass(frozen=True)
class Race:
    """The runs on one instance in one benchmark.

    Attributes:
        name, n, m: The instance's name and size.
        seconds: For each contender, the times of its runs that succeeded.
        failures: For each contender, the reasons why its other runs failed.
    """

    name: str
    n: int
    m: int
    seconds: dict[Contender, list[float]]
    failures: dict[Contender, list[str]]

    def best(self, wanted: Keys) -> float | None:
        """Give the least median time among the matching contenders, or None if none of them ran."""
        medians = [median(times) for contender, times in self.seconds.items() if contender.matches(wanted)]
        return min(medians, default=None)

    def value(self, ratio: Ratio) -> float | None:
        """Compute the ratio, or return None unless both of its sides have a time above zero."""
        time, over = self.best(ratio.time), self.best(ratio.over)
        return time / over if time and over else None


# Each suite with its races: one for each instance in the first benchmark, then in the second, and so on.
SuiteRaces = list[tuple[Suite, list[Race]]]


def absent_peers() -> list[str]:
    """List the peers that are not installed."""
    return [package for package in PEER_PACKAGES if find_spec(package) is None]


def run_suites(suites: list[Suite]) -> SuiteRaces:
    """Race the installed contenders on each instance of each suite, and repeat that for each benchmark."""
    results: SuiteRaces = [(suite, []) for suite in suites]
    absent = absent_peers()
    for number in range(1, max(suite.benchmarks for suite in suites) + 1):
        for suite, races in results:
            contenders = [contender for contender in suite.contenders if contender.code not in absent]
            for name, recipe in suite.instances.items():
                print(f"{number} of {suite.benchmarks}: {suite.title}, {name}", file=sys.stderr, flush=True)
                races.append(_race(name, recipe, contenders))
    return results


def turns(contenders: list[Contender]) -> Iterator[tuple[int, Contender]]:
    """Yield the number of the pass and the contender, for each run.

    Each pass goes through the contenders in a new order. One that has fewer runs than there are passes sits
    some of them out, so that its runs are spread evenly.
    """
    passes = max((contender.runs for contender in contenders), default=0)
    shuffler = random.Random(SEED)

    def runs_before(number: int, contender: Contender) -> int:
        return number * contender.runs // passes

    for number in range(passes):
        due = [each for each in contenders if runs_before(number + 1, each) > runs_before(number, each)]
        for contender in shuffler.sample(due, len(due)):
            yield number, contender


def _race(name: str, recipe: Recipe, contenders: list[Contender]) -> Race:
    instance = build(recipe)
    seconds: dict[Contender, list[float]] = {contender: [] for contender in contenders}
    failures: dict[Contender, list[str]] = {}
    with TemporaryDirectory(prefix="mis-bench-") as folder:
        tasks = {each: prepare_task(each, recipe, instance, Path(folder)) for each in contenders}
        for number, contender in turns(contenders):
            try:
                seconds[contender].append(tasks[contender](number))
            except (ValueError, RuntimeError, OSError) as error:  # The others' times are still worth having.
                failures.setdefault(contender, []).append(str(error))
                print(f"failed: {contender}: {error}", file=sys.stderr)
    succeeded = {contender: times for contender, times in seconds.items() if times}
    return Race(name, instance.n, instance.m, succeeded, failures)
