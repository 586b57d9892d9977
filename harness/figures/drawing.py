"""Draws a `Chart` on a seaborn grid. Every figure of a report and of the paper is drawn here."""

import math
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import pandas as pd
import seaborn as sns
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.text import Text

from harness.analysis.text import shorten
from harness.figures import scales
from harness.figures.chart import Chart, describe_common_setting
from harness.figures.legend import add_legend, legend_label
from harness.figures.looks import choose_looks
from harness.figures.panel import ChartPanel
from harness.figures.style import COLUMN_WIDTH, FONT_SIZE, PAGE_WIDTH, save, styled

_CHARACTERS_PER_INCH = 14  # at our own font size
# With a font larger than this, the whole figure grows in proportion, so that the panels keep their room.
_LARGEST_FONT_THAT_FITS = 9
_NO_AUTOMATIC_LAYOUT: dict[Any, Any] = {"figure.autolayout": False, "figure.constrained_layout.use": False}


class ChartGrid(sns.FacetGrid):  # type: ignore[misc]
    """A seaborn `FacetGrid` that has its legend below the panels, and knows what it shows.

    Attributes:
        caption: Sentences that say how to read the figure.
        table: The numbers that are drawn, as the figure's CSV file has them.
    """

    caption: str
    table: pd.DataFrame
    style: str | None = None
    legend_height: float | None = None  # It is None until the panels have been drawn.

    @property
    def legend(self) -> Legend | None:
        """The legend, if the figure has one."""
        return self.figure.legends[-1] if self.figure.legends else None

    def tight_layout(self, *args: Any, **kwargs: Any) -> "ChartGrid":
        """Fit the panels into the room above the legend."""
        if self.legend_height is None:
            return self  # seaborn's constructor asks for a layout of the empty panels, which nobody sees.
        above_legend = (0, self.legend_height / self.figure.get_figheight(), 1, 1)
        options = {"rect": above_legend, "pad": 0.5, "h_pad": 1.0, "w_pad": 1.0} | kwargs
        super().tight_layout(*args, **options)
        return self

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        """Save the figure at print resolution, with its fonts embedded."""
        with styled(self.style):
            super().savefig(*args, **kwargs)


def draw_for_caller(chart: Chart) -> ChartGrid:
    """Draw a chart as a pyplot figure of the caller's, with the caller's backend and settings."""
    # A notebook's backend changes settings as it loads. `styled` would undo that if it loaded inside.
    plt.draw_if_interactive()  # type: ignore[no-untyped-call]
    with styled(chart.style):
        return draw(chart)


def draw_to_files(chart: Chart, stem: Path, formats: tuple[str, ...], *, defaults: bool) -> float:
    """Write a chart as STEM.FORMAT for each format, without opening a window.

    Args:
        formats: Formats that Matplotlib writes, and `csv` for the chart's table.
        defaults: Whether to ignore the caller's Matplotlib settings.

    Returns:
        The figure's width in inches.
    """
    pictures = tuple(suffix for suffix in formats if suffix != "csv")
    with _off_screen(), styled(chart.style, defaults=defaults), mpl.rc_context(_NO_AUTOMATIC_LAYOUT):
        figure = draw(chart).figure
        save(figure, stem, chart.table if "csv" in formats else None, pictures)
    return float(figure.get_figwidth())


@contextmanager
def _off_screen() -> Iterator[None]:
    """Let pyplot make figures without windows. Afterwards close them, and restore the caller's backend.

    seaborn makes its figures through pyplot, which would give each one a window of the caller's backend.
    """
    backend = plt.get_backend()
    callers_figures = plt.get_fignums()
    plt.switch_backend("agg")
    try:
        with plt.ioff():
            yield
    finally:
        for number in set(plt.get_fignums()) - set(callers_figures):
            plt.close(number)
        plt.switch_backend(backend)


def draw(chart: Chart) -> ChartGrid:
    """Draw a chart with the current Matplotlib settings."""
    points = _points_to_draw(chart)
    names = scales.names_along(points["x"])
    points = points.assign(x=scales.positions(points))
    looks = choose_looks(points)

    with mpl.rc_context(_NO_AUTOMATIC_LAYOUT):
        grid, columns = _make_grid(chart, points, len(names))
        room = _characters_across(grid.figure.get_figwidth() / columns)
        panels = []
        for title, own_points in points.groupby("panel", observed=True):
            all_x = points["x"][points["against"] == own_points["against"].iloc[0]]
            ends = (-0.5, len(names) - 0.5) if names else scales.level_ends(own_points["x"], all_x)
            panel = ChartPanel(grid.axes_dict[title], chart, own_points, looks, ends, x_is_named=bool(names))
            _set_axes(panel, points, all_x, names, room)
            panel.draw()
            panels.append(panel)

        _write_labels(grid, chart, panels, points, room)
        _lay_out(grid, points, rows=math.ceil(len(panels) / columns), has_names=bool(names))
    for panel in panels:
        panel.reveal_hidden_lines()
    return grid


