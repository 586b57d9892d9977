"""The one legend of a figure, which stands below the panels, where it covers no data."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.legend import Legend

_MOST_COLUMNS = 8
_LONGEST_LINE = 90


def legend_label(name: str) -> str:
    """Turn a name into a label. Matplotlib would leave out a label that starts with an underscore."""
    text = textwrap.fill(name, _LONGEST_LINE)
    return f" {text}" if text.startswith("_") else text


def add_legend(figure: Figure, first_labels: Sequence[str]) -> float:
    """List what the panels have labelled, in as many columns as fit, and enlarge the figure to hold the list.

    Args:
        first_labels: The labels that come first, in this order.

    Returns:
        The height in inches that the legend takes at the bottom of the figure.
    """
    handles: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            handles.setdefault(label, handle)
    entries = {label: handles[label] for label in [*first_labels, *handles] if label in handles}
    if not entries:
        return 0

    # A legend cannot change its number of columns, so a first one is made only to measure the entries.
    trial = figure.legend(entries.values(), entries)
    columns = _count_columns(trial, figure.bbox.width)
    trial.remove()
    legend = figure.legend(entries.values(), entries, loc="lower center", ncols=columns, borderaxespad=0.1)

    box = legend.get_window_extent()
    width, height = box.width / figure.dpi, box.height / figure.dpi
    figure.set_size_inches(max(figure.get_figwidth(), width + 0.1), figure.get_figheight() + height)
    return float(height)


def _count_columns(one_column: Legend, room: float) -> int:
    """Find the most columns in which this legend's entries fit into a width of `room` pixels."""
    text_widths = np.array([text.get_window_extent().width for text in one_column.get_texts()])
    sample_and_padding = one_column.get_window_extent().width - text_widths.max()
    widths = text_widths + 1.1 * sample_and_padding
    for count in range(min(len(widths), _MOST_COLUMNS), 1, -1):
        if sum(column.max() for column in np.array_split(widths, count)) <= room:
            return count
    return 1
