"""Hashes the source that a kernel depends on, so that an edit to any of it compiles the kernel again."""

import hashlib
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mis_support.imports import scan_imports

PROJECT = Path(__file__).parents[3]
PACKAGES_WITH_KERNELS = ("algorithms", "generators")


class Source(NamedTuple):
    """The hash of a file, and the files of the project that it imports."""

    digest: str
    imported: list[Path]


# A file may be edited after Python has imported it. Its kernels are then still those of the old text.
_as_imported: dict[Path, Source] = {}


def source_digest(path: Path) -> str:
    """Hash a file that is being imported or reloaded, together with every project file that it reaches."""
    status = path.stat()
    _as_imported[path] = _read_version(path, status.st_size, status.st_mtime_ns)

    reached, seen = [path], {path}
    for file in reached:  # The list grows during the loop.
        if file not in _as_imported:
            _as_imported[file] = read_source(file)
        for imported in _as_imported[file].imported:
            if imported not in seen:
                seen.add(imported)
                reached.append(imported)

    digests = "".join(_as_imported[file].digest for file in reached)
    return hashlib.sha256(digests.encode()).hexdigest()[:12]


def read_source(path: Path) -> Source:
    """Hash a file, and find the files of the project that it imports."""
    text = path.read_text(encoding="utf-8")
    package = ".".join(path.parent.relative_to(PROJECT).parts) if path.is_relative_to(PROJECT) else ""
    names = [name for name in scan_imports(text, package) if name.partition(".")[0] in PACKAGES_WITH_KERNELS]
    return Source(hashlib.sha256(text.encode()).hexdigest(), _find_imported_files(names))


@cache
def _read_version(path: Path, size: int, modified: int) -> Source:
    """Read a file once for all of its kernels, and again only if its size or its time has changed."""
    return read_source(path)


def _find_imported_files(names: list[str]) -> list[Path]:
    """Find the files of the imported names that are modules."""
    files = {name: _find_file(name) for name in names}
    for name, file in files.items():
        is_from_a_module = files.get(name.rpartition(".")[0]) is not None
        if file is None and not is_from_a_module:
            # The old path of a module that has moved has no file, and may lead anywhere.
            return _list_all_files()
    return [file for file in files.values() if file is not None]


def _list_all_files() -> list[Path]:
    return sorted(file for package in PACKAGES_WITH_KERNELS for file in (PROJECT / package).rglob("*.py"))


@cache
def _find_file(module: str) -> Path | None:
    stem = os.path.join(PROJECT, *module.split("."))
    for file in (os.path.join(stem, "__init__.py"), f"{stem}.py"):
        if os.path.isfile(file):
            return Path(file)
    return None
