"""Chooses the two columns that hold the ends of the edges, and doubts columns that hold no vertices."""

import math
import re
from collections.abc import Callable
from itertools import combinations

import numpy as np

from algorithms.instances.graphs import Labels
from algorithms.primitives.jit import Array
from generators.files.formats.conditions import find_column
from generators.files.guessing import headings
from generators.files.guessing.sample import FEW_ROWS, Sample, share
from generators.files.io.errors import Remedy, name_formats, quote
from generators.files.text.cells import DIGITS, Row, is_fraction, is_number

Pair = tuple[int, int]
# The labels, and the ids of each edge's two ends.
NumberedEnds = tuple[Labels, Array, Array]

ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}
NAME_THE_COLUMNS = (
    "If two of its columns hold the ends of edges, name them with columns=."
    " Otherwise no supported format fits"
)
# Only so many columns are searched for a better pair.
MAX_SEARCHED_COLUMNS = 12
# The times of contacts are multiples of a step, such as 20 seconds. A smaller one may be chance.
MIN_TICK = 5
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}")


def _list_cells(rows: list[Row], column: int) -> list[str]:
    return [row[column] for row in rows if len(row) > column]


def _is_measured(cells: list[str]) -> bool:
    return share(is_fraction, cells) > 0.25


def _is_dated(cells: list[str]) -> bool:
    return share(_DATE.match, cells) > 0.5


def name_columns(pair: Pair) -> Remedy:
    """Make the remedy that names two columns, from their indices."""
    return {"columns": (pair[0] + 1, pair[1] + 1)}


def find_overlapping_pair(rows: list[Row]) -> Pair | None:
    """Find the two columns that look most like the ends of edges: they share values, but not within a row."""
    width = min(min((len(row) for row in rows), default=0), MAX_SEARCHED_COLUMNS)
    columns = {index: _list_cells(rows, index) for index in range(width)}
    candidates = [
        index for index, cells in columns.items() if not _is_measured(cells) and not _is_dated(cells)
    ]
    best_pair, most_shared = None, 0
    for first, second in combinations(candidates, 2):
        shared = len(set(columns[first]) & set(columns[second]))
        loops = sum(row[first] == row[second] for row in rows)
        if shared > most_shared and 4 * loops < len(rows):
            best_pair, most_shared = (first, second), shared
    if best_pair is None:
        return None
    # Columns of groups share their values too. Then two other columns of names have more values than they do.
    others = [index for index in candidates if index not in best_pair and not is_number(columns[index][0])]
    other_values = {cell for index in others for cell in columns[index]}
    values = {cell for index in best_pair for cell in columns[index]}
    return None if len(others) > 1 and len(other_values) > len(values) else best_pair


def doubt_columns(sample: Sample, cause: str, rows: list[Row], fallback: Pair | None = None) -> None:
    """Doubt the chosen columns. Suggest two that share their values, or else the fallback."""
    if sample.overrides.columns is not None:
        return
    pair = find_overlapping_pair(rows) or fallback
    remedies = [name_columns(pair)] if pair else []
    sample.doubt(cause, remedies, condition="each row is an edge", otherwise=NAME_THE_COLUMNS)


def find_named_columns(sample: Sample, names: Row, width: int) -> Pair | None:
    """Give the indices of the columns that the user named, if any."""
    if sample.overrides.columns is None:
        return None
    first, second = (
        find_column(sample.document, column, names, width) for column in sample.overrides.columns
    )
    if first == second:
        raise sample.document.error(f"columns= names column {first + 1} twice, but an edge has two ends")
    return first, second


def _check_other_series(sample: Sample, names: Row, rows: list[Row]) -> None:
    """Doubt columns such as `team1 team2` if later ones, such as `player1 player2`, have more values."""
    first, *others = headings.list_series(names)

    def count_values(series: list[int]) -> int:
        return len({cell for column in series[:2] for cell in _list_cells(rows, column)})

    for other in others:
        is_finer = count_values(other) > count_values(first) and not _is_measured(_list_cells(rows, other[0]))
        if is_finer and not headings.names_known_series(names, first):
            choices = [
                f"{quote(names[series[0]])} and {quote(names[series[1]])}" for series in (first, other)
            ]
            remedies = [name_columns((series[0], series[1])) for series in (other, first)]
            sample.doubt(f"the ends of the edges may be {choices[1]}, or else {choices[0]}", remedies)
            return


