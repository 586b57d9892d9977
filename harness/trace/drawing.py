"""Draws the panels of a trace, with a legend of just the symbols that they use.

Call `draw` and `draw_step` inside `styled()`.
"""

import io
import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import TextPath

from harness.figures.style import styled
from harness.trace.layout import Layout
from harness.trace.looks import FADED, GOOD, HYPEREDGES, INK, LIVE, MARK, PAPER, PLACE, Palette
from harness.trace.panels import Panel

MAX_COLUMNS = 4
MIN_SIDE, MAX_SIDE = 2.3, 6.0  # of a panel among others, in inches
STEP_SIDE = 5.6  # of a panel that is shown alone
MARGIN = 0.17  # around the unit square, in the smallest panel
MIN_SIZE = 6  # of a vertex, in points, even where a user's layout puts two vertices on top of each other
MAX_INSIDE_LABEL = 3  # characters; a longer label goes below its vertex
MAX_LABEL = 14
THIN_FROM_LINES = 100


@dataclass(frozen=True)
class Pen:
    """What all the panels of one trace share."""

    layout: Layout
    palette: Palette
    labels: list[str]

    def draw_panel(self, axes: Axes, panel: Panel, side: float, largest_vertex: float) -> None:
        """Draw a panel whose side has that many inches. `largest_vertex` is a diameter in points."""
        margin = MARGIN * MIN_SIDE / side * largest_vertex / 20
        limits = -margin, 1 + margin
        axes.set(xlim=limits, ylim=limits, aspect="equal", xticks=[], yticks=[], facecolor=PAPER)
        axes.spines[:].set_visible(False)
        gap_in_points = self.layout.gap * 72 * side / (1 + 2 * margin)
        size = max(MIN_SIZE, min(largest_vertex, 0.52 * gap_in_points))
        self._draw_edges(axes, panel, size)
        numbers = self.list_numbers(panel)
        for vertex in range(len(self.labels)):
            self._draw_vertex(axes, panel, vertex, size, numbers.get(vertex))

    def list_numbers(self, panel: Panel) -> dict[int, int]:
        """Give the number to show on each vertex: its place in the order, or else its degree in a graph."""
        if panel.places or not panel.shows_good:
            return panel.places
        live_pairs = [pair for pair in self.layout.pairs if panel.holds(pair)]
        degrees = Counter(vertex for pair in live_pairs for vertex in pair)
        return {vertex: degrees[vertex] for vertex in panel.live}

    def _draw_edges(self, axes: Axes, panel: Panel, size: float) -> None:
        """Draw the edges. An edge fades once a vertex of it is out, and a spoke once its vertex joins."""
        points = self.layout.vertices
        lines = []
        for u, v in self.layout.pairs:
            if not panel.holds((u, v)):
                color = FADED
            elif u in panel.good or v in panel.good:
                color = GOOD
            else:
                color = INK
            lines.append(([points[u], points[v]], color))
        for index, (edge, hub) in enumerate(self.layout.hubs.items()):
            color = HYPEREDGES[index % len(HYPEREDGES)] if panel.holds(edge) else FADED
            lines += [([hub, points[v]], color if v in panel.live else FADED) for v in edge]
            axes.plot(*hub, "s", color=color, markersize=0.36 * size, zorder=0 if color == FADED else 2)
        lines.sort(key=lambda line: line[1] != FADED)  # the faded lines are drawn first, below the others
        segments, colors = [line[0] for line in lines], [line[1] for line in lines]
        # An edge that is not good is dashed too, so that the difference survives grey print.
        styles: list[Any] = ["dashed" if panel.shows_good and color == INK else "solid" for color in colors]
        width = 0.06 * size / math.sqrt(max(1, len(lines) / THIN_FROM_LINES))
        axes.add_collection(
            LineCollection(segments, colors=colors, linestyles=styles or "solid", linewidths=width, zorder=1)
        )

    def _draw_vertex(self, axes: Axes, panel: Panel, vertex: int, size: float, number: int | None) -> None:
        """Draw the vertex with its label. Its mark and its number touch it, so they cannot seem another's."""
        point, label = self.layout.vertices[vertex], self.labels[vertex]

        def write(text: str, right: float, up: float, height: float, **font: Any) -> None:
            centred: dict[str, Any] = {"ha": "center", "va": "center_baseline", "textcoords": "offset points"}
            offset = right * size, up * size
            axes.annotate(text, point, offset, size=height * size, in_layout=False, **centred, **font)

        look = self.palette.look(panel, vertex)
        if vertex in panel.good:
            shape, width, rim, rim_width = "s", 0.9 * size, GOOD, 0.08 * size
        else:
            shape, width, rim, rim_width = "o", size, look.rim, 0.05 * size
        axes.plot(*point, shape, markersize=width, mfc=look.fill, mec=rim, mew=rim_width, zorder=3)
        if vertex in panel.marked:
            axes.plot(
                *point, shape, markersize=1.28 * width, mfc=PAPER, mec=MARK, mew=0.14 * size, zorder=2.5
            )

        if len(label) <= MAX_INSIDE_LABEL:
            write(label, 0, 0, 0.5 if len(label) < 3 else 0.4, color=look.text)
        else:
            short = label if len(label) <= MAX_LABEL else label[: MAX_LABEL - 1] + "…"
            tag = {"boxstyle": "round,pad=0.1", "fc": PAPER, "ec": "none", "alpha": 0.85}
            write(short, 0, -0.9, 0.4, color=INK, bbox=tag)
        if number is not None:
            badge = {"boxstyle": "round,pad=0.15,rounding_size=0.45", "fc": PLACE, "ec": "none"}
            write(str(number), 0.5, 0.5, 0.36, color="white", fontweight="bold", bbox=badge, zorder=4)

    def list_legend(self, panels: list[Panel]) -> dict[str, Line2D]:
        """List the symbols that the panels use, by their names."""

        def symbol(**look: Any) -> Line2D:
            return Line2D([], [], **{"linestyle": "none", "marker": "o", "markersize": 8, **look})

        used = {self.palette.look(panel, vertex) for panel in panels for vertex in range(len(self.labels))}
        looks = [look for look in (LIVE, *self.palette.decided_looks()) if look in used]
        entries = {look.name: symbol(mfc=look.fill, mec=look.rim) for look in looks}
        if any(panel.marked for panel in panels):
            entries[self.palette.marked] = symbol(mfc="none", mec=MARK, mew=1.8)
        if any(panel.good for panel in panels):
            entries["good vertex"] = symbol(marker="s", mfc="white", mec=GOOD, mew=1.3, markersize=7)
            entries["good edge"] = symbol(marker="", linestyle="-", color=GOOD)
        if any(self._has_other_edge(panel) for panel in panels):
            entries["edge that is not good"] = symbol(marker="", linestyle="--", color=INK)
        digit = TextPath((-0.35, -0.36), "1", size=1, prop=FontProperties(weight="bold"))
        number = symbol(marker=digit, color=PLACE, markersize=6, mew=0)
        if any(panel.places for panel in panels):
            entries["priority, lowest first"] = number
        elif any(panel.shows_good for panel in panels):
            entries["degree"] = number
        if self.layout.hubs:
            entries["hyperedge"] = symbol(marker="s", linestyle="-", color=HYPEREDGES[0], markersize=5)
        return entries

    def _has_other_edge(self, panel: Panel) -> bool:
        """Tell whether the panel tells good edges from others, and has a live edge that is not good."""
        return panel.shows_good and any(
            panel.holds(pair) and panel.good.isdisjoint(pair) for pair in self.layout.pairs
        )


