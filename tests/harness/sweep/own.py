"""A user's algorithms and families, most of which misbehave."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numba

from algorithms import Graph

PATH = Graph.from_edges(3, [(0, 1), (1, 2)])
CHOICE_AT_IMPORT = os.environ.get("MIS_TEST_CHOICE")


def path(log=None):
    if log:
        with open(log, "a") as lines:
            lines.write("built\n")
    return PATH


def no_graph(how):
    misbehave(PATH, 0, how)


def misbehave(instance, seed, how, mended=None):
    """Fail in trial 0 of seed 0, unless the file `mended` exists."""
    if seed == 0 and not (mended and os.path.exists(mended)):
        if how == "raise":
            raise KeyError("no luck")
        if how == "exit":
            sys.exit(3)
        if how == "segfault":
            ctypes.string_at(0)
        if how == "kill":
            os.kill(os.getpid(), signal.SIGKILL)
        if how == "hang":
            ctypes.PyDLL(None).sleep(600)  # keeps the interpreter's lock
        return {"dependent": [0, 1], "small": [0]}[how]
    return [0, 2]


def compile_slowly(instance, seed, seconds):
    def one():
        pass

    @numba.extending.overload(one)
    def _():
        time.sleep(seconds)
        return lambda: 1

    return [numba.njit(lambda: one())()]


def hang_with_a_child(instance, seed, pids):
    """From seed 1 on, write this process's id and a child's, and hang."""
    if seed > 0:
        child = subprocess.Popen(["sleep", "600"])
        Path(f"{pids}.new").write_text(f"{os.getpid()} {child.pid}")
        os.rename(f"{pids}.new", pids)
        ctypes.PyDLL(None).sleep(600)
    return [1]


def kill_the_launchers_process(instance, seed):
    if seed == 0:
        os.kill(os.getppid(), signal.SIGKILL)
    return [1]


def by_variable(instance, seed):
    return [1] if os.environ.get("MIS_TEST_CHOICE") == "1" else [0, 2]


def by_variable_at_import(instance, seed):
    return [1] if CHOICE_AT_IMPORT == "1" else [0, 2]


def take_anything(instance, seed, value):
    return [1]


def shout(live):
    raise KeyError(f"first{'x' * 2_700_000}last")
