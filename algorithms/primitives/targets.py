"""Finds a user's own function from its dotted name, such as `my_module.my_function`."""

import importlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from algorithms.primitives.checks import ParameterError

OWN_PACKAGES = ("algorithms", "generators", "harness")


def load_target(target: object) -> Callable[..., Any]:
    """Import the function that `module.function` names. The module may lie in the working directory.

    Raises:
        ParameterError: The name is malformed, the module cannot be imported, or it has no such function.

    >>> load_target("math.sqrt")(9)
    3.0
    """
    parts = target.split(".") if isinstance(target, str) else []
    if len(parts) < 2 or not all(part.isidentifier() for part in parts):
        raise ParameterError("target", target, "a function's dotted name, such as my_module.my_function")
    module_name = ".".join(parts[:-1])
    function_name = parts[-1]

    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    importlib.invalidate_caches()
    try:
        module = importlib.import_module(module_name)
    except Exception as error:  # Importing runs the user's code, which can raise anything.
        missing_module = error.name if isinstance(error, ImportError) else None
        _check_not_hidden(target, missing_module or module_name)
        reason = f"{type(error).__name__}: {error}"
        allowed = f"a module that imports from the working directory or the path ({reason})"
        raise ParameterError("target", target, allowed) from error
    _check_not_hidden(target, module_name)

    function: Callable[..., Any] | None = getattr(module, function_name, None)
    if not callable(function):
        raise ParameterError("target", target, f"a function that {module_name} defines")
    return function


def _check_not_hidden(target: object, module_name: str) -> None:
    """Refuse a module of the user's that cannot be imported because the project or Python has its name."""
    package = module_name.partition(".")[0]
    if package in OWN_PACKAGES:
        owner = "this project"
        folders = [Path(folder) for folder in sys.path]
    elif package in sys.stdlib_module_names:
        owner = "Python"
        folders = [Path()]
    else:
        return

    hidden = _find_hidden_module(module_name, folders)
    if hidden is not None:
        advice = f"rename {hidden.absolute()}, say to my_{hidden.name}"
        raise ParameterError(
            "target", target, f"another name, since {owner} has a module {package}: {advice}"
        )


def _find_hidden_module(module_name: str, folders: list[Path]) -> Path | None:
    """Find a file or package in the folders that has the module's name, but is not the one imported."""
    package = module_name.partition(".")[0]
    imported_file = getattr(sys.modules.get(package), "__file__", None) or ""
    imported = Path(imported_file).resolve()
    # A folder of that name is not enough, since it may hold only data.
    candidates = [f"{package}.py", f"{package}/__init__.py", f"{module_name.replace('.', '/')}.py"]

    for folder in folders:
        is_project = all((folder / name).is_dir() for name in OWN_PACKAGES)
        if is_project:
            continue
        for candidate in candidates:
            file = folder / candidate
            if os.path.isfile(file) and file.resolve() != imported:
                return folder / candidate.partition("/")[0]
    return None
