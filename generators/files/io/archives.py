"""Finds the graph's file in a zip or tar archive, as SuiteSparse, KONECT and Network Repository ship them."""

import io
import re
import tarfile
import zipfile
from pathlib import PurePosixPath
from typing import IO, cast

from generators.files.io import twins

# The names of files that lie beside data, but are none.
COMPANIONS = re.compile(r"\..+|(readme|licen[cs]e|manifest)(\..*)?|meta\..*|.*\.md", re.IGNORECASE)
_ZIP_MAGIC = re.compile(rb"PK\x03\x04")
_TAR_MAGIC = re.compile(rb"(?s).{257}ustar(\x0000|  \0)")
# This many bytes at the start of a file show whether it is an archive.
MAGIC_BYTES = 265
# zipfile raises RuntimeError for a password or an unknown method, and ValueError for a bad name or offset.
DAMAGE = (tarfile.TarError, zipfile.BadZipFile, RuntimeError, ValueError, OverflowError)


class NoSingleGraph(Exception):
    """The archive holds no data file, or several."""


def is_archive(data: bytes) -> bool:
    """Tell whether the bytes begin as a zip or tar archive does."""
    return bool(_ZIP_MAGIC.match(data) or _TAR_MAGIC.match(data))


def _is_main_file(name: str, names: set[str]) -> bool:
    """Recognise KONECT's `out.*` and SuiteSparse's `name/name.mtx`, which lie beside other data files."""
    file = PurePosixPath(name)
    if file.name.startswith("out."):
        before, _, after = name.rpartition("out.")
        if f"{before}meta.{after}" in names:
            return True
    return file.name == f"{file.parent.name}.mtx"


def _choose_graph_files(names: set[str]) -> tuple[str, ...]:
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise NoSingleGraph("this is a workbook or an office document: save the sheet as CSV")
    data_files = sorted(name for name in names if not COMPANIONS.fullmatch(PurePosixPath(name).name))
    chosen = [name for name in data_files if _is_main_file(name, names)]
    if not chosen:
        chosen = twins.drop_companions(data_files)
    if not chosen:
        raise NoSingleGraph("the archive holds no data file")
    if len(chosen) > 1:
        raise NoSingleGraph(
            f"the archive holds {len(chosen)} data files, such as {chosen[0]!r} and {chosen[1]!r}:"
            " unpack it, and name the graph's file"
        )
    return twins.find_twins(chosen[0], lambda name: name in names) or (chosen[0],)


def open_graph(data: bytes) -> dict[str, IO[bytes]]:
    """Open the archive's graph, and its twin if it has one. Nothing is written, and no link is followed.

    The result is empty for NumPy's `.npz`, which is a zip archive that must be read as a whole.
    """
    if _ZIP_MAGIC.match(data):
        zipped = zipfile.ZipFile(io.BytesIO(data))
        names = {name for name in zipped.namelist() if not name.endswith("/")}
        if names and all(name.endswith(".npy") for name in names):
            return {}
        return {name: zipped.open(name) for name in _choose_graph_files(names)}
    tar = tarfile.TarFile(fileobj=io.BytesIO(data))
    members = {member.name: member for member in tar if member.isfile()}
    chosen = _choose_graph_files(set(members))
    return {name: cast(IO[bytes], tar.extractfile(members[name])) for name in chosen}
