"""Holds Ctrl-C back while Numba compiles."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def deferring_interrupt() -> Iterator[None]:
    """Raise the `KeyboardInterrupt` of a Ctrl-C only when the block has ended. A second Ctrl-C acts at once.

    Inside the compiler, the exception can be lost in a callback, or can leave Numba's tables half filled.
    """
    held_signals = _find_interrupting_signals()
    interrupted = False

    def remember(number: int, _: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(number, signal.default_int_handler)

    try:
        for number in held_signals:
            signal.signal(number, remember)
        yield
    finally:
        for number in held_signals:
            signal.signal(number, signal.default_int_handler)
    if interrupted:
        raise KeyboardInterrupt


def _find_interrupting_signals() -> list[signal.Signals]:
    """List the signals that would raise `KeyboardInterrupt` in this thread."""
    if threading.current_thread() is not threading.main_thread():
        return []
    candidates = (signal.SIGINT, signal.SIGTERM)
    return [number for number in candidates if signal.getsignal(number) is signal.default_int_handler]