def choose_by_names(sample: Sample, names: Row, rows: list[Row]) -> Pair:
    """Choose the two columns that a header gives for the ends of the edges."""
    candidates = headings.list_vertex_columns(names, rows[0] if rows else [])
    pair = candidates[0], candidates[1]
    chosen = [names[column] for column in pair]
    series = headings.find_series(names)
    is_by_series = bool(series) and not headings.names_both_ends(names)

    if headings.names_incidences(names):
        cause = "the header pairs hyperedges with vertices, which is no list of edges"
        sample.doubt(cause, name_formats("memberships"))
    elif headings.names_a_vertex(names) and not headings.names_vertices(
        names, [names[i] for i in candidates]
    ):
        doubt_columns(sample, "this is a table of vertices: no column is named source or target", rows)
    elif len(series) > 2:
        remedies = name_formats("hyperedges") if len(series) == len(names) else []
        cause = "the header names more than two vertices a row, as for hyperedges"
        sample.doubt(cause, [*remedies, name_columns(pair)])
    elif is_by_series:
        _check_other_series(sample, names, rows)

    if len(candidates) > 2 or (is_by_series and len(headings.list_series(names)) > 1):
        sample.notes.append(
            f"the edges are the columns {quote(chosen[0])} and {quote(chosen[1])};"
            " to choose others, name columns="
        )
    return pair


