"""The table of formats, and the names that `format=` takes."""

from collections.abc import Collection

from algorithms.primitives.checks import check_choice
from generators.files.formats import (
    adjacency,
    adjlist,
    benson,
    counted_edges,
    dense,
    dimacs,
    dimacs_binary,
    dot,
    edge_index,
    edge_list,
    gml,
    graph6,
    hif,
    hitting,
    hmetis,
    hyperbench,
    hyperedge_list,
    incidence,
    lad,
    lgl,
    matrix_market,
    memberships,
    metis,
    node_link,
    npz,
    orlib,
    pajek,
    parquet,
    patoh,
    xgi,
    xml_graphs,
)

_ALL = (
    adjacency.FORMAT,
    adjlist.FORMAT,
    benson.FORMAT,
    counted_edges.FORMAT,
    dense.FORMAT,
    dimacs.FORMAT,
    dimacs_binary.FORMAT,
    dot.FORMAT,
    edge_index.FORMAT,
    edge_list.FORMAT,
    edge_list.CSV,
    edge_list.TSV,
    gml.FORMAT,
    graph6.FORMAT,
    hif.FORMAT,
    hitting.FORMAT,
    hmetis.FORMAT,
    hyperbench.FORMAT,
    hyperedge_list.FORMAT,
    incidence.FORMAT,
    lad.FORMAT,
    lgl.FORMAT,
    matrix_market.FORMAT,
    memberships.FORMAT,
    metis.FORMAT,
    node_link.FORMAT,
    npz.FORMAT,
    orlib.FORMAT,
    pajek.FORMAT,
    parquet.FORMAT,
    patoh.FORMAT,
    xgi.FORMAT,
    xml_graphs.GEXF,
    xml_graphs.GRAPHML,
)
FORMATS = {format.name: format for format in sorted(_ALL, key=lambda format: format.name)}
WRITERS = {name: format.write for name, format in FORMATS.items() if format.write}
READABLE = ("auto", *FORMATS)
_SYNONYMS = {synonym: format.name for format in _ALL for synonym in format.synonyms}


def to_usual_name(name: str) -> str:
    """Give the usual name of a format, for any of its synonyms in any case.

    An unknown name stays as it is.
    """
    plain = name.lower().replace("-", "_")
    return plain if plain in READABLE else _SYNONYMS.get(plain, name)


def check_format(name: object, known: Collection[str] = READABLE) -> str:
    """Give the format's usual name, or raise `ParameterError` if that is not among the known ones."""
    return check_choice("format", to_usual_name(name) if isinstance(name, str) else name, known)
