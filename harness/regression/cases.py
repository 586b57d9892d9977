"""The project's own regression cases: every algorithm on every family, at a small size.

A new algorithm or family is included without any entry here. `regress --update` adds it to the baseline.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pkgutil import iter_modules
from typing import Any, NamedTuple

from algorithms import catalog as algorithm_catalog
from algorithms.solvers import peers
from generators import catalog as family_catalog
from harness.config.job import JobConfig

SEEDS = range(200)
SMALL_N = 256

# These algorithms and families do nothing of their own: they run, build or read what the user names.
USERS_OWN = ("custom", "file")

# A family runs with n = SMALL_N. These families need other keys in order to be small and still typical.
FAMILY_KEYS: dict[str, dict[str, Any]] = {
    "cube": {"dim": 7},
    "hyper_bounded_edges": {"n": 128},
    "hyper_complete": {"n": 12},
    "hyper_control": {"n": 48},
    "hyper_covered_pairs": {"n": 32},
    "hyper_layers": {"n": 64},
    "hyper_mixed": {"n": 256, "large_edges": 2},
    "hyper_progressions": {"n": 48},
    "networkx": {"generator": "karate_club_graph"},
    "staircase": {"layers": 4, "base": 16},
}

# An algorithm runs with its defaults, and also with each of these, which take other paths through its code.
VARIANTS: dict[str, list[dict[str, Any]]] = {
    "greedy": [{"order": "random"}, {"order": "min_degree"}],
    "greedy_parallel": [{"order": "random", "window": 64}],
    "permutation": [{"absorb": True}],
    "sbl": [{"p": 0.3, "d": 2, "on_failure": "continue", "tail": "greedy"}],
}


class Case(NamedTuple):
    """An algorithm on a family. Each is written as its name, followed by its keys."""

    algo: str
    graph: str

    @property
    def algorithm(self) -> str:
        """The algorithm's name alone."""
        return self.algo.partition(" ")[0]

    def __str__(self) -> str:
        return f"{self.algo} on {self.graph}"


@dataclass(frozen=True)
class RegressionSuite:
    """The cases that one baseline file covers.

    Attributes:
        jobs: The jobs of each case, in the order of their seeds.
        is_study: Whether the cases come from a user's study, and are not the project's own.
    """

    jobs: dict[Case, list[JobConfig]]
    is_study: bool = False


@dataclass(frozen=True)
class Choice:
    """An algorithm or a family, with the keys that are set for it."""

    name: str
    keys: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return " ".join([self.name, *(f"{key}={value}" for key, value in self.keys.items())])


def algorithm_names() -> list[str]:
    """List the project's own algorithms, which leaves out other people's."""
    peer_names = [module.name for module in iter_modules(peers.__path__)]
    return [name for name in algorithm_catalog.names() if name not in (*USERS_OWN, *peer_names)]


def algorithm_choices(names: list[str]) -> list[Choice]:
    """List these algorithms with their defaults, each followed by its variants."""
    choices = []
    for name in names:
        choices.append(Choice(name))
        choices += [Choice(name, keys) for keys in VARIANTS.get(name, [])]
    return choices


def family_choices() -> list[Choice]:
    """List the project's own families, each with the keys that make it small."""
    return [Choice(name, _small_keys(name)) for name in family_catalog.names() if name not in USERS_OWN]


def _small_keys(family: str) -> dict[str, Any]:
    if family in FAMILY_KEYS:
        return FAMILY_KEYS[family]
    if "n" in family_catalog.lookup(family).defaults():
        return {"n": SMALL_N}
    return {}


def project_suite(
    algorithms: Sequence[Choice], families: Iterable[Choice], seeds: range = SEEDS
) -> RegressionSuite:
    """Make a case of each algorithm on each family.

    Each seed draws an instance of its own, so that the distribution of a case's rounds does not depend on
    what one random stream happened to give.
    """
    jobs = {}
    for family in families:
        for algorithm in algorithms:
            jobs[Case(str(algorithm), str(family))] = [
                JobConfig(algorithm.name, family.name, algorithm.keys, family.keys, seed=seed, stats=False)
                for seed in seeds
            ]
    return RegressionSuite(jobs)
