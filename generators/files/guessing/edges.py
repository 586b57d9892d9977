"""Recognises and plans a table of edges, as text or in Parquet."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from generators.files.formats import edge_list, parquet
from generators.files.formats.plan import Plan
from generators.files.guessing import columns
from generators.files.guessing.columns import ARROWS, NumberedEnds, Pair
from generators.files.guessing.first_line import check_first_line
from generators.files.guessing.headings import DATE_OR_FRACTION, names_both_ends
from generators.files.guessing.ids import judge_ids
from generators.files.guessing.prose import refuse_fragments
from generators.files.guessing.sample import COINCIDENCE_ROWS, SAMPLE_BYTES, SAMPLE_LINES, Sample, share
from generators.files.guessing.sheets import Sheet, guess_sheet, is_header_quoted, is_own_table
from generators.files.guessing.titles import to_shape
from generators.files.io.errors import name_formats, quote
from generators.files.text.cells import Row, is_number, unquote
from generators.files.text.labels import number_cells
from generators.files.text.scanner import EMPTY
from generators.files.text.table import Table

_SNAP = re.compile(r"(?m)^#\s*Nodes:\s*(?P<n>\d{1,30}),?\s+Edges:\s*(?P<m>\d{1,30})\s*$")
_KONECT = re.compile(
    r"(?m)^%\s*(?P<kind>sym|asym|bip)\b"
    r"(?:.*\n%\s*(?P<m>\d{1,30})\s+(?P<left>\d{1,30})\s+(?P<right>\d{1,30})\s*$)?"
)
_NAME_OF_EDGE_LIST = re.compile(r"out\..*|.*\.(edges|edgelist|el|wel|konect|ncol)")
_INTEGER = re.compile(r"-?\d+")
_WHOLE_NUMBER = re.compile(r"-?\d+(\.0+|(\.\d+)?e\+\d\d)?")
_ID_WITH_LETTER = re.compile(r"\d+[A-Za-z]+")


def is_announced(sample: Sample) -> bool:
    """Tell whether a SNAP or KONECT comment, or a header such as `source,target`, announces edges."""
    top = sample.document.data[:SAMPLE_BYTES].decode(errors="ignore")
    first_line = sample.head[0].text if sample.head else ""
    return bool(_SNAP.search(top) or _KONECT.search(top)) or names_both_ends(re.split("[,;\t]", first_line))


def _is_described(sheet: Sheet) -> bool:
    return bool(sheet.names or _KONECT.search(sheet.comments) or _SNAP.search(sheet.comments))


def _ends_in_attributes(row: Row) -> bool:
    """Recognise the `{'weight': 3}` that NetworkX writes after an edge."""
    return row[-1].endswith("}")


def _has_measures_after_words(rows: list[Row]) -> bool:
    """Tell whether most rows have a number, a date or attributes after their two words."""
    thirds = [row[2] for row in rows if len(row) > 2]
    are_measures = all(cell[:1] == "{" or is_number(cell) or DATE_OR_FRACTION.match(cell) for cell in thirds)
    widths = [len(row) for row in rows if not _ends_in_attributes(row)] or [0]
    return 2 * len(thirds) > len(rows) and are_measures and max(widths) - min(widths) < 2


def _has_measures_after_numbers(sheet: Sheet, further_words: set[str]) -> bool:
    """Tell whether the cells after two numbers are fractions, words or attributes, and so no vertices."""
    body, rows = sheet.body, sheet.rows
    if not body.width:
        leading_integers = {
            next((i for i, cell in enumerate(row) if not _INTEGER.fullmatch(cell)), 0) for row in rows
        }
        if len(leading_integers - {0, 1}) > 1 and not any(map(_ends_in_attributes, rows)):
            return False  # A weight or a remark follows any number of vertices.
        if further_words and all(map(_ID_WITH_LETTER.fullmatch, further_words)):
            return False  # 21001A is a vertex, just as 21000 is.
    further_cells = body.drop_columns(2).cells
    texts = [unquote(body.text(cell)) for cell in further_cells[further_cells < 0][:SAMPLE_LINES].tolist()]
    ends_are_integers = all(_INTEGER.fullmatch(cell) for row in rows for cell in row[:2])
    like_an_id = _INTEGER if ends_are_integers else _WHOLE_NUMBER
    if any((is_number(text) and not like_an_id.fullmatch(text)) or text[:1] == "{" for text in texts):
        return True
    return share(lambda row: not all(map(is_number, row[2:])), rows) > 0.5


def _has_attributes(sheet: Sheet) -> bool:
    """Tell whether the cells after the second are of another kind, such as weights, times or types."""
    body, rows = sheet.body, sheet.rows
    if body.widths.min() < 2:
        return False
    if body.width == 3 and {row[1] for row in rows} <= ARROWS:
        return True
    if all(_ends_in_attributes(row) and any(cell[:1] == "{" for cell in row[2:]) for row in rows):
        return True
    ends = [cell for row in rows for cell in row[:2]]
    further_words = {cell for row in rows for cell in row[2:] if not is_number(cell)}
    if not {to_shape(word) for word in further_words if word}.isdisjoint(map(to_shape, ends)):
        return False
    if share(is_number, ends) <= 0.5:
        return _has_measures_after_words(rows)
    return _has_measures_after_numbers(sheet, further_words)


def is_edge_list(sample: Sample, sheet: Sheet) -> bool:
    """Tell whether the rows are edges.

    The signs are a header or comment, two cells a line, further cells of another kind, or a name like
    `*.edges`.
    """
    body = sheet.body
    if len(body) == 0:
        sample.notes.append("the file holds no edges")
        return True
    if sample.overrides.where or _is_described(sheet) or body.width == 2 or _has_attributes(sheet):
        return True
    is_one_long_line = len(body) == 1 and body.max_width > 4
    if _NAME_OF_EDGE_LIST.fullmatch(sample.document.name.name) and not is_one_long_line:
        sample.notes.append("read as an edge list, by the file's name; for hyperedges name format=hyperedges")
        return True
    return False


def _has_third_like_the_ends(rows: list[Row]) -> bool:
    """Tell whether a wide table starts with three columns of integers, any two of which might be the ends."""
    return all(len(row) > 3 and all(map(_INTEGER.fullmatch, row[:3])) for row in rows)


def _choose_columns(sample: Sample, sheet: Sheet) -> Pair:
    if not sheet.rows and not sheet.names:
        return 0, 1  # An empty file has no columns to choose from.
    named = columns.find_named_columns(sample, sheet.names, sheet.plan.width)
    if named:
        return named
    if len(sheet.names) == 1:
        raise sample.document.error(
            f"the header names one column, {quote(sheet.names[0])}, but an edge has two ends"
        )
    if sheet.names:
        return columns.choose_by_names(sample, sheet.names, sheet.rows)
    if (sheet.body.width or 0) >= 3 and columns.has_relation_between(sheet.rows):
        sample.notes.append(f"the edges are the columns on either side of {quote(sheet.rows[0][1])}")
        return 0, 2
    if not _is_described(sheet) and columns.starts_with_times(sheet.rows):
        cause = "the first column looks like a time, and the next two like the ends of the edges"
        sample.doubt(cause, [columns.name_columns((1, 2))], otherwise=columns.NAME_THE_COLUMNS)
    elif not _is_described(sheet) and _has_third_like_the_ends(sheet.rows):
        sample.notes.append("the edges are the first two columns; to choose others, name columns=")
    if sheet.plan.separator is None:
        columns.check_blanks(sample, sheet.rows)
    return 0, 1


def _add_declarations(sample: Sample, sheet: Sheet, plan: Plan) -> Plan:
    """Add what a SNAP or KONECT comment declares, and doubt a file that has fewer edges than that."""
    snap, konect = _SNAP.search(sheet.comments), _KONECT.search(sheet.comments)
    is_bipartite = konect is not None and konect["kind"] == "bip"
    if is_bipartite:
        plan = replace(plan, variant=edge_list.BIPARTITE)
    if snap and not is_bipartite:
        plan = replace(plan, declared_vertices=(int(snap["n"]),), declared_edges=int(snap["m"]))
    elif konect and konect["m"]:
        sides = (int(konect["left"]), int(konect["right"])) if is_bipartite else (int(konect["left"]),)
        plan = replace(plan, declared_vertices=sides, declared_edges=int(konect["m"]))
    declared = plan.declared_edges or 0
    if len(sheet.body) < declared and not sample.overrides.settles_format:
        error = sheet.body.truncation_error(len(sheet.body), declared, "edges")
        raise sample.refusal(error.cause, name_formats("edgelist"), error.line, "it is whole", "")
    return plan


def _marks_missing_as_r_does(sample: Sample, plan: Plan, ends: Table) -> bool:
    """Tell whether a bare NA is a missing value.

    R puts every text in quotes, and so would quote a label NA.
    """
    texts = ends.words.texts
    if "NA" not in texts or is_own_table(sample):
        return False
    if any(text not in ("", "NA") and text[0] != '"' and not is_number(text) for text in texts):
        return False
    # Other programs quote only the labels that hold the separator.
    has_needless_quotes = any(text[:1] == '"' and (plan.separator or " ") not in text for text in texts)
    return has_needless_quotes or is_header_quoted(sample, plan)


def _quotes_every_label(sample: Sample, sheet: Sheet) -> bool:
    """Recognise a file in which `write` put every label in quotes, so that each is read as it stands."""
    body = sheet.body
    if not is_own_table(sample) or re.search(f'(?m)^{edge_list.ISOLATED}[^"]', sheet.comments):
        return False
    if len(body) > 0 and not body.text(body.cells[0]).startswith('"'):
        return False
    has_bare_integers = len(body.words.positions) < len(body.cells)
    return not has_bare_integers and all(text[:1] in ('"', "") for text in body.words.texts)


def _check_first_edge(sample: Sample, pairs: Table) -> None:
    """Two words that never return may name the columns. They are hardly an edge if no other is so alone."""
    first = pairs.row(0)
    if any(map(is_number, first)):
        return
    _, ids, counts = np.unique(pairs.to_codes(), return_inverse=True, return_counts=True)
    is_alone = (counts[ids] == 1).reshape(-1, 2).all(axis=1)
    if not is_alone[0]:
        return
    line = int(pairs.numbers[0])
    if len(pairs) > COINCIDENCE_ROWS and not is_alone[1:].any():
        cause = f"{quote(' '.join(first))} never return, so they may be a header"
        sample.doubt(cause, [{"header": True}, {"header": False}], line)
    else:
        sample.notes.append(f"line {line} is read as an edge; if it is a header, name header=true")


def _check_last_row(sample: Sample, sheet: Sheet, format: str) -> None:
    """Doubt a file that ends right after a comma, which would otherwise be a vertex without edges."""
    body = sheet.body
    lacks_target = "" in sheet.plan.missing and len(body) > 0 and body.cells[-1] == EMPTY
    if lacks_target and not sample.document.data.endswith(b"\n"):
        cause = "the last row has no target and no line break: is it truncated?"
        sample.doubt(cause, name_formats(format), int(body.numbers[-1]), "it is whole")


def _note_skipped_vertices(sample: Sample, plan: Plan) -> None:
    """Skipping a title also skips the comments above it, and those of our own files may name vertices."""
    stop = sample.document.find_line_start(plan.skip + 1)
    skipped = sample.document.data.count(edge_list.ISOLATED.encode(), 0, stop)
    if skipped:
        sample.notes.append(f"isolated vertices in comments above the title, skipped with it: {skipped}")


def _first_labels_return(pairs: Table) -> bool:
    """Tell, without numbering the whole table, whether a word of the first row occurs again."""
    words = pairs.words
    return len(words.codes) > 2 and bool(np.isin(words.codes[2:], words.codes[:2]).any())


def plan_edge_list(sample: Sample) -> Plan:
    """Plan a table of edges: choose its columns, and doubt whatever suggests that it is something else."""
    sheet = guess_sheet(sample)
    names, rows = sheet.names, sheet.rows
    if not _is_described(sheet):
        check_first_line(sample, sheet)
    pair = _choose_columns(sample, sheet)
    format = sample.overrides.format or "edgelist"
    plan = replace(sheet.plan, format=format, columns=(pair[0] + 1, pair[1] + 1))
    if not names_both_ends(names):
        columns.check_kinds(sample, rows, pair)
        cells = [[row[column] for column in pair if column < len(row)] for row in rows]
        refuse_fragments(sample, sheet, cells, format)
    edge_list.check_widths(sheet.body, plan)
    plan = _add_declarations(sample, sheet, plan)
    if _marks_missing_as_r_does(sample, plan, sheet.body.columns(*pair)):
        plan = replace(plan, missing=(*plan.missing, "NA"))

    pairs, _, lone_labels = edge_list.split_ends(sample.document, plan, sheet.body)
    _check_last_row(sample, sheet, format)
    _note_skipped_vertices(sample, plan)
    if not _quotes_every_label(sample, sheet):
        is_own_file = names == ["source", "target"] and _SNAP.match(sheet.comments) is not None
        decimal_ids = judge_ids(
            sample, pairs, format, lone_labels, are_meant=sheet.starts_with_data, is_own_file=is_own_file
        )
        plan = replace(plan, decimal_ids=decimal_ids)
    if plan.variant == edge_list.BIPARTITE:
        return plan

    def number_ends() -> NumberedEnds:
        labels, ids = number_cells(pairs, lone_labels, decimal_ids=plan.decimal_ids)
        return labels, ids[0::2], ids[1::2]

    if names:
        columns.check_named_columns(sample, names, rows, pair, number_ends)
    elif len(pairs) > 0 and not sheet.starts_with_data and not _first_labels_return(pairs):
        _check_first_edge(sample, pairs)
    if not names_both_ends(names):
        columns.check_records(sample, rows, pair, has_names=bool(names))
    return plan


def _imitate_cell(column_type: pa.DataType) -> str:
    """Give a cell that steers the choice of columns as this type should: away from times and fractions."""
    return "0.5" if pa.types.is_floating(column_type) or pa.types.is_temporal(column_type) else ""


def plan_parquet(sample: Sample) -> Plan:
    """Plan a Parquet table of edges. Its columns are chosen as they are below a CSV's header."""
    types = parquet.read_column_types(sample.document)
    names = list(types)
    pair = columns.find_named_columns(sample, names, len(names))
    if pair is None:
        pair = columns.choose_by_names(sample, names, [[_imitate_cell(kind) for kind in types.values()]])
    plan = Plan(
        "parquet", header=True, names=tuple(names), width=len(names), columns=(pair[0] + 1, pair[1] + 1)
    )
    columns.check_named_columns(sample, names, [], pair, lambda: parquet.number_ends(sample.document, plan))
    return plan
