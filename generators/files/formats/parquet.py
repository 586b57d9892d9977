"""A Parquet table of edges. A row whose target is null names a vertex, and gives no edge."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from pyarrow import compute, parquet

from algorithms.instances.foreign import number_groups
from algorithms.instances.graphs import Instance, Labels
from algorithms.primitives.jit import Array
from generators.files.formats.conditions import compare_values, find_column, parse_condition
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import FileError, describe_error, quote
from generators.files.io.limits import LimitError, check_declared, check_expansion, check_memory
from generators.files.text.cells import to_label
from generators.files.text.document import Document
from generators.files.text.labels import number_integers
from generators.files.text.output import find_integer_labels, find_isolated_vertices, require_graph
from mis_support.errors import InputError


@contextmanager
def _open(document: Document, **options: Any) -> Iterator[Any]:
    """Open the file, and report whatever Arrow finds wrong with it as a fault of the file."""
    try:
        yield parquet.ParquetFile(pa.BufferReader(document.raw), **options)
    except (FileError, LimitError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError) as error:
        raise document.error(f"not valid Parquet: {describe_error(error)}") from None


def read_column_types(document: Document) -> dict[str, Any]:
    """Give the Arrow type of each column, except for the index that pandas adds."""
    with _open(document) as file:
        fields = [field for field in file.schema_arrow if not field.name.startswith("__index_level_")]
        types = {field.name: field.type for field in fields}
    if len(types) < max(len(fields), 2):
        found = quote([field.name for field in fields])
        raise document.error(f"expected two or more columns with names of their own, and found {found}")
    return types


def _check_size(document: Document, file: Any) -> None:
    groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
    check_declared(0, max(file.metadata.num_rows, sum(group.num_rows for group in groups)))
    size = sum(group.total_byte_size for group in groups)
    check_expansion(size, len(document.raw))
    check_memory(3 * size, "the table")


def _load_column(document: Document, name: str) -> Any:
    """Load one column. Text comes as a dictionary, so that a repeated label takes its memory only once."""
    is_nested = pa.types.is_nested(read_column_types(document)[name])
    with _open(document, read_dictionary=[] if is_nested else [name]) as file:
        _check_size(document, file)
        table = file.read([name])
        table.validate(full=True)
        column = table[name].combine_chunks()
        if pa.types.is_dictionary(column.type) and "string" not in str(column.type.value_type):
            return column.dictionary_decode()
        return column


def _read_vertex_column(document: Document, name: str) -> Any:
    """Load a column as integers or as a dictionary of text."""
    column = _load_column(document, name)
    if pa.types.is_floating(column.type) or pa.types.is_null(column.type):
        # pandas keeps integers as floats when some of them are missing.
        try:
            floats = column.cast(pa.float64())
            return compute.if_else(compute.is_nan(floats), None, floats).cast(pa.int64())
        except pa.ArrowException:
            cause = "holds fractions, which look like coordinates or measurements, not vertices"
            raise document.error(f"the column {quote(name)} {cause}") from None
    if not (pa.types.is_integer(column.type) or pa.types.is_dictionary(column.type)):
        raise document.error(
            f"the column {quote(name)} holds {quote(str(column.type))}, not integers or text"
        )
    return column


def read_end_columns(document: Document, plan: Plan) -> list[Any]:
    """Load the plan's two columns."""
    names = [plan.names[index] for index in plan.column_indices]
    return document.remember(("columns", *names), lambda: [_read_vertex_column(document, x) for x in names])


def number_values(document: Document, columns: list[Any]) -> tuple[Labels, Array]:
    """Give the sorted labels of the columns, and the id of each value in turn.

    The text "7" is the label 7.
    """
    if any(column.null_count for column in columns):
        raise document.error("a vertex is missing: its cell is null")
    if all(pa.types.is_integer(column.type) for column in columns):
        values = np.concatenate([column.to_numpy().astype(np.int64) for column in columns])
        if values.min(initial=0) >= 0:
            return number_integers(values)

    labels_by_column, codes_by_column = [], []
    for column in columns:
        encoded = column.dictionary_encode()
        # A category that no row has is no vertex.
        used, codes = np.unique(encoded.indices.to_numpy(), return_inverse=True)
        labels_by_column.append([to_label(str(value)) for value in encoded.dictionary.take(used).to_pylist()])
        codes_by_column.append(codes)
    labels, offsets, ids = number_groups(set().union(*labels_by_column), labels_by_column)
    if "" in labels:
        raise document.error("a vertex is missing: its cell is empty")
    ids_by_column = [ids[start + codes] for start, codes in zip(offsets[:-1], codes_by_column, strict=True)]
    return labels, np.concatenate(ids_by_column)


def number_ends(document: Document, plan: Plan) -> tuple[Labels, Array, Array]:
    """Give the labels, and the ids of the two ends for each row that has a target."""
    sources, targets = read_end_columns(document, plan)
    labels, ids = number_values(document, [sources, targets.drop_null()])
    tails, heads = ids[: len(sources)], ids[len(sources) :]
    if targets.null_count:
        tails = tails[_find_valid(targets)]
    return labels, tails, heads


def _find_valid(column: Any) -> Array:
    return np.asarray(column.is_valid().to_numpy(zero_copy_only=False))


def select_by_condition(document: Document, plan: Plan) -> Array | None:
    """Tell for each row whether it meets the plan's `where`. Without one, the result is None."""
    if plan.where is None:
        return None
    name = plan.names[find_column(document, parse_condition(plan.where).column, plan.names, plan.width)]
    column = _load_column(document, name)
    # Floats keep their precision, so that a stored 0.1 of 32 bits is not above 0.1.
    if not pa.types.is_floating(column.type):
        try:
            column = column.cast(pa.float64(), safe=False)
        except pa.ArrowException:
            raise document.error(
                f"the column {quote(name)} does not hold numbers, as `where` needs"
            ) from None
    return compare_values(document, plan.where, column.to_numpy(zero_copy_only=False))


def read(document: Document, plan: Plan) -> Instance:
    labels, tails, heads = number_ends(document, plan)
    _, targets = read_end_columns(document, plan)
    if targets.null_count:
        document.notes.append(f"rows without a target, each a vertex and no edge: {targets.null_count}")
    selected = select_by_condition(document, plan)
    if selected is not None:
        selected = selected[_find_valid(targets)]
        tails, heads = tails[selected], heads[selected]
    return document.build_graph(labels, tails, heads)


def write(instance: Instance, stream: BinaryIO) -> None:
    """Write the columns `source` and `target`. They hold integers if all labels are, and otherwise text."""
    graph = require_graph(instance)
    integers = find_integer_labels(graph)
    if integers is not None:
        labels = pa.array(integers, pa.int64())
    else:
        texts = [str(label) for label in graph.labels_of(np.arange(graph.n))]
        if len(set(texts) - {""}) < graph.n:
            raise InputError("a table of edges cannot keep these labels apart: use hif")
        labels = pa.array(texts, pa.large_string())
    edges = graph.edge_array()
    isolated = find_isolated_vertices(graph)
    sources = labels.take(np.append(edges[:, 0], isolated))
    targets = pa.chunked_array([labels.take(edges[:, 1]), pa.nulls(len(isolated), labels.type)])
    parquet.write_table(pa.table({"source": sources, "target": targets}), stream)


FORMAT = Format("parquet", "a Parquet table of edges", read, write, ("pq",))
