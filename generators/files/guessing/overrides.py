"""What the user said about a file. Each part of it takes the place of a guess."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral

from algorithms.primitives.checks import ParameterError
from generators.files.formats.conditions import Column, parse_column, parse_condition


@dataclass(frozen=True)
class Overrides:
    """The checked arguments of `read`. None leaves that part of the plan to be guessed."""

    format: str | None = None
    encoding: str | None = None
    columns: tuple[Column, Column] | None = None
    header: bool | None = None
    skip: int | None = None
    where: str | None = None
    vertices: str | None = None

    @property
    def settles_format(self) -> bool:
        """Whether the user has said what kind of file this is. Naming the columns says that it is a table."""
        return self.format is not None or self.columns is not None

    def list_column_names(self) -> list[str]:
        """List the columns that the user gave by name. A header that has them must be in the file."""
        columns = list(self.columns or ())
        if self.where is not None:
            columns.append(parse_condition(self.where).column)
        return [column for column in columns if isinstance(column, str) and not column.isdecimal()]


def _to_column(item: object) -> Column | None:
    if isinstance(item, str) and item:
        return item
    if isinstance(item, Integral) and not isinstance(item, bool) and int(item) >= 0:
        return int(item)
    return None


def check_columns(columns: object) -> tuple[Column, Column] | None:
    """Give the two columns, from a pair or from a text such as `ID1,ID2` or `[2,3]`."""
    if columns is None:
        return None
    items: list[object] = []
    if isinstance(columns, str):
        is_bracketed = columns.startswith("[") and columns.endswith("]")
        items += [parse_column(text) for text in (columns[1:-1] if is_bracketed else columns).split(",")]
    elif isinstance(columns, Iterable) and not isinstance(columns, set | dict | bytes):
        items.extend(columns)
    if len(items) == 2:
        first, second = _to_column(items[0]), _to_column(items[1])
        if first is not None and second is not None and first != second:
            return first, second
    allowed = (
        "two different columns, by name or by number from 1, such as columns=2,3."
        " In a sweep, write 'graph.columns=[2,3]'"
    )
    raise ParameterError("columns", columns, allowed)
