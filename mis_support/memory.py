"""Finds out how much memory this process may use, so that work which cannot fit is refused beforehand."""

import os
import sys
from contextlib import suppress
from pathlib import Path


def available_memory() -> int:
    """Return the bytes that this process can hope to use: the machine's memory, or any lower limit.

    If the system does not say, the result is so large that nothing is refused.
    """
    limits = [sys.maxsize, *_read_process_limits(), *_read_group_limits()]
    with suppress(AttributeError, ValueError, OSError):  # Not every system has `sysconf`, or these names.
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    return min(limit for limit in limits if limit > 0)


def _read_process_limits() -> list[int]:
    """Read the limits that `ulimit` sets. A negative one means that there is no limit."""
    try:
        import resource
    except ImportError:  # Only POSIX systems have this module.
        return []
    return [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]


def _read_group_limits() -> list[int]:
    """Read the memory limits of this process's control groups, which containers and Slurm set."""
    try:
        lines = Path("/proc/self/cgroup").read_text().splitlines()
    except OSError:
        return []
    limits = []
    for line in lines:
        group = Path(line.split(":", 2)[2].lstrip("/"))
        for folder in (group, *group.parents):
            for name in (f"{folder}/memory.max", f"memory/{folder}/memory.limit_in_bytes"):
                with suppress(OSError, ValueError):  # The file may be missing, or say "max".
                    limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return limits
