"""Gives the rows of a delimited text as a plan describes them. All lists and dense matrices start here."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from algorithms.instances.graphs import Labels
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Plan
from generators.files.io.errors import quote
from generators.files.text.document import COMMENTS, Document
from generators.files.text.labels import note_lookalikes, number_cells
from generators.files.text.scanner import Dialect
from generators.files.text.table import Table, scan_table

# A spreadsheet's error in the first cell of a line, which would pass for a comment.
_SPREADSHEET_ERROR = re.compile(rb"#(?<![^\n]#)(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!)")
# A comment with no blank after its mark. Its first word might be a label, such as #jazz.
_LABEL_LIKE_COMMENT = re.compile(rb"(?m)^[ \t]*+((?:[#%]++|//)[^\s#%].*)")


def find_first_row(document: Document, plan: Plan) -> int:
    """Give the position of the first row of data, below the skipped lines, any comments and the header."""
    lines = (line for line in document.lines(COMMENTS, max_bytes=4) if line.number > plan.skip)
    first = next(lines, None)
    if first is None:
        return len(document.data)
    if not plan.header:
        return first.start
    header_lines = 1 + sum(name.count("\n") for name in plan.names)
    return document.find_line_start(first.number + header_lines)


def _join_top_comments(document: Document, start: int) -> str:
    next_line = next((line for line in document.lines(COMMENTS, max_bytes=4) if line.start >= start), None)
    # Comments between a header and the first row count too, but only if there is such a row.
    stop = next_line.start if next_line else start
    return b"\n".join(re.findall(rb"(?m)^[ \t]*+([#%].*)", document.data[:stop])).decode()


def find_top_comments(document: Document, plan: Plan) -> str:
    """Give the comments that stand above the first row of data, one a line."""
    start = find_first_row(document, plan)
    key = ("top comments", start, document.skipped_lines)
    return document.remember(key, lambda: _join_top_comments(document, start))


def _has_marks(document: Document, start: int) -> bool:
    def search() -> bool:
        return document.data.find(b"#", start) >= 0 or document.data.find(b"%", start) >= 0

    return document.remember(("marks", start), search)


def _compile_comment_pattern(plan: Plan) -> re.Pattern[bytes]:
    """Make the pattern for a comment in a table where other lines that start with # or % are rows."""
    not_in_label = r"\s#%0-9" if plan.marked_rows == "data unless numbers" else r"\s#%"
    separators = re.escape(plan.separator) if plan.separator else " \t"
    row = rf"[#%][^{not_in_label}].*[{separators}]"
    return re.compile(rf"(?m)^[ \t]*+(?!{row})[#%].*".encode())


def _scan_rows(document: Document, plan: Plan, start: int) -> Table:
    has_marks = _has_marks(document, start)
    failed = _SPREADSHEET_ERROR.search(document.data, 0, len(document.data) if has_marks else start)
    if failed:
        cause = f"a vertex is missing: its cell holds the error {failed[0].decode()}"
        raise document.error(cause, document.line_at(failed.start()))

    dialect = Dialect("#%", plan.separator, labels=True, gaps="" in plan.missing)
    if has_marks and plan.marked_rows != "comments":
        # The scanner knows comments only by their first character, so it gets a text without any.
        body = _compile_comment_pattern(plan).sub(b"", document.data[start:])
        document = replace(document, data=document.data[:start] + body, memory={})
        dialect = dialect._replace(comments="")
    table = scan_table(document, start, dialect).drop_blank_rows()
    if not dialect.comments:
        document.close()
    return table


def scan_rows(document: Document, plan: Plan) -> Table:
    """Give the rows of data that are not blank. Asking for the same rows again costs nothing."""
    start = find_first_row(document, plan)
    key = ("rows", start, plan.separator, plan.marked_rows, "" in plan.missing)
    return document.remember(key, lambda: _scan_rows(document, plan, start))


def _split_comment(comment: re.Match[bytes], plan: Plan) -> tuple[str, ...]:
    return tuple(cell.strip() for cell in comment[1].decode().lstrip("#%").split(plan.separator))


def _find_rows_among_comments(document: Document, plan: Plan, rows: Table) -> Iterator[re.Match[bytes]]:
    """Go through the comments that might have been meant as rows."""
    start = find_first_row(document, plan)
    for comment in _LABEL_LIKE_COMMENT.finditer(document.data, 0, start):
        cells = len(_split_comment(comment, plan))
        # Without a row of several cells, nothing shows what separates the cells or how many there are.
        if rows.max_width < 2 or cells == rows.width or (rows.width is None and cells > 1):
            yield comment
    if not _has_marks(document, start):
        return
    is_comment = _compile_comment_pattern(plan)
    for comment in _LABEL_LIKE_COMMENT.finditer(document.data, start):
        # Among the rows, only # and % start a comment.
        is_marked = not comment[1].startswith(b"//")
        if is_marked and (plan.marked_rows == "comments" or is_comment.match(comment[0])):
            yield comment


def read_rows(document: Document, plan: Plan) -> Table:
    """Give the rows of data, and leave a note if a comment might have been meant as one of them."""
    rows = scan_rows(document, plan)
    for comment in _find_rows_among_comments(document, plan, rows):
        line, text = document.line_at(comment.start()), quote(comment[1].decode())
        if not plan.header and _split_comment(comment, plan) == plan.names:
            document.notes.append(f"line {line} is read as the header: {text}")
        else:
            document.notes.append(
                f"lines such as line {line}, {text}, are skipped as comments;"
                " put a label that starts with # or % in quotes"
            )
            break
    return rows


def read_labels(cells: Table, plan: Plan, more_labels: Sequence[Any] = ()) -> tuple[Labels, Array]:
    """Give the sorted labels of the cells and each cell's id, and leave a note if two labels look alike."""
    labels, ids = number_cells(cells, more_labels, decimal_ids=plan.decimal_ids)
    note_lookalikes(cells.document, labels)
    return labels, ids
