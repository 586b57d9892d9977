"""Compiles kernels with Numba, and keeps them on disk.

A *kernel* is a Python function that runs as machine code. Write one with `@kernel` or `@inline`, and never
with `numba.njit`: only these decorators notice edits to a kernel's callees, and survive Ctrl-C.
"""

from algorithms.primitives.jit.cache import compile_ahead
from algorithms.primitives.jit.clock import timing_compilation
from algorithms.primitives.jit.decorators import Array, compile_cached, inline, intrinsic, kernel

__all__ = ["Array", "compile_ahead", "compile_cached", "inline", "intrinsic", "kernel", "timing_compilation"]
