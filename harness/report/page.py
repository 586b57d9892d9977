"""Writes report.html, which is one file that needs no network and runs no script.

Users' text must stay text, so every piece of it passes through `_tag` or `escape`.
"""

import base64
import shlex
from collections.abc import Sequence
from dataclasses import replace
from functools import singledispatch
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import pandas as pd

from harness.analysis.evidence import ALARMS, HOLDS, SILENT, VERDICTS
from harness.analysis.results import Results
from harness.analysis.text import count_text, write_text
from harness.figures.saving import Saved
from harness.report import pivots, tables
from harness.report.findings import Findings, alarms, find
from harness.report.headlines import headlines

MOST_ROWS = 300  # of a table; its CSV file has them all
FOLDED_FROM = 25  # A table with this many rows is folded away until the reader opens it.
MOST_CHARACTERS = 2000  # of one text
LONGEST_UNBROKEN = 22  # A cell with more characters may wrap.
WIDE_FROM = 5  # A figure of this many inches gets a row to itself.


@singledispatch
def write_page(
    findings: Findings,
    growth: pd.DataFrame,
    figures: Sequence[Saved],
    commands: Sequence[str],
    out: Path,
    troubles: Sequence[str] = (),
) -> Path:
    """Write the page into `out`, and return its path.

    Args:
        findings: What the runs show.
        growth: The table of depth against n, which may be empty.
        figures: The figures that have been drawn.
        commands: The commands that made the runs and the page.
        out: The report's folder.
        troubles: A sentence about each figure that could not be drawn.
    """
    results = findings.results
    warnings = [*alarms(findings, findings.summary.index), *troubles, *findings.tables.notes]
    own = [figure for figure in figures if figure.is_from_study]
    others = [figure for figure in figures if not (figure.is_from_study or figure.repeats_a_plot)]

    sections = {
        "study": ("The study's plots and tables", _write_figures(own) + _write_study_tables(findings)),
        "summary": ("Summary", _write_summary(findings)),
        "figures": ("More figures" if own else "Figures", _write_figures(others)),
        "claims": ("Claims", _write_claims(findings)),
        "growth": ("Growth", _write_growth(growth)),
        "problems": ("Runs without a verified answer", _write_long_table(tables.problems(results))),
        "reproduce": ("Commands", _write_commands(commands)),
    }
    if not figures:
        sections["figures"] = ("Figures", _tag("p", "These runs support no figure."))
    links, bodies = [], []
    for anchor, (title, html) in sections.items():
        if html:
            links.append(f'<a href="#{anchor}">{escape(title)}</a>')
            bodies.append(f'<section id="{anchor}">\n{_tag("h2", title)}\n{html}\n</section>')
    if warnings:
        links.append(f'<a class="alarm" href="#alarms">Alarms: {len(warnings)}</a>')

    page = Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        links="\n".join(links),
        headlines="\n".join(_tag("li", text) for text in headlines(findings)),
        alarms="\n".join(_tag("p", text, "alarm") for text in warnings),
        sections="\n".join(bodies),
    )
    return write_text(page, out / "report.html")


@write_page.register
def _write_page_of_results(results: Results, claims: pd.DataFrame, *args: Any, **kwargs: Any) -> Path:  # type: ignore[misc]
    """Accept the arguments of release 0.1.0, which gave the results and the claims in place of findings."""
    return write_page(replace(find(results), verdicts=claims), *args, **kwargs)


def list_commands(results: Results, out: Path) -> list[str]:
    """List the commands that made the runs, the latest first, and then the one that writes this report."""
    latest_first = results.rows.sort_values("finished_at", ascending=False)
    redraw = ["python", "-m", "harness", "report", *map(str, results.stores)]
    if [Path(store) for store in results.stores] != [out]:
        redraw += ["--out", str(out)]
    return [*latest_first["command"].dropna().unique(), shlex.join(redraw)]


def _tag(name: str, text: object, css_class: str = "") -> str:
    attributes = f' class="{css_class}"' if css_class else ""
    return f"<{name}{attributes}>{escape(str(text)[:MOST_CHARACTERS])}</{name}>"


