"""Decides how many threads a step gets, and how large its blocks are."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import numba

from algorithms.primitives.parallel.pool import MAX_THREADS, board_for
from algorithms.primitives.parallel.system import call_after_fork
from mis_support.cores import CORES

# A block should touch about this many array entries, which takes tens of microseconds.
BLOCK_WORK = 1 << 15
# With fewer blocks than this, waking a thread costs more than it saves.
MIN_BLOCKS = 8

# The thread count that `using_threads` has set, or 0 outside of it.
_granted_threads = ContextVar("threads", default=0)
_workqueue_lock = threading.RLock()


def _renew_workqueue_lock() -> None:
    """Replace the lock in a forked child, where the thread that held it no longer exists."""
    global _workqueue_lock
    _workqueue_lock = threading.RLock()


call_after_fork(_renew_workqueue_lock)


class Team(NamedTuple):
    """How the indices of a step are shared out among threads.

    Attributes:
        threads: The most threads that may take part.
        grain: The number of indices in a block.
        min_blocks: A step with fewer blocks than this runs on one thread.
        board: The address at which the helpers look for work. Only the Python thread that made the team may
            use it.
    """

    threads: int
    grain: int
    min_blocks: int
    board: int = 0


def thread_count() -> int:
    """Return the number of threads that a parallel step may use if it starts now."""
    return _granted_threads.get() or min(CORES, _find_numba_limit())


def _find_numba_limit() -> int:
    """Find how many threads the user allows Numba, without starting Numba's pool."""
    try:
        numba.threading_layer()
    except ValueError:  # The pool has not started, and `get_num_threads` would start it.
        return int(numba.config.NUMBA_NUM_THREADS)
    return int(numba.get_num_threads())


def team(grain: int, min_blocks: int | None = None) -> Team:
    """Make a team of the current threads.

    Args:
        grain: The number of indices that a thread takes at a time.
        min_blocks: The least number of blocks that is worth several threads. The default is `MIN_BLOCKS`.
    """
    threads = thread_count()
    return Team(threads, max(1, grain), min_blocks or MIN_BLOCKS, board_for(threads))


def team_for(count: int, work: int) -> Team:
    """Make a team for `count` indices that touch about `work` array entries in all."""
    return team(grain=BLOCK_WORK * count // max(1, count + work))


def fine_team(work: int) -> Team:
    """Make a team for short steps in quick succession, in which each index touches `work` array entries.

    The threads stay awake between such steps, so even two blocks are worth sharing.
    """
    return team(grain=BLOCK_WORK // work, min_blocks=2)


def one_block_each(count: int, work: int) -> Team:
    """Make a team that gives each thread one block, for steps in which every block has a cost of its own.

    The `count` indices touch about `work` array entries in all. Little work gets fewer threads.
    """
    worthwhile_threads = max(1, 2 * work // (BLOCK_WORK * MIN_BLOCKS))
    threads = min(thread_count(), worthwhile_threads)
    grain = (count + threads - 1) // threads
    return team(grain, min_blocks=2)._replace(threads=threads)


@contextmanager
def using_threads(threads: int) -> Iterator[int]:
    """Run the block's parallel steps on `threads` threads, or on as many as a pool can have.

    Yields:
        The number of threads that was granted.
    """
    granted = min(threads, MAX_THREADS)
    board_for(granted)  # This starts the helpers now, so that no timed run pays for it.
    token = _granted_threads.set(granted)
    try:
        yield granted
    finally:
        _granted_threads.reset(token)


@contextmanager
def using_numba_threads() -> Iterator[None]:
    """Give the current thread count to users' own `prange` loops too, which run on Numba's pool."""
    threads_before = numba.get_num_threads()
    try:
        numba.set_num_threads(min(thread_count(), numba.config.NUMBA_NUM_THREADS))
        if numba.threading_layer() == "workqueue":
            # This layer aborts the process when two Python threads enter it, so they take turns.
            with _workqueue_lock:
                yield
        else:
            yield
    finally:
        numba.set_num_threads(threads_before)
