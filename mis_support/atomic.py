"""Writes a file so that a reader sees either its old content or all of the new, and never a part."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give the path of a draft to write to, and rename the draft to `path` when the block ends.

    If the block raises an error, the draft is deleted and `path` stays as it was.
    """
    # The leading dot hides the draft from pandas, and the random name keeps two writers apart.
    draft = path.with_name(f".{uuid4().hex}.draft")
    try:
        yield draft
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
