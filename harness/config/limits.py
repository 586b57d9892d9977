"""How large a sweep, a config file and a value may be. docs/configs.md lists the limits.

A few hundred bytes can describe more than any machine holds. So each thing is counted before it is built.
"""

import re
from dataclasses import dataclass

from mis_support.errors import InputError

MAX_JOBS = 1_000_000
MAX_RUNS = 10_000_000
MAX_COMBINATIONS = 100_000  # The ways to choose one entry of each axis of a study.
MAX_DEPTH = 32  # How deep lists, mappings and dotted keys may be nested.
MAX_VALUES = 50_000  # This limit and the next hold for one config file, and for one job's config.
MAX_CHARACTERS = 1_000_000

_QUOTED_TEXT = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\"""")


def check_sweep_size(jobs: int, runs: int) -> None:
    """Raise `InputError` if a sweep has too many jobs or runs."""
    if jobs > MAX_JOBS:
        raise InputError(
            f"the sweep has over {MAX_JOBS:,} jobs: use trials in place of seeds, or make several sweeps"
        )
    if runs > MAX_RUNS:
        raise InputError(
            f"the sweep has over {MAX_RUNS:,} runs, counting every trial of every job:"
            " use fewer trials, or make several sweeps"
        )


def check_depth(depth: int) -> None:
    """Raise `InputError` if values are nested too deep."""
    if depth > MAX_DEPTH:
        raise InputError(f"values are nested more than {MAX_DEPTH} deep")


def measure_override_depth(text: str) -> int:
    """Find how deep the key's dots and the value's brackets nest a `KEY=VALUE`, without parsing it.

    >>> measure_override_depth("algo.k=[[1],['[']]")
    3
    """
    key, _, value = text.partition("=")
    depth = deepest = key.count(".") + key.count("[")
    for character in _QUOTED_TEXT.sub("", value):
        if character in "[{(":
            depth += 1
            deepest = max(deepest, depth)
        elif character in "]})":
            depth -= 1
    return deepest


def measure_value_depth(value: object) -> int:
    """Find how deep lists, tuples and dicts are nested in a value. Counting stops just above the limit.

    >>> measure_value_depth({"a": [1, (2, 3)]})
    3
    """
    depth = 0
    level = [value]
    while depth <= MAX_DEPTH:
        # A container that appears many times is opened only once.
        containers = {id(item): item for item in level if isinstance(item, list | tuple | dict)}
        if not containers:
            break
        depth += 1
        level = []
        for container in containers.values():
            level += container.values() if isinstance(container, dict) else container
    return depth


@dataclass
class ExpandedSize:
    """How large a value is once every YAML alias or `${key}` in it is replaced by what it refers to."""

    values: int = 1
    characters: int = 0
    depth: int = 0

    def add(self, part: "ExpandedSize") -> None:
        """Count a part of the value, and raise `InputError` as soon as the whole is too large."""
        self.values += part.values
        self.characters += part.characters
        self.depth = max(self.depth, part.depth + 1)
        check_depth(self.depth)
        if self.values > MAX_VALUES or self.characters > MAX_CHARACTERS:
            raise InputError(
                f"the config has over {MAX_VALUES:,} values or {MAX_CHARACTERS:,} characters,"
                " once every *alias and ${key} in it is written out"
            )
