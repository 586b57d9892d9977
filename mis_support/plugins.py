"""Finds plug-ins: modules that offer an algorithm or a family by defining one agreed variable.

A plug-in's name is the last part of its module's name.
"""

import importlib
import logging
from collections.abc import Iterable
from types import ModuleType


def find_plugin(candidates: Iterable[str], variable: str, name: object) -> ModuleType | None:
    """Import the plug-in of this name, and no other. Return None if there is none.

    Args:
        candidates: The dotted names of the modules that may be plug-ins.
        variable: The variable that a plug-in defines, such as `ALGORITHM`.
        name: The name that the user asked for.
    """
    if not isinstance(name, str) or not name or "." in name or name.startswith("__"):
        return None
    ending = f".{name}"
    for candidate in candidates:
        if candidate.endswith(ending):
            module = importlib.import_module(candidate)
            if variable in vars(module):
                return module
    return None


def find_plugins(candidates: Iterable[str], variable: str) -> dict[str, str]:
    """Import all the candidates, and map the name of each plug-in among them to the name of its module.

    A module that cannot be imported is left out with a warning, so that it does not block the others.
    """
    plugins: dict[str, str] = {}
    for candidate in candidates:
        name = candidate.rpartition(".")[2]
        try:
            if find_plugin([candidate], variable, name):
                plugins.setdefault(name, candidate)
        except Exception as error:  # Importing runs a user's code, which can raise anything.
            logging.getLogger(__name__).warning("%s cannot be imported: %r", candidate, error)
    return plugins
