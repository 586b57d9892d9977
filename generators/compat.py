"""Keeps the module paths of earlier releases importable, for programs and for pickles that name them."""

import importlib
from typing import Any

# The modules of `generators.files` that have moved. Each old module is followed by those that now hold its
# names, and `old=module:new` gives a renamed name. All paths are relative to that package.
_MOVED_FILE_MODULES = {
    "counted": "",
    "counted.agreement": "guessing.counted",
    "detect": "guessing.detect",
    "document": "text.document formats.plan quoted=io.errors:quote",
    "foreign": "guessing.foreign guessing.prose",
    "json_graphs": "",
    "json_graphs.parsing": "text.json_text",
    "limits": "io.limits",
    "lists": "",
    "marked": "",
    "matrices": "",
    "matrices.layout": "guessing.matrices Layout=formats.dense:Matrix",
    "naming": "text.labels text.cells",
    "delimited": "guessing.sheets",
    "parts": "",
    "parts.naming": "text.labels text.cells",
    "sheets": "",
    "sheets.collections": "guessing.first_line",
    "sheets.counts": "guessing.first_line",
    "sheets.delimited": "guessing.sheets",
    "sources": "io.sources replacing=io.sources:open_output",
}
# The modules that kept their names: the folder that they were in, the folder that they are in, and the names.
_SAME_NAMES = (
    (
        "",
        "formats",
        "adjacency dimacs edge_list gml hif hmetis hyperedge_list matrix_market metis xml_graphs",
    ),
    ("", "guessing", "headings titles"),
    ("", "io", "archives decoding"),
    ("", "text", "output scanner table"),
    ("counted.", "formats", "benson hmetis lad metis orlib patoh"),
    ("json_graphs.", "formats", "hif node_link xgi"),
    ("lists.", "formats", "adjlist counted_edges edge_list hyperedge_list memberships parquet"),
    ("marked.", "formats", "adjacency dimacs dimacs_binary dot gml graph6 hyperbench lgl pajek xml_graphs"),
    ("matrices.", "formats", "dense entries hitting incidence matrix_market npz"),
    ("parts.", "io", "archives decoding twins"),
    ("parts.", "text", "grid output scanner table"),
    ("sheets.", "guessing", "columns headings titles"),
)
# `generators.files.formats` was a module with these names, and is now a package without them.
_FORMER_NAMES_OF_FORMATS = {
    "LOOPS": "reading",
    "WRITERS": "catalog",
    "check_encoding": "io.decoding",
    "check_format": "catalog",
    "check_path": "io.sources",
    "read": "reading",
    "write": "writing",
}


def _make_absolute(entry: str) -> str:
    old_name, equals, module = entry.rpartition("=")
    return f"{old_name}{equals}generators.files.{module}"


def _list_moved_modules() -> dict[str, str]:
    relative = dict(_MOVED_FILE_MODULES)
    for old_folder, new_folder, names in _SAME_NAMES:
        for name in names.split():
            relative[old_folder + name] = f"{new_folder}.{name}"
    moved = {"generators.parts.edge_sizes": "generators.parts.hyperedges"}
    for old, entries in relative.items():
        moved[_make_absolute(old)] = " ".join(_make_absolute(entry) for entry in entries.split())
    return moved


# Each old module, and the modules that now hold its names. `mis_support.moved` explains the entries.
MOVED_MODULES = _list_moved_modules()


def find_former_name_of_formats(name: str) -> Any:
    """Give what the module `generators.files.formats` had under this name."""
    if name not in _FORMER_NAMES_OF_FORMATS:
        raise AttributeError(f"module 'generators.files.formats' has no attribute {name!r}")
    return getattr(importlib.import_module(f"generators.files.{_FORMER_NAMES_OF_FORMATS[name]}"), name)
