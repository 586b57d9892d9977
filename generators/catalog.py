"""Finds families by name.

A family is a module of this package that defines `FAMILY`, and it has the name of that module's file.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from algorithms.primitives.checks import ParameterError
from generators.family import Family
from mis_support.plugins import find_plugin, find_plugins


@cache
def _candidates() -> list[str]:
    """List the modules that may be families."""
    return [f"generators.{path.stem}" for path in sorted(Path(__file__).parent.glob("*.py"))]


def names() -> list[str]:
    """List the name of every family. This imports all of them."""
    return list(find_plugins(_candidates(), "FAMILY"))


def check_family(key: str, name: str, is_allowed: Callable[[str], bool]) -> None:
    """Check a parameter whose value names another family.

    Raises:
        ParameterError: There is no family of that name, or `is_allowed` refuses it.
    """
    if find_plugin(_candidates(), "FAMILY", name) is None or not is_allowed(name):
        raise ParameterError(key, name, f"one of {', '.join(filter(is_allowed, names()))}")


def lookup(name: str) -> Family:
    """Give the family of that name.

    Raises:
        ParameterError: There is no family of that name.
    """
    module = find_plugin(_candidates(), "FAMILY", name)
    if module is None:
        raise ParameterError("graph", name, f"one of {', '.join(names())}")
    family: Family = module.FAMILY
    return family
