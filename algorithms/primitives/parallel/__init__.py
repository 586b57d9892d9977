"""The parallel loop. Every parallel step of the project runs through it.

A step is written as a kernel that handles one block of indices and returns a count. It is called with a team
of threads and the number of indices, and returns the sum of the counts:

    @parallel
    def _double(block: Block, values: Array) -> int:
        for i in range(block.start, block.stop):
            values[i] *= 2
        return 0

    total = _double(team(grain=4096), len(values), values)
"""

from algorithms.primitives.parallel.loop import Block, begin, finish, parallel
from algorithms.primitives.parallel.teams import (
    Team,
    fine_team,
    one_block_each,
    team,
    team_for,
    thread_count,
    using_numba_threads,
    using_threads,
)
from mis_support.cores import CORES

__all__ = [
    "CORES",
    "Block",
    "Team",
    "begin",
    "fine_team",
    "finish",
    "one_block_each",
    "parallel",
    "team",
    "team_for",
    "thread_count",
    "using_numba_threads",
    "using_threads",
]
