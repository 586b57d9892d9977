"""A zip or tar archive that holds one graph is read as it is."""

import gzip
import io
import random
import tarfile
import zipfile
from contextlib import suppress

import pytest

from generators.files import FileError
from generators.files.io import limits
from generators.files.io.sources import content_digest
from tests.generators.files.samples import contents, expected

EDGES = b"1 2\n2 3\n"
MATRIX = b"%%MatrixMarket matrix coordinate pattern general\n3 3 2\n" + EDGES


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def tarred(files, mode="w"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode, format=tarfile.GNU_FORMAT) as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


each_kind = pytest.mark.parametrize("pack", [zipped, tarred, lambda files: tarred(files, "w:bz2")])


@each_kind
@pytest.mark.parametrize(
    "files",
    [
        {"a/a.mtx": MATRIX, "a/a_coord.mtx": b"x"},
        {"a/out.a": EDGES, "a/meta.a": b"x", "a/ent.a.name": b"x", "a/README.a": b"x"},
        {"a.edges": EDGES, "readme.html": b"x", "__MACOSX/._a.edges": b"x"},
        {"./a.txt.gz": gzip.compress(EDGES)},
        {"a.hgr": b"2 3\n" + EDGES},
    ],
)
def test_the_graph_is_found_and_named(load, pack, files):
    graph = load(pack(files))
    assert contents(graph) == expected([1, 2, 3], (1, 2), (2, 3))
    assert graph.notes == (f"read {next(iter(files))!r} from the archive",)


@each_kind
@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["in.txt", "out.txt"], "2 data files, such as 'in.txt' and 'out.txt'"),
        (["README"], "no data file"),
        (["[Content_Types].xml", "xl/workbook.xml"], "save the sheet as CSV"),
    ],
)
def test_an_archive_without_one_graph_is_refused(load, pack, names, cause):
    with pytest.raises(FileError, match=cause):
        load(pack(dict.fromkeys(names, EDGES)))


@each_kind
def test_the_digest_is_that_of_the_graphs_file(tmp_path, pack):
    (tmp_path / "plain").write_bytes(EDGES)
    (tmp_path / "packed").write_bytes(pack({"a.txt": EDGES}))
    assert content_digest(tmp_path / "packed") == content_digest(tmp_path / "plain")


def test_the_limit_on_expansion_holds_in_a_zip(load, monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2**16)
    with pytest.raises(FileError, match="decompressed size"):
        load(zipped({"a.txt": EDGES * 2**16}))


def test_a_tar_that_ends_inside_the_graph_is_refused(load):
    with pytest.raises(FileError, match="cut short"):
        load(tarred({"a.txt": EDGES})[:516])


def test_a_damaged_zip_gives_the_graph_or_a_clear_error(load):
    whole, draws = zipped({"a.mtx": MATRIX}), random.Random(0)
    for at in range(4, len(whole)):
        for data in (whole[:at], whole[:at] + draws.randbytes(1) + whole[at + 1 :]):
            with suppress(FileError):
                assert load(data).m == 2
