"""Keeps a runner in a process of its own, which can crash or be stopped without harm to the sweep."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby, islice
from multiprocessing import Pipe
from pathlib import Path
from typing import Any, Self

from harness.config.job import JobConfig
from harness.worker.protocol import Built, Compiling, Event, PlannedJob, Tick, Trial, failure
from mis_support.errors import InputError

# The worker is a new interpreter that runs this program, because `multiprocessing` would import the caller's
# script. Its arguments are the connection's file descriptor and the import path.
START = """
import gc, sys
gc.disable()
sys.path[:] = sys.argv[2:]
from harness.worker.serving import serve
serve(int(sys.argv[1]))
"""
# The guard is a shell that waits for its input to close, which happens however the sweep ends, even by
# SIGKILL. It then removes the worker's temporary folder and kills its own process group. That group holds
# the worker, however stuck it is, and any program that the worker has started.
GUARD = 'read _; rm -rf "$0"; kill -KILL 0'

TICK_SECONDS = 0.25
MAX_TRIALS_PER_REQUEST = 2_000


class _ProcessLostError(Exception):
    """The worker's process crashed or ran out of time. `status` is what becomes of the run that it was on."""

    def __init__(self, reason: str, status: str) -> None:
        super().__init__(reason, status)
        self.reason = reason
        self.status = status


class _Process:
    """A worker's process, its guard, and the connection to it."""

    def __init__(self, env: dict[str, str]) -> None:
        self.env = env
        self.import_path = list(sys.path)
        jobs_folders = [os.path.abspath(path) for path in env.get("PYTHONPATH", "").split(os.pathsep) if path]
        self._scratch = tempfile.mkdtemp(prefix="mis-harness-")
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", GUARD, self._scratch], stdin=subprocess.PIPE, process_group=0
        )
        self._connection, other_end = Pipe()
        with other_end:
            self._child = subprocess.Popen(
                [sys.executable, "-u", "-c", START, str(other_end.fileno()), *jobs_folders, *sys.path],
                stdin=subprocess.DEVNULL,
                pass_fds=[other_end.fileno()],
                process_group=self._guard.pid,
                env=os.environ | {"TMPDIR": self._scratch} | env,
            )

    def send(self, request: object) -> None:
        try:
            pickled = pickle.dumps(request)
        except Exception as error:  # Pickling a user's value runs its class's code.
            raise InputError(
                f"a parameter cannot be sent to the worker's process ({error}): use plain data, a module's "
                "top-level function, or an object that pickle can save"
            ) from None
        with suppress(ConnectionError):  # If the process has died, `receive` will say how.
            self._connection.send_bytes(pickled)

    def receive(self, seconds: float) -> Any:
        """Wait for the next message, and return None if none comes in time."""
        with suppress(EOFError, OSError):
            if self._connection.poll(seconds):
                return self._connection.recv()
            if self._child.poll() is None:
                return None
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(5)
        raise _ProcessLostError(_describe_death(self._child.returncode), "failed")

    def stop(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._guard.pid, signal.SIGKILL)
        self._child.kill()
        self._child.wait()
        self._guard.communicate()
        self._connection.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


def _describe_death(code: int | None) -> str:
    if code is None or code >= 0:
        return f"the process exited with status {code}"
    if code == -signal.SIGKILL:
        return "the process was killed (SIGKILL), most likely for lack of memory"
    return f"the process crashed: {signal.strsignal(-code)} (signal {-code})"


@cache
def say_once(text: str) -> None:
    """Print a line to standard error, but only once however many workers say it."""
    print(text, file=sys.stderr, flush=True)


