"""Chooses the threads for a loop in which each thread keeps a table of its own."""

from algorithms.primitives.parallel.teams import Team, team_for

PADDING = 16  # spare cells after each thread's table, which keep the threads off each other's cache lines
WORK_PER_CELL = 32  # all the threads' tables together have at most one cell for this many array entries


def team_with_memory(count: int, work: int, cells: int) -> Team:
    """Choose the threads for a loop in which each thread needs `cells` array entries of its own.

    A loop with large tables gets fewer threads, so that its memory stays in proportion to the input.
    """
    crew = team_for(count, work)
    affordable = (count + work) // (WORK_PER_CELL * cells)
    return crew._replace(threads=max(1, min(crew.threads, affordable)))
