"""Writes a study's pivoted tables for a program (CSV), for a paper (LaTeX) and for the page."""

import math

import pandas as pd

from harness.analysis.pivot import MOST_DECIMALS, Pivot
from harness.naming import short_key
from harness.report.latex import latex_text

SIGNIFICANT_DIGITS = 3
MISSING = "–"
UNFINISHED_MARK = "†"
CAVEAT_MARK = "*"


def as_numbers(pivot: Pivot) -> pd.DataFrame:
    """Give the table of the CSV file. A heading `H` gets the columns `H`, `H low`, `H high` and `H runs`."""
    stub = pivot.stub.copy()
    labels = stub.iloc[:, -1]
    if _are_numbers(labels) and labels.str.startswith("-").any():
        # As text, a negative number would be taken for a formula and get an apostrophe.
        stub.isetitem(len(stub.columns) - 1, pd.to_numeric(labels, errors="coerce").to_numpy())
    parts = [stub]
    for heading, cells in pivot.cells.items():
        names = {
            "measured": heading,
            "low": f"{heading} low",
            "high": f"{heading} high",
            "runs": f"{heading} runs",
        }
        if cells["unfinished"].any():
            names["unfinished"] = f"{heading} unfinished"
        if (cells["caveat"] != "").any():
            names["caveat"] = f"{heading} note"
        parts.append(cells[list(names)].rename(columns=names))
    return pd.concat(parts, axis="columns")


def as_texts(pivot: Pivot) -> pd.DataFrame:
    """Give the table as the page shows it, with each mean and its interval in one cell."""
    columns = [_stub_texts(pivot)]
    for heading, pairs in _cell_texts(pivot).items():
        texts = [f"{mean} {interval}".strip() for mean, interval in pairs]
        columns.append(pd.DataFrame({heading: texts}, pivot.stub.index))
    return pd.concat(columns, axis="columns")


def explain(pivot: Pivot) -> str:
    """Write the table's caption: the user's own sentence, and then what the numbers are."""
    runs = pd.concat(cells["runs"] for cells in pivot.cells.values())
    fewest, most = runs[runs > 0].agg(["min", "max"])
    count = f"{most:,.0f}" if fewest == most else f"{fewest:,.0f} to {most:,.0f}"
    noun = "run" if most == 1 else "distinct runs"
    sentence = f"Each cell is the mean of {pivot.arguments.value} over {count} {noun}"
    if any((cells["low"] < cells["high"]).any() for cells in pivot.cells.values()):
        sentence += ", with its 95% interval in brackets"
    return f"{pivot.arguments.caption} {sentence}.".strip()


def list_footnotes(pivot: Pivot) -> list[str]:
    """Explain the marks that the table's cells carry. The notes are short, so that they fit under a table."""
    cells = pd.concat(pivot.cells.values())
    notes = []
    if cells["unfinished"].any():
        notes.append(f"{UNFINISHED_MARK} Without the runs that did not finish.")
    if (cells["caveat"] != "").any():
        notes.append(f"{CAVEAT_MARK} The interval may miss rare costly runs.")
    return notes


def as_latex(pivot: Pivot, name: str) -> str:
    """Write a booktabs table. With a caption it is a whole `table` float, and otherwise a bare `tabular`."""
    stub, cells = _stub_texts(pivot), _cell_texts(pivot)
    alignment = "l" * (len(stub.columns) - 1) + ("r" if _are_numbers(pivot.stub.iloc[:, -1]) else "l")
    head = [_latex_heading(heading) for heading in stub.columns]
    body = [[latex_text(text) for text in row] for row in stub.to_numpy()]
    for heading, pairs in cells.items():
        # Means and intervals get a column each, so that the means line up.
        alignment += r"r@{\,}l"
        head.append(rf"\multicolumn{{2}}{{c}}{{{latex_text(heading)}}}")
        for row, (mean, interval) in zip(body, pairs, strict=True):
            row += [_latex_number(mean), rf"{{\scriptsize {_latex_number(interval)}}}" if interval else ""]

    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", " & ".join(head) + r" \\", r"\midrule"]
    lines += _latex_rows(body, is_grouped=len(stub.columns) > 1)
    lines.append(r"\bottomrule")
    for note in list_footnotes(pivot):
        lines.append(rf"\multicolumn{{{len(body[0])}}}{{l}}{{\footnotesize {latex_text(note)}}} \\")
    lines.append(r"\end{tabular}")

    caption = latex_text(explain(pivot))
    if pivot.arguments.caption:
        label = "".join(letter if letter.isascii() and letter.isalnum() else "-" for letter in name)
        opening = [r"\begin{table}", r"\centering", rf"\caption{{{caption}}}", rf"\label{{tab:{label}}}"]
        lines = [*opening, r"\smallskip", *lines, r"\end{table}"]
    else:
        lines.insert(0, f"% {caption}")
    return "\n".join([r"% Needs \usepackage{booktabs}.", *lines]) + "\n"