def _points_to_draw(chart: Chart) -> pd.DataFrame:
    """Select the points of the panels that are shown."""
    shown_panels = chart.points["panel"].unique()[: chart.most_panels]
    points = chart.points[chart.points["panel"].isin(shown_panels)].reset_index()
    for name in ("panel", "series"):
        points[name] = points[name].cat.remove_unused_categories()
    return points


def _font_size() -> float:
    return float(FontProperties(size=mpl.rcParams["axes.labelsize"]).get_size_in_points())


def _characters_across(inches: float) -> int:
    return int(inches * _CHARACTERS_PER_INCH * FONT_SIZE / _font_size()) - 2


def _wrap(text: str, width: int) -> str:
    """Break text into lines of at most this many characters, and keep the breaks that it has."""
    return "\n".join(textwrap.fill(line, width) for line in text.splitlines())


def _make_grid(chart: Chart, points: pd.DataFrame, name_count: int) -> tuple[ChartGrid, int]:
    """Make the empty grid, as wide as a column or a page of a paper. Also return its number of columns."""
    panel_count = points["panel"].nunique()
    if name_count > 16:
        columns = 1
    elif panel_count == 4:
        columns = 2
    else:
        columns = min(panel_count, 3)
    width = COLUMN_WIDTH if columns == 1 and name_count <= 6 else PAGE_WIDTH
    width = max(width, 0.13 * name_count)
    zoom = max(1, _font_size() / _LARGEST_FONT_THAT_FITS)

    grid = ChartGrid(
        points,
        col="panel",
        col_wrap=columns,
        height=zoom * chart.panel_height,
        aspect=width / columns / chart.panel_height,
        sharex=False,
        sharey=chart.share_y,
        despine=False,
    )
    grid.caption, grid.table, grid.style = chart.caption, chart.table, chart.style
    return grid, columns


def _set_axes(
    panel: ChartPanel, all_points: pd.DataFrame, all_x: pd.Series, names: list[str], room: int
) -> None:
    chart = panel.chart
    if names:
        scales.set_named_x(panel.axes, names, room)
    else:
        scales.set_numeric_x(panel.axes, panel.points["x"], all_x, chart.xscale, room)
    points_on_y = all_points if chart.share_y else panel.points
    bounds_on_y = [bound.column for bound in chart.bounds if not bound.upright]
    scales.set_y(panel.axes, points_on_y, bounds_on_y, chart.yscale, chart.ylim)


def _write_labels(
    grid: ChartGrid, chart: Chart, panels: list[ChartPanel], points: pd.DataFrame, room: int
) -> None:
    """Write the titles and the axes' labels, and add to the legend what is not drawn."""
    # The caller's title replaces ours over a single panel, and is a heading over several.
    if chart.title and len(panels) > 1:
        grid.figure.suptitle(_wrap(chart.title, int(0.8 * _characters_across(PAGE_WIDTH))))
    for panel in panels:
        first = panel.points.iloc[0]
        title = first["panel"] or describe_common_setting(points)
        if chart.title is not None and len(panels) == 1:
            title = chart.title
        panel.axes.set_title(_wrap(shorten(title, 5 * room), room))
        xlabel = first["against"] if chart.xlabel is None else chart.xlabel
        panel.axes.set_xlabel(_wrap(xlabel, room))
    grid.set_ylabels(_wrap(chart.ylabel, _characters_across(1.15 * chart.panel_height)))

    has_values = points.groupby("series", observed=True)["measured"].count() > 0
    remarks = [f"{name}: no data" for name in has_values.index[~has_values]]
    panel_count = chart.points["panel"].nunique()
    if panel_count > len(panels):
        remarks.append(f"the first {len(panels)} of {panel_count:,} panels; the CSV has all")
    for remark in remarks:
        panels[-1].axes.plot([], [], linestyle="", label=legend_label(remark))


def _lay_out(grid: ChartGrid, points: pd.DataFrame, rows: int, has_names: bool) -> None:
    """Add the legend, enlarge the figure for its texts, and let seaborn fit the panels into it."""
    figure = grid.figure
    line_height = 1.2 * _font_size() / 72
    extra_for_each_row = line_height * max(axes.get_title().count("\n") for axes in figure.axes)
    if has_names:
        extra_for_each_row += scales.height_of_slanted_names(figure.axes[0])
    heading_height = 1.5 * line_height * len(figure.get_suptitle().splitlines())
    figure.set_figheight(figure.get_figheight() + rows * extra_for_each_row + heading_height)

    series_labels = [legend_label(name) for name in points["series"].cat.categories]
    grid.legend_height = add_legend(figure, series_labels)
    scales.label_log_axes(figure)
    grid.tight_layout()
    # The layout is final. With an engine in place, Matplotlib would draw everything twice to save it.
    figure.set_layout_engine(None)

    for text in figure.findobj(Text):
        # For a ligature such as "ff", a PDF would embed its font a second time. Matplotlib 3.10 makes none.
        if hasattr(text, "set_fontfeatures"):
            text.set_fontfeatures(["-liga"])
        # A caller who relabels the grid may want mathematics, but a `$` that is already there stays text.
        if "$" not in text.get_text():
            text.set_parse_math(True)
