"""The plan by which a file is read, and what each format provides."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import BinaryIO, Literal, NamedTuple

from algorithms.instances.graphs import Instance
from generators.files.text.document import Document

MarkedRows = Literal["comments", "data", "data unless numbers"]


@dataclass(frozen=True)
class Plan:
    """Everything that a reader must know about a file, beyond the rules of its format.

    The first seven attributes can be overruled by the arguments of `read` that have the same names.

    Attributes:
        format: The name of the format.
        encoding: The encoding of the text, or None for a binary format.
        skip: The number of lines at the top that are not read, such as titles.
        header: Whether the first row below those lines names the columns.
        columns: The numbers, from 1, of the two columns that hold an edge's ends.
        where: The comparison that a row must meet to give an edge.
        vertices: The path of a file of further vertices.
        separator: The character between a table's cells, or None for runs of blanks.
        names: The names of all the columns, from the header or from a comment. It is empty if they have none.
        width: The number of columns.
        repairs: The steps that make a plain table of the text, such as "remove brackets".
        marked_rows: What the lines of a table that start with # or % are. Below a header they are data, if
            they have several cells and no blank after the mark. Among numbers, `#2,3` is still a comment.
        missing: The cells that stand for no vertex. A row with one of them gives no edge.
        decimal_ids: Whether ids such as `7.0` are read as integers.
        declared_vertices: The number of vertices that a comment declares, or that of each of two sides.
        declared_edges: The number of edges that a comment declares.
        row_names: Whether the first cell in each row of a matrix is a name.
        variant: Which form of the format this is. A format that has several lists them in its module.
        basis: What the format was chosen by: the file's "content", its "extension", or the "user".
        notes: The assumptions behind this plan that the user should know of.
    """

    format: str
    encoding: str | None = None
    skip: int = 0
    header: bool = False
    columns: tuple[int, int] | None = None
    where: str | None = None
    vertices: str | None = None

    separator: str | None = None
    names: tuple[str, ...] = ()
    width: int = 0
    repairs: tuple[str, ...] = ()
    marked_rows: MarkedRows = "comments"
    missing: tuple[str, ...] = ()
    decimal_ids: bool = False
    declared_vertices: tuple[int, ...] = ()
    declared_edges: int | None = None
    row_names: bool = False
    variant: str = ""
    basis: Literal["content", "extension", "user"] = "content"
    notes: tuple[str, ...] = ()

    @property
    def column_indices(self) -> tuple[int, int]:
        """The two columns of the ends, counted from 0."""
        first, second = self.columns or (1, 2)
        return first - 1, second - 1


class Format(NamedTuple):
    """A file format.

    Attributes:
        name: What `format=` calls it.
        title: What a message calls it, after the words "read FILE as".
        read: Its strict reader.
        write: Its writer, if it has one.
        synonyms: Other names that `format=` takes for it.
    """

    name: str
    title: str
    read: Callable[[Document, Plan], Instance]
    write: Callable[[Instance, BinaryIO], None] | None = None
    synonyms: tuple[str, ...] = ()
