"""report.html: one file with no script that needs no network. All text passes through `escape`."""

import base64
from collections.abc import Sequence
from dataclasses import replace
from functools import singledispatch
from html import escape
from pathlib import Path
from string import Template
from typing import Any, NamedTuple

import pandas as pd

from harness.analysis.evidence import ALARMS, SILENT, VERDICTS
from harness.analysis.results import Results
from harness.report import tables
from harness.report.findings import Findings, alarms, find
from harness.report.headlines import headlines

MOST_ROWS, FOLDED_FROM, MOST_CHARACTERS = 300, 25, 2000
_PIXELS_PER_INCH = 112  # three narrow figures fit a row
_GROWTH = """<h2>Growth</h2><p>Mean rounds against n (for SBL, inner rounds), with three fits and their 95%
intervals. A law is named only if it fits and the other two are ruled out.</p>"""


class Saved(NamedTuple):
    """A figure on disk, with its width in inches."""

    picture: Path
    width: float
    caption: str


def _tag(name: str, text: object, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(str(text)[:MOST_CHARACTERS])}</{name}>"


def _cell(value: object) -> str:
    kind = value if value in ALARMS else "short" if len(str(value)) <= 22 else "long"
    return _tag("td", value, f' class="{kind}"')


def _table(table: pd.DataFrame, count: int = 0) -> str:
    """The first rows of a table of `count`."""
    count, table = count or len(table), table[:MOST_ROWS]
    head = "".join(_tag("th", name) for name in table.columns)
    body = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.to_numpy())
    html = f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table></div>'
    return html + _tag("p", f"These are the first {len(table)} of {count:,} rows.") * (count > len(table))


def _folded(title: str, html: str) -> str:
    return f"<details>{_tag('summary', title)}{html}</details>"


def _section(heading: str, table: pd.DataFrame) -> str:
    """A table under its heading, folded if it is long, and nothing if it is empty."""
    html = _table(table)
    return (heading + (_folded(f"{len(table):,} rows", html) if len(table) >= FOLDED_FROM else html)) * bool(
        len(table)
    )


def _figure(figure: Saved) -> str:
    data, name = base64.b64encode(figure.picture.read_bytes()).decode(), figure.picture.stem
    image = f'<img src="data:image/png;base64,{data}" alt="{escape(name.replace("_", " "))}">'
    caption = f"<figcaption>{_tag('b', name)} {escape(figure.caption)}</figcaption>"
    wide = ' class="scroll wide"' * (figure.width > 5)
    width = figure.width * _PIXELS_PER_INCH
    return f'<figure style="width: {width:.0f}px"><div{wide}>{image}</div>{caption}</figure>'


def _verdicts(claims: pd.DataFrame) -> str:
    counts = claims["verdict"].value_counts()
    return ", ".join(f"{counts[name]:,} {name}" for name in VERDICTS if name in counts) or "none"


def _claims(findings: Findings) -> str:
    """Those that say something, the gravest first; the others are counted and folded away."""
    claims = findings.claims.assign(**findings.names.loc[findings.claims.index, ["method", "instance"]])
    order = pd.DataFrame(
        {"calm": ~claims["verdict"].isin(ALARMS).to_numpy(), "old": ~claims.index.isin(findings.latest)}
    )
    claims = claims.iloc[order.sort_values(["calm", "old"], kind="stable").index]
    silent = claims["verdict"].isin(SILENT)
    verdicts = _verdicts(claims[~silent])
    html = _tag("p", f"Verdicts, with the verifier's on the answers: {verdicts}. Every row is in claims.csv.")
    html += _table(tables.readable_claims(claims[~silent])) if not silent.all() else ""
    title = f"{silent.sum():,} more say nothing: {_verdicts(claims[silent])}"
    return html + (_folded(title, _table(tables.readable_claims(claims[silent]))) if silent.any() else "")


@singledispatch
def write_page(
    findings: Findings,
    growth: pd.DataFrame,
    figures: Sequence[Saved],
    commands: Sequence[str],
    out: Path,
    troubles: Sequence[str] = (),
) -> Path:
    """Write the page into `out`, and return its path. `troubles` are further alarms."""
    summary = findings.summary
    left_out = f"# and {len(commands) - MOST_ROWS:,} earlier ones: see the column `command`"
    commands = [*commands[: MOST_ROWS - 1], left_out, commands[-1]] if len(commands) > MOST_ROWS else commands
    warnings = [*alarms(findings, summary.index), *troubles]
    statuses = findings.results.rows["status"].value_counts()
    parts = {
        "statuses": escape(", ".join(f"{count:,} {status}" for status, count in statuses.items())),
        "headlines": "\n".join(_tag("li", text) for text in headlines(findings)),
        "summary": _table(
            tables.readable_summary(summary[:MOST_ROWS], list(findings.results.names.columns)), len(summary)
        ),
        "alarm_link": f'<a class="alarm" href="#alarms">Alarms: {len(warnings)}</a>' * bool(warnings),
        "alarms": "\n".join(_tag("p", text, ' class="alarm"') for text in warnings),
        "figures": "\n".join(map(_figure, figures)) or "<p>These runs support no figure.</p>",
        "claims": _claims(findings),
        "growth": _section(_GROWTH, tables.readable_growth(growth)) if len(growth) else "",
        "problems": _section("<h2>Runs without a verified answer</h2>", tables.problems(findings.results)),
        "commands": escape("\n".join(commands)),
    }
    template = Template(Path(__file__).with_name("page.html").read_text("utf-8"))
    path = out / "report.html"
    path.write_text(template.substitute(parts), encoding="utf-8", errors="replace")
    return path


@write_page.register
def _from_study(results: Results, claims: pd.DataFrame, *args: Any, **kwargs: Any) -> Path:  # type: ignore[misc]
    """The released form, with a study and its claims in place of the findings."""
    return write_page(replace(find(results), claims=claims), *args, **kwargs)
