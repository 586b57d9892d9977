"""What the names of a table's columns say about them. Case, blanks and punctuation in a name do not count."""

import re

from generators.files.text.cells import Row

_THING = r"(node|vertex|user|gene|protein|id|name|label|index|idx)*"
_SOURCE = re.compile(rf"{_THING}(source|src|from|start|origin|sender|tail|parent|citing){_THING}")
_TARGET = re.compile(
    rf"{_THING}(target|tgt|trg|dst|dest|destination|to|end|receiver|recipient|head|child|cited){_THING}"
)
_ROLE = re.compile(
    r"(person|friend|follower|followee|followed|(co)?author|actor|character|ego|alter|user|item|node|vertex|"
    r"neighbou?r|subject|object|gene|protein|name)(id|name)?"
)
_ATTRIBUTE = re.compile(
    r"|unnamed\d+|(edge)?(weights?|w|value|score|cost|count|distance|length|sign|rating|type|key|"
    r"t|time|timestamp|date|year|interaction|relation(ship)?|predicate|rel)"
)
_MEASURE = re.compile(
    r"[xyz](coord(inate)?|pos)?|lat(itude)?|lon(g|gitude)?|lng|age|price|height|width|size|amount|total|"
    r"population|salary|income|temperature|quantity|frequency|rank|month|day"
)
DATE_OR_FRACTION = re.compile(r"\d+[-/.]\d+[-/.]\d|-?\d*[.,]\d*[1-9]\d*$")
_ROW_NUMBER = re.compile(r"(edge|row)?(id|index|no)|edge|row")
_HYPEREDGE = re.compile(r"(hyper)?edges?(id)?|simplex(id)?")
_LETTERS = (["u", "v"], ["i", "j"])
_VERTEX = re.compile(r"(nodes?|vertex)(id)?")
_ITEM = re.compile(r"(item|product)(id)?")
_GROUP = re.compile(
    r"(group|set|basket|transaction|order|net|team|committee|paper|event|movie|film|community|cluster)s?"
    r"(id|name|no)?"
)
# What a table may say about each of the two ends, beside their names: `FID1 ID1 FID2 ID2`.
_PROPERTY = re.compile(
    r"fid|fam(ily)?(id)?|house(hold)?|chr(om(osome)?)?|bp|pos(ition)?|start|end|class|group|type|sex|gender|"
    r"status|pop(ulation)?|site|tax(on|id)?|organism|species"
)
# The marks that tell the columns of a series apart, as in `node1 node2` or `Gene A, Gene B`.
_SERIES_MARKS = ("123456789", "abcdefghi", "ijk", "uvw")


def _simplify(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:60].casefold())


def _find(names: Row, pattern: re.Pattern[str]) -> list[int]:
    """List the columns whose names match the pattern."""
    return [column for column, name in enumerate(names) if pattern.fullmatch(_simplify(name))]


def _list_all_series(names: Row) -> list[list[int]]:
    simple = [_simplify(name) for name in names]
    found = []
    for name in simple:
        if len(name) < 2 or not name[0].isalpha():
            continue
        for marks in _SERIES_MARKS:
            series = [name[:-1] + mark for mark in marks]
            if name == series[0] and series[1] in simple:
                found.append([simple.index(member) for member in series if member in simple])
    return found


def _get_stem(names: Row, series: list[int]) -> str:
    return _simplify(names[series[0]])[:-1]


def list_series(names: Row) -> list[list[int]]:
    """List the groups of columns that are named as `node1 node2` are.

    A group that names a property of the ends, such as their families, is left out unless there is no other.
    """
    found = _list_all_series(names)
    others = []
    for series in found:
        stem = _get_stem(names, series)
        is_measure = len(stem) > 1 and (_MEASURE.fullmatch(stem) or _ATTRIBUTE.fullmatch(stem))
        if not is_measure and not _PROPERTY.fullmatch(stem):
            others.append(series)
    return others or found


def find_series(names: Row) -> list[int]:
    """Give the first of the groups that `list_series` finds, or an empty list."""
    found = list_series(names)
    return found[0] if found else []


def names_known_series(names: Row, series: list[int]) -> bool:
    """Tell whether a group of columns has a usual name for vertices, as `ID1 ID2` or `geneA geneB` have."""
    stem = _get_stem(names, series)
    return bool(_ROLE.fullmatch(stem)) or stem.endswith("id")


def names_both_ends(names: Row) -> bool:
    """Tell whether two of the names are such as `source` and `target`."""
    return bool(_find(names, _SOURCE) and _find(names, _TARGET))


def names_ends_and_attributes(names: Row) -> bool:
    """Tell whether the names are such as `t i j` or `node1 node2 weight`."""
    attributes = _find(names, _ATTRIBUTE)
    ends = [name for column, name in enumerate(names) if column not in attributes]
    return bool(attributes) and (ends in _LETTERS or len(find_series(ends)) == len(ends) == 2)


def names_incidences(names: Row) -> bool:
    """Tell whether a row is a hyperedge and one of its vertices, as it is below `edge,node`."""
    return bool(_find(names, _HYPEREDGE)) and len(_find(names, _VERTEX)) == 1


