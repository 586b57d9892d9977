"""Keeps the module paths of earlier releases importable, for programs and for pickles that name them."""

# Each old module, and the modules that now hold its names. `mis_support.moved` explains the entries.
MOVED_MODULES = {"generators.parts.edge_sizes": "generators.parts.hyperedges"}
for _folder, _names in {
    "counted": "hmetis metis",
    "json_graphs": "hif",
    "lists": "edge_list hyperedge_list",
    "marked": "adjacency dimacs gml xml_graphs",
    "matrices": "matrix_market",
    "parts": "archives decoding naming output scanner table",
    "sheets": "delimited headings titles",
}.items():
    for _name in _names.split():
        MOVED_MODULES[f"generators.files.{_name}"] = f"generators.files.{_folder}.{_name}"
