"""Waits for a sweep's Slurm job arrays, and cancels them if the sweep is interrupted.

All the arrays of one sweep have the same job name, by which Slurm's commands find them.
"""

import logging
import shutil
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from omegaconf import DictConfig

from mis_support.errors import InputError

POLL_SECONDS = 5.0
EARLY_SIGNAL_SECONDS = 60  # Slurm may send a signal this much earlier than it was asked to.


def is_used(config: DictConfig) -> bool:
    """Tell whether the config's launcher submits to Slurm."""
    return bool(config.hydra.launcher._target_.endswith("SlurmLauncher"))


def check_time_limit(launcher: DictConfig) -> None:
    """Refuse a config in which submitit's signal would end every task as soon as it starts."""
    if not launcher.signal_delay_s or launcher.timeout_min <= 0:
        return
    if launcher.signal_delay_s + EARLY_SIGNAL_SECONDS >= 60 * launcher.timeout_min:
        raise InputError(
            f"hydra.launcher.signal_delay_s={launcher.signal_delay_s} leaves a task nothing of"
            f" timeout_min={launcher.timeout_min}: set it to 0"
        )


@contextmanager
def cancelling(name: str) -> Iterator[None]:
    """Cancel the Slurm jobs of this name if the `with` block is interrupted."""
    if not shutil.which("sbatch"):
        raise InputError("hydra/launcher: there is no sbatch here, so run this on a Slurm cluster")
    # submitit is optional. It sets its logger's level as it loads, so it must load before we set ours.
    import submitit  # noqa: F401

    logging.getLogger("submitit").setLevel(logging.ERROR)  # It complains of clusters without accounting.
    try:
        yield
    except KeyboardInterrupt:
        subprocess.run(["scancel", "--me", f"--name={name}"], check=False)
        raise


def run_arrays(launches: Sequence[Callable[[], object]], name: str) -> list[Exception]:
    """Submit all the arrays at once, wait until all their tasks have ended, and return their errors."""
    errors: list[Exception] = []

    def submit_and_wait(launch: Callable[[], object]) -> None:
        try:
            launch()
        except Exception as error:
            errors.append(error)

    threads = [threading.Thread(target=submit_and_wait, args=(launch,), daemon=True) for launch in launches]
    with cancelling(name):
        for thread in threads:
            thread.start()
        _wait_for_arrays(threads, errors, name)
    return errors


def _wait_for_arrays(threads: list[threading.Thread], errors: list[Exception], name: str) -> None:
    """Wait until the threads have all ended without an error, or else until Slurm's queue is empty.

    The threads alone cannot be trusted. The launcher returns at its first lost task, while the other tasks
    still run. On a cluster without accounting, it waits for ever for a task that was killed.
    """
    submitted: set[str] = set()
    while True:
        next_poll = time.monotonic() + POLL_SECONDS
        for thread in threads:
            thread.join(max(0, next_poll - time.monotonic()))
        threads_have_ended = not any(thread.is_alive() for thread in threads)
        if threads_have_ended and not errors:
            return

        submitted |= _list_arrays(name, "--states=all") or set()
        if threads_have_ended and not submitted:
            raise InputError(f"Slurm did not take the jobs: {errors[0]}")
        all_are_submitted = len(submitted) >= len(threads) - len(errors)
        if all_are_submitted and _list_arrays(name) == set():
            return
        time.sleep(max(0, next_poll - time.monotonic()))


def _list_arrays(name: str, *options: str) -> set[str] | None:
    """List the ids of the arrays that have a task in the queue. Return None if Slurm does not answer."""
    command = ["squeue", "--me", f"--name={name}", "--noheader", "--format=%F", *options]
    listing = subprocess.run(command, capture_output=True, text=True)
    if listing.returncode != 0:
        return None
    return set(listing.stdout.split())
