"""Chooses what each panel of a trace shows: one round, or several if the run has too many."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from algorithms.primitives.jit import Array
from algorithms.tracing import Frame

MAX_PANELS = 11  # with the answer's, three rows of four

Vertices = frozenset[int]


@dataclass(frozen=True)
class Panel:
    """One picture: the state before one or more rounds, and what those rounds did.

    Attributes:
        live: The vertices that were undecided before these rounds.
        members: The vertices that had joined the set before them.
        joined, out: The vertices that these rounds let join, and those that they put out.
        marked: The vertices that these rounds marked or sampled.
        good: The vertices that are good in the sense of Luby's analysis.
        places: Each live vertex's place in the round's order, from 1. It is empty for several rounds.
        shows_good: Whether the good vertices are known, which they are for one round on a graph.
        caption: What happens in the picture, if it is a step of an animation.
    """

    title: str
    live: Vertices
    members: Vertices
    joined: Vertices
    out: Vertices = frozenset()
    marked: Vertices = frozenset()
    good: Vertices = frozenset()
    places: dict[int, int] = field(default_factory=dict)
    shows_good: bool = False
    caption: str = ""

    def holds(self, edge: Sequence[int]) -> bool:
        """Tell whether no vertex of the edge was out when the panel began."""
        return all(v in self.live or v in self.members for v in edge)


def _union(*arrays: Array | None) -> Vertices:
    return frozenset(v for array in arrays if array is not None for v in array.tolist())


def _group_frames(frames: list[Frame], most: int) -> list[list[Frame]]:
    """Cut the frames into at most that many groups. The clean-up and SBL's tail each stand alone."""
    if len(frames) <= most:
        return [[frame] for frame in frames]
    before = [[frame] for frame in frames if frame.phase == "cleanup"]
    after = [[frame] for frame in frames if frame.phase == "tail"]
    rounds = [frame for frame in frames if frame.phase not in ("cleanup", "tail")]
    # A group ends on a round that decides a vertex, so that no panel is empty.
    possible_ends = [i + 1 for i, frame in enumerate(rounds) if len(frame.joined) + len(frame.out)]
    count = max(1, min(len(possible_ends), most - len(before) - len(after)))
    inner_ends = [possible_ends[len(possible_ends) * k // count - 1] for k in range(1, count)]
    groups = [rounds[start:end] for start, end in pairwise([0, *inner_ends, len(rounds)])]
    return before + groups + after


def _write_title(first: Frame, last: Frame) -> str:
    if first.phase == "cleanup":
        return "Clean-up"
    if first is not last:
        return f"Rounds {first.round:,} to {last.round:,}"
    if first.phase == "tail":
        return f"Round {first.round:,}, the tail"
    return f"Round {first.round:,}"


def _find_places(frame: Frame) -> dict[int, int]:
    if frame.priority is None:
        return {}
    order = frame.live[np.argsort(frame.priority[frame.live], kind="stable")]
    return {vertex: place for place, vertex in enumerate(order.tolist(), 1)}


def list_round_panels(frames: list[Frame], most: int) -> list[tuple[Panel, list[Frame]]]:
    """Show the rounds in at most that many panels. Each panel comes with the frames that it shows."""
    panels = []
    members: Vertices = frozenset()
    for group in _group_frames(frames, most):
        first = group[0]
        panel = Panel(
            title=_write_title(first, group[-1]),
            live=_union(first.live),
            members=members,
            joined=_union(*(frame.joined for frame in group)),
            out=_union(*(frame.out for frame in group)),
            marked=_union(*(frame.marked for frame in group)),
        )
        if len(group) == 1:
            shows_good = first.good is not None
            panel = replace(panel, good=_union(first.good), shows_good=shows_good, places=_find_places(first))
        panels.append((panel, group))
        members |= panel.joined
    return panels


def show_answer(n: int, panels: list[Panel]) -> Panel:
    """Show the whole instance again, with the set that the panels' rounds found."""
    everyone = frozenset(range(n))
    members = frozenset(v for panel in panels for v in panel.joined)
    return Panel(f"The set: {len(members)} of {n}", everyone, frozenset(), members, everyone - members)


def panels_of(frames: list[Frame], n: int) -> list[Panel]:
    """List the panels of a still picture: those of the rounds, and then that of the answer."""
    panels = [panel for panel, _ in list_round_panels(frames, MAX_PANELS)]
    answer = show_answer(n, panels)
    # A lone panel with nothing but the outcome, such as greedy's, would only repeat the answer's.
    if len(panels) == 1 and not (panels[0].marked or panels[0].places):
        return [answer]
    return [*panels, answer]
