"""Describes where, and with which packages, a run is made."""

import fcntl
import os
import platform
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from mis_support.cores import CORES

# The cores that Slurm keeps for this process, or 0 outside Slurm.
ALLOCATED_CORES = int(os.environ.get("SLURM_CPUS_PER_TASK") or 0)


@cache
def machine_columns() -> dict[str, Any]:
    """Give the values that are the same in every row that this process stores."""
    return {
        "package_version": _installed_version("mis-harness"),
        "python_version": platform.python_version(),
        "numpy_version": _installed_version("numpy"),
        "numba_version": _installed_version("numba"),
        "host": platform.node(),
        "platform": f"{platform.system()} {platform.release()} {platform.machine()}",
        "cpu": _processor_name(),
        "cores": CORES,
    }


def _installed_version(package: str) -> str | None:
    """Look up a package's version without importing it, which for Numba would take half a second."""
    try:
        return version(package)
    except PackageNotFoundError:  # For example, a checkout of this project may never have been installed.
        return None


def _processor_name() -> str:
    with suppress(OSError):
        match = re.search(r"^model name\s*: (.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
        if match:
            return match[1]
    return platform.processor() or platform.machine()


@contextmanager
def core_sharing(store: Path) -> Iterator[Callable[[int], bool]]:
    """Yield a function that says whether a run on a given number of threads would now share its cores.

    Sweeps on one machine that write to one store know of each other through a file in the store. Each locks
    the byte whose position is its process id, and tests whether any other byte is locked.
    """
    with (store / f".sweeps-on-{platform.node()}").open("wb", buffering=0) as file:
        with suppress(OSError):  # Two containers can have the same host name and the same process id.
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, os.getpid())

        def is_shared(threads: int) -> bool:
            if ALLOCATED_CORES:
                return threads > min(CORES, ALLOCATED_CORES)
            try:
                os.lockf(file.fileno(), os.F_TEST, 0)
            except (BlockingIOError, PermissionError):
                return True
            return threads > CORES

        yield is_shared