def _latex_rows(body: list[list[str]], is_grouped: bool) -> list[str]:
    """Write the rows. A group's label stands only in its first row, and a little space comes before it."""
    lines: list[str] = []
    group_above = None
    has_long_groups = is_grouped and len({row[0] for row in body}) < len(body)
    for first, *others in body:
        is_same_group = is_grouped and first == group_above
        if has_long_groups and lines and not is_same_group:
            lines.append(r"\addlinespace")
        lines.append(" & ".join(["" if is_same_group else first, *others]) + r" \\")
        group_above = first
    return lines


def _latex_heading(text: str) -> str:
    is_variable = len(text) == 1 and text.isascii() and text.isalpha()
    return f"${text}$" if is_variable else latex_text(text)


def _latex_number(text: str) -> str:
    """Write one of our own numbers or intervals, with a true minus sign."""
    return text.replace("-", "$-$").replace(MISSING, "--").replace(UNFINISHED_MARK, r"$\dagger$")


def _are_numbers(texts: pd.Series) -> bool:
    return bool(pd.to_numeric(texts[texts != ""], errors="coerce").notna().all())


def _stub_texts(pivot: Pivot) -> pd.DataFrame:
    stub = pivot.stub.copy()
    stub.iloc[:, -1] = stub.iloc[:, -1].replace("", MISSING)
    empty_headings = [""] * (len(stub.columns) - 1)
    return stub.set_axis([*empty_headings, short_key(pivot.arguments.rows)], axis="columns")


def _cell_texts(pivot: Pivot) -> dict[str, list[tuple[str, str]]]:
    """Write each cell as its mean, and its interval with any marks. Runs that cannot differ have none."""
    texts = {}
    for heading, cells in pivot.cells.items():
        decimals = _choose_decimals(cells) if pivot.arguments.decimals is None else pivot.arguments.decimals
        pairs = []
        for cell in cells.to_dict("records"):
            interval = ""
            if cell["low"] < cell["high"]:
                interval = (
                    f"[{_write_decimals(cell['low'], decimals)}, {_write_decimals(cell['high'], decimals)}]"
                )
            if cell["unfinished"] > 0:
                interval += UNFINISHED_MARK
            if cell["caveat"]:
                interval += CAVEAT_MARK
            pairs.append((_write_decimals(cell["measured"], decimals), interval))
        texts[heading] = pairs
    return texts


def _choose_decimals(cells: pd.DataFrame) -> int:
    """Choose enough decimals for a column's smallest mean, and for the ends of its intervals to differ."""
    sizes, widths = cells["measured"].abs(), cells["high"] - cells["low"]
    has_interval = widths > 0
    if not has_interval.any() and (sizes.dropna() % 1 == 0).all():
        return 0
    decimals = 0
    if (sizes > 0).any():
        decimals = SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(sizes[sizes > 0].min()))
    if has_interval.any() and math.isfinite(widths[has_interval].min()):
        decimals = max(decimals, math.ceil(-math.log10(widths[has_interval].min() / 2)))
    return min(max(decimals, 0), MOST_DECIMALS)


def _write_decimals(value: float, decimals: int) -> str:
    return MISSING if math.isnan(value) else f"{value:z.{decimals}f}"
