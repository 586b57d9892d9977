"""What a file may ask of this machine. Each limit is checked before the memory is allocated."""

from algorithms.instances.graphs import MAX_HYPEREDGES, MAX_VERTICES
from mis_support.errors import InputError
from mis_support.memory import available_memory

# How many times larger decompressing may make a file. Real graphs grow by 3 to 30 times.
MAX_EXPANSION = 200
# Up to this size, a file may have grown by any factor.
FREE_EXPANSION_BYTES = 1 << 27
# So little memory is granted without asking the system, which takes time.
FREE_MEMORY_BYTES = 1 << 24
MAX_NESTING = 100
BYTES_PER_VERTEX = 48
BYTES_PER_EDGE = 32


class LimitError(InputError):
    """The input is too large."""


def check_memory(needed: int, what: str) -> None:
    """Raise `LimitError` if `what` needs more bytes than there are."""
    if needed <= FREE_MEMORY_BYTES:
        return
    available = available_memory()
    if needed > available:
        raise LimitError(
            f"{what} would need {needed / 2**30:,.1f} GiB of memory, and the limit is {available / 2**30:.1f}"
        )


def check_expansion(size: int, packed: int) -> None:
    """Raise `LimitError` if decompressing has made `packed` bytes far larger than a graph's file grows."""
    if size > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * packed):
        raise LimitError(
            f"its decompressed size is over the limit of {MAX_EXPANSION} times its own;"
            " if you trust it, decompress it first"
        )


def check_declared(vertices: int, edges: int) -> None:
    """Raise `LimitError` if no instance on this machine can be as large as a header declares."""
    declared = f"the header's {vertices:,} vertices and {edges:,} edges"
    if vertices > MAX_VERTICES or edges > 2 * MAX_HYPEREDGES:
        raise LimitError(
            f"{declared} are too many for memory: the limits are 2^31 - 1 vertices and 2^32 - 2 edges"
        )
    check_memory(vertices * BYTES_PER_VERTEX + edges * BYTES_PER_EDGE, declared)
