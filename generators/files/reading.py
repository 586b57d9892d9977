"""`read` and `sniff`: the two steps of guessing a plan and obeying it, behind checked arguments."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from algorithms.instances.graphs import Instance
from algorithms.primitives.checks import ParameterError, check_choice, check_flag, check_integer
from generators.files.advice import advise
from generators.files.catalog import check_format
from generators.files.formats.conditions import parse_condition
from generators.files.formats.plan import Plan
from generators.files.guessing.detect import TABLES, make_plan
from generators.files.guessing.overrides import Overrides, check_columns
from generators.files.io.decoding import check_encoding
from generators.files.io.errors import FileError, PathLike, Refusal
from generators.files.io.limits import LimitError
from generators.files.io.sources import PIPE, check_path
from generators.files.obeying import obey
from generators.files.text.document import Document

LOOPS = ("drop", "exclude")
Columns = Sequence[str | int] | str


def check_overrides(
    format: str | None = None,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    skip: int | None = None,
    where: str | None = None,
    vertices: PathLike | None = None,
) -> Overrides:
    """Check the arguments of `read` without opening a file. A bad one raises `ParameterError`."""
    name = check_format("auto" if format is None else format)
    if where is not None:
        parse_condition(where)
    if name != "auto" and name not in TABLES and (columns is not None or where is not None):
        allowed = (
            f"one of {', '.join(TABLES)}, because only these have the columns that columns= and where= name"
        )
        raise ParameterError("format", format, allowed)
    vertices_path = None if vertices is None else check_path(vertices, "vertices")
    if vertices_path is PIPE:
        raise ParameterError("vertices", vertices, "the path of a file, which cannot be standard input")
    return Overrides(
        format=None if name == "auto" else name,
        encoding=check_encoding(encoding),
        columns=check_columns(columns),
        header=None if header is None else check_flag("header", header),
        skip=None if skip is None else check_integer("skip", skip, 0),
        where=where,
        vertices=None if vertices_path is None else os.fspath(vertices_path),
    )


@contextmanager
def _open(path: Path, overrides: Overrides) -> Iterator[Document]:
    """Open a file, and turn whatever goes wrong with it into a `FileError` whose advice works."""
    try:
        with closing(Document.open(path)) as document:
            try:
                yield document
            except Refusal as refusal:
                raise advise(document, overrides, refusal) from None
    except LimitError as error:
        raise FileError(path, str(error)) from None
    except MemoryError:
        raise FileError(path, "there is not enough memory to read it") from None


def read_with_plan(path: PathLike, overrides: Overrides, loops: str = "drop") -> tuple[Instance, Plan]:
    """Read a file as `read` does, and also give the plan by which it was read."""
    file = check_path(path)
    exclude_loops = check_choice("loops", loops, LOOPS) == "exclude"
    with _open(file, overrides) as document:
        document.exclude_loops = exclude_loops
        plan = make_plan(document, overrides)
        return obey(document, plan), plan


def read(
    path: PathLike,
    format: str | None = "auto",
    loops: str = "drop",
    *,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    skip: int | None = None,
    where: str | None = None,
    vertices: PathLike | None = None,
) -> Instance:
    """Read a graph or hypergraph from a file.

    Whatever you do not name is guessed from the file's content, and `sniff` shows those guesses. A file that
    could easily be misread is refused, with a message that says which argument to name.

    Args:
        path: A file, which may be compressed with gzip, bzip2 or xz, or a zip or tar archive of one graph.
            `-` is standard input.
        format: One of the formats in docs/formats.md, such as `edgelist`, `hyperedges` or `metis`.
        loops: What a graph's self-loop means. `drop` ignores it. `exclude` keeps its vertex out of the set,
            by making it a one-vertex edge of a `Hypergraph`, which the graph algorithms accept.
        encoding: The code page of a file that is not Unicode, such as `cp1251`.
        columns: The two columns that hold an edge's ends, by name or by number from 1. Naming them says that
            the file is a table of edges.
        header: Whether the first row names the columns.
        skip: The number of lines to skip at the top of the file.
        where: A comparison of one column with a number, such as `Kinship>0.0884`. A row that does not meet
            it gives no edge, but its ends are still vertices.
        vertices: A file with one label a line, for further vertices that are in no edge.

    Returns:
        A `Graph` or a `Hypergraph`. Its `labels` are the file's own names for the vertices, in sorted order.
        Its `notes` say what was dropped or assumed.

    Raises:
        FileError: The file is missing, faulty, ambiguous or too large, or it lacks a column that you named.
        ParameterError: An argument has a value that is not allowed. Both errors are kinds of `ValueError`.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "pairs.csv")
    ...     _ = file.write_text("day,who,whom,hours\\n1,ann,bob,3\\n1,bob,cy,0.5\\n")
    ...     graph = read(file, columns=("who", "whom"), where="hours>1")
    >>> graph.labels, list(graph.edges())
    (['ann', 'bob', 'cy'], [(0, 1)])
    """
    overrides = check_overrides(format, encoding, columns, header, skip, where, vertices)
    instance, _ = read_with_plan(path, overrides, loops)
    return instance


def sniff(
    path: PathLike,
    format: str | None = "auto",
    *,
    encoding: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    skip: int | None = None,
    where: str | None = None,
    vertices: PathLike | None = None,
) -> Plan:
    """Find out how `read` would read a file, without building the instance.

    Args:
        path: A file, as for `read`.
        format, encoding, columns, header, skip, where, vertices: As for `read`. Each one that you name takes
            the place of that guess.

    Returns:
        The `Plan`, which gives the `format`, the `encoding`, the `separator`, the lines to `skip`, whether
        there is a `header`, the columns' `names`, and the numbers of the two `columns` that hold the ends.
        Its `notes` list the guesses that were not certain.

    Raises:
        FileError: The file is missing, ambiguous, too large, or of no format that we read. Damage further
            down in a file may show only when it is read.
        ParameterError: An argument has a value that is not allowed.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "calls.csv")
    ...     _ = file.write_text("Calls in May\\nminutes;from;to\\n3;ann;bob\\n12;bob;cy\\n")
    ...     plan = sniff(file)
    >>> plan.format, plan.separator, plan.skip, plan.header, plan.columns
    ('edgelist', ';', 1, True, (2, 3))
    """
    overrides = check_overrides(format, encoding, columns, header, skip, where, vertices)
    with _open(check_path(path), overrides) as document:
        return make_plan(document, overrides)