def _fold(title: str, html: str, *, is_open: bool = False) -> str:
    return f"<details{' open' if is_open else ''}>{_tag('summary', title)}\n{html}</details>\n"


def _write_cell(value: object) -> str:
    if value in ALARMS:
        return _tag("td", value, "broken")
    if value == HOLDS:
        return _tag("td", value, "holds")
    return _tag("td", value, "short" if len(str(value)) <= LONGEST_UNBROKEN else "long")


def _write_row(values: Sequence[object], note: str) -> str:
    cells = "".join(_write_cell(value) for value in values)
    if not note:
        return f"<tr>{cells}</tr>"
    below = f'<td></td><td colspan="{len(values) - 1}">{_tag("div", note, "key")}</td>'
    return f'<tr class="has-note">{cells}</tr><tr>{below}</tr>'


def _write_table(table: pd.DataFrame, total: int | None = None, notes: pd.Series | None = None) -> str:
    """Write a table's first rows.

    Args:
        table: The texts.
        total: The number of rows, if the table has been cut already.
        notes: For each row, a remark to write under it, or "".
    """
    total = total or len(table)
    shown = table.iloc[:MOST_ROWS]
    head = "".join(_tag("th", name) for name in shown.columns)
    remarks = [""] * len(shown) if notes is None else list(notes.iloc[:MOST_ROWS])
    body = "\n".join(map(_write_row, shown.to_numpy().tolist(), remarks))
    html = f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>'
    if total > len(shown):
        html += _tag("p", f"These are the first {len(shown)} of {total:,} rows.", "key")
    return html


def _write_long_table(table: pd.DataFrame) -> str:
    if table.empty:
        return ""
    if len(table) >= FOLDED_FROM:
        return _fold(f"{len(table):,} rows", _write_table(table))
    return _write_table(table)


def _write_figures(figures: Sequence[Saved]) -> str:
    if not figures:
        return ""
    grid = "\n".join(_write_figure(figure) for figure in figures)
    note = "Each figure is also in the folder figures as a PDF and a PNG file, with its numbers as CSV."
    return f'<div class="figures">\n{grid}\n</div>\n{_tag("p", note, "key")}\n'


def _write_figure(figure: Saved) -> str:
    name = figure.picture.stem
    data = base64.b64encode(figure.picture.read_bytes()).decode()
    image = f'<img src="data:image/png;base64,{data}" alt="{escape(name.replace("_", " "))}">'
    caption = f"<figcaption>{_tag('b', f'{name}.')} {escape(figure.caption)}</figcaption>"
    kind = "wide" if figure.width >= WIDE_FROM else "narrow"
    return f'<figure class="{kind}">{image}{caption}</figure>'


def _write_study_tables(findings: Findings) -> str:
    parts = []
    for name, pivot in findings.tables.made.items():
        files = f"The files are tables/{name}.csv and tables/{name}.tex."
        caption = " ".join([pivots.explain(pivot), files, *pivots.list_footnotes(pivot)])
        table = _write_table(pivots.as_texts(pivot))
        parts.append(f'<div class="pivot">{_tag("h3", name)}{table}{_tag("p", caption, "key")}</div>')
    return "\n".join(parts)


def _write_summary(findings: Findings) -> str:
    results, summary = findings.results, findings.summary
    table = tables.readable_summary(findings, summary.index[:MOST_ROWS])
    statuses = results.rows["status"].value_counts()
    stored = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    sentences = [
        "Each row is one setting: the runs that differ only in their seed, trial or thread count.",
        "Depth and set size are means, and seconds are medians.",
    ]
    if "work" in table:
        sentences.append(
            "Work counts a run's steps, and span the longest chain of steps that must wait for each other."
        )
    if any(title.startswith("speed-up") for title in table.columns):
        sentences.append(
            "A speed-up divides each run's time on the fewest threads by its time on more, and is the"
            " geometric mean of those ratios."
        )
    if len(findings.latest) < len(summary):
        sentences.append("The settings of the latest command come first.")
    sentences.append(f"The store has {count_text(len(results.rows), 'run')}: {stored}.")
    notes = [*tables.list_footnotes(findings, table.index), " ".join(sentences)]
    return _write_table(table, len(summary)) + "".join(_tag("p", note, "key") for note in notes)


