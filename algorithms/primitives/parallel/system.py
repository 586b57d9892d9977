"""What the pool needs from the processor and the operating system: atomic words, locks and forks.

Kernels pass every address as a plain integer. Everything here exists on Linux, macOS and Windows.
"""

import ctypes
import os
import sys
from collections.abc import Callable
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils

from algorithms.primitives.jit import intrinsic
from algorithms.primitives.machine import I32, I64, call_llvm


def _as_word_pointer(builder: Any, address: Any) -> Any:
    return builder.inttoptr(address, I64.as_pointer())


@intrinsic
def load_word(_: Any, address: Any) -> Any:
    """Read the 64-bit word at an address, atomically."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.load_atomic(_as_word_pointer(builder, values[0]), "seq_cst", 8)

    return types.int64(types.int64), emit


def _define_update(operation: str) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        address, value = values
        return builder.atomic_rmw(operation, _as_word_pointer(builder, address), value, "seq_cst")

    return types.int64(types.int64, types.int64), emit


@intrinsic
def swap_word(_: Any, address: Any, value: Any) -> Any:
    """Set the word at an address, atomically, and return what it held."""
    return _define_update("xchg")


@intrinsic
def add_to_word(_: Any, address: Any, amount: Any) -> Any:
    """Add to the word at an address, atomically, and return what it held."""
    return _define_update("add")


@intrinsic
def replace_word(_: Any, address: Any, old: Any, new: Any) -> Any:
    """Set the word at an address to `new` if it holds `old`, atomically, and return whether it did."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        address, old, new = values
        outcome = builder.cmpxchg(_as_word_pointer(builder, address), old, new, "seq_cst")
        return builder.extract_value(outcome, 1)

    return types.boolean(types.int64, types.int64, types.int64), emit


def _bind_c_function(name: str, result: Any, *parameters: Any) -> Any:
    """Let kernels call a C function by its name, with integers for arguments. Its result is dropped."""

    def definition(_: Any, *given: Any) -> Any:
        def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
            words = cgutils.unpack_tuple(builder, values[0])
            arguments = [builder.trunc(word, kind) for word, kind in zip(words, parameters, strict=True)]
            call_llvm(builder, name, result, *arguments)
            return I64(0)

        return types.int64(types.StarArgTuple.from_types([types.int64] * len(given))), emit

    return intrinsic(definition)


def _find_yield_function() -> int:
    """Find the address of the system's function that offers the calling thread's core to another thread."""
    if sys.platform == "win32":
        function = ctypes.windll.kernel32.SwitchToThread
    else:
        function = ctypes.CDLL(None).sched_yield
    return ctypes.cast(function, ctypes.c_void_p).value or 0


# Kernels call it under a name of our own, which is the same on every system.
binding.add_symbol("mis_harness_yield_core", _find_yield_function())
yield_core = _bind_c_function("mis_harness_yield_core", I32)
copy_bytes = _bind_c_function("memmove", I64, I64, I64, I64)

# Python's own locks exist on every system, and need no GIL. One thread may release what another acquired.
acquire_lock = _bind_c_function("PyThread_acquire_lock", I32, I64, I32)
release_lock = _bind_c_function("PyThread_release_lock", ir.VoidType(), I64)

_allocate_lock = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThread_allocate_lock", ctypes.pythonapi))
_try_to_acquire_lock = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int)(
    ("PyThread_acquire_lock", ctypes.pythonapi)
)


def make_held_lock() -> int:
    """Return the address of a new lock that is already held, so that a thread which acquires it sleeps."""
    lock: int = _allocate_lock()
    _try_to_acquire_lock(lock, 0)
    return lock


def call_after_fork(function: Callable[[], None]) -> None:
    """Call the function in the child of every later fork. Windows has no forks, so it needs nothing."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=function)
