"""Judges whether a list's first line holds counts. Read as an edge, it would add one that is not there."""

from collections.abc import Callable

import numpy as np

from generators.files.formats.counted_edges import Counts, split_counts
from generators.files.guessing.counted import could_be_triples
from generators.files.guessing.sample import COINCIDENCE_ROWS, FEW_ROWS, SAMPLE_LINES, Sample
from generators.files.guessing.sheets import Sheet
from generators.files.io.errors import Remedy, name_formats
from generators.files.text.table import Table

# Where no first line confirms the number of graphs in a collection, they must have so many rows on average.
MIN_ROWS_PER_GRAPH = 4


def _find_counts(sheet: Sheet) -> Counts | None:
    return None if sheet.names else split_counts(sheet.body)


def _find_largest_end(rows: Table) -> int:
    return int(max(rows.column(0).cells.max(), rows.column(1).cells.max()))


def _is_sorted(rows: Table) -> bool:
    return bool((np.diff(rows.column(0).cells) >= 0).all())


def _continues_downward(counts: Counts) -> bool:
    """Tell whether the first pair starts a list that is sorted from the largest vertex down."""
    pairs = np.append(counts.numbers, counts.rest[:SAMPLE_LINES].cells).reshape(-1, 2)
    first_steps, second_steps = np.diff(pairs, axis=0).T
    is_path = ((first_steps == -1) & (second_steps == -1)).all()
    falls_by_first = (first_steps <= 0).all()
    falls_by_second = ((second_steps < 0) | ((second_steps == 0) & (first_steps < 0))).all()
    larger_end_is_first = (pairs[:, 0] > pairs[:, 1]).all()
    return len(counts.rest) > 1 and bool(
        is_path or (larger_end_is_first and (falls_by_first or falls_by_second))
    )


def _is_an_edge(counts: Counts) -> bool:
    """Tell whether a pair that looks like counts belongs with the pairs below it.

    It does if the list counts down from it, or if it makes all degrees equal, as the last edge of a cycle
    does.
    """
    numbers, rest = counts.numbers, counts.rest
    is_directly_above_pairs = rest.width == 2 and rest.numbers[0] == counts.line + 1
    if not is_directly_above_pairs or len(numbers) != 2 or numbers[0] == numbers[1]:
        return False
    if _continues_downward(counts):
        return True
    if not all(number in rest.cells for number in numbers):
        return False
    _, degrees = np.unique(np.append(rest.cells, numbers), return_counts=True)
    return bool(degrees.min() == degrees.max())


def _has_weights(rows: Table, n: int) -> bool:
    """Tell whether the third cells are weights: most are no vertex of n, or one repeats an end of its row."""
    first, second, third = (rows.column(index).cells for index in range(3))
    if rows.find_non_number() is not None or len(rows) < 2:
        return False
    return bool(np.mean((third < 0) | (third > n)) > 0.5 or ((third == first) | (third == second)).any())


def is_counted(sample: Sample, sheet: Sheet) -> bool:
    """Tell whether the file is edges below their counts."""
    counts = _find_counts(sheet)
    sizes = counts.as_sizes() if counts else None
    if counts is None or sizes is None or sample.is_named_hyperedges:
        return False
    (n, m), rest = sizes, counts.rest
    is_listed_both_ways = m is not None and len(rest) == 2 * m > FEW_ROWS
    if m is None:
        # A lone number proves little, so the rest must clearly be edges with weights, which use the ids up.
        if rest.width == 2 or not _has_weights(rest, n) or 2 * _find_largest_end(rest) <= n:
            return False
    elif (m != len(rest) and not is_listed_both_ways) or (m, rest.width) == (1, 4):
        return False
    ends = rest.columns(0, 1).cells
    first_id = 0 if ends.min() == 0 else 1
    if ends.min() < 0 or ends.max() >= first_id + n or _is_an_edge(counts):
        return False
    if is_listed_both_ways:
        return len(np.unique(np.sort(ends.reshape(-1, 2)), axis=0)) == m
    return rest.width == 2 or not could_be_triples(rest, n)


def _holds_edges(block: Table, n: int) -> bool:
    return _find_largest_end(block) <= n


def _holds_neighbors(block: Table, _: int) -> bool:
    return bool((block.column(1).cells <= block.widths - 2).all())