def _write_claims(findings: Findings) -> str:
    """Write the verdicts, with a table for each lemma. Those that are no evidence come last."""
    claims = findings.verdicts.assign(name=findings.names["name"].reindex(findings.verdicts.index))
    # Within each claim, the settings are in the order of the summary.
    order = claims.assign(
        first=claims.groupby(["study", "claim"], sort=False).ngroup().to_numpy(),
        second=findings.summary.index.get_indexer(claims.index),
    )
    claims = order.sort_values(["first", "second"], kind="stable")
    is_silent = claims["verdict"].isin(SILENT)
    is_check = claims["check"].astype(bool) & ~claims["verdict"].isin(ALARMS)

    introduction = (
        "A claim is a bound that is held against the runs of each setting. The claims are grouped by the"
        " lemma or theorem that they test. Every row is in claims.csv."
    )
    if len(findings.latest) < len(findings.summary):
        introduction += " These tables cover all of the store, and not only the latest command."
    parts = [_tag("p", introduction)]

    evidence = claims[~is_silent & ~is_check]
    lemmas = [rows for _, rows in evidence.groupby(["study", "lemma"], sort=False, dropna=False)]
    lemmas.sort(key=lambda rows: not rows["verdict"].isin(ALARMS).any())
    for rows in lemmas:
        first = rows.iloc[0]
        title = f"Your claim {first['lemma']}" if first["study"] else first["lemma"]
        has_alarm = bool(rows["verdict"].isin(ALARMS).any())
        is_open = len(evidence) < FOLDED_FROM or bool(first["study"]) or has_alarm
        table = _write_claim_table(rows, findings.results)
        parts.append(_fold(f"{title} — {_count_verdicts(rows)}", table, is_open=is_open))

    others = {
        "Checks of the answers and of our own arithmetic": claims[is_check & ~is_silent],
        "Claims on which these runs can say nothing": claims[is_silent],
    }
    for title, rows in others.items():
        if len(rows):
            table = _write_claim_table(rows, findings.results)
            parts.append(f'<div class="aside">{_fold(f"{title} — {_count_verdicts(rows)}", table)}</div>')
    parts.append(Path(__file__).with_name("verdicts.html").read_text("utf-8"))
    return "\n".join(parts)


def _write_claim_table(claims: pd.DataFrame, results: Results) -> str:
    """Write verdicts with the gravest first, and with the verdict where a narrow screen shows it."""
    claims = claims.iloc[(~claims["verdict"].isin(ALARMS)).to_numpy().argsort(kind="stable")]
    table = tables.readable_claims(claims, tables.title_of_runs(results))
    others = table.columns.drop(["verdict", "note"])
    if len(results.settings) == 1:
        others = others.drop("setting")
    statement = ""
    if len(table) > 1 and table["claim"].nunique() == 1:
        statement = _tag("p", table["claim"].iloc[0], "key")
        others = others.drop("claim")
    return statement + _write_table(table[["verdict", *others]], notes=table["note"])


def _count_verdicts(claims: pd.DataFrame) -> str:
    counts = claims["verdict"].value_counts()
    return ", ".join(f"{verdict}: {counts[verdict]:,}" for verdict in VERDICTS if verdict in counts)


def _write_growth(growth: pd.DataFrame) -> str:
    if growth.empty:
        return ""
    introduction = (
        "Three laws are fitted to the mean depth as n grows, each with a 95% interval. A law is named only if"
        " it fits and the other two are ruled out. It describes the sizes that were measured, and proves"
        " nothing about larger ones."
    )
    return _tag("p", introduction) + _write_long_table(tables.readable_growth(growth))


def _write_commands(commands: Sequence[str]) -> str:
    if len(commands) > MOST_ROWS:
        left_out = f"# and {len(commands) - MOST_ROWS:,} earlier ones: see the column `command` of the runs"
        commands = [*commands[: MOST_ROWS - 1], left_out, commands[-1]]
    introduction = "These commands made the runs, the latest first. The last one writes this page."
    listing = escape("\n".join(commands))
    return f"{_tag('p', introduction)}<pre>{listing}</pre>"
