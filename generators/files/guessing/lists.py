"""Recognises and plans the lists whose rows are no edges: hyperedges, neighbours and memberships."""

import re
from collections import Counter
from dataclasses import replace
from typing import NoReturn

import numpy as np

from generators.files.formats import parquet
from generators.files.formats.adjlist import list_arcs
from generators.files.formats.memberships import IN_PARQUET
from generators.files.formats.plan import Plan
from generators.files.formats.rows import scan_rows
from generators.files.guessing import columns
from generators.files.guessing.counted import start_with_sizes
from generators.files.guessing.first_line import advise_skipping, check_first_line
from generators.files.guessing.headings import choose_membership_columns
from generators.files.guessing.ids import judge_ids
from generators.files.guessing.prose import refuse_fragments
from generators.files.guessing.sample import FEW_ROWS, SAMPLE_BYTES, SAMPLE_LINES, Sample, share
from generators.files.guessing.sheets import Sheet, guess_sheet, plan_layout, scan_top
from generators.files.guessing.titles import to_shape
from generators.files.io.errors import Remedy, name_formats, quote
from generators.files.text.cells import Row, is_fraction, is_number, to_number

# Fewer adjacency lists than this may mirror each other by chance.
MIN_ADJACENCY_LISTS = 4
# One odd row in so many is more likely damage than a hyperedge.
RARE = 100
_NETWORKX_COMMENTS = re.compile(rb"#.*\n# GMT \w{3} \w{3} .*\n#")
_LIST_WITH_COLON = re.compile(r"(?P<vertex>\w+) ?(?::|->)[ \t]*[\[{]?(?P<neighbors>[\w \t,]*)[\]}]?,?")
_LIST_WITH_WEIGHTS = re.compile(r"\w+([ \t]+\w+,-?\d+(\.\d+)?)*")
_NAME_OF_ADJLIST = re.compile(r"adj(acency)?([-_.]?list)?(\W|_|$)")


def _is_said_to_be_adjlist(sample: Sample) -> bool:
    return sample.overrides.format == "adjlist" or sample.document.name.suffix == ".adjlist"


def _has_colons(sample: Sample) -> bool:
    """Tell whether the lines are such as `1: 2 3`. A configuration looks alike, but has no keys as values."""
    texts = [line.text for line in sample.head]
    if all(re.fullmatch(r"\w+ ?(:|-> ?)\w+", text) for text in texts):
        return False  # These are single edges.
    vertices, neighbors = set(), set()
    for text in texts:
        match = _LIST_WITH_COLON.fullmatch(text)
        if match is None:
            return False
        vertices.add(match["vertex"])
        neighbors.update(re.findall(r"\w+", match["neighbors"]))
    neighbors_have_lines = 2 * len(neighbors & vertices) > len(neighbors)
    return (
        _is_said_to_be_adjlist(sample)
        or neighbors_have_lines
        or all(map(str.isdecimal, vertices | neighbors))
    )


def _has_weighted_neighbors(sample: Sample) -> bool:
    """Tell whether the lines are such as `1 2,70 3,15`, in which a weight follows each neighbour."""
    rows = [line.text.split() for line in sample.head]
    # The last word of a line may have been cut off.
    if not all(_LIST_WITH_WEIGHTS.fullmatch(" ".join(row[:50])) for row in rows):
        return False
    vertices = {row[0] for row in rows}
    neighbors = {cell.partition(",")[0] for row in rows for cell in row[1:]}
    if len(vertices) < len(rows) or all(len(row) <= 2 for row in rows):
        return False
    # A number with a decimal comma looks the same, but a vertex does not list one neighbour twice.
    repeats = any(len({cell.partition(",")[0] for cell in row}) < len(row) for row in rows)
    are_related = len(rows) == SAMPLE_LINES or 2 * len(neighbors & vertices) > len(neighbors)
    return _is_said_to_be_adjlist(sample) or (are_related and not repeats)


def is_marked_adjlist(sample: Sample) -> bool:
    """Tell whether NetworkX wrote the file, or its punctuation shows adjacency lists."""
    is_from_networkx = _NETWORKX_COMMENTS.match(sample.document.data, 0, SAMPLE_BYTES) is not None
    return is_from_networkx or _has_colons(sample) or _has_weighted_neighbors(sample)


