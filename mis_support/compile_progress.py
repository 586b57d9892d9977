"""Tells the user that kernels are being compiled, and how far that has got.

One command may compile in many processes, which should speak with one voice. So the command makes a folder
and names it in an environment variable, which its processes inherit. Before a process says something, it
creates a file there that stands for the message. Only one process can be the first to do so, and the others
stay quiet. A process that has no such folder keeps the same record in memory.
"""

import hashlib
import logging
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

FOLDER_VARIABLE = "MIS_HARNESS_COMPILE_PROGRESS"
# A wait that is shorter than this needs no explanation.
QUIET_SECONDS = 2.0
SECONDS_BETWEEN_LINES = 5.0

COMPILING = "Compiling kernels to machine code. Later runs load them from a cache, and compile only new ones."
NO_CACHE = "Compiled kernels cannot be kept, since no cache folder is writable. Set NUMBA_CACHE_DIR to one."


@contextmanager
def sharing_progress() -> Iterator[None]:
    """Make this process, and all that it starts during the block, report their compiling together."""
    if FOLDER_VARIABLE in os.environ:  # This command is a part of a larger one.
        yield
        return
    with tempfile.TemporaryDirectory(prefix="mis-compiling-", ignore_cleanup_errors=True) as folder:
        os.environ[FOLDER_VARIABLE] = folder
        try:
            yield
        finally:
            os.environ.pop(FOLDER_VARIABLE, None)


class CompileProgress:
    """Counts the kernels that have been compiled, and logs a line about them every few seconds."""

    def __init__(self) -> None:
        self._own_claims: set[str] = set()
        self._first_kernel_at: float | None = None

    def count_kernel(self, name: str, *, cached: bool) -> None:
        """Count a kernel that has just been compiled. `cached` says whether there is a cache to keep it."""
        is_new = self._claim(f"kernel-{hashlib.sha256(name.encode()).hexdigest()[:16]}")
        now = time.time()
        if self._first_kernel_at is None:
            self._first_kernel_at = now
        if not cached and self._claim("no-cache"):
            _say(NO_CACHE)
        if now - self._first_kernel_at < QUIET_SECONDS:
            return

        is_due = is_new and self._claim(f"line-{now // SECONDS_BETWEEN_LINES:.0f}")
        if cached and self._claim("announcement"):
            _say(COMPILING)
        elif is_due:
            _say(f"Compiling: {self._count_kernels()} kernels so far.")

    def _claim(self, name: str) -> bool:
        """Record the name, and return whether no process of the command had recorded it before."""
        if name in self._own_claims:
            return False
        self._own_claims.add(name)
        folder = os.environ.get(FOLDER_VARIABLE)
        if folder:
            try:
                Path(folder, name).touch(exist_ok=False)
            except FileExistsError:
                return False
            except OSError:
                pass  # The folder is out of reach, as it is for a task on another machine of a cluster.
        return True

    def _count_kernels(self) -> int:
        claims = set(self._own_claims)
        with suppress(KeyError, OSError):
            claims.update(os.listdir(os.environ[FOLDER_VARIABLE]))
        return sum(name.startswith("kernel-") for name in claims)


def _say(message: str) -> None:
    logging.getLogger("algorithms").warning(message)
