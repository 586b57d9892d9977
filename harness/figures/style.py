"""The Matplotlib options that all figures share, and the one way to save a figure.

Text is not read as mathematics, so a `$` in a user's name stays a dollar sign. Our formulas use Unicode.
"""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont

from harness.analysis.text import write_csv
from harness.figures.scales import label_log_axes
from mis_support.atomic import replacing

# The widths of one column and of a whole page of a two-column paper, in inches.
COLUMN_WIDTH = 3.4
PAGE_WIDTH = 7.0
FONT_SIZE = 7.25

_SETTINGS: dict[str, Any] = {
    "font.size": FONT_SIZE,
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "legend.columnspacing": 1.2,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "svg.hashsalt": "mis-harness",
    "text.parse_math": False,
}
# Without a date in the file, the same figure always gives the same bytes.
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def styled(style: str | None = None, *, defaults: bool = False) -> Iterator[None]:
    """Apply our options for the length of a block, except those that the caller has set in `rcParams`.

    Args:
        style: The name or file of a Matplotlib style, which overrides both the caller's options and ours.
        defaults: Whether to ignore the caller's options, so that everyone gets the same figure.
    """
    with ExitStack() as stack:
        if defaults:
            stack.enter_context(matplotlib.style.context("default"))
        ours = {key: value for key, value in _SETTINGS.items() if not is_customised(key)}
        stack.enter_context(matplotlib.style.context(ours))
        if style:
            stack.enter_context(matplotlib.style.context(style))
        stack.enter_context(matplotlib.style.context(_font_fallback()))
        stack.enter_context(warnings.catch_warnings())
        # A file's name may be in a script that no installed font has.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def is_customised(key: Any) -> bool:
    """Tell whether a Matplotlib option differs from its default."""
    return bool(mpl.rcParams[key] != mpl.rcParamsDefault[key])


def _font_fallback() -> dict[str, Any]:
    """Let DejaVu, which ships with Matplotlib, supply the superscripts and symbols that other fonts lack."""
    families = mpl.rcParams["font.family"]
    if "DejaVu Sans" in families or "DejaVu" in findfont(FontProperties()):
        return {}
    return {"font.family": [*families, "DejaVu Sans"]}


def _settings_for_format(suffix: str) -> dict[Any, Any]:
    """Let a PDF embed each font once.

    Matplotlib 3.11 splits a PDF's fonts by the setting for PostScript. By default, a sign such as ⁴ would
    then need a second copy of the font, and making that copy is slow.
    """
    return {"ps.fonttype": mpl.rcParams["pdf.fonttype"]} if suffix == "pdf" else {}


def save(
    figure: Figure, stem: Path, data: pd.DataFrame | None = None, formats: tuple[str, ...] = ("png", "pdf")
) -> list[Path]:
    """Write the figure as STEM.FORMAT for each format, and any data as STEM.csv. Call it inside `styled`.

    Returns:
        The paths that were written.
    """
    stem.parent.mkdir(parents=True, exist_ok=True)
    label_log_axes(figure)
    paths = []
    for suffix in formats:
        paths.append(stem.with_name(f"{stem.name}.{suffix}"))
        with replacing(paths[-1]) as draft, mpl.rc_context(_settings_for_format(suffix)):
            figure.savefig(draft, format=suffix, metadata=_UNDATED.get(suffix))
        # The layout is the same in every format, and working it out again would double the cost.
        figure.set_layout_engine(None)
    if data is not None:
        paths.append(write_csv(data, stem.with_name(f"{stem.name}.csv")))
    return paths
