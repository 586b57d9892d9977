"""Guesses the layout of a table as people save it: its separator, its titles and its header."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from generators.files.formats.conditions import has_column
from generators.files.formats.plan import MarkedRows, Plan
from generators.files.formats.rows import find_first_row, find_top_comments, scan_rows
from generators.files.guessing import headings
from generators.files.guessing.sample import MAX_TITLE_LINES, SAMPLE_LINES, Sample, describe_title, share
from generators.files.guessing.titles import split_top
from generators.files.io.errors import FileError, quote
from generators.files.text.cells import Row, is_number, unquote
from generators.files.text.document import Line
from generators.files.text.repairs import BRACKETED_LINE, NO_BREAK_SPACE_BEFORE_DIGIT, TUPLE
from generators.files.text.scanner import Dialect
from generators.files.text.table import Table, scan_table

SAMPLE_CELLS = 64
# The headers that our own writer puts on a CSV and a TSV, and the comment that ends the top of our edge list.
OWN_HEADERS = {"source,target": ",", "source\ttarget": "\t"}
_OWN_COMMENTS = re.compile(rb"# Nodes: \d+ Edges: \d+\n(?:# Isolated vertex: .*+\n)*+# source[ \t]target\n")
_OWN_CELL = r'(?:"(?:[^"\n]|"")*+"|[\w.:-]++)'
_OWN_ROW = re.compile(rf"{_OWN_CELL}[ \t]{_OWN_CELL}$", re.MULTILINE)
_EXCEL_SEPARATOR = re.compile(r'"?sep=([,;:|]?)"?[,;]*')
_STARTS_WITH_TUPLE = re.compile(rf"(?=[^)]*,){TUPLE}([\s,;]|$)|\w+ (?=[^)]*, ){TUPLE}( \{{|$)")
# These names of the ends are so usual that a header of them needs no note.
_USUAL_NAMES = ({"source", "target"}, {"from", "to"}, {"src", "dst"})


class Top(NamedTuple):
    """The first rows of a table, including any titles and header, and the character between their cells."""

    separator: str | None
    table: Table
    rows: list[Row]

    def line_of(self, row: int) -> int:
        """Give the number of the line on which a row starts."""
        return int(self.table.numbers[row])


class Sheet(NamedTuple):
    """A table whose layout has been guessed.

    Attributes:
        plan: The layout. Its format and its columns are still to be chosen.
        body: All the rows of data.
        rows: The texts of the first of them.
        comments: The comments above them.
        starts_with_data: Whether the first row is known to be no header.
    """

    plan: Plan
    body: Table
    rows: list[Row]
    comments: str
    starts_with_data: bool = False

    @property
    def names(self) -> Row:
        """The names of the columns, if they have any."""
        return list(self.plan.names)


def is_own_edge_list(sample: Sample) -> bool:
    """Tell whether the file starts with the comments that `write` puts on an edge list."""
    return _OWN_COMMENTS.match(sample.document.data) is not None


def is_own_table(sample: Sample) -> bool:
    """Tell whether the file starts as a CSV, a TSV or an edge list that `write` made."""
    return is_own_edge_list(sample) or (bool(sample.head) and sample.head[0].text in OWN_HEADERS)


def _guess_separator(lines: list[Line]) -> str | None:
    """Give the character between the cells, or None for runs of blanks."""
    # Quoted cells and NetworkX's attributes may hold any character.
    texts = [re.sub(r'"[^"]*"|\{.*', "x", line.text[:1000]) for line in lines]
    if share(re.compile(r"\d+[ \t]+\d+([ \t]|$)").match, texts) > 0.5:
        # Numbers are often aligned with any mix of blanks. Only a header can give an empty cell a meaning.
        all_have_tabs = all(
            ("\t" in text or text.isdecimal()) and not re.match(r"\d+ ", text) for text in texts
        )
        has_header = not is_number(texts[0].split()[0])
        return "\t" if all_have_tabs and has_header else None
    candidates = "\t;,"
    # In a line such as `gi|42 gi|7`, the bars belong to the labels.
    if any(" | " in text or len(text.split()) == 1 for text in texts):
        candidates += "|"
    best = max(candidates, key=lambda mark: sum(mark in text for text in texts))
    lines_with_it = sum(best in text for text in texts)
    lines_with_blanks = sum(best not in text and len(text.split()) > 1 for text in texts)
    return best if lines_with_it >= max(lines_with_blanks, 1) else None


def _choose_separator(sample: Sample) -> str | None:
    head = sample.head
    if head and head[0].text in OWN_HEADERS:
        return OWN_HEADERS[head[0].text]
    if head and is_own_edge_list(sample):
        first_line = sample.document.data[head[0].start : head[0].stop].decode()
        if _OWN_ROW.match(first_line):
            return None
    return _guess_separator(head)


def _lacks_heading_of_row_numbers(lines: list[Line]) -> bool:
    """Recognise what R's `write.table` writes: quoted row numbers, and a header that is one cell short."""
    if len(lines) < 2 or not lines[0].text.startswith('"'):
        return False
    header_width, row_width = (len(re.findall(r'"[^"]*"|[^\s,;]+', line.text[:1000])) for line in lines[:2])
    are_numbered = all(line.text.startswith(f'"{row}"') for row, line in enumerate(lines[1:], 1))
    return are_numbered and header_width + 1 == row_width


