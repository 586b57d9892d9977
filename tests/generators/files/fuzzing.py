"""Reads seeded mutations of a file of each format, under caps on memory and time.

`python -m tests.generators.files.fuzzing SEED COUNT FOLDER` stops at the first input that gives neither an
instance nor a FileError, and leaves it in the folder. It is a process of its own, so that a crash shows.
"""

import faulthandler
import gzip
import random
import re
import resource
import sys
import warnings
from pathlib import Path

from scipy import sparse

from algorithms import Graph, Hypergraph
from generators.files import FileError, read, write
from generators.files.catalog import READABLE, WRITERS
from generators.files.io import limits
from generators.files.text import grid
from tests.generators.files import samples

MEMORY_CAP, SECONDS_CAP = 6 << 30, 60  # for each input; the first ones wait for the compiler
DECLARED_MEMORY = 1 << 26  # what the readers are told that they may use
PIECES = [
    *(bytes([byte]) for byte in b'\n\r\t "#%,;-.019e{}[]()<>*:/\\\0\xff'),
    *(b"", b"\n\n", b"--", b"nan", b"1e999", b"null", b"[]", "²é\u2028\xa0".encode(), b"\x1c", b"9" * 5000),
]
NUMBERS = [b"0", b"1", b"2", b"3", b"-1", b"100", b"70000", b"2147483648", b"9" * 18, b"9" * 19, b"9" * 40]
LISTS = [
    'from,to,weight / "a, b",c,0.5 / c,é,1',
    "% bip / % 2 2 1 / 1 1 / 2 1",
    "Title / u\tv / 1\t2 / 2\t30",
    "(0, 0) (0, 1) {} / (0, 0) (1, 0) {}",
    ",a,b,c / a,0,1,0 / b,1,0,0.5 / c,0,1,0",
    "0 / 1 0 / 0 1 0 / 0 0 0 0",
    ";;; x / 1 1 1 0 - / 0 0 1 1 -",
    "0: 1 / 1: 0, 2 / 2: 1 / 3:",
    "*Vertices 3 1 / *Matrix / 1 0",
    "2 / 2 0 / 1 1 1 / 1 1 0 / 2 1 / 3 1 1 / 3 1 0",
]
NAMES = ["a"] * 8 + ["a.graph", "a.hgr", "a.adjlist", "a.edges", "a.g6", "a-nverts.txt"]


def seeds(folder):
    texts = (*samples.PATH_FILES.values(), *samples.HYPER_FILES.values(), *samples.FROM_ZERO, *LISTS)
    yield from (text.replace(" / ", "\n").encode() + b"\n" for text in texts)
    yield samples.dimacs_bits(9, [(1, 2), (3, 9)])
    yield samples.parquet(source=["a", "b"], target=["b", None], weight=[0.5, 1])
    yield from (samples.npz(sparse.eye_array(3, k=1).asformat(kind)) for kind in ("csr", "coo", "dia"))
    for format in WRITERS:
        write(Graph.from_edges(5, [(0, 1), (1, 2), (0, 3)]), folder / "seed", format)
        yield (folder / "seed").read_bytes()


def mutated(data, others, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, kind = chance.randint(0, len(data)), chance.randrange(7)
        lines, numbers = data.split(b"\n"), list(re.finditer(rb"\d+", data))
        if kind == 0 and numbers:
            number = chance.choice(numbers)
            data = data[: number.start()] + chance.choice(NUMBERS) + data[number.end() :]
        elif kind == 1:
            lines.insert(
                chance.randint(0, len(lines)), chance.choice(chance.choice([data, *others]).split(b"\n"))
            )
            data = b"\n".join(lines)
        elif kind == 2:
            del lines[chance.randrange(len(lines))]
            data = b"\n".join(lines)
        elif kind == 3:
            data = data[:at] + chance.randbytes(1) + data[at + 1 :]
        elif kind == 4 and chance.random() < 0.4:
            data = data[:at]
        else:
            data = data[:at] + chance.choice(PIECES) + data[at + chance.randrange(3) :]
    return gzip.compress(data, mtime=0) if chance.random() < 0.03 else data


def check(path, format):
    try:
        instance = read(path, format)
    except FileError as error:
        message = str(error)
    else:
        assert isinstance(instance, Graph | Hypergraph)
        assert len(set(instance.labels)) == instance.n
        message = " ".join(instance.notes)
    assert message.isprintable(), message


def main(seed, count, folder):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    limits.available_memory = lambda: DECLARED_MEMORY
    chance, originals = random.Random(seed), list(seeds(folder))
    (folder / "a-simplices.txt").write_text("1\n2\n3\n")
    warnings.simplefilter("error", RuntimeWarning)
    for _ in range(count):
        path, format = folder / chance.choice(NAMES), chance.choice(["auto"] * 60 + list(READABLE))
        path.write_bytes(mutated(chance.choice(originals), originals, chance))
        grid.CHUNK_BYTES, grid.MIN_CHUNKS = chance.choice([(8, 1), (1 << 18, 8)])
        faulthandler.dump_traceback_later(SECONDS_CAP, exit=True)
        try:
            check(path, format)
        except Exception as error:
            error.add_note(f"format={format}, {path.name}: {path.read_bytes()[:300]}")
            raise


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