def _count_blocks(rows: Table, size_column: int, fits: Callable[[Table, int], bool]) -> int:
    """Count the blocks that make up the rows, or give 0.

    A block is two counts, and as many rows as one says.
    """
    row = blocks = 0
    while row < len(rows):
        counts = rows[row : row + 1].cells.tolist()
        if len(counts) != 2 or not 0 < counts[size_column] < len(rows) - row:
            return 0
        block = rows[row + 1 : row + 1 + counts[size_column]]
        if block.widths.min() < 2 or not fits(block, counts[0]):
            return 0
        row += 1 + len(block)
        blocks += 1
    return blocks


def _count_graphs(body: Table) -> int:
    """Count the graphs in a collection, which may start with their number.

    Each graph is `n m` and m edges, or else `n label` and n lines of `label degree neighbours…`.
    """
    if body.widths[0] == 1:
        found = _count_blocks(body[1:], 1, _holds_edges) or _count_blocks(body[1:], 0, _holds_neighbors)
        return found if found == body.cells[0] else 0
    found = _count_blocks(body, 1, _holds_edges)
    return found if len(body) >= MIN_ROWS_PER_GRAPH * found else 0


def _miscounts_edges(counts: Counts) -> bool:
    """Tell whether these are `n m` with an m that is a little off, or above a file that was cut short."""
    (n, m), rest = counts.numbers, counts.rest
    tails = rest.column(0).cells
    # The first and last rows are looked at first, which spares a pass over most long lists.
    if len(rest) < 2 or not 0 <= tails[:SAMPLE_LINES].max() <= n or tails[-1] > n:
        return False
    largest = _find_largest_end(rest)
    if largest > n or (largest == n and 0 in rest.columns(0, 1).cells):
        return False
    tolerance = (2 if len(rest) > 4 else 1) + len(rest) // 8
    is_near = m > 1 and abs(m - len(rest)) <= tolerance
    is_beyond_the_ids = m > n + 1 and len(rest) > 2
    is_out_of_order = m > len(rest) > FEW_ROWS and _is_sorted(rest)
    return (is_near or is_beyond_the_ids or is_out_of_order) and not _is_an_edge(counts)


def _could_be_header(counts: Counts) -> bool:
    """Tell whether the numbers could be the header of a format such as METIS, whose body is then damaged."""
    numbers, rest = counts.numbers, counts.rest
    if rest.width == len(numbers) > 1:
        orders = (numbers[0], numbers[1]), (numbers[1], numbers[0])
        return any(m == len(rest) and n >= _find_largest_end(rest) for n, m in orders)
    largest = int(rest.cells.max())
    if len(numbers) == 1:
        counts_rows, bounds_ids = numbers[0] == len(rest), numbers[0] >= largest >= 0
        if rest.width == 3 and _has_weights(rest, numbers[0]):
            bounds_ids = numbers[0] >= _find_largest_end(rest) >= 0
        if rest.widths.min() > 1:
            return len(rest) > 1 and (counts_rows or bounds_ids)
        return len(rest) > 1 and counts_rows and bounds_ids
    if len(numbers) > 3 and numbers[0] < 2:  # These may be PaToH's base, vertices, hyperedges and pins.
        _, n, m, pins, *scheme = numbers
        has_weights = bool(scheme) and scheme[0] > 0
        return len(rest) > 1 and pins > max(largest, m) and (has_weights or n >= largest)
    counts_weighted_edges = rest.width == 3 and len(rest) in numbers
    return len(numbers) <= 4 and (counts_weighted_edges or max(numbers[:2]) >= largest >= 0)


def _may_be_chance(counts: Counts, body: Table) -> bool:
    """Tell whether an ordinary first edge could look so much like a header by chance."""
    numbers, rest = counts.numbers, counts.rest
    if len(numbers) == 1 and len(rest) <= FEW_ROWS and np.isin((0, numbers[0]), rest.cells).all():
        return True  # n vertices cannot include both 0 and n.
    if len(rest) > 2 and len(rest) in numbers[:2]:
        are_words = rest.cells.max() < 0
        ids_fit = len(numbers) == 1 or (len(numbers) == 2 and rest.cells.min() > 0)
        has_a_line_each = numbers[0] == len(rest) and ids_fit
        if are_words or (not body.width and (has_a_line_each or rest.width == 2)):
            return False
    if body.width == 2 and len(rest) > FEW_ROWS and _is_sorted(rest):
        return _is_an_edge(counts)  # Among sorted lines, the first one is out of place.
    is_short = len(body) <= COINCIDENCE_ROWS
    if body.width:
        # A cycle has the edge `n - 1, n`, and n - 1 others.
        return is_short or (body.width == 2 and abs(numbers[0] - numbers[1]) == 1)
    stands_apart = rest.width == 2 and (len(numbers) == 1 or rest.numbers[0] > counts.line + 1)
    is_far_larger = max(numbers) > 2 * rest.cells.max() > 0 and (
        len(numbers) > 3 or max(numbers) in numbers[:2]
    )
    return is_short and not stands_apart and not is_far_larger


