"""A trace that moves: an offline page that steps through a run, or a GIF."""

import io
import os
import shutil
import textwrap
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

import matplotlib as mpl
from matplotlib.animation import PillowWriter
from matplotlib.figure import Figure

from harness.figures.style import styled
from harness.trace.drawing import Pen, draw_step
from harness.trace.panels import Panel
from mis_support.atomic import replacing
from mis_support.errors import InputError

FORMATS = (".html", ".gif")
SECONDS_FOR_A_STEP = 3  # in a GIF, which is about the time that it takes to read a caption
GIF_DPI = 100
CAPTION_WIDTH = 72  # characters
NOTEBOOK_HEIGHT = 800  # pixels


@dataclass(frozen=True, repr=False)
class Animation:
    """The steps of a run, which `animate_trace` returns. A notebook shows it as a page with buttons."""

    heading: str
    steps: list[Panel]
    pen: Pen

    def __repr__(self) -> str:
        return f"<Animation of {self.heading}, in {len(self.steps)} steps>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an offline page if the path ends in `.html`, and an animated picture if it ends in `.gif`.

        Raises:
            InputError: The path has another ending.
        """
        path = Path(path)
        if path.suffix not in FORMATS:
            raise InputError(f"{path} cannot hold an animation: use a name that ends in .html or .gif")
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as draft:
            if path.suffix == ".html":
                draft.write_text(self._write_page(), "utf-8")
            else:
                self._write_gif(draft)

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles and keys do not mix with the notebook's.
        size = f'width="100%" height="{NOTEBOOK_HEIGHT}" style="border: 0"'
        return (
            f'<iframe title="{escape(self.heading)}" {size} srcdoc="{escape(self._write_page())}"></iframe>'
        )

    def _write_page(self) -> str:
        templates = []
        for step in self.steps:
            texts = f'<h2>{escape(step.title)}</h2><p class="caption">{escape(step.caption)}</p>'
            templates.append(f"<template>{texts}{self._draw_as_svg(step)}</template>")
        page = Template(Path(__file__).with_name("page.html").read_text("utf-8"))
        return page.substitute(heading=escape(self.heading), steps="\n".join(templates))

    def _draw_as_svg(self, step: Panel) -> str:
        picture = io.StringIO()
        # Labels stay text and are not drawn as outlines, so the browser shows them in any script.
        with styled(), mpl.rc_context({"svg.fonttype": "none"}):
            figure = Figure()
            draw_step(figure, self.pen, step, self.steps)
            figure.savefig(picture, format="svg", metadata={"Date": None})
        text = picture.getvalue()
        return text[text.index("<svg") :]

    def _write_gif(self, path: Path) -> None:
        figure, writer = Figure(), PillowWriter(fps=1 / SECONDS_FOR_A_STEP)  # type: ignore[arg-type]
        # The writer takes the format from the file's name, so it cannot write to a draft directly.
        with TemporaryDirectory() as folder, styled():
            gif = Path(folder, "trace.gif")
            draw_step(figure, self.pen, self.steps[0], self.steps, caption=" ")  # this sets the figure's size
            with writer.saving(figure, gif, GIF_DPI):
                for step in self.steps:
                    caption = textwrap.fill(step.caption, CAPTION_WIDTH)
                    draw_step(figure, self.pen, step, self.steps, caption=caption)
                    writer.grab_frame()
            shutil.copyfile(gif, path)
