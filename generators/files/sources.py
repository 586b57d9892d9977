"""Files as bytes: finding them, decompressing them and telling them apart."""

import bz2
import glob
import gzip
import hashlib
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from generators.files.limits import LimitError, check_expansion, check_memory
from generators.files.parts import archives, twins
from mis_support.errors import InputError

PathLike = str | os.PathLike[str]
CHUNK_BYTES = 1 << 22
PIPE = Path("-")  # this very object is standard input or output; an equal path is a file


class FileError(InputError):
    """A file cannot be read. `line` counts from 1, and is None if no single line is at fault."""

    def __init__(self, path: PathLike, cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        return f"{self.path}{f', line {self.line}' if self.line else ''}: {self.cause}"


class Content(NamedTuple):
    """A file's bytes, their name within it if the file is an archive, and the bytes of its twin."""

    data: bytes
    member: str | None
    twin: bytes | None = None


class Compression(NamedTuple):
    """How such a file begins, and the function that opens it."""

    magic: bytes
    open: Callable[..., Any]


COMPRESSIONS = {
    ".gz": Compression(rb"\x1f\x8b", gzip.open),
    ".bz2": Compression(rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    ".xz": Compression(rb"\xfd7zXZ\x00", lzma.open),
}


def plain_name(path: Path) -> Path:
    """The file's name in lower case, without the suffix of its compression."""
    name = Path(path.name.lower())
    return Path(name.stem) if name.suffix in COMPRESSIONS else name


def expand(path: PathLike) -> list[Path]:
    """The file itself, the files below a folder, or a glob's matches, in sorted order.

    A folder's hidden files, READMEs, licences and manifests are left out. Benson's files count as one.
    """
    given = Path(path).expanduser()
    if given.is_dir():
        below = (file.relative_to(given) for file in given.rglob("*") if file.is_file())
        files = [given / file for file in below if not any(map(archives.COMPANIONS.fullmatch, file.parts))]
    elif given.exists():
        files = [given]
    else:
        files = [Path(match) for match in glob.glob(str(given), recursive=True) if os.path.isfile(match)]
    if not files:
        raise FileError(path, "the folder holds no data file" if given.is_dir() else "no such file")
    return sorted(map(Path, twins.without_companions(map(str, files))))


def _chunks(stream: Any, first: int = CHUNK_BYTES) -> Iterator[bytes]:
    """A stream's bytes, for as long as they would fit in memory beside what is parsed from them."""
    total, size = 0, max(first, CHUNK_BYTES)
    check_memory(3 * size, "reading the file")
    while chunk := stream.read(size):
        total, size = total + len(chunk), CHUNK_BYTES
        check_memory(3 * total, "reading the file's decompressed text")
        yield chunk


def _compression_of(data: bytes) -> Compression | None:
    return next((kind for kind in COMPRESSIONS.values() if re.match(kind.magic, data)), None)


def _expanded(stream: Any, packed_bytes: Callable[[], int]) -> bytes:
    text = io.BytesIO()
    for chunk in _chunks(stream):
        text.write(chunk)
        check_expansion(text.tell(), packed_bytes())
    return text.getvalue()


def _unpack(packed: bytes) -> Content:
    data, size = packed, len(packed)
    if compression := _compression_of(data):
        source = io.BytesIO(data)
        data = _expanded(compression.open(source), source.tell)
    if not archives.is_archive(data) or not (members := archives.open_graph(data)):
        return Content(data, None)
    texts = []
    for stream in members.values():
        text = _expanded(stream, lambda: size)
        if compression := _compression_of(text):
            text = _expanded(compression.open(io.BytesIO(text)), lambda: size)
        texts.append(text)
    return Content(texts[0], next(iter(members)), *texts[1:])


def _load_one(path: Path) -> Content:
    try:
        with nullcontext(sys.stdin.buffer) if path is PIPE else path.open("rb") as stream:
            data = b"".join(_chunks(stream, 0 if path is PIPE else os.fstat(stream.fileno()).st_size))
    except OSError as error:
        raise FileError(path, (error.strerror or str(error)).lower()) from None
    try:
        return _unpack(data)
    except LimitError:
        raise
    except archives.NoSingleGraph as error:
        raise FileError(path, str(error)) from None
    except (OSError, EOFError, lzma.LZMAError, zlib.error, *archives.DAMAGE) as error:
        raise FileError(path, f"the packed data is damaged, locked or cut short ({error})") from None


def files_of(path: PathLike) -> list[Path]:
    """The files that reading `path` reads: itself, or both of a format in two files, in their order."""
    file = Path(path).expanduser()
    pair = twins.pair(str(file), os.path.isfile) if file.is_file() else None
    return list(map(Path, pair)) if pair else [file]


def load(path: Path) -> Content:
    """The bytes of a file or pipe, decompressed and unpacked."""
    first, *twin = map(_load_one, [path] if path is PIPE else files_of(path))
    return first._replace(twin=twin[0].data) if twin else first


def content_digest(path: PathLike) -> str:
    """A hash of the bytes of the file and its twin, which no name, compression or archive affects."""
    file = Path(path).expanduser()
    with file.open("rb") as stream:
        start = stream.peek(archives.MAGIC_BYTES)
        if _compression_of(start) or archives.is_archive(start) or len(files_of(file)) > 1:
            with suppress(FileError, LimitError):  # reading the file will report these
                data, _, twin = load(file)
                return hashlib.sha256(data if twin is None else b"\0".join((data, twin))).hexdigest()[:16]
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes replace the file once they are all written. A pipe or device gets them at once."""
    if path is PIPE:
        yield sys.stdout.buffer
        sys.stdout.flush()
        return
    if path.exists() and not path.is_file():
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{os.getpid()}-{target.name[-100:]}")
    try:
        with draft.open("wb") as stream:
            yield stream
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
