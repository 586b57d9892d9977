"""Reads and writes one part of a table: a Parquet file with a checksum of all its bytes.

Parquet's own checksums cover only the data pages, and a flipped bit in a page's header or in the footer
can also turn into other data. So each part also has a seal, which holds the CRC-32 of the whole file.

The seal lies between the last page and the footer. Parquet readers find pages by their offsets, so they
never look there, and a file that another program has rewritten has no seal instead of a stale one.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from harness.store.schema import DTYPES, FORMAT_VERSION, VERSION_KEY, Header, conform
from mis_support.errors import InputError

# The checksum lies between these two marks. If damage destroys one, the other still shows that the part
# was sealed, and so it is not mistaken for a part of an earlier release, which has no seal.
SEAL_START = b"\0mis-harness crc32\0"
SEAL_END = b"\0end of the checksum\0"
SEAL_SIZE = len(SEAL_START) + 4 + len(SEAL_END)


class DamagedPartError(InputError):
    """A part's bytes are not the ones that were written."""


def list_parts(folder: Path) -> list[Path]:
    """List a table's parts. Like pandas, this skips names that start with a dot or an underscore."""
    return sorted(folder.glob("[!._]*.parquet"))


def encode_part(rows: pa.Table) -> bytes:
    """Give the content of a sealed part that holds these rows."""
    sink = pa.BufferOutputStream()
    pq.write_table(rows, sink, compression="zstd", write_statistics=False, write_page_checksum=True)
    return _add_seal(sink.getvalue().to_pybytes())


def read_header(path: Path) -> Header:
    """Check a part, and read what it says about itself."""
    with _open_part(path) as (_, header):
        return header


def read_part(path: Path, wanted: pa.Schema) -> pa.Table:
    """Check a part, and read these columns. One that was added after the part was written is null."""
    with _open_part(path) as (file, _):
        return conform(file.read(wanted.names, use_threads=False), wanted)


def _footer_start(content: bytes) -> int:
    """Find the footer. A Parquet file ends with its footer, four bytes for its size, and the letters PAR1."""
    return len(content) - 8 - int.from_bytes(content[-8:-4], "little")


def _add_seal(content: bytes) -> bytes:
    seal = SEAL_START + zlib.crc32(content).to_bytes(4, "little") + SEAL_END
    footer = _footer_start(content)
    return content[:footer] + seal + content[footer:]


def _has_valid_seal(content: bytes) -> bool:
    footer = _footer_start(content)
    if footer < SEAL_SIZE:
        return False
    without_seal = content[: footer - SEAL_SIZE] + content[footer:]
    return _add_seal(without_seal) == content


@contextmanager
def _open_part(path: Path) -> Iterator[tuple[pq.ParquetFile, Header]]:
    # The bytes are read once, so that those which are checked are also those which are decoded.
    content = path.read_bytes()
    is_sealed = _has_valid_seal(content)
    if not is_sealed and (SEAL_START in content or SEAL_END in content):
        raise _make_damage_error(path, "its checksum does not match its content")
    try:
        file = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)
        header = Header(_read_version(path, file), file.schema_arrow, file.metadata.num_rows, is_sealed)
        for kind in header.schema.types:
            if kind not in DTYPES:
                raise InputError(f"{path} has a column of type {kind}, which the harness does not write")
        yield file, header
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:  # Only bytes in memory were read.
        raise _make_damage_error(path, " ".join(str(error).split())) from None


def _read_version(path: Path, file: pq.ParquetFile) -> int:
    version = (file.metadata.metadata or {}).get(VERSION_KEY, b"").decode(errors="replace")
    if not version:
        raise InputError(f"{path} was not written by the harness: move it out of the store")
    if version not in [str(known) for known in range(1, FORMAT_VERSION + 1)]:
        raise InputError(
            f"{path} has store format {version}, and this version reads up to format {FORMAT_VERSION}: "
            "install a later version of mis-harness"
        )
    return int(version)


def _make_damage_error(path: Path, reason: str) -> DamagedPartError:
    return DamagedPartError(
        f"{path} is damaged ({reason}). Restore it from a backup. Or remove it and repeat the commands that "
        "filled this store, which will make only the runs that are then missing."
    )
