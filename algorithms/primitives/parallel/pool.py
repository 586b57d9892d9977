"""The threads under the parallel loop.

A pool is a *board*, which is a piece of shared memory, and some *helpers*, which are threads that watch it.
The caller posts a step on the board, and starts on the step's blocks itself. Helpers take blocks if and when
they wake. So the caller only ever waits for blocks that are in progress, and a step ends even if no helper
runs at all. Each Python thread borrows a pool for as long as it lives, and a forked child starts its own.

Numba's own pool will not do. Its OpenMP layer hangs after a fork, and waits for every thread at the end of
a step. Its `workqueue` layer aborts the process when two Python threads enter it.
"""

import ctypes
import threading
import weakref
from contextlib import suppress
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from algorithms.primitives.jit import inline, intrinsic, kernel
from algorithms.primitives.machine import I64
from algorithms.primitives.parallel.system import (
    acquire_lock,
    add_to_word,
    call_after_fork,
    copy_bytes,
    load_word,
    make_held_lock,
    release_lock,
    replace_word,
    swap_word,
    yield_core,
)
from mis_support.cores import CORES

MAX_THREADS = 4096
# The C type of a step: (address of its arguments, start, stop, thread) -> count.
STEP = ir.FunctionType(I64, [I64, I64, I64, I64])

# A board consists of 64-bit words at these byte offsets. The gaps put the words that different threads write
# on different cache lines.
_STEP = 0  # The address of the step's function.
_ARGUMENTS = 8  # The address of its arguments.
_GRAIN = 16  # The number of indices in a block.
_COUNT = 24  # The number of indices in all.
_PATIENCE = 32  # 1 if waiting threads should stay awake for a while, and 0 if they should sleep at once.
_OFFER = 128  # The step's thread count in the high bits, and the number of untaken blocks in the low bits.
_UNFINISHED = 256  # The number of blocks that have not ended.
_TOTAL = 264  # The sum of the results of the blocks that have ended.
_ROOM = 384  # A copy of the arguments of a step in the background, which outlasts its caller's stack frame.
ROOM_BYTES = 1024
_SEATS = _ROOM + ROOM_BYTES  # Each thread has a seat: a word that is 1 while it sleeps, and then its lock.

_SEAT_BYTES = 16
_LOCK = 8  # The offset of the lock within a seat.
_BLOCK_BITS = 48  # How many of the offer's bits count blocks.
_CALLER = 0  # The caller's thread number.

# Waking a thread costs tens of microseconds. So a waiting thread first looks at the board this many times.
HELPER_LOOKS = 2000
CALLER_LOOKS = 200_000


