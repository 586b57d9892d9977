"""What a file may ask of this machine. Each limit is checked before the memory is allocated."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from algorithms.instances.graphs import MAX_HYPEREDGES, MAX_VERTICES
from mis_support.errors import InputError

MAX_EXPANSION = 200  # of a compressed file; graphs expand by 3 to 30 times
FREE_EXPANSION_BYTES = 1 << 27  # up to this size any ratio is accepted
MAX_NESTING = 100
BYTES_PER_VERTEX = 48
BYTES_PER_EDGE = 32


class LimitError(InputError):
    """The input is too large."""


def _group_limits() -> list[int]:
    """The memory limits of this process's control groups, as containers and Slurm set them."""
    limits = []
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            group = Path(line.split(":", 2)[2].lstrip("/"))
            for folder in (group, *group.parents):
                for name in (f"{folder}/memory.max", f"memory/{folder}/memory.limit_in_bytes"):
                    with suppress(OSError, ValueError):
                        limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return limits


def available_memory() -> int:
    """The bytes that this process can hope to use."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    caps = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    physical = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return min(physical, *(cap for cap in caps if cap > 0), *_group_limits(), sys.maxsize)


def check_memory(needed: int, what: str) -> None:
    """Refuse `what` if it needs more bytes than there are."""
    if needed > 1 << 24 and needed > (available := available_memory()):
        raise LimitError(
            f"{what} would need {needed / 2**30:,.1f} GiB of memory, and the limit is {available / 2**30:.1f}"
        )


def check_expansion(size: int, packed: int) -> None:
    """Refuse data that decompressing has blown up beyond what a graph's does."""
    if size > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed):
        raise LimitError(
            f"its decompressed size is over the limit of {MAX_EXPANSION} times its own;"
            " if you trust it, decompress it first"
        )


def check_declared(vertices: int, edges: int) -> None:
    """Refuse a header's counts if no instance, or no instance on this machine, can be that large."""
    declared = f"the header's {vertices:,} vertices and {edges:,} edges"
    if vertices > MAX_VERTICES or edges > 2 * MAX_HYPEREDGES:
        raise LimitError(
            f"{declared} are too many for memory: the limits are 2^31 - 1 vertices and 2^32 - 2 edges"
        )
    check_memory(vertices * BYTES_PER_VERTEX + edges * BYTES_PER_EDGE, declared)
