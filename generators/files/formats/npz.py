"""What `scipy.sparse.save_npz` writes. SciPy loads it with pickles switched off."""

import io
import warnings
import zipfile
from typing import Any

from algorithms.instances.graphs import Instance
from generators.files.formats.entries import VALUES_IGNORED, Entries
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import describe_error, quote
from generators.files.io.limits import LimitError, check_declared, check_expansion, check_memory
from generators.files.text.document import Document


def _load_matrix(raw: bytes) -> Any:
    from scipy import sparse  # No other format should wait for this slow import.

    members = zipfile.ZipFile(io.BytesIO(raw)).infolist()
    names = [member.filename for member in members]
    if "format.npy" not in names:
        raise ValueError(f"it holds {quote(names)}; save the matrix with scipy.sparse.save_npz")
    size = sum(member.file_size for member in members)
    check_expansion(size, len(raw))
    check_memory(3 * size, "the arrays")

    matrix = sparse.load_npz(io.BytesIO(raw))
    if matrix.ndim != 2:
        raise ValueError("it is no matrix")
    check_declared(max(matrix.shape), matrix.data.size)
    if matrix.format in ("csr", "csc", "bsr"):
        # The conversion trusts the indices, and would read out of bounds.
        matrix.check_format(full_check=True)
    entries = matrix.tocoo()
    if matrix.format == "bsr":
        # Its blocks are padded with zeros that nobody stored.
        entries.eliminate_zeros()
    return entries


def read_entries(document: Document) -> Entries:
    """Read the stored entries, including any zeros."""
    try:
        with warnings.catch_warnings(action="ignore"):
            matrix = _load_matrix(document.raw)
    except (LimitError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, NumPy and SciPy raise a dozen kinds between them.
        raise document.error(f"not a sparse array of SciPy: {describe_error(error)}") from None
    if (matrix.data != 1).any():
        document.notes.append(VALUES_IGNORED)
    return Entries(range(matrix.shape[0]), matrix.shape[1], matrix.row, matrix.col)


def read(document: Document, plan: Plan) -> Instance:
    return read_entries(document).build_graph(document)


FORMAT = Format("npz", "a sparse array of SciPy", read, synonyms=("scipy",))