def names_vertices(names: Row, chosen: Row) -> bool:
    """Tell whether the header says that the two chosen columns hold vertices."""
    are_roles = len(_find(chosen, _ROLE)) == 2
    return are_roles or names_both_ends(names) or bool(find_series(chosen)) or chosen in _LETTERS


def names_a_vertex(names: Row) -> bool:
    """Tell whether a row describes one vertex, as it does below Gephi's `Id,Label`."""
    return len(names) > 1 and _simplify(names[0]) == "id" and _simplify(names[1]) in ("label", "name")


def names_two_kinds(chosen: Row) -> bool:
    """Tell whether the two names are those of different kinds of things, such as `user` and `movie`."""
    things = _find(chosen, _GROUP) or _find(chosen, _ITEM)
    return len(things) == 1 and bool(_find(chosen, _ROLE))


def names_measures(names: Row) -> bool:
    """Tell whether one of the names is such as `lat`, `age` or `date`."""
    words = [name for name in names if len(name) > 1]
    return bool(_find(names, _MEASURE) or _find(words, _ATTRIBUTE))


def _is_above_row_numbers(row: Row, below: list[Row]) -> bool:
    """Tell whether the first column has no name and holds row numbers, as pandas and R write it."""
    return len(row) > 2 and not row[0] and bool(below) and all(other[0].isdecimal() for other in below)


def names_positions(row: Row, below: list[Row]) -> bool:
    """Tell whether the row is the `0,1` that pandas writes above two columns without names."""
    if row == ["", "0", "1"]:
        # With two rows below it, this is a square matrix.
        return _is_above_row_numbers(row, below) and len(below) != 2
    has_numbers = any(cell[:1].isdigit() for other in below for cell in other)
    return row == ["0", "1"] and len(below) > 3 and not has_numbers


def _names_a_column_of_numbers(row: Row, below: list[Row]) -> bool:
    for column, name in enumerate(row):
        if name and below and all(len(other) > column and other[column][:1].isdigit() for other in below):
            return True
    return False


def _has_known_names(row: Row) -> bool:
    roles = _find(row, _ROLE)
    attributes = [column for column in _find(row, _ATTRIBUTE) if len(row[column]) > 1]
    prefixes = {_simplify(name)[:6] for name in row}
    return (
        names_both_ends(row)
        or names_incidences(row)
        or names_a_vertex(row)
        or len(roles) > 1
        or bool(roles and _find(row, _GROUP))
        or (len(row) > 2 and bool(attributes))
        or {"source", "target"} <= prefixes
        or row == ["s", "p", "o"]
    )


def is_heading(row: Row, below: list[Row]) -> bool:
    """Tell whether a row of words names the columns of the rows below it."""
    cells = {cell for other in below for cell in other}
    if len(row) < 2 or any(name[:1].isdigit() or (name and name in cells) for name in row):
        return False
    if _is_above_row_numbers(row, below):
        return True
    series = find_series(row)
    if series:
        # `node1 node2` is an edge if `node3` occurs below. A single letter is weak evidence, but for R's V1
        # V2.
        stem = _get_stem(row, series)
        like_the_series = re.compile(re.escape(stem) + ("" if len(stem) > 1 else r"(\d|.$)"))
        is_distinctive = len(stem) > 1 or len(below) > 3 or ({"V1", "V2"} <= set(row) and bool(below))
        return is_distinctive and not any(like_the_series.match(_simplify(cell)) for cell in cells)
    are_letters_above_words = row[:2] in _LETTERS and all(len(cell) > 1 for cell in cells)
    return _has_known_names(row) or are_letters_above_words or _names_a_column_of_numbers(row, below)


def list_vertex_columns(names: Row, first_row: Row) -> list[int]:
    """List the columns that may hold vertices, with the likeliest first. There are at least two."""
    if names_both_ends(names):

        def is_time(column: int) -> bool:
            # Beside `source` and `target`, the columns `start` and `end` hold times.
            return _simplify(names[column]) in ("start", "end")

        return [min(_find(names, _SOURCE), key=is_time), min(_find(names, _TARGET), key=is_time)]
    if names == ["s", "p", "o"]:
        return [0, 2]
    columns = find_series(names) or list(range(len(names)))
    measured = [column for column, cell in enumerate(first_row) if DATE_OR_FRACTION.match(cell)]
    for unlikely in (_find(names, _ATTRIBUTE), measured, _find(names, _ROW_NUMBER)):
        others = [column for column in columns if column not in unlikely]
        if len(others) >= 2:
            columns = others
    return columns


def choose_membership_columns(names: Row) -> tuple[int, int]:
    """Give the column of the vertex and that of the hyperedge: by their names, or else in this order."""
    hyperedge_columns = _find(names, _HYPEREDGE) or _find(names, _GROUP)
    other_columns = [*list_vertex_columns(names, []), *range(len(names))]
    vertex = next(
        column for column in _find(names, _VERTEX) + other_columns if column not in hyperedge_columns[:1]
    )
    hyperedge = next(column for column in hyperedge_columns + other_columns if column != vertex)
    return vertex, hyperedge
