"""Guesses a text's encoding, and names the binary files that we do not read."""

import re

from generators.files.io.decoding import (
    UTF_8,
    UTF_8_WITH_WESTERN,
    WESTERN,
    find_marked_encoding,
    refuse_binary,
)
from generators.files.text.document import Document

_NOT_TEXT = {
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it, or use gz, bz2 or xz",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook: save the sheet as CSV",
    rb"MATLAB \d\.\d MAT": "a MATLAB file: use the matrix's Matrix Market form",
    rb"\x93NUMPY": "a dense NumPy array: save it with scipy.sparse.save_npz or numpy.savetxt",
    rb"\x80[\x02-\x05][\x95c}\](]": "a Python pickle, which could run code and so is never loaded",
    rb"\x89HDF": "an HDF5 file: save the edges as CSV or Parquet",
    rb"ARROW1\0": "an Arrow file: save the edges as Parquet",
    rb"%PDF-\d|\x89PNG|\xff\xd8\xff|GIF8[79]a": "a PDF or a picture",
    rb"PAR1\x15": "a Parquet file, not text: name format=parquet",
    rb"PK\x03\x04": "a NumPy archive, not text: name format=npz",
}
# In the two patterns below, a character from DC80 to DCFF stands for a byte that could not be decoded.
_TWO_STRAY_BYTES = re.compile("[\udc80-\udcff]{2}")
# Outside comments, Western text has neither a whole word of such bytes, nor two of Shift JIS's kana.
_OTHER_SCRIPT = re.compile("(?m)^(?![#%]|c ).*?([\udc80-\udcff]{4}|([\udc81-\udc83].){2})")


def _guess_code_page(document: Document, first_stray: int) -> str:
    """Choose the encoding of a text that is not UTF-8, or refuse it if Windows-1252 makes no sense of it."""
    data = document.raw
    refuse_binary(document.path, data)
    encoding = UTF_8_WITH_WESTERN
    text = data.decode(errors="surrogateescape")
    if _TWO_STRAY_BYTES.search(text) or data.decode(errors="ignore").isascii():
        encoding = WESTERN
        text = data.decode("ascii", "surrogateescape")
    other_script = _OTHER_SCRIPT.search(text)
    if other_script:
        cause = (
            "the text is neither UTF-8 nor Windows-1252: save it as UTF-8, or name encoding=, such as cp1251"
        )
        raise document.error(cause, text.count("\n", 0, other_script.end()) + 1)
    line = data.count(b"\n", 0, first_stray) + 1
    document.notes.append(
        f"line {line} is not UTF-8, so Windows-1252 is assumed; if labels look wrong, name encoding="
    )
    return encoding


def _guess_encoding(document: Document, named: str | None) -> str:
    for magic, kind in _NOT_TEXT.items():
        if re.match(magic, document.raw):
            raise document.error(f"this is {kind}")
    # A file's own mark outranks the user, who may have named one code page for a whole folder.
    known = find_marked_encoding(document.raw) or named
    if known:
        return known
    try:
        if not document.raw.isascii():
            document.raw.decode()
    except UnicodeDecodeError as error:
        return _guess_code_page(document, error.start)
    return UTF_8


def decode_as_guessed(document: Document, named: str | None = None) -> None:
    """Turn the document's bytes into text, unless that has been done. `named` is the user's encoding."""
    if document.encoding is None:
        document.decode(_guess_encoding(document, named))
