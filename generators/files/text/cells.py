"""What the text of a single cell means."""

import math
import re
import unicodedata

Row = list[str]

NUMBER = r"(?i:[-+]?((\d+[.,]?\d*|\.\d+)([ed][-+]?\d+)?|nan|inf|infinity))"
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
# An integer as spreadsheets, R and NumPy write it: 7.0 or 1e+05. But 1.000 may be a thousand.
DECIMAL_INTEGER = re.compile(r"-?(\d{1,99}\.(?!000$)0+|\d(\.\d{1,30})?[eE]\+\d\d)")
# An integer with marks between its thousands.
GROUPED_INTEGER = re.compile(r"\d{1,3}([.,' ]\d{3})+")
# An integer that may have leading zeros, such as 007.
DIGITS = re.compile(r"[0-9]{1,99}")

_NUMBER = re.compile(NUMBER, re.ASCII)
_ARXIV_ID = re.compile(r"\d{4}\.\d{3,5}")


def is_number(text: str) -> bool:
    """Tell whether the text is a number of any kind."""
    return len(text) < 100 and _NUMBER.fullmatch(text) is not None


def to_number(text: str) -> float:
    """Give the value of a number, also with a decimal comma or Fortran's exponent. Other text gives NaN."""
    if not is_number(text):
        return math.nan
    return float(text.lower().replace(",", ".").replace("d", "e"))


def is_fraction(text: str) -> bool:
    """Tell whether the text is a number that no integer equals. The id of a paper on arXiv is none."""
    return to_number(text) % 1 > 0 and not _ARXIV_ID.fullmatch(text)


def unquote(cell: str) -> str:
    """Give a cell's text without its quotes and outer blanks, with each accent and space spelled one way."""
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        cell = cell[1:-1].replace('""', '"')
    if not cell.isascii():
        # The stronger form also turns full-width digits into plain ones.
        cell = unicodedata.normalize("NFKC" if cell.isdecimal() else "NFC", cell)
        cell = cell.replace("\xa0", " ")
    return cell.strip()


def to_label(text: str) -> int | str:
    """Give the integer that prints as `text`, if there is one, and otherwise the text."""
    return int(text) if INTEGER.fullmatch(text) else text
