"""Writes text and tables as LaTeX. The output is ASCII, and LaTeX prints users' text but never runs it."""

import re
import unicodedata

import numpy as np
import pandas as pd

# LaTeX has a command for each of these letters, which is spelled like its name in Unicode.
_GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
_MATHEMATICS = {
    "λ": "lambda",
    "Λ": "Lambda",
    "≥": "geq",
    "≤": "leq",
    "≠": "neq",
    "≈": "approx",
    "±": "pm",
    "·": "cdot",
    "×": "times",
    "÷": "div",
    "√": "surd",
    "∞": "infty",
    "→": "rightarrow",
    "†": "dagger",
}
_SYMBOLS = {
    **{character: f"\\{character}" for character in "&%$#{}"},
    # At the start of a row, LaTeX would take these for arguments of the \\ that ends the row before.
    **{character: f"{{{character}}}" for character in "[]*"},
    **{character: f"$\\{name}$" for character, name in _MATHEMATICS.items()},
    **{raised: f"$^{plain}$" for raised, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)},
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "æ": r"\ae{}",
    "_": r"\_\allowbreak{}",
    "/": r"/\allowbreak{}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\texttt{\char18}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "−": "$-$",
    "’": r"\textquoteright{}",
    "“": r"\textquotedblleft{}",
    "”": r"\textquotedblright{}",
    "…": r"\dots{}",
}
# The command for each of Unicode's combining accents.
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030b\u030c\u0327", "`'^~\"rHvc", strict=True))

# These numbers fit a long table, in \scriptsize, on a line of about 17 cm. Widths are shares of that line.
_WRAP_FROM, _LONGEST_COUNTED = 19, 70  # characters in a cell
_CHARACTER_WIDTH, _GAP_WIDTH = 0.0078, 0.016
_LEAST_WRAPPED_WIDTH, _MOST_WRAPPED_WIDTH = 0.2, 0.62  # for all the wrapped columns together


def latex_text(text: str) -> str:
    r"""Escape text so that LaTeX prints it. A character that pdfLaTeX may lack is printed as its code.

    >>> print(latex_text("50% of café"))
    50\% of caf\'{e}
    """
    pieces = [_escape_character(character) for character in unicodedata.normalize("NFC", text)]
    # LaTeX would join two hyphens into a dash.
    return re.sub(r"-(?=-)", "-{}", "".join(pieces))


def _escape_character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character in _GREEK:
        name = unicodedata.name(character).rpartition(" ")[2]
        return f"$\\{name.capitalize() if character.isupper() else name.lower()}$"
    if character.isascii():
        return character if character.isprintable() else " "
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"U+{ord(character):04X}"


def latex_table(table: pd.DataFrame) -> str:
    """Write a table of texts as a `longtable`, which may run over several pages. Long texts wrap."""
    cells = table.astype(str)
    lines = [
        r"% Needs \usepackage{array,booktabs,longtable} and a line of about 17 cm.",
        r"\begingroup\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{longtable}}{{@{{}}{_choose_column_types(cells)}@{{}}}}",
        r"\toprule",
        _write_row(list(cells.columns)),
        r"\midrule\endhead",
        *(_write_row(row) for row in cells.to_numpy().tolist()),
        r"\bottomrule",
        r"\end{longtable}\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _write_row(texts: list[str]) -> str:
    return " & ".join(latex_text(text) for text in texts) + r" \\"


def _choose_column_types(cells: pd.DataFrame) -> str:
    """Give short columns their natural width, and share what is left among the long ones."""
    longest = [max(len(text) for text in [str(name), *column]) for name, column in cells.items()]
    lengths = [min(length, _LONGEST_COUNTED) for length in longest]
    wrapped_length = sum(length for length in lengths if length >= _WRAP_FROM)
    taken = _CHARACTER_WIDTH * (sum(lengths) - wrapped_length) + _GAP_WIDTH * len(lengths)
    room = np.clip(1 - taken, _LEAST_WRAPPED_WIDTH, _MOST_WRAPPED_WIDTH)
    types = []
    for length in lengths:
        if length < _WRAP_FROM:
            types.append("l")
        else:
            types.append(
                rf">{{\raggedright\arraybackslash}}p{{{room * length / wrapped_length:.3f}\linewidth}}"
            )
    return "".join(types)