def _make_repairs(sample: Sample) -> None:
    """Make a plain table of what a program printed."""
    data = sample.document.data
    if b"\xc2" in data and NO_BREAK_SPACE_BEFORE_DIGIT.search(data):
        sample.repair("replace no-break spaces")
    lines = sample.head
    if lines and all(re.match(BRACKETED_LINE, line.text) for line in lines):
        sample.repair("remove brackets")
    elif any(_STARTS_WITH_TUPLE.match(line.text) for line in lines):
        sample.repair("quote tuples")
    elif len(lines) > 3 and re.fullmatch(r"\d+(\n[01]{4,})+", sample.opening):
        sample.repair("separate digits")
    elif _lacks_heading_of_row_numbers(lines):
        sample.repair("name the row numbers")


def _list_first_rows(table: Table) -> list[Row]:
    return [table.row(index, SAMPLE_CELLS) for index in range(min(len(table), SAMPLE_LINES))]


def _scan_top(sample: Sample) -> Top:
    _make_repairs(sample)
    document, lines = sample.document, sample.head
    declared = _EXCEL_SEPARATOR.fullmatch(lines[0].text) if lines else None
    if declared:
        lines, separator = lines[1:], declared[1] or "\t"
    else:
        separator = _choose_separator(sample)
    start = lines[0].start if lines else len(document.data)
    stop = lines[-1].stop if lines else len(document.data)
    dialect = Dialect("#%", separator, labels=True)
    try:
        table = scan_table(document, start, dialect, stop)
    except FileError:
        # A quoted cell may go on below these lines.
        table = scan_table(document, start, dialect)
    table = table.drop_blank_rows()
    return Top(separator, table, _list_first_rows(table))


def scan_top(sample: Sample) -> Top:
    """Repair the text if it needs that, find its separator, and split its first lines."""
    return sample.document.remember("top", lambda: _scan_top(sample))


def plan_layout(sample: Sample, top: Top, titles: int, has_header: bool) -> Plan:
    """Plan a table whose first rows are so many titles, and then perhaps a header."""
    notes = [describe_title(top.line_of(row), " ".join(top.rows[row])) for row in range(titles)]
    if titles < len(top.table):
        skip = sample.count_lines_to_skip(top.line_of(titles))
    else:
        skip = sample.head[-1].number if sample.head else 0
    names = tuple(top.table.row(titles)) if has_header else ()
    return Plan("", skip=skip, header=has_header, names=names, separator=top.separator, notes=tuple(notes))


def _has_wanted_names(sample: Sample, names: Row) -> bool:
    """Tell whether the row holds any of the columns that the user gave by name."""
    return any(has_column(names, wanted) for wanted in sample.overrides.list_column_names())


def _find_names_in_comment(sample: Sample, comments: str, separator: str | None, rows: list[Row]) -> Row:
    """Give the columns' names if the last comment has them, as SNAP's `# FromNodeId ToNodeId` does."""
    comment = comments.rpartition("\n")[2]
    if not comment or sample.overrides.header is False:
        return []
    names = [unquote(name.strip()) for name in comment.lstrip("#% ").split(separator)]
    widths = {len(row) for row in rows}
    if _has_wanted_names(sample, names) and len(names) >= max(widths, default=0):
        return names
    if widths != {len(names)}:
        return []
    if headings.names_both_ends(names) or headings.names_ends_and_attributes(names):
        return names
    # PLINK and other tools of genetics put # straight before the first name.
    is_marked_header = not comment[1:2].isspace() and len(names) > 2 and headings.is_heading(names, rows)
    return names if is_marked_header and len(headings.find_series(names)) == 2 else []


def _count_titles(sample: Sample, top: Top, commented: Row, are_hyperedges: bool) -> tuple[int, bool]:
    """Give the number of titles, and whether a header follows them. What the user said comes first."""
    rows, overrides = top.rows, sample.overrides
    if not rows:
        return 0, False
    max_titles = MAX_TITLE_LINES if overrides.skip is None else 0
    if overrides.header is not False and not _has_wanted_names(sample, commented):
        for index, row in enumerate(rows[: max_titles + 1]):
            if len(row) >= len(rows[-1]) and _has_wanted_names(sample, top.table.row(index)):
                return index, True

    titles, has_header = split_top(rows, are_hyperedges)
    if titles > max_titles:
        titles, has_header = 0, headings.is_heading(rows[0], rows[1:])
    if commented:
        # Below a comment that names the columns, a row of words is data, unless it repeats the comment.
        is_repeat = commented == rows[0] and not is_own_edge_list(sample)
        if not (has_header and (is_repeat or overrides.header)):
            return 0, False
    if overrides.header and not has_header and titles:
        could_name_columns = len(rows[titles - 1]) >= max(len(row) for row in rows[titles:])
        if could_name_columns:
            return titles - 1, True
    return titles, has_header if overrides.header is None else overrides.header


