"""Measures the time that a Python thread spends compiling or loading kernels, ours and users' alike."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event


class _Account(threading.local):
    depth = 0  # Compiling a kernel compiles its callees, so the events are nested.
    started_at = 0.0
    seconds = 0.0


_account = _Account()


class _Listener(event.Listener):  # type: ignore[misc]
    """Adds the time for which a thread holds the compiler's lock to that thread's account."""

    def on_start(self, _: Any) -> None:
        if _account.depth == 0:
            _account.started_at = time.perf_counter()
        _account.depth += 1

    def on_end(self, _: Any) -> None:
        _account.depth -= 1
        if _account.depth == 0:
            _account.seconds += time.perf_counter() - _account.started_at


# One listener stays for good, because Numba cannot safely remove one while another thread is compiling.
event.register("numba:compiler_lock", _Listener())


@contextmanager
def timing_compilation() -> Iterator[Callable[[], float]]:
    """Yield a function that gives the seconds that this thread has spent compiling since the block began."""
    _account.depth = 0  # Ctrl-C may have cut an earlier compilation short.
    seconds_before = _account.seconds
    yield lambda: _account.seconds - seconds_before
