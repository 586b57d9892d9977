"""Turns text, as editors and spreadsheets save it, into UTF-8 with plain line ends."""

import codecs
import re
from pathlib import Path

from algorithms.primitives.checks import ParameterError
from generators.files.io.errors import FileError

UTF_8 = "utf-8"
# In these two encodings, the five bytes that Windows-1252 leaves undefined are read as in Latin-1.
WESTERN = "windows-1252"
UTF_8_WITH_WESTERN = "utf-8 with stray windows-1252"

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python's "surrogateescape" keeps a byte that it cannot decode as the character 0xDC00 + byte.
_ESCAPED_TO_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_DOS_END_OF_FILE = b"\x1a"


def check_encoding(name: str | None) -> str | None:
    """Return `name` if it is None or the name of a text encoding."""
    if name is None or name == UTF_8_WITH_WESTERN:
        return name
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        raise ParameterError("encoding", name, "a code page's name, such as cp1251, gbk or cp932") from None
    return name


def find_marked_encoding(data: bytes) -> str | None:
    """Give the encoding that the file itself shows, if that is not UTF-8."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    if re.match(rb"([^\0]\0){3}", data):
        return "utf-16-le"
    if re.match(rb"(\0[^\0]){3}", data):
        return "utf-16-be"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", data, re.IGNORECASE)
    return declared[1].decode() if declared else None


def refuse_binary(path: Path, data: bytes) -> None:
    """Raise `FileError` if the bytes hold a NUL, which no text does."""
    position = data.find(b"\0")
    if position >= 0:
        line = data.count(b"\n", 0, position) + 1
        raise FileError(path, "there is a NUL byte, so the file is binary or damaged", line)


def _convert_to_utf8(data: bytes, encoding: str) -> bytes:
    if encoding == UTF_8:
        if not data.isascii():
            data.decode()  # This only checks the text.
        return data
    if encoding in (WESTERN, UTF_8_WITH_WESTERN):
        text = data.decode("ascii" if encoding == WESTERN else UTF_8, "surrogateescape")
        return text.translate(_ESCAPED_TO_WESTERN).encode()
    return data.decode(encoding).encode()


def decode_text(path: Path, data: bytes, encoding: str) -> bytes:
    """Give the text in UTF-8, without byte-order marks or a Markdown fence. Lines keep their numbers."""
    try:
        data = _convert_to_utf8(data, encoding)
    except (UnicodeError, LookupError) as error:
        raise FileError(path, f"the text cannot be decoded as {encoding} ({error})") from None
    if not data.isascii():
        # Files that were joined have a mark each, so a mark may stand anywhere.
        data = data.replace(codecs.BOM_UTF8, b"")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:
        # The line ends were converted twice, or are those of an old Mac.
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    refuse_binary(path, data)
    if data.startswith(b"```"):
        data = re.sub(rb"(?m)^```\w* *$", b"", data)
    return data.removesuffix(_DOS_END_OF_FILE)
