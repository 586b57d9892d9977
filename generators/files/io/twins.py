"""Finds the files that belong together in Benson's format.

Such a hypergraph has the sizes of its hyperedges in `NAME-nverts.txt`, and their vertices in
`NAME-simplices.txt`. We call these two files twins. Others, such as `NAME-times.txt`, may lie beside them.
"""

import re
from collections.abc import Callable, Iterable

_PART = re.compile(
    r"(?s)(?P<stem>.*[-_])(?P<part>nverts|simplices|times|node-labels|simplex-labels)"
    r"(?P<suffix>\.txt)?(?P<compression>\.gz|\.bz2|\.xz)?"
)
_OTHER_TWIN = {"nverts": "simplices", "simplices": "nverts"}


def is_twin_name(name: str) -> bool:
    """Tell whether a file is named as one of the two twins is."""
    match = _PART.fullmatch(name)
    return match is not None and match["part"] in _OTHER_TWIN


def find_twins(name: str, exists: Callable[[str], bool]) -> tuple[str, str] | None:
    """Give the names of the sizes and of the vertices, if `name` is one of them and the other exists."""
    match = _PART.fullmatch(name)
    if match is None or match["part"] not in _OTHER_TWIN:
        return None
    uncompressed = match["stem"] + _OTHER_TWIN[match["part"]] + (match["suffix"] or "")
    for compression in (match["compression"] or "", "", ".gz", ".bz2", ".xz"):
        other = uncompressed + compression
        if exists(other):
            return (name, other) if match["part"] == "nverts" else (other, name)
    return None


def drop_companions(names: Iterable[str]) -> list[str]:
    """Keep one name for each hypergraph in Benson's format, that of its sizes, and all other names."""
    matches = {name: _PART.fullmatch(name) for name in names}
    stems = {match["stem"] for match in matches.values() if match and match["part"] == "nverts"}
    kept = []
    for name, match in matches.items():
        is_companion = match is not None and match["part"] != "nverts" and match["stem"] in stems
        if not is_companion:
            kept.append(name)
    return kept
