"""Checks and runs jobs. A `Runner` does so in this process, and a `Worker` in a process of its own."""

from typing import TYPE_CHECKING, Any

from harness.worker.process import Worker

if TYPE_CHECKING:
    from harness.worker.runner import Runner

__all__ = ["Runner", "Worker"]


def __getattr__(name: str) -> Any:
    # A Runner imports Numba, which a process that only starts a Worker should not wait for.
    if name != "Runner":
        raise AttributeError(name)
    from harness.worker.runner import Runner

    return Runner
