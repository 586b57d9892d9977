"""Gives kernels some instructions that Numba lacks. They are generic LLVM, so they suit any processor."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from algorithms.primitives.jit import intrinsic

I32 = ir.IntType(32)
I64 = ir.IntType(64)


def element_address(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    """Emit the pointer to an element of a contiguous array. The index counts through all of its axes."""
    fields = context.make_array(array_type)(context, builder, array)
    return builder.gep(fields.data, [index])


def call_llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Emit a call of the LLVM or C function of that name, whose result has the LLVM type `result`."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return builder.call(function, arguments)


def _define_prefetch(array: Any, writing: bool) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        address = builder.bitcast(element_address(context, builder, array, *values), cgutils.voidptr_t)
        keep_in_all_caches = I32(3)
        is_data = I32(1)
        options = (I32(int(writing)), keep_in_all_caches, is_data)
        call_llvm(builder, "llvm.prefetch.p0", ir.VoidType(), address, *options)

    return types.void(array, types.int64), emit


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. An index out of range is harmless."""
    return _define_prefetch(array, writing=False)


@intrinsic
def prefetch_to_write(_: Any, array: Any, index: Any) -> Any:
    """Prefetch `array[index]` and take it from the other cores' caches, so that a write need not wait."""
    return _define_prefetch(array, writing=True)


@intrinsic
def popcount(_: Any, word: Any) -> Any:
    """Count the bits that are 1."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.ctpop(values[0])

    return types.int64(types.int64), emit


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """Return the position of the lowest bit that is 1, or 64 if there is none."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.false_bit)

    return types.int64(types.int64), emit


def _define_atomic(operation: str, array: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        address = element_address(context, builder, array, values[0], values[1])
        return builder.atomic_rmw(operation, address, values[2], "monotonic")

    return array.dtype(array, types.int64, array.dtype), emit


@intrinsic
def fetch_add(_: Any, array: Any, index: Any, amount: Any) -> Any:
    """Atomically add to `array[index]`, and return what it held."""
    return _define_atomic("add", array)


@intrinsic
def exchange(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Atomically set `array[index]`, and return what it held."""
    return _define_atomic("xchg", array)