def _add_rules_below_header(plan: Plan, rows: list[Row]) -> Plan:
    """Below a header, a row may start with #, and below `source,target` it may lack its target."""
    are_numbers = bool(rows) and all(row[0].isdecimal() for row in rows)
    marked_rows: MarkedRows = "data unless numbers" if are_numbers else "data"
    may_lack_target = plan.separator and len(plan.names) == 2 and headings.names_both_ends(list(plan.names))
    return replace(plan, marked_rows=marked_rows, missing=("",) if may_lack_target else ())


def _comes_back_as_vertices(sample: Sample, plan: Plan, rows: list[Row], are_hyperedges: bool) -> bool:
    """Tell whether the words of a would-be header occur again anywhere in the file, as labels do."""
    names = list(plan.names)
    if len(names) > 2 and not are_hyperedges:
        # A name for a further column, such as `weight`, shows a header whatever the ends are called.
        ends = headings.list_vertex_columns(names, rows[0] if rows else [])[:2]
        others = [name for column, name in enumerate(names) if column not in ends]
        cells = {cell for row in rows for cell in row}
        if not any(is_number(name) or (name and name in cells) for name in others):
            return False
    body = scan_rows(sample.document, plan)
    words = body.words
    is_name = np.array([isinstance(label, str) and label != "" and label in names for label in words.labels])
    if not is_name.any():
        return False
    positions = words.positions[is_name[words.codes]]
    rows_with_names = np.unique(np.searchsorted(body.offsets, positions, side="right") - 1)
    # Files that were joined repeat their whole header.
    return any(body.row(row) != names for row in rows_with_names.tolist())


def _is_header_certain(sample: Sample, plan: Plan, line: int) -> bool:
    text = next((other.text for other in sample.head if other.number == line), "")
    return bool(sample.overrides.header) or text in OWN_HEADERS or _has_wanted_names(sample, list(plan.names))


def _guess_sheet(sample: Sample, top: Top, are_hyperedges: bool) -> Sheet:
    document = sample.document
    bare_plan = plan_layout(sample, top, 0, has_header=False)
    comments = find_top_comments(document, bare_plan)
    commented = _find_names_in_comment(sample, comments, top.separator, top.rows)
    titles, has_header = _count_titles(sample, top, commented, are_hyperedges)
    plan = plan_layout(sample, top, titles, has_header)
    starts_with_data = sample.overrides.header is False

    if has_header:
        line, below = top.line_of(titles), top.rows[titles + 1 :]
        plan = _add_rules_below_header(plan, below)
        is_usual = plan.separator and any(usual <= set(map(str.lower, plan.names)) for usual in _USUAL_NAMES)
        if _is_header_certain(sample, plan, line):
            notes = []
        elif _comes_back_as_vertices(sample, plan, below, are_hyperedges):
            plan = plan_layout(sample, top, titles, has_header=False)
            starts_with_data = True
            notes = [
                f"line {line} is read as an edge, because its words come back as vertices;"
                " if it names the columns, name header=true"
            ]
        elif is_usual and titles == 0:
            notes = []
        else:
            notes = [f"line {line} is read as the header: {quote(' '.join(plan.names))}"]
        plan = replace(plan, notes=(*plan.notes, *notes))

    body = scan_rows(document, plan)
    rows = _list_first_rows(body)
    comments = find_top_comments(document, plan)
    if not plan.header:
        names = _find_names_in_comment(sample, comments, top.separator, rows)
        plan = replace(plan, names=tuple(names))
    plan = replace(plan, width=max(len(plan.names), body.max_width))
    return Sheet(plan, body, rows, comments, starts_with_data)


def guess_sheet(sample: Sample, *, are_hyperedges: bool = False) -> Sheet:
    """Guess the layout of a delimited file. If its rows are hyperedges, a row of any width may be one."""
    top = scan_top(sample)
    return sample.document.remember(
        ("sheet", are_hyperedges), lambda: _guess_sheet(sample, top, are_hyperedges)
    )


def is_header_quoted(sample: Sample, plan: Plan) -> bool:
    """Tell whether the table has a header whose first name is in quotes."""
    start = find_first_row(sample.document, replace(plan, header=False))
    return plan.header and sample.document.data.startswith(b'"', start)
