"""Finds algorithms by name.

An algorithm is a module of this package that defines `ALGORITHM`, and it has the name of that module's
file. So adding an algorithm takes one new file under `solvers`, and no edit to any list.
"""

from functools import cache
from pathlib import Path

from algorithms.primitives.checks import ParameterError
from algorithms.solvers.contract import Algorithm
from mis_support.plugins import find_plugin, find_plugins

_FOLDER = Path(__file__).parent


@cache
def _candidates() -> list[str]:
    """List the modules that may be algorithms. Other people's solvers, the peers, come last."""
    # The first release had its algorithms at the top of the package, and a user's may still lie there.
    paths = [*_FOLDER.glob("*.py"), *_FOLDER.glob("peers/*.py"), *_FOLDER.glob("solvers/**/*.py")]
    paths.sort(key=lambda path: (path.parent.name == "peers", path.stem))
    return [".".join(path.relative_to(_FOLDER.parent).with_suffix("").parts) for path in paths]


@cache
def modules() -> dict[str, str]:
    """Map the name of every algorithm to the name of its module. This imports all of them."""
    return find_plugins(_candidates(), "ALGORITHM")


def names() -> list[str]:
    """List the name of every algorithm."""
    return list(modules())


def module_name(name: str) -> str:
    """Give the dotted name of an algorithm's module. Only that algorithm is imported.

    Raises:
        ParameterError: There is no algorithm of that name.
    """
    return _find(name)[0]


def lookup(name: str) -> Algorithm:
    """Give the algorithm of that name. Only that algorithm is imported.

    Raises:
        ParameterError: There is no algorithm of that name.
    """
    return _find(name)[1]


def _find(name: str) -> tuple[str, Algorithm]:
    module = find_plugin(_candidates(), "ALGORITHM", name)
    if module is None:
        raise ParameterError("algo", name, f"one of {', '.join(names())}")
    return module.__name__, module.ALGORITHM
