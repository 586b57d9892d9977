"""Judges the cells that hold vertices: whether `7.0` is 7, and whether a word among numbers is a slip."""

from collections.abc import Sequence

import numpy as np

from generators.files.guessing.sample import Sample
from generators.files.io.errors import name_formats, quote
from generators.files.text.cells import DIGITS, GROUPED_INTEGER
from generators.files.text.labels import find_decimal_integers, refuse_empty_cells
from generators.files.text.table import Table

# More different words than this are too many to be slips.
MAX_SLIPS = 3


def _quotes_show_types(cells: Table) -> bool:
    """Tell whether the words are in quotes and the numbers are not. Then the writer meant the words."""
    words = cells.words
    pairs = zip(words.texts, words.labels, strict=True)
    return all(text.startswith('"') == isinstance(label, str) for text, label in pairs)


def _check_words_among_numbers(sample: Sample, cells: Table, format: str, are_meant: bool) -> None:
    words = cells.words
    is_word = np.array(
        [isinstance(label, str) and not DIGITS.fullmatch(label) for label in words.labels], bool
    )
    occurrences = is_word[words.codes]
    count = np.count_nonzero(occurrences)
    if count in (0, len(cells.cells)):
        return
    first = words.labels[is_word.argmax()]
    are_rare = is_word.sum() <= MAX_SLIPS and 4 * count <= len(cells.cells)
    if (are_rare and not are_meant) or GROUPED_INTEGER.fullmatch(first):
        line = cells.line_of(words.positions[occurrences.argmax()])
        cause = f"{quote(first)} among integer ids is a bad token, or else a label"
        sample.doubt(cause, name_formats(format), line, "it is a label", "Correct it")
    else:
        sample.notes.append(f"the labels mix integers with text, such as {quote(first)}")


def judge_ids(
    sample: Sample,
    cells: Table,
    format: str,
    more_labels: Sequence[int | str] = (),
    *,
    are_meant: bool = False,
    is_own_file: bool = False,
) -> bool:
    """Tell whether ids such as `7.0` are integers. If they are not, doubt any rare word among the numbers.

    Args:
        cells: The cells that hold vertices.
        format: The format that the file is taken to have.
        more_labels: The vertices that are in none of the cells.
        are_meant: Whether words among the numbers are known to be labels.
        is_own_file: Whether `write` made the file. Then it has no slips, and `1` and `1.0` are two vertices.
    """
    more_integers = [label for label in more_labels if isinstance(label, int)]
    if not cells.has_words and len(more_integers) == len(more_labels):
        return False
    refuse_empty_cells(cells)
    quotes_show_types = _quotes_show_types(cells)
    has_integers = bool(more_integers) or len(cells.words.positions) < len(cells.cells)
    if not (quotes_show_types and has_integers):
        integer_of = find_decimal_integers([*cells.words.labels, *more_labels])
        if is_own_file and integer_of:
            taken = {*np.unique(cells.cells[cells.cells >= 0]).tolist(), *more_integers}
            integer_of = integer_of if taken.isdisjoint(integer_of.values()) else {}
        if integer_of:
            sample.notes.append(f"ids such as {next(iter(integer_of))} are read as integers")
            return True
    if not is_own_file:
        _check_words_among_numbers(sample, cells, format, are_meant or quotes_show_types)
    return False
