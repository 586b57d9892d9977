"""What the terminal shows of a report: a short table, the report's first sentences, and its alarms."""

import textwrap
import unicodedata

import pandas as pd

from harness.report.findings import Findings, alarms
from harness.report.headlines import headlines
from harness.report.tables import list_footnotes, write_measurements

WIDTH = 80
MOST_SETTINGS = 40
INDENT = "  "


def tell_story(findings: Findings, settings: pd.Index) -> str:
    """Write the table of these settings, then what the latest command found in words, and then the alarms."""
    paragraphs = [
        _write_table(findings, settings),
        [line for sentence in headlines(findings) for line in wrap(sentence)],
        write_alarms(alarms(findings, settings)),
    ]
    return _join_paragraphs(paragraphs)


def short_summary(findings: Findings, settings: pd.Index) -> str:
    """Write the table of these settings and their alarms, without the sentences."""
    return _join_paragraphs([_write_table(findings, settings), write_alarms(alarms(findings, settings))])


def write_alarms(texts: list[str]) -> list[str]:
    """Write alarms as lines. Each starts with an exclamation mark."""
    return [line for text in texts for line in wrap(f"! {text}")]


def wrap(text: str, indent: str = "") -> list[str]:
    """Break text into lines that fit the terminal. Control characters in users' text are spelled out."""
    text = "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)
    # `textwrap` counts characters, so it must leave room for those that are two columns wide.
    width = max(WIDTH // 2, WIDTH - (_count_columns(text) - len(text)))
    lines = textwrap.wrap(
        text, width, initial_indent=indent, subsequent_indent=indent + INDENT, break_on_hyphens=False
    )
    return lines or [indent]


def _join_paragraphs(paragraphs: list[list[str]]) -> str:
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _count_columns(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _write_table(findings: Findings, settings: pd.Index) -> list[str]:
    """Write a line for each setting, under a heading for its instance or its method, whichever are fewer."""
    names = findings.names.loc[settings[:MOST_SETTINGS]]
    headings, labels = names["instance"], names["method"]
    if labels.nunique() < headings.nunique():
        headings, labels = labels, headings

    cells = write_measurements(findings, names.index, brief=True)
    widths = [len(INDENT) + max(len(text) for text in [name, *cells[name]]) for name in cells.columns]
    room = min(WIDTH - sum(widths), len(INDENT) + labels.map(_count_columns).max())

    def align(texts: pd.Series | pd.Index) -> str:
        return "".join(text.rjust(width) for text, width in zip(texts, widths, strict=True))

    lines = [" " * room + align(cells.columns)]
    for heading, group in labels.groupby(headings, sort=False):
        if heading:
            lines += wrap(str(heading))
        for setting in group.index:
            lines += _write_row(group[setting], align(cells.loc[setting]), room)
    hidden = len(settings) - len(names)
    if hidden:
        lines.append(f"… and {hidden:,} more settings")
    for note in list_footnotes(findings, names.index):
        lines += wrap(note)
    return lines


def _write_row(label: str, numbers: str, room: int) -> list[str]:
    """Put the numbers beside the label, or below it if it needs more than its room."""
    *earlier, last = wrap(label, INDENT)
    padding = room - _count_columns(last)
    if padding < 0:
        return [*earlier, last, " " * room + numbers]
    return [*earlier, last + " " * padding + numbers]
