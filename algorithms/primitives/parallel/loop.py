"""Turns a kernel over a block of indices into a step, which the pool's threads run together."""

from collections.abc import Callable
from types import FunctionType
from typing import Any, Concatenate, NamedTuple, ParamSpec, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils

from algorithms.primitives.jit import compile_cached, intrinsic, kernel
from algorithms.primitives.jit.internals import WITHOUT_ALLOCATION, emit_call
from algorithms.primitives.machine import I64
from algorithms.primitives.parallel.pool import ROOM_BYTES, STEP, hold, run_blocks
from algorithms.primitives.parallel.teams import Team

P = ParamSpec("P")
# A team with this `min_blocks` leaves its step to the helpers, and returns at once.
_IN_BACKGROUND = 0


class Block(NamedTuple):
    """The indices from `start` up to `stop`, and the number of the thread that works on them."""

    start: int
    stop: int
    thread: int


def parallel(body: Callable[Concatenate[Block, P], int]) -> Callable[Concatenate[Team, int, P], int]:
    """Turn `body(block, ...)` into `step(team, count, ...)`, which Python and other kernels can call.

    The step cuts the indices 0..count-1 into blocks, lets the team's threads call the body on them, and
    returns the sum of the body's results. The body becomes a `kernel`, and may not allocate or raise.
    """
    # Each step needs a launcher that calls its own body. A closure could not be cached, so `_launch` is
    # copied and given globals of its own.
    own_globals = globals() | {"_pack_step": _make_packer(kernel(body))}
    launcher = FunctionType(_launch.__code__, own_globals)
    launcher.__qualname__ = f"{body.__module__}.{body.__name__}_launch"
    launcher.__doc__ = body.__doc__
    step = compile_cached(launcher, like=body, **WITHOUT_ALLOCATION)
    return cast(Callable[Concatenate[Team, int, P], int], step)


def begin(step: Callable[..., int], crew: Team, count: int, *arguments: Any) -> None:
    """Let the helpers start on a step while the caller does something else. The step's sum is lost.

    The step has ended after `finish`, or once another step has run on several threads.
    """
    if crew.threads > 1:
        hold(arguments)
    step(crew._replace(min_blocks=_IN_BACKGROUND), count, *arguments)


def finish(crew: Team) -> None:
    """Help with the step that `begin` started, and wait for its end."""
    if crew.threads > 1:
        hold(None)


# Each step's copy of `_launch` sees its own result of `_make_packer` under this name.
_pack_step: Any = None


def _launch(crew: Team, count: int, *arguments: Any) -> int:
    function, packed_arguments, packed_bytes = _pack_step(arguments)
    has_enough_blocks = count > crew.grain * (crew.min_blocks - 1)
    threads = crew.threads if has_enough_blocks else 1
    in_background = crew.min_blocks == _IN_BACKGROUND and packed_bytes <= ROOM_BYTES
    kept_bytes = packed_bytes if in_background else 0
    return run_blocks(crew.board, threads, function, packed_arguments, crew.grain, count, kept_bytes)


def _make_packer(body: Any) -> Callable[..., Any]:
    """Make the intrinsic that puts a step into the form that the pool takes, whatever its arguments are.

    Given the tuple of arguments, the intrinsic returns three integers: the address of a C function that calls
    `body`, the address of the arguments, and their size in bytes.
    """

    @intrinsic
    def pack_step(typing_context: Any, arguments: Any) -> Any:
        block_type = types.NamedUniTuple(types.int64, 3, Block)
        body_signature = typing_context.resolve_function_type(
            numba.typeof(body), (block_type, *arguments), {}
        )

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            packed = cgutils.alloca_once_value(builder, values[0])
            function = _emit_c_function(context, builder.module, body, body_signature, packed.type)
            size = I64(context.get_abi_sizeof(values[0].type))
            words = [builder.ptrtoint(function, I64), builder.ptrtoint(packed, I64), size]
            return context.make_tuple(builder, signature.return_type, words)

        return types.UniTuple(types.int64, 3)(arguments), emit

    return pack_step


def _emit_c_function(context: Any, module: Any, body: Any, signature: Any, pointer_type: Any) -> Any:
    """Emit a function of the pool's type `STEP` that unpacks the arguments and calls `body` on a block."""
    function = ir.Function(module, STEP, module.get_unique_name("step"))
    function.linkage = "internal"
    builder = ir.IRBuilder(function.append_basic_block())

    address, *block_fields = function.args
    packed = builder.load(builder.inttoptr(address, pointer_type))
    arguments = cgutils.unpack_tuple(builder, packed)
    block = context.make_tuple(builder, signature.args[0], block_fields)
    result = emit_call(context, builder, body, signature, [block, *arguments])
    builder.ret(context.cast(builder, result, signature.return_type, types.int64))
    return function