def is_adjlist(sample: Sample, sheet: Sheet) -> bool:
    """Tell whether each vertex starts one line, and each edge is listed from both ends.

    A file with only the first of these signs is refused, because it may as well hold hyperedges.
    """
    body = sheet.body
    if len(body) < MIN_ADJACENCY_LISTS or body.width in (1, 2) or sheet.names or sample.is_named_hyperedges:
        return False
    # Other lists soon repeat a first cell, so the top is tried before the whole.
    for rows in (body[:SAMPLE_LINES], body[: SAMPLE_LINES**2], body):
        if len(np.unique(rows.column(0).to_codes())) < len(rows):
            return False
    distinct, ids = np.unique(body.to_codes(), return_inverse=True)
    tails, heads = list_arcs(body, ids)
    firsts = body.column(0).cells
    is_in_order = firsts[0] >= 0 and bool((np.diff(firsts) > 0).all())
    is_ragged, is_long = body.width is None, len(body) >= FEW_ROWS

    is_likely = _NAME_OF_ADJLIST.search(sample.document.name.name) is not None
    if len(distinct) == len(body):
        arcs = np.unique(tails * len(body) + heads)
        mirrored_arcs = np.unique(heads * len(body) + tails)
        if np.array_equal(arcs, mirrored_arcs) and (tails != heads).all():
            sample.notes.append(
                "read as adjacency lists, since each vertex has a line that the others mirror"
            )
            return True
        # NetworkX lists each edge once, in the line of the end that comes first.
        row_of = np.argsort(ids[body.offsets[:-1]])
        points_downward = bool((row_of[tails] < row_of[heads]).all())
        is_likely = is_likely or (is_ragged and (is_long or is_in_order or points_downward))
    if is_likely or (is_in_order and is_long and is_ragged and 2 * len(body) > len(distinct)):
        sample.doubt(
            "each vertex starts one line, as in adjacency lists", name_formats("adjlist", "hyperedges")
        )
    return False


def plan_adjlist(sample: Sample) -> Plan:
    """Plan adjacency lists. A line of one word is a vertex, so no line is taken for a title."""
    document = sample.document
    if _has_colons(sample):
        sample.repair("remove colons")
    elif _has_weighted_neighbors(sample):
        sample.repair("remove neighbours' weights")
        sample.notes.append("the number after each neighbour's comma is taken for a weight, and ignored")
    top = scan_top(sample)
    if any(row[0].endswith(":") for row in top.rows):
        raise document.error("expected `vertex: neighbours` on every line or on none, with names of one word")
    if any(cell.startswith("{") for row in top.rows for cell in row[1:]):
        raise document.error(
            "this is a multiline adjacency list, or has attributes: use NetworkX's write_adjlist"
        )
    plan = plan_layout(sample, top, 0, has_header=bool(sample.overrides.header and top.rows))
    body = scan_rows(document, plan)

    first_row = body[:1].cells.tolist() if len(body) > 1 else []
    may_be_counts = (
        0 < len(first_row) < 3 and first_row[0] == len(body) - 1 and first_row[-1] > body[1:].cells.max()
    )
    if may_be_counts and not _NETWORKX_COMMENTS.match(document.data, 0, SAMPLE_BYTES):
        line = int(body.numbers[0])
        remedies: list[Remedy] = [{"format": "adjlist", "skip": line}]
        sample.doubt("this may be the number of vertices", remedies, line, "it is")
    return replace(plan, format="adjlist", decimal_ids=judge_ids(sample, body, "adjlist"))


def plan_mirrored_adjlist(sample: Sample, sheet: Sheet) -> Plan:
    """Plan the adjacency lists that `is_adjlist` found.

    They are complete, so a sentence above them is a title.
    """
    has_sentence_above = sheet.plan.skip > 0 and len(scan_top(sample).rows[0]) > 1
    if has_sentence_above:
        return replace(sheet.plan, format="adjlist", decimal_ids=judge_ids(sample, sheet.body, "adjlist"))
    return plan_adjlist(sample)


def _could_be_edge_index(sheet: Sheet) -> bool:
    return len(sheet.body) == 2 and (sheet.body.width or 0) > 2


def _suggest(sheet: Sheet, *formats: str) -> list[Remedy]:
    """Make remedies of these formats, after `edge_index` if the file has that shape."""
    if _could_be_edge_index(sheet):
        return name_formats("edge_index", *formats)
    return name_formats(*formats)


