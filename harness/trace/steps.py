"""Cuts a run into the steps of an animation, and says in a caption what happens in each."""

from dataclasses import replace

from algorithms.tracing import Frame
from harness.trace.panels import Panel, list_round_panels, show_answer

MAX_ROUNDS = 40  # in a longer run, one step shows several rounds

# What the general sentences cannot say: how an algorithm marks, and how it resolves a conflict.
_HOW_IT_MARKS = {
    "luby": "A vertex of degree d is marked with probability 1/(2d), and an isolated one always.",
    "ghaffari": "Each vertex is marked with its own probability, which is called its desire.",
    "bl": "Every live vertex is marked with the same small probability.",
}
_HOW_IT_RESOLVES = {
    "luby": "Of two marked neighbours, the one of lower degree loses its mark. On a tie, both do.",
    "ghaffari": "A marked vertex loses its mark if a neighbour is marked too.",
    "bl": "Where a whole edge is marked, all its vertices lose their marks.",
}


def _count_vertices(vertices: frozenset[int], singular: str, plural: str) -> str:
    """Write how many vertices do something, as in "no vertex joins" or "3 vertices join"."""
    if len(vertices) > 1:
        return f"{len(vertices)} vertices {plural}"
    if vertices:
        return f"1 vertex {singular}"
    return f"no vertex {singular}"


def _write_sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _describe_outcome(panel: Panel) -> str:
    joining = _count_vertices(panel.joined, "joins the set", "join the set")
    leaving = _count_vertices(panel.out, "is put out", "are put out")
    staying = _count_vertices(panel.live - panel.joined - panel.out, "stays live", "stay live")
    decided = _write_sentence(f"{joining}, and {leaving}")
    return f"{decided} {_write_sentence(staying)}"


def _hide_outcome(panel: Panel, step: str, caption: str) -> Panel:
    """Show a round before its outcome."""
    nobody: frozenset[int] = frozenset()
    return replace(panel, title=f"{panel.title}: {step}", joined=nobody, out=nobody, caption=caption.strip())


def _list_marking_steps(panel: Panel, algorithm: str) -> list[Panel]:
    marked = _write_sentence(_count_vertices(panel.marked, "is marked", "are marked"))
    unmarked = _write_sentence(
        _count_vertices(panel.marked - panel.joined, "loses its mark", "lose their marks")
    )
    mark = _hide_outcome(panel, "mark", f"{_HOW_IT_MARKS.get(algorithm, '')} {marked}")
    resolve = _hide_outcome(panel, "resolve conflicts", f"{_HOW_IT_RESOLVES.get(algorithm, '')} {unmarked}")
    remove = replace(panel, title=f"{panel.title}: remove", caption=_describe_outcome(panel))
    return [mark, replace(resolve, marked=panel.joined), replace(remove, marked=panel.joined)]


def _list_steps_of(panel: Panel, frames: list[Frame], algorithm: str) -> list[Panel]:
    """Cut a panel into steps. `frames` are the rounds that it shows."""
    outcome = replace(panel, caption=_describe_outcome(panel))
    first = frames[0]
    if len(frames) > 1:
        return [outcome]
    if first.phase == "sample":
        caption = _write_sentence(
            _count_vertices(panel.marked, "is sampled, to be decided now", "are sampled, to be decided now")
        )
        return [
            _hide_outcome(panel, "sample", caption),
            replace(outcome, title=f"{panel.title}: solve the sample"),
        ]
    if first.marked is not None:
        return _list_marking_steps(panel, algorithm)
    if panel.places:
        caption = "The live vertices are put in order. The number on each vertex is its place."
        return [_hide_outcome(panel, "order", caption), replace(outcome, title=f"{panel.title}: decide")]
    return [outcome]


def list_steps(frames: list[Frame], n: int, algorithm: str) -> list[Panel]:
    """List the steps of a run on n vertices: the instance, the parts of each round, and the set."""
    everyone, nobody = frozenset(range(n)), frozenset[int]()
    steps = [
        Panel("The instance", everyone, nobody, nobody, caption="Every vertex is live: none is decided yet.")
    ]
    rounds = list_round_panels(frames, MAX_ROUNDS)
    for panel, shown in rounds:
        steps += _list_steps_of(panel, shown, algorithm)
    answer = show_answer(n, [panel for panel, _ in rounds])
    caption = f"The run has ended, and {_count_vertices(answer.joined, 'is in the set', 'are in the set')}."
    return [*steps, replace(answer, caption=caption)]
