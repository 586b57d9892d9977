"""Finds the source code that a module may run, by following its imports without running any of them."""

import hashlib
import site
import sys
import sysconfig
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from mis_support.imports import scan_imports

# These packages compute a run's result. Their source is followed even when they are installed as a library.
COMPUTING_PACKAGES = ("algorithms", "generators", "mis_support")
# The kernels' results do not depend on the versions of these, and an upgrade should not discard a study.
TOOLCHAIN = ("llvmlite", "numba", "numpy")

LIBRARY_FOLDERS = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
PROJECT_FOLDERS = tuple(f"{Path(__file__).parents[2] / name}/" for name in (*COMPUTING_PACKAGES, "harness"))


class Code(NamedTuple):
    """The code that a module may run.

    Attributes:
        hashes: The hash of each module that it reaches, and the version of each library that it imports.
        user_files: The content of each of the user's own modules among those, by its path for importing.
    """

    hashes: dict[str, str]
    user_files: dict[str, bytes]


class _File(NamedTuple):
    content: bytes
    hash: str
    imports: list[str]


def is_users_file(path: str) -> bool:
    """Say whether a file belongs neither to this project, nor to Python, nor to an installed library."""
    return not path.startswith(LIBRARY_FOLDERS + PROJECT_FOLDERS)


def is_users_module(module: str) -> bool:
    """Say whether a module's file is the user's own."""
    path = _locate(module, module.partition(".")[0])
    return path is not None and is_users_file(str(path))


def find_code(module: str) -> Code:
    """Collect a module, and all the project's and the user's modules that its imports reach."""
    home = module.partition(".")[0]
    code = Code({}, {})
    waiting = [module]
    while waiting:
        name = waiting.pop()
        path = _locate(name, home)
        if is_users_module(name) and "." in name and name not in code.hashes:
            waiting.append(name.rpartition(".")[0])  # Importing a module runs its package's `__init__.py`.
        if path is None or name in code.hashes:
            continue
        file = _read(name, path)
        code.hashes[name] = file.hash
        waiting += file.imports
        if path.suffix == ".py" and is_users_file(str(path)):
            ending = "/__init__.py" if path.stem == "__init__" else ".py"
            code.user_files[name.replace(".", "/") + ending] = file.content

    path = _locate(module, home)
    if path is not None:
        packages = {name.partition(".")[0] for name in _read(module, path).imports}
        code.hashes.update(_library_versions(packages - {home}))
    return code


def _library_versions(packages: set[str]) -> dict[str, str]:
    versions = {}
    for package in packages - {*COMPUTING_PACKAGES, *TOOLCHAIN, *sys.stdlib_module_names}:
        with suppress(PackageNotFoundError):
            versions[f"{package} version"] = version(package)
    return versions


@cache
def _locate(module: str, home: str) -> Path | None:
    """Find a module's file. Return None if there is none, or if it is in a library other than `home`."""
    top, *below = module.split(".")
    if top in sys.stdlib_module_names:
        return None
    try:
        spec = find_spec(top)
    except (ImportError, ValueError):  # For example, `__main__` has no spec.
        return None

    # Given a dotted name, `find_spec` would import the parent packages. So we descend by hand.
    for part in below:
        if spec is None or not spec.submodule_search_locations:
            return None
        spec = PathFinder.find_spec(part, list(spec.submodule_search_locations))

    if spec is None or not spec.has_location or not spec.origin:
        return None
    if top not in (home, *COMPUTING_PACKAGES) and spec.origin.startswith(LIBRARY_FOLDERS):
        return None
    return Path(spec.origin)


@cache
def _read(module: str, path: Path) -> _File:
    """Read a module's file. It is read once, just as Python imports it once however it is edited later."""
    content = path.read_bytes()
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    # A checkout with Windows line endings has the same code.
    digest = hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
    return _File(content, digest, scan_imports(content, package))
