"""The disk cache of compiled kernels, which takes the place of Numba's.

Numba's cache has two faults that matter here. It does not notice an edit to a function that a kernel calls.
And when two processes write at once, its index can pair one signature with the code of another. In this
cache there is no index. Each entry is one file, whose name is a hash of everything that it depends on.
"""

import hashlib
import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import llvmlite
import numba

from algorithms.primitives.jit.digests import PROJECT, source_digest
from mis_support.atomic import replacing
from mis_support.compile_progress import CompileProgress

CHECKSUM_BYTES = hashlib.sha256().digest_size

# What the process that `compile_ahead` starts will run. Its arguments are the import path.
_REHEARSAL_PROGRAM = """
import os, sys
sys.path[:] = sys.argv[1:]
from algorithms.primitives.jit import cache
from {module} import {function}
cache.report_compiled = lambda name: print(name, flush=True)
{function}()
os._exit(0)
"""

_progress = CompileProgress()
# The processes that `compile_ahead` has started, by the prefix of the names of their kernels.
_compiling_ahead: dict[str, subprocess.Popen[str]] = {}


class KernelCache:
    """The entries of one kernel. It has an entry for each *variant*: argument types and processor.

    Args:
        name: The kernel's full name, which includes a hash of its source.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def load(self, variant: str) -> bytes | None:
        """Return the compiled kernel, or None if the cache has no undamaged copy of it."""
        _wait_for_compiling_ahead(self.name)
        for folder in cache_folders():
            path = folder / self._name_file(variant)
            content = read_entry(path)
            if content is not None:
                _trace(f"data loaded from {path}")
                return content
        return None

    def save(self, variant: str, content: bytes) -> None:
        """Keep the compiled kernel in the first folder that is writable, if there is one."""
        for folder in cache_folders():
            path = folder / self._name_file(variant)
            if _write_entry(path, content):
                _trace(f"data saved to {path}")
                return

    def _name_file(self, variant: str) -> str:
        toolchain = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
        settings = (numba.config.BOUNDSCHECK, numba.config.OPT)
        key = hashlib.sha256(repr((variant, toolchain, settings)).encode()).hexdigest()[:16]
        # Windows allows no angle brackets in a file's name, and the names of nested functions have them.
        plain_name = re.sub("[<>]", "", self.name)
        return f"{plain_name}.{key}.kernel"


def cache_folders() -> list[Path]:
    """List the folders in which entries are looked for. They are written to the first that allows it."""
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR, "mis-harness")]
    folders = [PROJECT / "algorithms/__pycache__/kernels"]
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if os.path.isabs(user_cache):  # It is not, if the user has no home folder.
        folders.append(Path(user_cache, "mis-harness"))
    return folders


def read_entry(path: Path) -> bytes | None:
    """Return the content of an entry, or None if the entry is missing or damaged."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def _write_entry(path: Path, content: bytes) -> bool:
    """Write an entry behind its checksum, and return whether that was possible."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as draft:
            draft.write_bytes(hashlib.sha256(content).digest() + content)
    except OSError:
        return False
    return True


def _has_writable_folder() -> bool:
    for folder in cache_folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return True
    return False


def _trace(event: str) -> None:
    """Print what the cache does if NUMBA_DEBUG_CACHE is set, as Numba's own cache would."""
    if numba.config.DEBUG_CACHE:
        print(f"[cache] {event}")


def report_compiled(name: str) -> None:
    """Count a kernel that has just been compiled in the progress that the user sees."""
    _progress.count_kernel(name, cached=_has_writable_folder())


def compile_ahead(rehearsal: Callable[[], None], package: str | None = None) -> None:
    """Let another process fill the cache with a package's kernels, unless that has been done before.

    This process goes on with other work. It waits for the other when it first needs one of those kernels.

    Args:
        rehearsal: A function at the top level of its module, which calls the kernels.
        package: The package whose kernels are waited for. By default it is the rehearsal's own.
    """
    module = rehearsal.__module__
    digest = source_digest(Path(rehearsal.__code__.co_filename))
    marks = [folder / f"{module}.{digest}.begun" for folder in cache_folders()]
    if any(os.path.exists(mark) for mark in marks):
        return
    if not any(_write_entry(mark, b"") for mark in marks):
        return  # Without a cache, the other process could not hand its work over.

    program = _REHEARSAL_PROGRAM.format(module=module, function=rehearsal.__name__)
    package = package or module.rpartition(".")[0]
    # If the other process fails, this one compiles the kernels itself, and shows the error then.
    _compiling_ahead[f"{package}."] = subprocess.Popen(
        [sys.executable, "-c", program, *sys.path],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env=os.environ | {"NUMBA_DEBUG_CACHE": "0"},
    )


def _wait_for_compiling_ahead(kernel_name: str) -> None:
    """If another process is compiling the kernel's package, report its progress until it has ended."""
    for prefix in list(_compiling_ahead):
        if kernel_name.startswith(prefix):
            with _compiling_ahead.pop(prefix) as process:
                for line in process.stdout or ():
                    report_compiled(line.strip())