def has_relation_between(rows: list[Row]) -> bool:
    """Tell whether a few words stand between two columns that share labels, as in `a -> b` or `a pp b`."""
    first, middle, third = (set(_list_cells(rows, column)) for column in range(3))
    are_few_words = len(middle) <= max(1, len(rows) // 10) and not any(map(is_number, middle))
    stand_between = middle.isdisjoint(first | third) and not first.isdisjoint(third)
    return middle <= ARROWS or (are_few_words and stand_between)


def starts_with_times(rows: list[Row]) -> bool:
    """Recognise a list of contacts without a header, in which each row has a time and then two people.

    The first column then never falls, and has little in common with the second, while the second and the
    third are alike.
    """
    if len(rows) < 3 or any(len(row) < 3 or not re.fullmatch("[0-9]{1,18}", row[0]) for row in rows):
        return False
    times = [int(row[0]) for row in rows]
    if times != sorted(times) or any(row[1] == row[2] for row in rows):
        return False
    first, second, third = (set(_list_cells(rows, column)) for column in range(3))
    step = math.gcd(*(time - times[0] for time in times))
    has_less_in_common = len(first) > 2 and step > 1 and len(first & second) < len(second & third)
    is_another_kind = first.isdisjoint(second | third) or has_less_in_common
    # In a short list, nobody need occur in both columns. Then the times must tick as a sensor's do.
    are_related = not second.isdisjoint(third) or (step >= MIN_TICK and _are_ids_of_one_range(second, third))
    are_alike = are_related and 2 * len(third) >= len(second) and not _is_measured(_list_cells(rows, 2))
    return is_another_kind and are_alike


def _are_ids_of_one_range(some: set[str], others: set[str]) -> bool:
    if not all(DIGITS.fullmatch(cell) for cell in some | others):
        return False
    smaller, larger = sorted(max(map(int, cells)) for cells in (some, others))
    return larger <= 2 * smaller


def check_kinds(sample: Sample, rows: list[Row], pair: Pair) -> None:
    """Doubt ends that are fractions or dates, unless they recur as the labels of a small graph do."""
    rows = [row for row in rows if len(row) > max(pair)]
    tails, heads = _list_cells(rows, pair[0]), _list_cells(rows, pair[1])
    are_both_measured = _is_measured(tails) and _is_measured(heads)
    recur_as_labels = are_both_measured and len(rows) <= FEW_ROWS and not set(tails).isdisjoint(heads)
    has_fractions = (_is_measured(tails) or _is_measured(heads)) and not recur_as_labels

    def is_numbered_point(row: Row) -> bool:
        return (
            len(row) > 2 and row[0].isdecimal() and all("." in cell and is_number(cell) for cell in row[1:])
        )

    are_points = len(set(tails)) == len(rows) > 1 and all(map(is_numbered_point, rows))
    if has_fractions or are_points or _is_dated(tails) != _is_dated(heads):
        cause = f"these look like coordinates or measurements, not vertices: {quote(' '.join(rows[0]))}"
        if sample.overrides.columns is None:
            doubt_columns(sample, cause, rows)
        else:
            sample.notes.append(cause)


def check_records(sample: Sample, rows: list[Row], pair: Pair, has_names: bool) -> None:
    """Doubt rows that pair a name with a number, as configuration files and tables of records do."""
    tails, heads = _list_cells(rows, pair[0]), _list_cells(rows, pair[1])
    are_keys = len(set(tails) - set(heads)) == len(rows) > 2 and not any(key[:1].isdigit() for key in tails)
    if are_keys and 0 < share(is_number, heads) < 1:
        cause = f"this looks like a configuration file, with a key and a value on each line: {quote(rows[0])}"
        doubt_columns(sample, cause, rows, pair)
    if len(rows) < 3 or abs(share(is_number, tails) - share(is_number, heads)) < 0.8:
        return
    other_cells = rows[0][2:]
    has_more_words = (
        len(other_cells) > 1 and not all(map(is_number, other_cells)) and "{" not in other_cells[0]
    )
    if len(set(tails)) == len(rows) > 3 and len(set(heads)) >= 0.9 * len(rows):
        cause = f"each row has a number and a name of its own, as in a table of vertices: {quote(rows[0])}"
        doubt_columns(sample, cause, rows, pair)
    elif has_more_words and not has_names:
        doubt_columns(sample, f"this looks like a table of records: {quote(rows[0])}", rows)


def check_blanks(sample: Sample, rows: list[Row]) -> None:
    """Doubt edges between names with blanks in them, which split into more than two words."""

    def count_words(row: Row) -> int:
        # The names end where a weight or NetworkX's attributes start.
        return next((i for i in range(2, len(row)) if re.match(r"[-+.]?\d|\{", row[i])), len(row))

    ends = {cell for row in rows for cell in row[:2]}
    further_words = {cell for row in rows for cell in row[2 : count_words(row)]}
    if not further_words or share(is_number, ends) > 0.5:
        return
    counts_vary = len({count_words(row) for row in rows}) > 1
    if counts_vary or not ends.isdisjoint(further_words):
        example = quote(" ".join(next(row for row in rows if count_words(row) > 2)))
        sample.doubt(
            f"{example} has more than two words, so names with blanks cannot be told apart:"
            " put them in quotes, or a comma or tab between them",
            name_formats("hyperedges"),
            condition="each word is a vertex",
            otherwise="",
        )


def _find_reason_against(names: Row, chosen: Row, ends: NumberedEnds) -> str | None:
    """Say why two columns do not look like one set of vertices, if they do not."""
    labels, tails, heads = ends
    are_integers = isinstance(labels, np.ndarray)
    if headings.names_measures(chosen):
        # Some edge lists call their ends x and y. Their ids leave no gaps, as coordinates would.
        is_edge_list = (
            are_integers and chosen in (["x", "y"], ["X", "Y"]) and np.max(np.asarray(labels)) <= len(labels)
        )
        return None if is_edge_list else "are named as coordinates or measurements are"
    is_tail = np.bincount(tails, minlength=len(labels)) > 0
    is_head = np.bincount(heads, minlength=len(labels)) > 0
    is_word = np.zeros(len(labels), bool) if are_integers else np.array([isinstance(x, str) for x in labels])
    if is_word[is_tail].all() and not is_word[is_head].any() and not chosen[1].casefold().endswith("id"):
        return "hold names and numbers"
    candidates = len(headings.list_vertex_columns(names, []))
    if candidates > 2 and 5 * np.count_nonzero(is_tail & is_head) < len(labels):
        return "have few values in common"
    has_few_values = len(labels) ** 2 < len(tails)
    if candidates > 4 and (are_integers or has_few_values):
        return "are only the first of many"
    return None


def check_named_columns(
    sample: Sample, names: Row, rows: list[Row], pair: Pair, number_ends: Callable[[], NumberedEnds]
) -> None:
    """Doubt columns whose names do not say that they are ends, if their values do not either.

    `number_ends` goes through the whole file, so it is called only if the names leave a doubt.
    """
    chosen = [names[column] for column in pair]
    both = f"{quote(chosen[0])} and {quote(chosen[1])}"
    are_two_kinds = headings.names_two_kinds(chosen)
    are_named_as_ends = headings.names_vertices(names, chosen)
    if sample.overrides.columns is not None or (are_named_as_ends and not are_two_kinds):
        return
    labels, tails, heads = number_ends()
    if are_two_kinds and np.intersect1d(tails, heads).size:
        sample.doubt(f"{both} name two kinds of things, whose ids overlap", name_formats("memberships"))
    if are_named_as_ends or len(labels) == 0:
        return
    reason = _find_reason_against(names, chosen, (labels, tails, heads))
    if reason:
        cause = "this looks like a table of records, not of edges: no column is named source or target"
        doubt_columns(
            sample, f"{cause}, and {both} {reason}", rows, None if headings.names_measures(chosen) else pair
        )
