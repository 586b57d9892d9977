"""The colours of a trace. Fills differ in lightness too, so they survive colour blindness and grey print."""

from typing import NamedTuple

from harness.trace.panels import Panel

INK, FADED, PAPER = "#33373D", "#D9DCE0", "#F6F7F9"
MARK, GOOD, PLACE = "#EE9911", "#AA3377", "#332288"
HYPEREDGES = ("#6F63B6", "#B08A2E", "#3FA3B8", "#A85C9E", "#7E8B3A", "#8C6248", "#5C7080")


class Look(NamedTuple):
    """A vertex's name in the legend, and its colours."""

    name: str
    fill: str
    rim: str
    text: str


LIVE = Look("live", "white", INK, INK)


class Palette(NamedTuple):
    """The looks of decided vertices, and the legend's word for a mark."""

    joins: Look
    out: Look
    joined_earlier: Look
    out_earlier: Look
    marked: str

    def decided_looks(self) -> list[Look]:
        """List the four looks of decided vertices, in the order of the legend."""
        return [self.joins, self.out, self.joined_earlier, self.out_earlier]

    def look(self, panel: Panel, vertex: int) -> Look:
        """Choose how the panel shows the vertex."""
        if vertex in panel.joined:
            return self.joins
        if vertex in panel.out:
            return self.out
        if vertex in panel.live:
            return LIVE
        return self.joined_earlier if vertex in panel.members else self.out_earlier


GREEN_AND_GREY = Palette(
    Look("joins", "#117755", "#0B513A", "white"),
    Look("put out", "#B9BDC4", INK, INK),
    Look("joined earlier", "#CBE6DB", "#A5D0BF", "#4F8570"),
    Look("put out earlier", PAPER, FADED, "#A4A9B1"),
    "marked",
)
BLUE_AND_RED = Palette(
    Look("blue: joins", "#2166AC", "#164473", "white"),
    Look("red: out", "#EE6677", "#A5303F", "black"),
    Look("blue earlier", "#C4DAEE", "#9DBEDD", "#4B77A3"),
    Look("red earlier", "#FCEBED", "#F3CBD0", "#C98C94"),
    "sampled",
)