def _is_value(cell: str) -> bool:
    return is_fraction(cell) or (is_number(cell) and (cell[0] == "-" or ("." in cell and "e" in cell)))


def _check_values(sample: Sample, sheet: Sheet) -> None:
    """Doubt rows that hold fractions or signs."""
    rows = sheet.rows
    valued = [row for row in rows if _is_value(row[-1]) or (is_number(row[0]) and any(map(_is_value, row)))]
    if 6 * len(valued) <= len(rows):
        return
    remedies = _suggest(sheet)
    if all(len(row) > 1 and all(map(_is_value, row[2:])) for row in rows):
        remedies.append(columns.name_columns((0, 1)))
    elif sheet.body.width:
        pair = columns.find_overlapping_pair(rows)
        remedies += [columns.name_columns(pair)] if pair else []
    if not any("." in cell or "," in cell for row in valued for cell in row):
        remedies += name_formats("hyperedges")  # Ids may be negative.
    cause = f"{quote(' '.join(valued[0]))} has fractions or signs, as weights, coordinates or clauses do"
    if sheet.body.width:
        sample.doubt(cause, remedies, otherwise=columns.NAME_THE_COLUMNS)
    else:
        sample.doubt(cause, remedies)


def _check_cells(sample: Sample, sheet: Sheet) -> None:
    """Doubt cells that are entries of a table or remarks, and not vertices."""
    rows = sheet.rows
    most_rows_repeat = bool(sheet.body.width) and share(lambda row: len(set(row)) < len(row), rows) > 0.5
    all_repeat_much = all(len(row) > 4 and 2 * len(set(row)) <= len(row) for row in rows)
    if len(rows) > 1 and (most_rows_repeat or all_repeat_much):
        cause = "the rows repeat a few values, as in a matrix or table, and are no square of numbers"
        if {cell for row in rows for cell in row} <= {"0", "1"}:
            sample.doubt(cause, name_formats("matrix", "incidence", "hitting"))
        elif _could_be_edge_index(sheet):
            sample.doubt(cause, name_formats("edge_index"))
        else:
            pair = columns.find_overlapping_pair(rows)
            remedies = [columns.name_columns(pair)] if pair else []
            sample.doubt(cause, [*remedies, *name_formats("matrix", "hyperedges")])

    all_end_in_zero = len(rows) > 2 and all(row[-1] == "0" for row in rows)
    if all_end_in_zero and any(to_number(row[0]) < to_number(row[1]) for row in rows if len(row) > 1):
        cause = "every line ends in 0, as a CNF formula's clauses do"
        sample.doubt(cause, name_formats("hyperedges"), condition="0 is a vertex")
    if sample.document.name.suffix == ".sif" or all(row[1:2] in ([], ["pp"], ["pd"]) for row in rows):
        sample.doubt("this is Cytoscape's SIF, whose second cells are no vertices")
    worded = [index for index, row in enumerate(rows) if not any(map(is_number, row))]
    if worded and len(rows) > 3 and share(lambda row: all(map(is_number, row)), rows) >= 0.5:
        cause = f"{quote(' '.join(rows[worded[0]]))} is text between rows of numbers"
        line = int(sheet.body.numbers[worded[0]])
        sample.doubt(cause, name_formats("hyperedges"), line, "its words are vertices")


def _check_lengths(sample: Sample, sheet: Sheet) -> None:
    """Doubt a list of edges with a few damaged lines or lone vertices, and a list of single words."""
    body = sheet.body
    if body.max_width == 2 and any(line.text[-1] == sheet.plan.separator for line in sample.head):
        cause = "rows with an empty second cell may be vertices without edges, or hyperedges of one vertex"
        sample.doubt(cause, name_formats("adjlist", "hyperedges"))
    if 8 * np.count_nonzero(body.widths > 1) < len(body) and not is_number(sheet.rows[0][0]):
        cause = "nearly every line has one cell, as in a list of names"
        sample.doubt(cause, name_formats("hyperedges"), condition="each line is a hyperedge")

    usual_width = int(np.bincount(body.widths).argmax())
    odd_rows = np.flatnonzero(body.widths != usual_width)
    if not 2 <= usual_width <= 4 or odd_rows.size == 0:
        return
    only_last_is_short = odd_rows[0] == len(body) - 1 and body.widths[-1] < usual_width
    is_cut_short = only_last_is_short and len(body) > 3 and not sample.document.data.endswith(b"\n")
    if RARE * odd_rows.size <= len(body) or is_cut_short:
        odd = odd_rows[0]
        cause = f"nearly every line has {usual_width} cells, and this one has {body.widths[odd]}"
        cause += ": it may be damaged"
        sample.doubt(cause, name_formats("edgelist", "hyperedges"), int(body.numbers[odd]), "it is not")


