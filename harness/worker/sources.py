"""Hashes the source of modules and of what they import, without running any of it."""

import ast
import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec, resolve_name
from pathlib import Path

OWN_PACKAGES = ("algorithms", "generators", "mis_support")
# The kernels' results do not depend on these, and an upgrade should not discard a study.
TOOLCHAIN = ("llvmlite", "numba", "numpy")
LIBRARY_FOLDERS = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())


def sources_of(module: str) -> dict[str, str]:
    """Hashes of a module and the project's or user's modules that it reaches, and its libraries' versions."""
    home = module.partition(".")[0]
    found: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in found and (path := _locate(name, home)):
            found[name], imported = _scan(name, path)
            waiting += imported
    if path := _locate(module, home):
        found |= _library_versions({name.partition(".")[0] for name in _scan(module, path)[1]} - {home})
    return found


def _library_versions(packages: set[str]) -> dict[str, str]:
    versions = {}
    for package in packages - {*OWN_PACKAGES, *TOOLCHAIN, *sys.stdlib_module_names}:
        with suppress(PackageNotFoundError):
            versions[f"{package} version"] = version(package)
    return versions


@cache
def _locate(module: str, home: str) -> Path | None:
    """The module's file, or None if it is no module or belongs to an installed library other than `home`."""
    top, *below = module.split(".")
    try:
        spec = None if top in sys.stdlib_module_names else find_spec(top)
    except (ImportError, ValueError):  # such as __main__, which has no spec
        return None
    for part in below:  # find_spec would import the parents
        folders = spec and spec.submodule_search_locations
        spec = PathFinder.find_spec(part, list(folders)) if folders else None
    if not (spec and spec.has_location and spec.origin):
        return None
    is_library = top not in (home, *OWN_PACKAGES) and spec.origin.startswith(LIBRARY_FOLDERS)
    return None if is_library else Path(spec.origin)


@cache
def _scan(module: str, path: Path) -> tuple[str, list[str]]:
    """A file's hash, and the names of all that it may import."""
    source = path.read_bytes()
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    try:
        imported = list(_imports(ast.parse(source).body, package))
    except (SyntaxError, ValueError, ImportError):  # a compiled extension, or a file that cannot be imported
        imported = []
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest(), imported


def _imports(statements: list[ast.stmt], package: str) -> Iterator[str]:
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parent = resolve_name("." * node.level + (node.module or ""), package)
            yield from (parent, *(f"{parent}.{alias.name}" for alias in node.names))
        for block in ("body", "orelse", "finalbody", "handlers", "cases"):
            yield from _imports(getattr(node, block, []), package)
