"""Runs any program that follows the convention of the Problem Based Benchmark Suite (PBBS).

The program is started as `PROGRAM -r REPEATS -o OUT FILE`, without a shell. FILE holds the graph in the
format AdjacencyGraph. The program must write one flag for each vertex to OUT: 1 for a member of the set, and
0 or 2 for any other vertex. The word `sequenceInt` may come first. If the program prints lines such as
`Parlay time: 0.0123`, the median of those times counts as the time of the run.
"""

import os
import re
import shutil
import statistics
import subprocess
import weakref
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import numpy as np

from algorithms.instances.adjacency_text import write_adjacency_graph
from algorithms.instances.graphs import Graph
from algorithms.primitives.checks import ParameterError, check_integer
from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import thread_count
from algorithms.solvers.contract import Outcome
from algorithms.solvers.peers.adapter import peer, time_call

THREAD_VARIABLES = ("PARLAY_NUM_THREADS", "OMP_NUM_THREADS", "CILK_NWORKERS")
TIME_LINE = re.compile(r"^(?:Parlay |PBBS[ -])?time *: *(\d+\.?\d*(?:e[-+]?\d+)?)\s*$", re.I | re.MULTILINE)
UNSEEDED = "the PBBS convention passes no seed"
UNTIMED = "the program printed no time, so this is its whole run, reading and writing included"
TOO_QUICK = "the program printed a time of 0: the instance is too small for its clock"


class ProgramFailed(ChildProcessError):
    """The program could not start, ended with an error, or wrote something other than flags."""


@dataclass(frozen=True)
class Parameters:
    """The parameters of `external`.

    Attributes:
        program: The path of the program, or a name that is found on the PATH.
        repeats: How many times the program should solve the graph within one run.
    """

    program: str | None = None
    repeats: int = 1

    def __post_init__(self) -> None:
        check_integer("repeats", self.repeats, 1, 2**31 - 1)
        self.executable()

    def executable(self) -> str:
        """Find the program's file, and raise `ParameterError` if it does not exist or cannot be run."""
        found = None
        if isinstance(self.program, str | os.PathLike):
            found = shutil.which(os.path.expanduser(self.program))
        if found is None:
            allowed = "the path of an executable file, such as ./MIS, without arguments"
            raise ParameterError("program", self.program, allowed)
        return found


class _GraphFile:
    """A graph that is written to a temporary folder. The folder is removed when this object is freed."""

    def __init__(self, graph: Graph) -> None:
        self.n = graph.n
        self.path = Path(mkdtemp(prefix="mis-external-")) / "graph.adj"
        weakref.finalize(self, shutil.rmtree, self.path.parent, ignore_errors=True)
        with self.path.open("wb") as stream:
            write_adjacency_graph(graph, stream)


def _run_program(command: list[str]) -> str:
    """Run the program to its end, and return what it printed."""
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(thread_count()))
    try:
        ended = subprocess.run(
            command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
        )
    except OSError as error:
        raise ProgramFailed(f"{command[0]} could not start: {error.strerror}") from None
    if ended.returncode != 0:
        raise ProgramFailed(f"{command[0]} {_describe_failure(ended)}")
    return f"{ended.stdout}\n{ended.stderr}"


def _describe_failure(ended: subprocess.CompletedProcess[str]) -> str:
    """Say how a program ended, and quote the last line that it printed."""
    if ended.returncode > 0:
        description = f"exited with status {ended.returncode}"
    else:
        description = f"was killed by signal {-ended.returncode}"
    printed = ended.stderr.strip() or ended.stdout.strip()
    if printed:
        last_line = printed.split("\n")[-1]
        description += f": {last_line[:200]}"
    return description


def _read_members(program: str, path: Path, n: int) -> Array:
    """Read the file of flags that the program wrote, and list the vertices whose flag is 1."""
    if not path.is_file():
        raise ProgramFailed(f"{program} wrote nothing to the file named after -o")
    flags = path.read_bytes().lstrip().removeprefix(b"sequenceInt").split()
    if len(flags) != n:
        raise ProgramFailed(f"{program} wrote {len(flags)} values, not one flag for each of {n} vertices")
    other_values = set(flags) - {b"0", b"1", b"2"}
    if other_values:
        value = min(other_values)[:40].decode(errors="replace")
        raise ProgramFailed(f"{program} wrote {value!r}, which is not a flag: 1 is in the set, 0 or 2 is not")
    return np.flatnonzero(np.array(flags) == b"1")


def _run(graph: _GraphFile, _seed: int, parameters: Parameters) -> Outcome:
    program = parameters.executable()
    with TemporaryDirectory(dir=graph.path.parent) as folder:
        answer = Path(folder) / "flags"
        command = [program, "-r", str(parameters.repeats), "-o", str(answer), str(graph.path)]
        printed, whole_seconds = time_call(lambda: _run_program(command))
        members = _read_members(program, answer, graph.n)

    printed_times = [float(text) for text in TIME_LINE.findall(printed)]
    if not printed_times:
        return Outcome(members, seconds=whole_seconds, notes=(UNSEEDED, UNTIMED))
    seconds = statistics.median(printed_times)
    if seconds == 0:
        return Outcome(members, seconds=seconds, notes=(UNSEEDED, TOO_QUICK))
    return Outcome(members, seconds=seconds, notes=(UNSEEDED,))


ALGORITHM = peer(_GraphFile, _run, Parameters)
