"""Finds where a table's data begins, below any titles and a header, from its first rows."""

import re

from generators.files.guessing.headings import is_heading, names_both_ends, names_positions
from generators.files.guessing.sample import MAX_TITLE_LINES
from generators.files.text.cells import Row, is_number

# The share of the rows that must be numbers in a table of numbers. The others may be damaged.
NUMERIC_SHARE = 0.8


def to_shape(word: str) -> str:
    """Give what the labels of one series, such as v7 and v12, have in common."""
    return re.sub(r"\d+", "0", word)


def _never_return(above: list[Row], below: list[Row]) -> bool:
    """Tell whether the words of the rows above are absent from those below, as labels would rarely be."""
    words = {to_shape(cell) for row in above for cell in row if cell and not is_number(cell)}
    return bool(words) and not any(to_shape(cell) in words for row in below for cell in row)


def _count_rows_above_numbers(rows: list[Row]) -> int:
    """Count the rows of words that stand above rows of numbers.

    There are none if the data itself has words.
    """
    is_numeric = [sum(map(is_number, row)) >= min(2, len(row)) for row in rows]
    count = is_numeric.index(True) if any(is_numeric) else 0
    # A title may hold numbers too, as "Exported on 3 May 2024" does.
    is_long_and_worded = len(rows[count]) > len(rows[-1]) + 1 and not is_number(rows[count][0])
    if is_long_and_worded and all(map(is_number, rows[-1])):
        count += 1
    above, below = rows[:count], rows[count:]
    if not 0 < count <= MAX_TITLE_LINES or sum(is_numeric[count:]) < NUMERIC_SHARE * len(below):
        return 0
    like_data = [row for row in above if len(row) == len(below[0]) > 1]
    is_damaged_data = above[-1] in like_data and any(map(is_number, above[-1][:2]))
    if is_damaged_data or len(like_data) > len(below) or not _never_return(above, below):
        return 0
    return count


def _is_written_as_a_title(row: Row, below: list[Row]) -> bool:
    """Tell whether the row has a capital, or is one cell with blanks, unlike the labels that recur below."""
    cells = [cell for other in below for cell in other]
    has_only_capital = (
        row[0][:1].isupper() and len(row[0]) > 1 and all(cell == cell.lower() for cell in cells)
    )
    has_only_blank = len(row) == 1 and " " in row[0] and not any(" " in cell for cell in cells)
    labels_recur = len(set(cells)) < len(cells)
    return labels_recur and (has_only_capital or has_only_blank)


def _count_rows_above_words(rows: list[Row]) -> int:
    """Count the titles above a text whose rows all have another width, or are written in another way."""
    widths = [len(row) for row in rows]
    count = widths.index(widths[-1])
    is_regular_below = widths[-1] > 1 and len(rows) - count > 1 and len(set(widths[count:])) == 1
    if not is_regular_below:
        count = 1 if len(rows) > 3 and _is_written_as_a_title(rows[0], rows[1:]) else 0
    return count if count <= MAX_TITLE_LINES and _never_return(rows[:count], rows[count:]) else 0


def split_top(rows: list[Row], are_hyperedges: bool) -> tuple[int, bool]:
    """Give the number of titles, and whether a header follows them.

    If the rows are known to be hyperedges, a row of words with a width of its own is no title.
    """
    if names_both_ends(rows[0]) or names_positions(rows[0], rows[1:]):
        return 0, True
    for index, row in enumerate(rows[: min(MAX_TITLE_LINES + 1, len(rows) - 1)]):
        if names_both_ends(row) and _never_return(rows[: index + 1], rows[index + 1 :]):
            return index, True
    count = _count_rows_above_numbers(rows)
    if count:
        last, widths = rows[count - 1], {len(row) for row in rows[count:]}
        fits_the_columns = widths == {len(last)} or (len(last) == max(widths) and is_heading(last, []))
        if fits_the_columns and len(last) > 1:
            return count - 1, True
        return count, False
    count = 0 if are_hyperedges else _count_rows_above_words(rows)
    return count, is_heading(rows[count], rows[count + 1 :])
