"""The decorators that make a function a kernel."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.extending import intrinsic as numba_intrinsic
from numpy.typing import NDArray

from algorithms.primitives.jit.digests import source_digest
from algorithms.primitives.jit.internals import WITHOUT_ALLOCATION, Kernel
from mis_support.errors import InputError

Array = NDArray[Any]
P = ParamSpec("P")
R = TypeVar("R")

JIT_DISABLED = "NUMBA_DISABLE_JIT is set, but these kernels only work compiled: unset it"
_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function on its first call, and keep the machine code on disk.

    The function may not allocate or return arrays, so its caller passes in the arrays that it fills. In
    exchange it pays nothing for counting references. It releases the GIL, and does not check its indices.
    """
    return compile_cached(function, **WITHOUT_ALLOCATION)


def inline(function: Callable[P, R]) -> Callable[P, R]:
    """Make a small kernel for inner loops, which is always compiled into the kernels that call it."""
    return compile_cached(function, forceinline=True, **WITHOUT_ALLOCATION)


def intrinsic(definition: Callable[..., Any]) -> Callable[..., Any]:
    """Make an operation that is written as LLVM instructions. Only kernels can call it.

    As for Numba's decorator of this name, `definition` gets a typing context and the types of the arguments.
    It returns the operation's signature and a function that emits the instructions.
    """
    return cast(Callable[..., Any], numba_intrinsic(prefer_literal=True)(definition))


def compile_cached(function: Callable[P, R], *, like: Any = None, **options: bool) -> Callable[P, R]:
    """Compile a function on its first call, and again after an edit to any source that it depends on.

    Args:
        function: The function to compile.
        like: Another function, whose source counts in place of that of `function`.
        options: Options of `numba.jit`.
    """
    if numba.config.DISABLE_JIT:

        @wraps(function)
        def refuse(*_: P.args, **__: P.kwargs) -> R:
            raise InputError(JIT_DISABLED)

        return refuse

    source = Path((like or function).__code__.co_filename)
    # The digest names the entry in the cache. It also gives two versions of a kernel different symbols.
    function.__qualname__ += f"_{source_digest(source)}"
    return cast(Callable[P, R], Kernel(function, _OPTIONS | options))