class Worker:
    """A `Runner` in another process. The process starts at once, and again after a crash or a timeout.

    Use it in a `with` block, which ends the process.

    Attributes:
        say: Is called with each line that the library logs in that process, such as that it is compiling.
    """

    def __init__(self) -> None:
        self.say: Callable[[str], object] = say_once
        self._process: _Process | None = _Process({})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """End the process and all that it has started."""
        process, self._process = self._process, None
        if process:
            process.stop()

    def _process_with(self, env: dict[str, str]) -> _Process:
        """Give a process that has had these variables, and today's import path, from its start."""
        process = self._process
        if process is None or process.env != env or not set(sys.path) <= set(process.import_path):
            self.stop()
            process = self._process = _Process(env)
        return process

    def plan(self, configs: Iterable[JobConfig]) -> list[PlannedJob]:
        """Check every job, and give each its identity.

        Raises:
            InputError: A job has a bad key or value. The error is of the class that the check raised.
        """
        jobs: list[PlannedJob] = []
        for env, group in groupby(configs, _variables_of):
            jobs += self._plan_in(self._process_with(env), list(group))
        return jobs

    def _plan_in(self, process: _Process, configs: list[JobConfig]) -> list[PlannedJob]:
        process.send(configs)
        answer = None
        try:
            while answer is None:
                answer = process.receive(TICK_SECONDS)
        except _ProcessLostError as lost:
            self.stop()
            # Checking a job imports the user's modules, and one of them is the likely cause.
            raise InputError(f"while checking the config, {lost.reason}") from None
        except BaseException:
            self.stop()  # The process is still at work, and its late answer would confuse the next request.
            raise
        if isinstance(answer, Exception):
            raise answer
        return list(answer)

    def run(self, job: PlannedJob, trials: Iterable[int], sets: Path) -> Generator[Event, None, None]:
        """Make some of a job's runs, as `Runner.run` does.

        A crash or a timeout fails the trial that was under way, and the others go on in a new process.
        If it happens while the instance is being built, it fails all the trials.
        """
        waiting = deque(trials)
        try:
            while waiting:
                yield from self._run_some(job, waiting, sets)
                yield Tick(idle=True)
        finally:
            if waiting:  # The caller was interrupted, so the process is still at work.
                self.stop()

    def _run_some(self, job: PlannedJob, waiting: deque[int], sets: Path) -> Iterator[Event]:
        """Make one request, and remove from `waiting` each trial that ends."""
        is_built = False
        try:
            for event in self._request_runs(job, list(islice(waiting, MAX_TRIALS_PER_REQUEST)), sets):
                if isinstance(event, Built):
                    is_built = True
                elif isinstance(event, Trial):
                    waiting.popleft()
                yield event
        except _ProcessLostError as lost:
            self.stop()
            if is_built:
                yield failure(waiting.popleft(), lost.reason, lost.status)
                return
            while waiting:
                yield failure(waiting.popleft(), f"building the instance: {lost.reason}", lost.status)

    def _request_runs(self, job: PlannedJob, trials: list[int], sets: Path) -> Iterator[Event]:
        """Pass on the process's events, and hold each of its steps to the job's timeout."""
        process = self._process_with(job.config.env)
        process.send((job, trials, sets))
        timeout = job.config.timeout or float("inf")
        seconds_left = timeout
        clock_runs = False  # It starts with the first event, so that starting the process does not count.
        is_last = False
        while not is_last:
            if clock_runs:
                start = time.monotonic()
                message = process.receive(max(0.0, min(seconds_left, TICK_SECONDS)))
                seconds_left -= time.monotonic() - start
            else:
                message = process.receive(TICK_SECONDS)

            if message is None:
                if clock_runs and seconds_left <= 0:
                    raise _ProcessLostError(f"stopped after timeout={timeout:g} seconds", "timeout")
                yield Tick(idle=False)
                continue
            if isinstance(message, Exception):  # The process could not load the request.
                raise _ProcessLostError(str(message), "failed")

            event, is_last = message
            if isinstance(event, Compiling):
                clock_runs = not event.active
            elif isinstance(event, str):
                self.say(event)
            else:
                seconds_left = timeout
                clock_runs = True
                yield event


def _variables_of(config: JobConfig) -> dict[str, str]:
    return {name: str(value) for name, value in config.env.items()}
