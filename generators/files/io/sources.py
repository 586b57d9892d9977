"""Finds files, loads their bytes without any compression or archive, and opens files for writing."""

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
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from algorithms.primitives.checks import ParameterError
from generators.files.io import archives, twins
from generators.files.io.errors import FileError, PathLike
from generators.files.io.limits import LimitError, check_expansion, check_memory
from mis_support.atomic import replacing

CHUNK_BYTES = 1 << 22
# A text may take a third of the memory, which leaves room for what is parsed from it.
MEMORY_PER_BYTE = 3
# This very object stands for standard input or output. Another path that equals it is a file named "-".
PIPE = Path("-")


class Content(NamedTuple):
    """What a file holds.

    Attributes:
        data: The bytes, decompressed and unpacked.
        member: Their name within the file, if that is an archive.
        twin: The bytes of the second file, for a format that has two.
    """

    data: bytes
    member: str | None = None
    twin: bytes | None = None


class Compression(NamedTuple):
    """A pattern for how a compressed file begins, and the function that opens such a file."""

    magic: bytes
    open: Callable[..., Any]


COMPRESSIONS = {
    ".gz": Compression(rb"\x1f\x8b", gzip.open),
    ".bz2": Compression(rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    ".xz": Compression(rb"\xfd7zXZ\x00", lzma.open),
}


def check_path(path: object, key: str = "path") -> Path:
    """Give the path with `~` expanded, or `PIPE` for `-`. An error names the argument as `key`."""
    if not isinstance(path, str | os.PathLike) or path == "":
        raise ParameterError(key, path, "the path of a file")
    if path == "-":
        return PIPE
    return Path(os.path.expanduser(path))


def plain_name(path: Path) -> Path:
    """Give the file's name in lower case, without the suffix of its compression."""
    name = Path(path.name.lower())
    return Path(name.stem) if name.suffix in COMPRESSIONS else name


def _list_data_files(folder: Path) -> list[Path]:
    files = []
    for file in folder.rglob("*"):
        names = file.relative_to(folder).parts
        if file.is_file() and not any(archives.COMPANIONS.fullmatch(name) for name in names):
            files.append(file)
    return files


def expand(path: PathLike) -> list[Path]:
    """List the file itself, the files below a folder, or a glob's matches, in sorted order.

    A folder's hidden files, READMEs, licences and manifests are left out. Benson's files count as one.
    """
    given = Path(path).expanduser()
    if given.is_dir():
        files = _list_data_files(given)
    elif given.exists():
        files = [given]
    else:
        files = [Path(match) for match in glob.glob(str(given), recursive=True) if os.path.isfile(match)]
    if not files:
        raise FileError(path, "the folder holds no data file" if given.is_dir() else "no such file")
    names = twins.drop_companions(str(file) for file in files)
    return sorted(Path(name) for name in names)


def _read_chunks(stream: Any, expected_bytes: int = 0) -> Iterator[bytes]:
    """Read a stream for as long as its bytes fit in memory. A file of known size comes as one chunk."""
    size = max(expected_bytes, CHUNK_BYTES)
    check_memory(MEMORY_PER_BYTE * size, "reading the file")
    total = 0
    while chunk := stream.read(size):
        total += len(chunk)
        check_memory(MEMORY_PER_BYTE * total, "reading the file's decompressed text")
        yield chunk
        size = CHUNK_BYTES


def _find_compression(data: bytes) -> Compression | None:
    for compression in COMPRESSIONS.values():
        if re.match(compression.magic, data):
            return compression
    return None


def _decompress(stream: Any, count_packed_bytes: Callable[[], int]) -> bytes:
    """Read a decompressing stream, and stop as soon as it has given too much for the bytes that it took."""
    text = io.BytesIO()
    for chunk in _read_chunks(stream):
        text.write(chunk)
        check_expansion(text.tell(), count_packed_bytes())
    return text.getvalue()


def _unpack(packed: bytes) -> Content:
    data = packed
    compression = _find_compression(data)
    if compression:
        source = io.BytesIO(data)
        data = _decompress(compression.open(source), source.tell)
    members = archives.open_graph(data) if archives.is_archive(data) else {}
    if not members:
        return Content(data)

    texts = []
    for stream in members.values():
        text = _decompress(stream, lambda: len(packed))
        compression = _find_compression(text)
        if compression:
            text = _decompress(compression.open(io.BytesIO(text)), lambda: len(packed))
        texts.append(text)
    first_name = next(iter(members))
    return Content(texts[0], first_name, texts[1] if len(texts) > 1 else None)


def _read_bytes(path: Path) -> bytes:
    try:
        if path is PIPE:
            return b"".join(_read_chunks(sys.stdin.buffer))
        with path.open("rb") as stream:
            return b"".join(_read_chunks(stream, os.fstat(stream.fileno()).st_size))
    except OSError as error:
        raise FileError(path, (error.strerror or str(error)).lower()) from None


def _load_one(path: Path) -> Content:
    data = _read_bytes(path)
    try:
        return _unpack(data)
    except LimitError:
        raise
    except archives.NoSingleGraph as error:
        raise FileError(path, str(error)) from None
    except (OSError, EOFError, lzma.LZMAError, zlib.error, *archives.DAMAGE) as error:
        raise FileError(path, f"the packed data is damaged, locked or cut short ({error})") from None


def files_of(path: PathLike) -> list[Path]:
    """List the files that reading `path` reads: itself, or both files of a format that has two."""
    file = Path(path).expanduser()
    pair = twins.find_twins(str(file), os.path.isfile) if file.is_file() else None
    if pair is None:
        return [file]
    return [Path(name) for name in pair]


def load(path: Path) -> Content:
    """Load the bytes of a file or of standard input, decompressed and unpacked."""
    files = [path] if path is PIPE else files_of(path)
    content = _load_one(files[0])
    if len(files) > 1:
        return content._replace(twin=_load_one(files[1]).data)
    return content


def content_digest(path: PathLike) -> str:
    """Hash the bytes of the file and its twin. No name, compression or archive affects the result."""
    file = Path(path).expanduser()
    with file.open("rb") as stream:
        start = stream.peek(archives.MAGIC_BYTES)
        if _find_compression(start) or archives.is_archive(start) or len(files_of(file)) > 1:
            # A damaged file is hashed as it is. Reading it will report the damage.
            with suppress(FileError, LimitError):
                content = load(file)
                digest = hashlib.sha256(content.data)
                if content.twin is not None:
                    digest.update(b"\0" + content.twin)
                return digest.hexdigest()[:16]
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


@contextmanager
def open_output(path: Path) -> Iterator[BinaryIO]:
    """Open a stream whose bytes replace the file once they are all written.

    Standard output, a named pipe or a device cannot be replaced, and so gets the bytes at once.
    """
    if path is PIPE:
        yield sys.stdout.buffer
        sys.stdout.flush()
    elif path.exists() and not path.is_file():
        with path.open("wb") as stream:
            yield stream
    else:
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as draft, draft.open("wb") as stream:
            yield stream
