"""Benson's format in two files.

`NAME-nverts.txt` has the sizes of the hyperedges, and `NAME-simplices.txt` has their vertices.
"""

import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from generators.files.formats.plan import Format, Plan
from generators.files.io.decoding import UTF_8_WITH_WESTERN, find_marked_encoding
from generators.files.io.errors import FileError
from generators.files.text.document import Document
from generators.files.text.labels import number_integers
from generators.files.text.table import NUMBERS, scan_table


def _read_numbers(document: Document, part: str) -> Array:
    try:
        return scan_table(document, 0, NUMBERS).to_ids(0, 2**62, "number")
    except FileError as error:
        raise document.error(f"in the -{part} file, {error.cause}", error.line) from None
    finally:
        document.close()


def read(document: Document, plan: Plan) -> Instance:
    if document.twin is None:
        raise document.error(
            "this hypergraph is in two files, NAME-nverts.txt and NAME-simplices.txt,"
            " and the other one is not beside it"
        )
    twin = Document(document.path, document.name, document.twin)
    # Only its comments can hold letters, so any encoding that never fails will do.
    twin.decode(find_marked_encoding(twin.raw) or UTF_8_WITH_WESTERN)
    sizes = _read_numbers(document, "nverts")
    pins = _read_numbers(twin, "simplices")
    declared = sum(sizes.tolist())  # Python's integers cannot overflow.
    if declared != len(pins):
        raise document.error(
            f"the -nverts file declares {declared} vertices in all, and the -simplices file has {len(pins)}:"
            " is one of them truncated?"
        )
    labels, ids = number_integers(pins)
    return document.build_hypergraph(labels, np.append(0, np.cumsum(sizes)), ids)


FORMAT = Format("benson", "Benson's two files of sizes and simplices", read)
