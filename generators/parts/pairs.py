"""A graph's edges as single integers, which sort quickly and in place."""

import numpy as np

from algorithms.primitives.jit import Array, inline, kernel


@inline
def pair_code(u: int, v: int) -> int:
    """Pack an edge into one integer, with its smaller end in the high half and its larger end in the low."""
    return np.int64(min(u, v)) << 32 | np.int64(max(u, v))  # type: ignore[return-value]


@kernel
def set_aside_faults(codes: Array) -> int:
    """Move the loops and repeats among sorted codes to the back. Count the others, which stay in order."""
    kept = 0
    for i in range(len(codes)):
        code = codes[i]
        if code >> 32 != code & 0xFFFFFFFF and (kept == 0 or code != codes[kept - 1]):
            codes[i], codes[kept] = codes[kept], code
            kept += 1
    return kept


def ends_of(codes: Array) -> Array:
    """Unpack the codes into rows of two ends, the smaller first."""
    return codes.astype("<i8", copy=False).view("<u4").reshape(-1, 2)[:, ::-1]


def sorted_ends(codes: Array) -> tuple[Array, Array]:
    """Give the distinct edges' ends, sorted so that a Graph is quick to build. This reorders `codes`."""
    codes.sort()
    ends = ends_of(codes[: set_aside_faults(codes)])
    return np.array(ends[:, 0], np.uint32), np.array(ends[:, 1], np.uint32)