@intrinsic
def _call_step(_: Any, step: Any, arguments: Any, start: Any, stop: Any, thread: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        function = builder.inttoptr(values[0], STEP.as_pointer())
        return builder.call(function, values[1:])

    return types.int64(types.int64, types.int64, types.int64, types.int64, types.int64), emit


@inline
def _wake(board: int, thread: int) -> None:
    """Wake a thread if it sleeps. Of several threads that try, only the one that clears its flag does it."""
    seat = board + _SEATS + _SEAT_BYTES * thread
    if load_word(seat) and swap_word(seat, 0):
        release_lock(load_word(seat + _LOCK))


@inline
def _sleep(board: int, thread: int, watched: int, seen: int) -> None:
    """Sleep until woken, unless the word at the address `watched` no longer holds the value `seen`."""
    seat = board + _SEATS + _SEAT_BYTES * thread
    swap_word(seat, 1)
    # If the word has changed, the thread clears its own flag. But if another thread has cleared it first,
    # that thread also releases the lock, which must then be taken again.
    if load_word(watched) == seen or not swap_word(seat, 0):
        acquire_lock(load_word(seat + _LOCK), 1)


@kernel
def _take_blocks(board: int, thread: int) -> int:
    """Work while the board has blocks for this thread, and return the offer that had none."""
    while True:
        offer: int = load_word(board + _OFFER)
        threads = offer >> _BLOCK_BITS
        blocks_left = offer & ((1 << _BLOCK_BITS) - 1)
        if thread >= threads or not blocks_left:
            return offer
        if not replace_word(board + _OFFER, offer, offer - 1):
            continue  # Another thread took that block first.

        # The threads wake each other as a binary tree does, as far as there are blocks for them.
        first_child = 2 * thread + 1
        children = min(blocks_left - 1, 2)
        for child in range(first_child, min(first_child + children, threads)):
            _wake(board, child)

        # The posted step cannot change until this block has ended, so these words are safe to read.
        grain = load_word(board + _GRAIN)
        count = load_word(board + _COUNT)
        blocks = (count - 1) // grain + 1
        start = (blocks - blocks_left) * grain
        stop = min(start + grain, count)
        result = _call_step(load_word(board + _STEP), load_word(board + _ARGUMENTS), start, stop, thread)

        add_to_word(board + _TOTAL, result)
        was_last = add_to_word(board + _UNFINISHED, -1) == 1
        if was_last:
            _wake(board, _CALLER)


@kernel
def finish_blocks(board: int) -> int:
    """Work on the posted step, if there is one, wait for its end, and return the sum of its results."""
    _take_blocks(board, _CALLER)
    looks = CALLER_LOOKS * load_word(board + _PATIENCE)
    while True:
        unfinished = load_word(board + _UNFINISHED)
        if not unfinished:
            total: int = swap_word(board + _TOTAL, 0)
            return total
        looks -= 1
        if looks < 0:
            _sleep(board, _CALLER, board + _UNFINISHED, unfinished)


@kernel
def run_blocks(board: int, threads: int, step: int, arguments: int, grain: int, count: int, kept: int) -> int:
    """Call a step on each block of `grain` indices, on up to `threads` threads, and sum its results.

    `step` and `arguments` are addresses. If `kept` is not 0, it is the size of the arguments in bytes. The
    board then keeps a copy of them, and this function returns 0 at once and leaves the step to the helpers.
    """
    if threads == 1 or not board:
        total = 0
        for start in range(0, count, grain):
            total += _call_step(step, arguments, start, min(start + grain, count), _CALLER)
        return total

    finish_blocks(board)  # An earlier step may still be running in the background.
    blocks = (count + grain - 1) // grain
    copy_bytes(board + _ROOM, arguments, kept)
    swap_word(board + _STEP, step)
    swap_word(board + _ARGUMENTS, board + _ROOM if kept else arguments)
    swap_word(board + _GRAIN, grain)
    swap_word(board + _COUNT, count)
    swap_word(board + _UNFINISHED, blocks)
    # The offer is written last, because helpers start as soon as they see it.
    swap_word(board + _OFFER, (threads << _BLOCK_BITS) | blocks)
    _wake(board, 1)
    return 0 if kept else finish_blocks(board)


@kernel
def _help(board: int, thread: int) -> None:
    """Take blocks until the process ends, without ever needing the GIL. For the caller it does nothing."""
    while thread != _CALLER:
        offer = _take_blocks(board, thread)
        was_in_team = thread < (offer >> _BLOCK_BITS)
        looks = HELPER_LOOKS * load_word(board + _PATIENCE) if was_in_team else 0
        while looks and load_word(board + _OFFER) == offer:
            looks -= 1
            yield_core()  # Whoever wants this core gets it now, and not in the middle of a block.
        _sleep(board, thread, board + _OFFER, offer)


class _Pool:
    """A board and its helpers.

    Attributes:
        board: The address of the board.
        threads: The number of threads that have a seat, including the caller.
        in_use: The arguments of the step in the background, which must stay alive until it has ended.
    """

    def __init__(self) -> None:
        self._words = np.zeros((_SEATS + _SEAT_BYTES * MAX_THREADS) // 8, np.int64)
        # The board must never be freed, since helpers look at it even while Python shuts down.
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(self._words))
        self.board = self._words.ctypes.data
        self.threads = 0
        self.in_use: object = None

    def prepare(self, threads: int) -> None:
        """Start helpers until there are that many threads, including the caller."""
        # With more threads than cores, one that waits awake is in the way of one that has work.
        self._words[_PATIENCE // 8] = threads <= CORES
        while self.threads < threads:
            self._add_thread()

    def _add_thread(self) -> None:
        _help(self.board, _CALLER)  # This compiles it in the calling thread, where a failure is seen.
        thread = self.threads
        self._words[(_SEATS + _SEAT_BYTES * thread + _LOCK) // 8] = make_held_lock()
        self.threads += 1
        if thread == _CALLER:
            return
        helper = threading.Thread(target=_help, args=(self.board, thread), name=f"mis-{thread}", daemon=True)
        with suppress(RuntimeError):  # If the system allows no more threads, the others do this one's share.
            helper.start()


class _Loan:
    """A Python thread's hold on a pool. When that thread ends, the pool is free for another one."""

    def __init__(self) -> None:
        try:
            self.pool = _spare.pop()
        except IndexError:
            self.pool = _Pool()
        giving_back = weakref.finalize(self, _spare.append, self.pool)
        giving_back.atexit = False  # A daemon thread may still be using the pool at exit.


_loans = threading.local()
_spare: list[_Pool] = []


def _forget_pools() -> None:
    """Start afresh in a forked child, since the helpers do not survive a fork."""
    global _loans, _spare
    _loans = threading.local()
    _spare = []


call_after_fork(_forget_pools)


def board_for(threads: int) -> int:
    """Return the address of this Python thread's board, with enough helpers. One thread needs none: 0."""
    if threads == 1:
        return 0
    if not hasattr(_loans, "loan"):
        _loans.loan = _Loan()
    pool: _Pool = _loans.loan.pool
    pool.prepare(threads)
    return pool.board


def hold(arguments: object) -> None:
    """Finish this thread's step in the background, and keep the arguments of its next one alive.

    The helpers can then go on using the arrays even if an error, or Ctrl-C, ends the function that made them.
    """
    pool: _Pool = _loans.loan.pool
    finish_blocks(pool.board)
    pool.in_use = arguments
