"""`write`, which saves an instance in one of the formats."""

from algorithms.instances.interop import as_instance
from generators.files.catalog import WRITERS, check_format, to_usual_name
from generators.files.io.errors import FileError, PathLike
from generators.files.io.sources import COMPRESSIONS, check_path, open_output, plain_name


def write(instance: object, path: PathLike, format: str | None = "auto") -> None:
    """Write a graph or hypergraph to a file. An existing file is replaced only once the new one is whole.

    Args:
        instance: Anything that `solve` takes, such as a `Graph`, a `Hypergraph` or a NetworkX graph.
        path: The file. A name that ends in .gz, .bz2 or .xz is compressed. `-` is standard output.
        format: By default it follows the extension. `edgelist` (.txt), `csv`, `tsv` and `parquet` hold a
            graph with its labels, and `hif` (.json) holds a hypergraph with its labels. The others number the
            vertices: `metis` and `adjacency` hold a graph, and `hmetis`, `mtx` and `incidence` a hypergraph
            too.

    Raises:
        ValueError: The format is unknown, or it cannot hold the instance's edges or labels.
        OSError: The file cannot be written.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from algorithms import Graph
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "friends.csv")
    ...     write(Graph.from_edges(3, [(0, 1)], ["Ann", "Bob", "Cy"]), file)
    ...     print(file.read_text(), end="")
    source,target
    Ann,Bob
    Cy,
    """
    file = check_path(path)
    if format is None or format == "auto":
        format = to_usual_name(plain_name(file).suffix.removeprefix("."))
        if format not in WRITERS:
            raise FileError(
                file, f"the extension shows no format: name format= as one of {', '.join(WRITERS)}"
            )
    write_format = WRITERS[check_format(format, WRITERS)]
    checked = as_instance(instance)
    compression = COMPRESSIONS.get(file.suffix.lower())
    with open_output(file) as stream:
        if compression is None:
            write_format(checked, stream)
        else:
            with compression.open(stream, "wb") as compressed:
                write_format(checked, compressed)
