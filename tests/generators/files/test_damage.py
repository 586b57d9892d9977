"""Damaged and oversized files give a result or one clear line."""

import gzip
import subprocess
import sys
from pathlib import Path

import pytest

from generators.files import FileError
from generators.files.io import limits
from tests.generators.files.samples import PATH_FILES


@pytest.mark.parametrize(("seed", "count"), [(0, 300), pytest.param(1, 20_000, marks=pytest.mark.slow)])
def test_a_mutated_file_gives_an_instance_or_a_file_error(tmp_path, seed, count):
    command = [sys.executable, "-m", "tests.generators.files.fuzzing", str(seed), str(count), tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[3])
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    "name", ["mtx pattern", "dimacs", "pace td", "metis fmt 11", "gexf", "gml", "dot", "node_link"]
)
def test_a_file_with_a_header_is_never_read_without_its_last_edge(load, name):
    data = PATH_FILES[name].replace(" / ", "\n").encode()
    format = name.split()[0]
    for length in range(len(data) - 3):
        with pytest.raises(FileError):
            load(data[:length], format=format)


@pytest.mark.parametrize(
    "header",
    [
        "p edge {n} 1",
        "p hs 3 {n}",
        "%%MatrixMarket matrix coordinate pattern general / {n} {n} 0",
        "AdjacencyGraph / {n} / 0",
        "0 {n}",
        "*Vertices {n}",
    ],
)
@pytest.mark.parametrize("n", [2 * 10**9, 10**15])
def test_a_header_beyond_memory_is_refused(load, monkeypatch, header, n):
    monkeypatch.setattr(limits, "available_memory", lambda: 2**33)
    with pytest.raises(FileError, match=f"{n:,}.*memory"):
        load(header.format(n=n), "a.hgr")


def test_the_decompressed_size_is_limited(load, monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 2**16)
    assert load(gzip.compress(b"1 2\n" * 2**14)).m == 1
    with pytest.raises(FileError, match="decompressed size"):
        load(gzip.compress(b"1 2\n" * 2**16))


def test_nesting_is_limited(load):
    def nested(depth):
        return '{"incidences": [], "metadata": {"[[": ' + "[" * (depth - 2) + "]" * (depth - 2) + "}}"

    assert load(nested(limits.MAX_NESTING)).n == 0
    for text in (nested(limits.MAX_NESTING + 1), nested(10**5), "graph [ " + "a [ " * 10**4):
        with pytest.raises(FileError, match="nested"):
            load(text)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["header", "bomb"])
def test_limits_hold_under_a_real_memory_cap(tmp_path, kind):
    data = b"p edge 400000000 0\n" if kind == "header" else gzip.compress(b"1 2\n" * 2**22) * 1024
    (tmp_path / "a").write_bytes(data)
    command = 'ulimit -v 4000000 && exec "$0" -m harness solve "$1"'
    run = subprocess.run(
        ["sh", "-c", command, sys.executable, tmp_path / "a"], capture_output=True, text=True
    )
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert "limit" in run.stderr
