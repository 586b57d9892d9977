"""Recognises the formats of bare numbers: METIS, hMETIS, PaToH, LAD and OR-Library's set cover.

They have no mark, so the evidence is that the lines agree with the counts in the first one. A glance at both
ends of the file rules out most lists at once. Only a file that passes it is scanned in full.
"""

import re
from typing import NamedTuple

import numpy as np

from generators.files.formats import hmetis, lad, metis, orlib, patoh
from generators.files.formats.plan import Plan
from generators.files.guessing.sample import COINCIDENCE_ROWS, SAMPLE_LINES, Sample
from generators.files.io.limits import LimitError, check_declared
from generators.files.text.document import LINE_PREVIEW_BYTES, Line
from generators.files.text.table import NUMBER_COMMENTS, NUMBERS, Table, scan_table

_OUT_OF_RANGE = "a vertex is out of range"
_NOT_NUMBERS = "a cell is no number"


class Glance(NamedTuple):
    """The header, its numbers, and some rows from both ends of the body. A cell that is no count is -1."""

    header: Line
    counts: list[int]
    rows: list[list[int]]

    @property
    def largest(self) -> int:
        """The largest cell of the rows."""
        return max((max(row) for row in self.rows), default=0)


def _parse_counts(text: str) -> list[int]:
    words = text[:LINE_PREVIEW_BYTES].split()
    return [int(word) if re.fullmatch("[0-9]{1,30}", word) else -1 for word in words]


