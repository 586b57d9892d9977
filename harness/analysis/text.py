"""Writes numbers and users' text for figures, tables and files."""

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from mis_support.atomic import replacing

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_text(value: float, base: float = 10) -> str:
    """Write a power of the base with its exponent, as in 2¹⁶. Any other number is written out."""
    exponent = round(math.log(value, base)) if value > 0 else 0
    if exponent in (0, 1) or not math.isclose(value, base**exponent):
        return f"{value:,.0f}" if value >= 1000 else f"{value:g}"
    return f"{base:g}{str(exponent).translate(_SUPERSCRIPTS)}"


def number_text(value: float, digits: int = 3) -> str:
    """Write a measurement to so many significant digits. A missing one becomes a dash."""
    if math.isnan(value):
        return "–"
    if 10 ** (digits - 1) <= abs(value) < 1e6:
        return f"{value:,.0f}"
    # Python writes an exponent as in 1e+06, where 1e6 is easier to read.
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}")


def percent_text(share: float) -> str:
    """Write a share as a percentage, with two significant digits if it is small.

    >>> percent_text(0.0384), percent_text(1)
    ('3.8%', '100%')
    """
    return f"{number_text(100 * share, 2)}%"


def interval_text(low: float, high: float) -> str:
    """Write an interval with enough digits to tell its ends apart."""
    if math.isnan(low):
        return "–"
    if low == high:
        return "no spread"
    enough = [count for count in (3, 4, 5) if number_text(low, count) != number_text(high, count)]
    digits = min(enough, default=3)
    return f"{number_text(low, digits)} to {number_text(high, digits)}"


def slope_text(value: float, margin: float) -> str:
    """Write a fitted slope with its margin, which is rounded up.

    >>> slope_text(0.5912, 0.042)
    '0.59 ± 0.05'
    >>> slope_text(0.5912, math.nan)
    '0.59'
    """
    if abs(value) >= 20:
        decimals = 0
    elif max(abs(value), margin) >= 2:
        decimals = 1
    else:
        decimals = 2
    if not math.isfinite(margin):  # A fit to single runs may have no interval.
        return f"{value:z.{decimals}f}"
    margin = math.ceil(margin * 10**decimals) / 10**decimals
    return f"{value:z.{decimals}f} ± {margin:.{decimals}f}"


def count_text(count: float, noun: str) -> str:
    """Write a count with its noun, as in `1 run` and `1,200 runs`."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def write_csv(table: pd.DataFrame, path: Path) -> Path:
    """Write a table. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    inert = table.rename(columns=_make_inert)
    for place, (_, values) in enumerate(table.items()):
        if not pd.api.types.is_numeric_dtype(values):
            inert.isetitem(place, values.astype(object).map(_make_inert).to_numpy())
    return write_text(inert.to_csv(index=False, float_format="%.7g", lineterminator="\n"), path)


def _make_inert(cell: Any) -> Any:
    looks_like_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if looks_like_formula else cell


def write_text(text: str, path: Path) -> Path:
    """Write a file in one step. If it has this text already, it keeps its date, for the sake of `make`."""
    content = text.encode("utf-8", errors="replace")
    with suppress(OSError):
        if path.read_bytes() == content:
            return path
    with replacing(path) as draft:
        draft.write_bytes(content)
    return path


def shorten(text: str, width: int) -> str:
    """Cut text to this many characters. The middle goes, because a path is known by its end."""
    if len(text) <= width:
        return text
    head = width // 3
    tail = width - head - 1
    return f"{text[:head]}…{text[-tail:]}"