class _Picture(Figure):
    """A figure that a notebook can show. By itself, a notebook only shows those that pyplot has made."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        with styled():
            self.savefig(picture, format="png", dpi=100)
        return picture.getvalue()


def _count_legend_rows(entries: dict[str, Line2D], font: float, inches: float) -> int:
    characters = sum(len(name) + 7 for name in entries)  # a symbol and its padding are as wide as seven
    return math.ceil(characters * 0.5 * font / (72 * inches))


def _add_legend(figure: Figure, entries: dict[str, Line2D], rows: int, font: float, place: Any) -> None:
    columns = math.ceil(len(entries) / rows)
    spacing: dict[str, Any] = {"handletextpad": 0.3, "columnspacing": 1.2, "handlelength": 2.0}
    figure.legend(entries.values(), entries, loc=place, ncols=columns, fontsize=0.9 * font, **spacing)


def draw(layout: Layout, panels: list[Panel], palette: Palette, labels: list[str], heading: str) -> Figure:
    """Draw all the panels as one figure. They grow with the instance, so that the vertices stay legible."""
    pen = Pen(layout, palette, labels)
    side = min(MAX_SIDE, max(MIN_SIDE, 0.72 * math.sqrt(len(layout.vertices) + len(layout.hubs))))
    zoom = math.sqrt(side / MIN_SIDE)
    font = 9 * zoom
    rows = math.ceil(len(panels) / MAX_COLUMNS)
    columns = math.ceil(len(panels) / rows)
    width = side * max(columns, 2)
    entries = pen.list_legend(panels)
    legend_rows = _count_legend_rows(entries, font, width)
    room_for_text = (0.16 * rows + 0.2 * legend_rows + 0.4) * zoom

    figure = _Picture((width, rows * side + room_for_text), layout="constrained")
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, index + 1)
        axes.set_title(panel.title, size=font, color=INK, fontweight="bold", pad=4)
        pen.draw_panel(axes, panel, side, largest_vertex=20)
    figure.suptitle(heading, size=0.9 * font, color=INK, wrap=True)
    _add_legend(figure, entries, legend_rows, font, "outside lower center")
    return figure


def draw_step(figure: Figure, pen: Pen, step: Panel, all_steps: list[Panel], caption: str = "") -> None:
    """Replace the figure's content by one step. With a caption, that and the step's title stand above it.

    All steps get the same legend and the same places, so that nothing jumps from one to the next.
    """
    font, width = 10, STEP_SIDE + 0.6
    entries = pen.list_legend(all_steps)
    legend_rows = _count_legend_rows(entries, font, 0.85 * width)
    below = 0.2 * legend_rows + 0.2
    height = below + STEP_SIDE + (0.9 if caption else 0.05)
    figure.clear()
    figure.set_size_inches(width, height)
    axes = figure.add_axes((0.3 / width, below / height, STEP_SIDE / width, STEP_SIDE / height))
    pen.draw_panel(axes, step, STEP_SIDE, largest_vertex=34)
    _add_legend(figure, entries, legend_rows, font, "lower center")
    if caption:
        left = 0.3 / width
        figure.text(left, 1 - 0.1 / height, step.title, size=13, color=INK, fontweight="bold", va="top")
        figure.text(left, 1 - 0.4 / height, caption, size=font, color=INK, va="top")
