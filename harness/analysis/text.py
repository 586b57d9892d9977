"""Numbers and users' text as they go into figures and tables."""

import math
from pathlib import Path

import pandas as pd

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_text(value: float, base: float = 10) -> str:
    """A power of the base as such, as in 2¹⁶; 1, the base and any other number plainly."""
    exponent = round(math.log(value, base)) if value > 0 else 0
    if exponent in (0, 1) or not math.isclose(value, base**exponent):
        return f"{value:,.0f}" if value >= 1000 else f"{value:g}"
    return f"{base:g}{str(exponent).translate(_SUPERSCRIPTS)}"


def number_text(value: float, digits: int = 3) -> str:
    """A measurement to so many significant digits, or a dash for none."""
    if math.isnan(value):
        return "–"
    if 10 ** (digits - 1) <= abs(value) < 1e6:
        return f"{value:,.0f}"
    return f"{value:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def percent_text(share: float) -> str:
    """Write a share as a percentage, with two significant digits if it is small.

    >>> percent_text(0.0384), percent_text(1)
    ('3.8%', '100%')
    """
    return f"{number_text(100 * share, 2)}%"


def interval_text(low: float, high: float) -> str:
    """An interval, with the digits that tell its ends apart."""
    if math.isnan(low):
        return "–"
    if low == high:
        return "no spread"
    digits = next((count for count in (3, 4, 5) if number_text(low, count) != number_text(high, count)), 3)
    return f"{number_text(low, digits)} to {number_text(high, digits)}"


def slope_text(value: float, margin: float) -> str:
    """A fitted slope with its margin, which is rounded up.

    >>> slope_text(0.5912, 0.042)
    '0.59 ± 0.05'
    """
    decimals = 0 if abs(value) >= 20 else 1 if max(abs(value), margin) >= 2 else 2
    margin = math.ceil(margin * 10**decimals) / 10**decimals
    return f"{round(value, decimals) + 0.0:.{decimals}f} ± {margin:.{decimals}f}"


def counted(count: float, noun: str) -> str:
    """A count with its noun, as in `1 run` and `1,200 runs`."""
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def write_csv(table: pd.DataFrame, path: Path) -> Path:
    """Write a table. Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def inert(cell: object) -> object:
        return (
            f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        )

    texts = {
        name: table[name].map(inert)
        for name in table.columns
        if not pd.api.types.is_numeric_dtype(table[name])
    }
    table.assign(**texts).rename(columns=inert).to_csv(
        path, index=False, float_format="%.7g", lineterminator="\n", encoding="utf-8"
    )
    return path
