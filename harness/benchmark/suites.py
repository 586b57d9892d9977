"""Reads conf/experiment/bench.yaml, which says who runs on what, and which times are compared."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from omegaconf import OmegaConf

from algorithms.primitives.checks import check_choice, check_integer
from generators import catalog
from harness.config import CONF_DIR

Keys = dict[str, Any]

# The command line may set these keys. The targets hold only while the sizes are as the config has them.
COUNT_KEYS = ("runs", "slow_runs", "benchmarks", "whole_runs")
SIZE_KEYS = ("n", "dim", "hyper_n", "hyper_m", "absorb_n", "sets_n")

TASK_NAMES = {
    "generate": "generate",
    "edgelist": "read an edge list",
    "named": "read it with format=edgelist",
    "columns": "read it with columns=1,2",
    "metis": "read METIS",
    "write": "write a CSV",
}


@dataclass(frozen=True, eq=False)
class Contender:
    """One piece of code that is timed, with its parameters.

    Attributes:
        keys: Its `threads`, and either an `algo` with its parameters, or a `task` and whom it is done `by`.
            With the key `clock`, its time is the processor time of all its threads. With the key
            `constraint`, that argument of `solve` gets 1% of the vertices, and the whole call is timed.
        runs: How often it runs on each instance in one benchmark.
    """

    keys: Keys
    runs: int

    @property
    def parameters(self) -> Keys:
        """The algorithm's own keys."""
        general = ("algo", "threads", "clock", "constraint")
        return {key: value for key, value in self.keys.items() if key not in general}

    @property
    def code(self) -> str:
        """Whose code this is: an algorithm's name, `networkit`, `pyarrow` or `ours`."""
        return str(self.keys.get("algo") or self.keys["by"])

    def __str__(self) -> str:
        if "task" in self.keys:
            return f"{TASK_NAMES[self.keys['task']]}, {self.code}"
        if "program" in self.keys:
            # PBBS's programs are all named MIS, so only their folders tell them apart.
            return "PBBS " + "/".join(Path(self.keys["program"]).parts[-2:])
        words = [self.code, *(f"{key}={value}" for key, value in self.parameters.items() if value)]
        name = " ".join(words)
        if "constraint" in self.keys:
            return f"{name}, {self.keys['constraint']} 1%, whole call"
        return f"{name}, CPU time" if "clock" in self.keys else name

    def matches(self, wanted: Keys) -> bool:
        """Say whether this has the wanted value, or one of the wanted values, for each key."""
        wanted = {"clock": None} | wanted  # Processor times match only a ratio that asks for them.
        return all(self.keys.get(key) in _as_list(values) for key, values in wanted.items())


class Ratio(NamedTuple):
    """The best time of some contenders, divided by the best time of others.

    Attributes:
        time: The keys that the contenders of the numerator match.
        over: The keys that those of the denominator match.
        at_least, at_most: The target, followed by the aim if there is one.
        only: The name of the one instance that the ratio is for, if it is not for all.
    """

    time: Keys
    over: Keys
    at_least: list[float] | None = None
    at_most: list[float] | None = None
    only: str | None = None

    def misses(self, value: float) -> bool:
        """Say whether a value of this ratio falls short of its target."""
        if self.at_least and value < self.at_least[0]:
            return True
        return bool(self.at_most and value > self.at_most[0])


class Recipe(NamedTuple):
    """How to build an instance: a family's name and its checked parameters."""

    family: str
    parameters: Any


class Suite(NamedTuple):
    """Contenders that all run on the same instances.

    Attributes:
        without_targets: The names of the instances on which the ratios' general targets do not apply.
        benchmarks: How often everything is repeated. Each repeat gives one value of each ratio.
    """

    title: str
    instances: dict[str, Recipe]
    contenders: list[Contender]
    ratios: dict[str, Ratio]
    without_targets: list[str]
    benchmarks: int = 1


def load_config(overrides: list[str], *, quick: bool, pbbs: list[str]) -> Keys:
    """Read the benchmark's config. The key `is_resized` says whether its sizes were changed.

    Args:
        overrides: Texts such as `runs=5`, each of which sets a count or a size at the top of the config.
        quick: Whether to use the config's small counts and sizes.
        pbbs: The paths of programs that were built from PBBS.
    """
    config: Any = OmegaConf.load(CONF_DIR / "experiment" / "bench.yaml")
    full_sizes = [config.bench[key] for key in SIZE_KEYS]
    if quick:
        config.bench.update(config.bench.quick)
    for override in overrides:
        key, _, text = override.partition("=")
        check_choice("KEY", key, (*COUNT_KEYS, *SIZE_KEYS))
        config.bench[key] = check_integer(key, int(text) if text.isdecimal() else text, 1)
    # OmegaConf would take `${` in a path for the start of an interpolation.
    config.bench.pbbs = [path.replace("${", r"\${") for path in pbbs]

    bench: Any = OmegaConf.to_container(config.bench, resolve=True)
    return {**bench, "is_resized": [bench[key] for key in SIZE_KEYS] != full_sizes}


def load_suites(overrides: list[str], *, quick: bool, pbbs: list[str]) -> list[Suite]:
    """Read the suites from the config. The arguments are those of `load_config`."""
    bench = load_config(overrides, quick=quick, pbbs=pbbs)
    return [_make_suite(title, node, bench, bench["is_resized"]) for title, node in bench["suites"].items()]


def _make_suite(title: str, node: Keys, bench: Keys, is_resized: bool) -> Suite:
    instances = {name: make_recipe(**keys) for name, keys in node["instances"].items()}
    contenders = []
    for keys in node["contenders"]:
        contenders += _make_contenders(**({"runs": bench["runs"]} | keys))
    ratios = {name: Ratio(**keys) for name, keys in node["ratios"].items()}
    without_targets = list(instances) if is_resized else node.get("without_targets", [])
    return Suite(title, instances, contenders, ratios, without_targets, bench["benchmarks"])


def make_recipe(name: str, **keys: Any) -> Recipe:
    """Check a family's keys, as the config gives them for an instance."""
    return Recipe(name, catalog.lookup(name).configure(**keys))


def _make_contenders(runs: int, **keys: Any) -> list[Contender]:
    """Make a contender for each combination of the keys' values."""
    runs = check_integer("runs", runs, 1)
    combinations = product(*map(_as_list, keys.values()))
    return [Contender(dict(zip(keys, values, strict=True)), runs) for values in combinations]


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