def _take_glance(sample: Sample, pattern: str) -> Glance | None:
    """Look at both ends of the file, if it starts with such a header."""
    header, _ = sample.find_header(pattern, NUMBER_COMMENTS)
    if header is None or sample.is_named_hyperedges:
        return None
    texts = [line.text for line in sample.head if line.number > header.number]
    if len(sample.head) == SAMPLE_LINES:
        texts += sample.tail[-SAMPLE_LINES // 4 :]
    return Glance(header, _parse_counts(header.text), [_parse_counts(text) for text in texts])


def _scan_body(sample: Sample, header: Line) -> Table:
    return scan_table(sample.document, header.stop, NUMBERS)


def _is_long_list_of_pairs(sample: Sample, glance: Glance, declared_lines: int) -> bool:
    """Tell whether the lines are pairs, and far more than the header declares. This spares scanning them."""
    if len(glance.rows) <= SAMPLE_LINES or any(len(row) != 2 for row in (glance.counts, *glance.rows)):
        return False
    return sample.document.data.count(b"\n") > 3 * declared_lines


def _are_between(table: Table, low: int, high: int) -> bool:
    return table.cells.size == 0 or bool(low <= table.cells.min() and table.cells.max() <= high)


def _find_excess(n: int, m: int) -> str | None:
    try:
        check_declared(n, m)
    except LimitError as error:
        return str(error)
    return None


def _accept(sample: Sample, title: str, misfit: str | None) -> bool:
    """Record the outcome of comparing the lines with the header.

    `misfit` says how they disagree, if they do.
    """
    if misfit:
        sample.misfits.append(f"as {title}, {misfit}")
        return False
    sample.notes.append(f"read as {title}, since the lines agree with the first; if not, name format=")
    return True


def start_with_sizes(rows: list[list[int]] | list[list[str]]) -> bool:
    """Tell whether each row's first cell counts its other cells."""
    lengths_vary = len(rows) > 3 and len({len(row) for row in rows}) > 1
    return lengths_vary and all(str(row[0]) == str(len(row) - 1) for row in rows)


def could_be_triples(rows: Table, n: int) -> bool:
    """Tell whether rows of three numbers look like three vertices each, and not like two and a weight."""
    first, second, third = (rows.column(index).cells for index in range(3))
    if third.min() < 0 or third.max() > n or ((third == first) | (third == second)).any():
        return False
    are_sorted = len(rows) > 2 and ((first < second) & (second < third)).all()
    spread_over_the_ids = len(rows) > COINCIDENCE_ROWS and 2 * third.max() > n
    return bool(are_sorted or spread_over_the_ids or len(rows) == n)


def _is_multigraph(header: metis.Header, body: Table) -> bool:
    """Tell whether fmt 100 marks a multigraph. It does if the lines have no room for the vertices' sizes."""
    return header.fmt == 100 and len(body.cells) <= 2 * header.m


def _find_metis_misfit(header: metis.Header, body: Table) -> str | None:
    is_multigraph = _is_multigraph(header, body)
    if is_multigraph:
        header = header._replace(fmt=0)
    lines = metis.find_vertex_lines(body, header.n)
    if lines is None:
        return f"the header declares {header.n} vertex lines, and there are {len(body)}"
    other_cells = lines.widths - header.leading_cells
    if (other_cells < 0).any() or (header.has_edge_weights and (other_cells % 2).any()):
        return f"a line lacks the weights that fmt {header.fmt} announces"
    if lines.find_non_number() is not None:
        return _NOT_NUMBERS
    lists = metis.drop_weights(lines, header)
    if not _are_between(lists, 1, header.n):
        return _OUT_OF_RANGE
    tails, _, is_symmetric = metis.list_forward_arcs(lists.offsets, lists.to_ids(1, header.n))
    if not is_symmetric:
        return "some edges are listed from one end only"
    counts_arcs = is_multigraph and header.m == len(lists.cells) and len(body) >= header.n
    if header.m != len(tails) and not counts_arcs:
        return f"the header declares {header.m} edges, and the lines list {len(tails)}"
    return None


def _is_named_metis(sample: Sample) -> bool:
    """Tell whether the extension says METIS. PACE 2016 and others gave `.graph` to edge lists too."""
    suffix = sample.document.name.suffix
    if suffix != ".graph":
        return suffix == ".metis"
    header, others = sample.find_header(metis.HEADER, NUMBER_COMMENTS)
    if header is None:
        return any(len(line.text.split()) != 2 and line.text[0].isdigit() for line in others)
    n, m, *flags = _parse_counts(header.text)
    body = _scan_body(sample, header).drop_blank_rows()
    is_edge_list = body.width == 2 + len(flags) and (len(body) > n + 1 or len(body) == m)
    return not is_edge_list


def is_metis(sample: Sample) -> bool:
    """Tell whether the file is METIS."""
    if _is_named_metis(sample):
        return True
    glance = _take_glance(sample, metis.HEADER)
    if glance is None:
        return False
    header, data = metis.Header(*glance.counts), sample.document.data
    if header.n > len(data) or (not header.fmt and glance.largest > header.n):
        return False
    has_only_blank_lines = header.n > 1 and data.endswith(b"\n" * (header.n + 1))
    if not (glance.rows or has_only_blank_lines) or _is_long_list_of_pairs(sample, glance, header.n):
        return False
    misfit = _find_excess(header.n, header.m) or _find_metis_misfit(header, _scan_body(sample, glance.header))
    return _accept(sample, "METIS", misfit)


def plan_metis(sample: Sample) -> Plan:
    """Plan METIS."""
    line, _ = sample.find_header(metis.HEADER, NUMBER_COMMENTS)
    variant = ""
    if line is not None and _is_multigraph(metis.Header(*_parse_counts(line.text)), _scan_body(sample, line)):
        variant = metis.MULTIGRAPH
    return sample.plan_titles("metis", metis.HEADER, NUMBER_COMMENTS, variant)


def _find_hyperedge_misfit(edges: Table, has_weights: bool, first_id: int, n: int) -> str | None:
    if has_weights and (edges.widths == 0).any():
        return "a hyperedge lacks its weight"
    vertices = edges.drop_columns(1) if has_weights else edges
    return None if _are_between(vertices, first_id, first_id + n - 1) else _OUT_OF_RANGE


def _find_hmetis_misfit(header: hmetis.Header, body: Table) -> str | None:
    weight_lines = header.n if header.has_vertex_weights else 0
    lines = body.find_declared_rows(header.m + weight_lines)
    if lines is None:
        found = np.count_nonzero(body.widths)
        return f"the header declares {header.m + weight_lines} lines, and there are {found}"
    if (lines.widths[header.m :] != 1).any():
        return "a vertex has no single weight"
    if lines.find_non_number() is not None:
        return _NOT_NUMBERS
    return _find_hyperedge_misfit(lines[: header.m], header.has_edge_weights, 1, header.n)


def _has_likelier_reading(counts: list[int], rows: Table) -> bool:
    """Tell whether rows that may agree with an hMETIS header are more likely something else."""
    m, n = counts[:2]
    has_fmt = len(counts) > 2
    if rows.width == len(counts):
        # The header may be an edge like the others, as `n - 1, n` is in a cycle.
        return len(rows) < COINCIDENCE_ROWS or (not has_fmt and abs(m - n) == 1)
    is_damaged_metis = len(rows) == m and rows.cells.max() <= m < n
    is_weighted_edges = rows.width == 3 and m == n and not has_fmt and not could_be_triples(rows, n)
    return bool(is_damaged_metis or is_weighted_edges)


def is_hmetis(sample: Sample) -> bool:
    """Tell whether the file is hMETIS."""
    glance = _take_glance(sample, hmetis.HEADER)
    if glance is None or not glance.rows:
        return False
    header = hmetis.Header(*glance.counts)
    if 2 * header.m > len(sample.document.data) or _is_long_list_of_pairs(sample, glance, header.m):
        return False
    if not header.fmt and (glance.largest > header.n or start_with_sizes(glance.rows)):
        return False
    body = _scan_body(sample, glance.header)
    if _has_likelier_reading(glance.counts, body.drop_blank_rows()):
        return False
    return _accept(sample, "hMETIS", _find_excess(header.n, header.m) or _find_hmetis_misfit(header, body))


def plan_hmetis(sample: Sample) -> Plan:
    """Plan hMETIS."""
    return sample.plan_titles("hmetis", hmetis.HEADER, NUMBER_COMMENTS)


def _find_patoh_misfit(header: patoh.Header, body: Table) -> str | None:
    lines = body.drop_blank_rows()[: header.m] if header.has_vertex_weights else body
    edges = lines.find_declared_rows(header.m)
    if edges is None:
        return f"the header declares {header.m} hyperedges, and there are {np.count_nonzero(body.widths)}"
    if header.has_vertex_weights and len(body.cells) - len(edges.cells) != header.vertex_weights:
        return f"the {header.vertex_weights} vertex weights are not there"
    pins = len(edges.cells) - (header.m if header.has_edge_weights else 0)
    if pins != header.pins:
        return f"the header declares {header.pins} pins, and there are {pins}"
    if body.find_non_number() is not None:
        return _NOT_NUMBERS
    return _find_hyperedge_misfit(edges, header.has_edge_weights, header.base, header.n)


def is_patoh(sample: Sample) -> bool:
    """Tell whether the file is PaToH."""
    glance = _take_glance(sample, patoh.HEADER)
    if glance is None or not glance.rows:
        return False
    header = patoh.Header(*glance.counts)
    if not 0 < header.m <= header.pins or (not header.scheme and glance.largest > header.n):
        return False
    misfit = _find_excess(header.n, header.m) or _find_patoh_misfit(header, _scan_body(sample, glance.header))
    return _accept(sample, "PaToH", misfit)


def plan_patoh(sample: Sample) -> Plan:
    """Plan PaToH."""
    return sample.plan_titles("patoh", patoh.HEADER, NUMBER_COMMENTS)


def _counts_the_rest(lines: Table, column: int) -> bool:
    """Tell whether the column gives, in each line, the number of cells after it."""
    if len(lines) == 0 or lines.widths.min() <= column:
        return False
    return bool((lines.column(column).cells == lines.widths - column - 1).all())


def _is_labelled_lad(lines: Table) -> bool:
    return not _counts_the_rest(lines, 0) and _counts_the_rest(lines, 1)


def _find_lad_misfit(n: int, lines: Table) -> str | None:
    if len(lines) != n:
        return f"the header declares {n} vertex lines, and there are {len(lines)}"
    degree_column = 1 if _is_labelled_lad(lines) else 0
    if not _counts_the_rest(lines, degree_column):
        return "a line does not start with its degree"
    return None if _are_between(lines.drop_columns(degree_column + 1), 0, n - 1) else _OUT_OF_RANGE


def is_lad(sample: Sample) -> bool:
    """Tell whether the file is LAD."""
    glance = _take_glance(sample, lad.HEADER)
    if glance is None or not glance.rows:
        return False
    n, first_row = glance.counts[0], glance.rows[0]
    # A glance cuts a long line short, so the degree may be larger than what follows it.
    has_degree = first_row[0] >= len(first_row) - 1 or first_row[1:2] == [len(first_row) - 2]
    if not has_degree or 2 * n > len(sample.document.data):
        return False
    return _accept(sample, "LAD", _find_lad_misfit(n, _scan_body(sample, glance.header).drop_blank_rows()))


def plan_lad(sample: Sample) -> Plan:
    """Plan LAD."""
    header, _ = sample.find_header(lad.HEADER, NUMBER_COMMENTS)
    is_labelled = header is not None and _is_labelled_lad(_scan_body(sample, header).drop_blank_rows())
    return sample.plan_titles("lad", lad.HEADER, NUMBER_COMMENTS, lad.LABELLED if is_labelled else "")


def _scan_with_header(sample: Sample, header: Line) -> Table:
    return scan_table(sample.document, header.start, NUMBERS).drop_blank_rows()


def _goes_by_columns(table: Table) -> bool:
    """Tell whether a set cover has a line for each column, with its cost, its size and its rows."""
    lines = table[1:]
    if len(table.cells) < 2 or len(lines) == 0 or len(lines) != table.cells[1]:
        return False
    return lines.widths.min() > 2 and _counts_the_rest(lines, 1)


def _find_orlib_misfit(m: int, n: int, table: Table) -> str | None:
    if table.cells[:2].tolist() != [m, n] or table.find_non_number() is not None:
        return _NOT_NUMBERS
    if _goes_by_columns(table):
        return None if _are_between(table[1:].drop_columns(2), 1, m) else "a row is out of range"
    starts = orlib.find_row_starts(table.cells, m, n)
    if len(starts) != m + 1 or starts[-1] != len(table.cells):
        return f"the numbers do not make up {m} rows of {n} columns"
    if np.diff(starts).min() == 1:
        return "a row is empty"
    columns = np.delete(table.cells, starts[:-1])[starts[0] :]
    return None if columns.min() >= 1 and columns.max() <= n else "a column is out of range"


def is_orlib(sample: Sample) -> bool:
    """Tell whether the file is a set cover of OR-Library."""
    glance = _take_glance(sample, orlib.HEADER)
    if glance is None:
        return False
    numbers = [number for row in (glance.counts, *glance.rows) for number in row]
    if len(numbers) < 2:
        return False
    m, n = numbers[:2]
    if min(m, n) < 2 or 2 * (n + 2 * m) > len(sample.document.data) or not 0 < numbers[-1] <= max(m, n):
        return False
    # The costs come first, so the last rows of a long file show nothing but sizes and ids.
    if len(glance.rows) > SAMPLE_LINES and max(max(row) for row in glance.rows[-20:]) > max(m, n):
        return False
    # Pairs could agree by chance in a short file, and would take long to rule out in a long one.
    are_pairs = bool(glance.rows) and all(len(row) == 2 for row in glance.rows)
    if are_pairs and not COINCIDENCE_ROWS < len(glance.rows) <= SAMPLE_LINES:
        return False
    misfit = _find_excess(n, m) or _find_orlib_misfit(m, n, _scan_with_header(sample, glance.header))
    return _accept(sample, "OR-Library set cover", misfit)


def plan_orlib(sample: Sample) -> Plan:
    """Plan a set cover of OR-Library."""
    header, _ = sample.find_header(orlib.HEADER, NUMBER_COMMENTS)
    by_columns = header is not None and _goes_by_columns(_scan_with_header(sample, header))
    return sample.plan_titles("orlib", orlib.HEADER, NUMBER_COMMENTS, orlib.BY_COLUMNS if by_columns else "")
