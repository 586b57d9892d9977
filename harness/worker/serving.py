"""The main loop of a worker's process. `process.py` holds the other end of its connection."""

import gc
import logging
import pickle
import time
import traceback
import warnings
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from numba.core import event

from harness.worker.protocol import Compiling, PlannedJob, Tick, Trial
from harness.worker.runner import Runner
from harness.worker.trial import describe_error, shorten
from mis_support.errors import InputError

# After this long the worker stops between two trials, so that the sweep stores them while nothing is timed.
SLICE_SECONDS = 1.0


class _Reporter(event.Listener, logging.Handler):  # type: ignore[misc]
    """Tells the sweep when Numba is compiling, and passes on what the library logs."""

    def __init__(self, connection: Connection) -> None:
        logging.Handler.__init__(self)
        self._connection = connection
        self._depth = 0  # Compiling one kernel may start the compiling of those that it calls.

    def emit(self, record: logging.LogRecord) -> None:
        self._connection.send((record.getMessage(), False))

    def on_start(self, _: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            self._connection.send((Compiling(active=True), False))

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._connection.send((Compiling(active=False), False))


def serve(descriptor: int) -> None:
    """Answer the sweep's requests, on the connection with this file descriptor, until the sweep ends.

    A list of configs asks for a plan. The answer is a list of planned jobs, or the exception to raise.
    A tuple of a job, its trials and a folder asks for runs. The answer is a series of pairs: a message,
    and whether it is the last one.
    """
    # A solver's warnings are also in its notes, which the sweep shows and stores.
    warnings.filterwarnings("ignore", category=UserWarning, module=r"algorithms\.solvers\.")
    # The collector was off during the imports. From now on it skips all that they have made, and it runs
    # rarely, because compiling makes millions of objects.
    gc.freeze()
    gc.enable()
    gc.set_threshold(50_000)

    connection = Connection(descriptor)
    runner = Runner()
    try:
        while True:
            _answer(connection.recv_bytes(), runner, connection)
    except (EOFError, ConnectionError):
        return


def _answer(pickled_request: bytes, runner: Runner, connection: Connection) -> None:
    try:
        request = pickle.loads(pickled_request)
    except Exception as error:  # Unpickling imports the modules that the parameters come from.
        problem = f"a parameter cannot be loaded in the worker's process ({describe_error(error)})"
        connection.send(InputError(f"{problem}: define its function or class in a module, not in a script"))
        return
    if isinstance(request, tuple):
        _run_slice(runner, connection, *request)
        return
    try:
        answer: object = runner.plan(request)
    except Exception as error:
        answer = _as_sendable(error)
    connection.send(answer)


def _as_sendable(error: Exception) -> Exception:
    """Give the exception that the sweep should raise for one that planning has raised here."""
    text = shorten(str(error))
    if isinstance(error, OSError):
        return InputError(text)
    if not isinstance(error, InputError):
        # This is our bug. A traceback cannot be pickled, so it travels as a note.
        bug = ValueError(text) if isinstance(error, ValueError) else RuntimeError(describe_error(error))
        bug.add_note("In the worker's process:\n" + "".join(traceback.format_tb(error.__traceback__)))
        return bug
    try:
        arrives_whole = str(pickle.loads(pickle.dumps(error))) == text
    except Exception:  # The error may hold the user's value, which can fail to pickle in any way.
        arrives_whole = False
    return error if arrives_whole else InputError(text)


def _run_slice(
    runner: Runner, connection: Connection, job: PlannedJob, trials: list[int], sets: Path
) -> None:
    """Run the trials until they are done or the slice's time is up. The sweep then asks for the rest."""
    deadline = time.monotonic() + SLICE_SECONDS
    reporter = _Reporter(connection)
    logger = logging.getLogger("algorithms")
    logger.addHandler(reporter)
    with event.install_listener("numba:compiler_lock", reporter):
        for message in runner.run(job, trials, sets):
            if isinstance(message, Tick):
                continue  # This process goes straight on to the next trial, so it is not idle.
            is_last = False
            if isinstance(message, Trial):
                is_last = message.number == trials[-1] or time.monotonic() > deadline
            connection.send((message, is_last))
            if is_last:
                break
    logger.removeHandler(reporter)