def _are_numbered(rows: list[Row]) -> bool:
    """Tell whether the rows start with 1, 2, 3 and so on, and go on with numbers that are no such ids."""
    values = [[to_number(cell) for cell in row] for row in rows]
    count_up = len(rows) > 3 and all(row[0] == values[0][0] + index for index, row in enumerate(values))
    return count_up and share(lambda row: row != sorted(row) and max(row) > 2 * len(rows), values) > 0.5


def _start_with_tags(rows: list[Row]) -> bool:
    """Tell whether the rows start with ids such as T1, or with words that head numbers."""
    firsts = [row[0] for row in rows]
    others = [cell for row in rows for cell in row[1:]]
    if len(rows) < 3 or (len(rows) <= 4 * FEW_ROWS and not set(firsts).isdisjoint(others)):
        return False
    shape = to_shape(firsts[-1])

    def has_that_shape(cell: str) -> bool:
        return to_shape(cell) == shape

    is_numbered = "0" in shape and (len(set(firsts)) == len(rows) or shape == "0")
    if is_numbered and share(has_that_shape, firsts) > 0.9 and share(has_that_shape, others) < 0.2:
        return True
    numbers_by_column = Counter(column for row in rows for column, cell in enumerate(row) if is_number(cell))
    has_numeric_field = len(rows) > FEW_ROWS and max(numbers_by_column.values(), default=0) > 0.7 * len(rows)
    start_with_words = share(lambda cell: cell[:1].isdigit() or is_number(cell), firsts) < 0.3
    return start_with_words and (has_numeric_field or share(is_number, others) > 0.9)


def _check_first_cells(sample: Sample, rows: list[Row]) -> None:
    """Doubt hyperedges whose first cells are of another kind than the rest: their ids, sizes or tags."""
    if start_with_sizes(rows[1:]) or _are_numbered(rows):
        cause = "the lines start with their numbers or sizes, which you would have to remove"
        sample.doubt(cause, name_formats("hyperedges"), condition="they are vertices")
    long_rows = [row for row in rows if len(row) > 1]
    if _start_with_tags(long_rows):
        example = quote(long_rows[-1][0])
        cause = f"the lines start with ids or tags such as {example}, which you would have to remove"
        sample.doubt(cause, name_formats("hyperedges", "adjlist"), condition="they are vertices")


def _describe_other_readings(sheet: Sheet) -> str:
    """Write the note on a list that is taken for hyperedges.

    It names the other readings that fit its shape.
    """
    body, rows = sheet.body, sheet.rows
    readings = ["read as one hyperedge a line"]
    has_optional_weights = body.widths.min() == 2 and all(
        len(row) == 2 or (len(row) == 3 and is_number(row[2])) for row in rows
    )
    if _could_be_edge_index(sheet):
        readings.append("for a 2 × m edge index, with sources above targets, name format=edge_index")
    elif body.width and columns.starts_with_times(rows):
        readings.append("for a time and then an edge name columns=2,3")
    elif (body.width or 0) > 1 or has_optional_weights:
        readings.append("for edges with more columns name format=edgelist")
    if not body.width and len({row[0] for row in rows}) == len(rows):
        readings.append("for a vertex and then its neighbours name format=adjlist")
    return "; ".join(readings)


def _note_possible_title(sample: Sample, sheet: Sheet) -> None:
    """Point out a first line of words that never return."""
    body = sheet.body
    if len(body) < 2 or sheet.starts_with_data or any(map(is_number, sheet.rows[0])):
        return
    words, width = body.words, int(body.widths[0])
    first_labels = {words.labels[code] for code in words.codes[:width].tolist()}
    later_labels = {words.labels[code] for code in np.unique(words.codes[width:]).tolist()}
    if first_labels.isdisjoint(later_labels):
        line = body.numbers[0]
        advice = advise_skipping(sample, body[1:])
        sample.notes.append(f"line {line} is read as a hyperedge; if it is a title, name {advice}")