def _list_readings(counts: Counts, body: Table) -> list[Remedy]:
    """List the ways to read a file whose first line may be counts: as a header, without it, or as an edge."""
    remedies = name_formats("counted") if counts.rest.width == 2 or len(counts.numbers) > 1 else []
    remedies += name_formats("metis", "hmetis")
    remedies.append({"skip": int(counts.rest.numbers[0]) - 1})
    if counts.rest.width in (3, 4):
        remedies.append({"skip": int(counts.rest.numbers[0]) - 1, "columns": (1, 2)})
    return remedies + name_formats("edgelist" if body.width == 2 else "hyperedges")


def advise_skipping(sample: Sample, rest: Table) -> str:
    """Say how to read only these rows. Three or four like cells a line would be refused without a format."""
    skip = f"skip={rest.numbers[0] - 1}"
    if sample.overrides.settles_format or rest.width not in (1, 3, 4):
        return skip
    if rest.width == 1 or rest.has_words:
        return f"{skip} with format=hyperedges"
    return f"{skip} with format=hyperedges or {skip} with columns=1,2"


def _note_possible_empty_graph(sample: Sample, sheet: Sheet) -> None:
    """Note that a file of one pair may be the header of a graph without edges.

    Such a header is `0 n` in hMETIS, or `1 0` in METIS.
    """
    first, second = sheet.body.cells.tolist()
    is_header = (first == 0 and second >= 0) or (first, second) == (1, 0)
    if is_header and sheet.plan.separator is None:
        format = "hmetis" if first == 0 else "metis"
        sample.notes.append(
            f"the only line is read as an edge; if it is a header of metis or hmetis, name format={format}"
        )


def check_first_line(sample: Sample, sheet: Sheet) -> None:
    """Refuse a list whose first line may be counts, unless the file is so short that this may be chance."""
    body = sheet.body
    if len(body) == 1 and body.width == 2 and not sheet.names:
        _note_possible_empty_graph(sample, sheet)
    counts = _find_counts(sheet)
    if counts is None or max(counts.numbers) == 0:
        return
    numbers, line, rest = counts
    cause = f"'{' '.join(map(str, numbers))}' may be a header's counts"
    graphs = _count_graphs(body)
    is_pair = len(numbers) == 2

    if graphs > 1 and not _is_an_edge(counts):
        remedies = name_formats("edgelist") if body.width == 2 else []
        sample.doubt(
            f"this is a collection of {graphs} graphs: save each as a file of its own",
            remedies,
            condition="all the lines are edges of one graph",
            otherwise="",
        )
    elif numbers == [len(rest), rest.width] and numbers[1] > 2 and np.isin(rest.cells, (0, 1)).all():
        sample.doubt(
            "this is a matrix of 0s and 1s below its size", name_formats("hitting", "incidence"), line
        )
    elif is_pair and rest.width in (2, 3) and numbers[1] != len(rest) and _miscounts_edges(counts):
        cause += f" of vertices and edges, but {len(rest)} edges follow: m is off, or the file is truncated"
        remedies = name_formats("counted", "edgelist") if rest.width == 2 else name_formats("counted")
        sample.doubt(cause, remedies, line, "the file is whole")
    elif is_pair and rest.width == 3 and numbers[1] == len(rest) and numbers[0] >= _find_largest_end(rest):
        cause += ", above edges with weights or hyperedges of three"
        sample.doubt(cause, [{"format": "counted"}, {"format": "hyperedges", "skip": line}], line)
    elif not _could_be_header(counts):
        return
    elif sample.overrides.settles_format or _may_be_chance(counts, body):
        advice = advise_skipping(sample, rest)
        sample.notes.append(f"line {line} is read as an edge, though {cause}; if so, name {advice}")
    else:
        if sample.misfits:
            cause += f" ({'; '.join(sample.misfits[:2])})"
        raise sample.refusal(f"{cause} or an edge", _list_readings(counts, body), line)
