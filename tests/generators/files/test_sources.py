import gzip

import pytest

from algorithms import ParameterError
from generators.file import FAMILY
from generators.files import FileError, read
from generators.files.io.sources import content_digest, expand


def test_a_path_is_a_file_a_folder_or_a_glob(tmp_path):
    folder = tmp_path / "données, 2024 [a]"
    (folder / "more").mkdir(parents=True)
    for name in ("b.txt", "a [1].csv", "more/c.txt", "README.md", ".hidden"):
        (folder / name).write_text("1 2\n")
    assert expand(folder) == [folder / "a [1].csv", folder / "b.txt", folder / "more/c.txt"]
    assert expand(folder / "a [1].csv") == [folder / "a [1].csv"]
    assert expand(tmp_path / "**" / "*.txt") == [folder / "b.txt", folder / "more/c.txt"]
    for function in (expand, read):
        with pytest.raises(FileError, match="no such file"):
            function(tmp_path / "*.mtx")


def test_the_digest_follows_the_content_and_not_the_name(tmp_path):
    for name, text in {"a": "1 2\n", "b": "1 2\n", "c": "1 3\n"}.items():
        (tmp_path / name).write_text(text)
    assert content_digest(tmp_path / "a") == content_digest(tmp_path / "b") != content_digest(tmp_path / "c")
    packed = gzip.compress(b"1 2\n")
    for data, same in [(packed, True), (packed[:-4], False)]:
        (tmp_path / "d").write_bytes(data)
        assert (content_digest(tmp_path / "d") == content_digest(tmp_path / "a")) == same


def test_the_family_reads_with_its_keys(tmp_path):
    (tmp_path / "a").write_text("1 2 9\n2 2 9\n")
    keys = FAMILY.configure(path=str(tmp_path / "a"), format="edgelist", loops="exclude")
    assert list(FAMILY.build(keys, seed=0).edges()) == [(0, 1), (1,)]


@pytest.mark.parametrize("keys", [{"path": None}, {"format": "xls"}, {"loops": "keep"}, {"encoding": "hex"}])
def test_a_bad_key_is_named(keys):
    with pytest.raises(ParameterError, match=f"^{next(iter(keys))}="):
        FAMILY.configure(**{"path": "a"} | keys)