def is_hyperedge_list(sample: Sample, sheet: Sheet) -> bool:
    """Look for lines of differing lengths, lines too long for an edge with its weight and time, or a name."""
    return sheet.body.width not in (1, 3, 4) or sample.is_named_hyperedges


def plan_hyperedge_list(sample: Sample) -> Plan:
    """Plan a list of hyperedges. Almost any text can be read so, and so there is much to doubt."""
    is_named = sample.overrides.format is not None
    sheet = guess_sheet(sample, are_hyperedges=is_named)
    if not is_named:
        check_first_line(sample, sheet)
        if not sample.is_named_hyperedges:
            refuse_fragments(sample, sheet, sheet.rows, "hyperedges")
            _check_lengths(sample, sheet)
            _check_values(sample, sheet)
            _check_cells(sample, sheet)
            _check_first_cells(sample, sheet.rows)
        sample.notes.append(_describe_other_readings(sheet))
    decimal_ids = judge_ids(sample, sheet.body, "hyperedges", are_meant=sheet.starts_with_data)
    _note_possible_title(sample, sheet)
    return replace(sheet.plan, format="hyperedges", decimal_ids=decimal_ids)


def refuse_undecided(sample: Sample, sheet: Sheet) -> NoReturn:
    """Refuse rows that all have one cell, or three or four like cells."""
    check_first_line(sample, sheet)
    body, rows = sheet.body, sheet.rows
    if body.width == 1:
        cause = "every line has one cell, so no delimiter was found (blank, tab, comma, semicolon or |)"
        raise sample.refusal(cause)
    if _could_be_edge_index(sheet) and any(map(_is_value, rows[0])):
        _check_values(sample, sheet)
    columns.check_kinds(sample, rows, (0, 1))
    kind = "integers" if all(map(is_number, rows[0])) else "labels"
    cause = (
        f"every line has {body.width} {kind} and there is no header,"
        " so these may be weighted edges or hyperedges"
    )
    remedies = name_formats("edgelist", "hyperedges")
    if columns.starts_with_times(rows):
        remedies.insert(0, columns.name_columns((1, 2)))
    if _could_be_edge_index(sheet):
        remedies += name_formats("edge_index")
    if len(body) == body.width:
        remedies += name_formats("matrix")
    raise sample.refusal(cause, remedies, otherwise=columns.NAME_THE_COLUMNS)


def plan_edge_index(sample: Sample) -> Plan:
    """Plan an edge index. Any rows above its two are titles or a header."""
    top = scan_top(sample)
    if len(top.rows) > 2 or sample.overrides.header:
        plan = guess_sheet(sample).plan
    else:
        plan = plan_layout(sample, top, 0, has_header=False)
    decimal_ids = judge_ids(sample, scan_rows(sample.document, plan), "edge_index")
    return replace(plan, format="edge_index", decimal_ids=decimal_ids)


def _choose_membership_columns(sample: Sample, names: Row, width: int) -> tuple[int, int]:
    named = columns.find_named_columns(sample, names, width)
    vertex, hyperedge = named or choose_membership_columns(names if len(names) > 1 else ["", ""])
    return vertex + 1, hyperedge + 1


def plan_memberships_in_parquet(sample: Sample) -> Plan:
    """Plan a Parquet table of memberships."""
    names = list(parquet.read_column_types(sample.document))
    pair = _choose_membership_columns(sample, names, len(names))
    return Plan(
        "memberships", header=True, names=tuple(names), width=len(names), columns=pair, variant=IN_PARQUET
    )


def plan_memberships(sample: Sample) -> Plan:
    """Plan a table of memberships. The vertex comes first, unless the header or the user says otherwise."""
    sheet = guess_sheet(sample)
    pair = _choose_membership_columns(sample, sheet.names, sheet.plan.width)
    sheet.body.require_width(max(pair), "a vertex and a hyperedge")
    are_decimal = [judge_ids(sample, sheet.body.column(number - 1), "memberships") for number in pair]
    return replace(sheet.plan, format="memberships", columns=pair, decimal_ids=any(are_decimal))
