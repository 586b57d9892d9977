"""The error for a file that cannot be read, and helpers for its messages."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from mis_support.errors import InputError

PathLike = str | os.PathLike[str]
# Arguments of `read` that might make a refused file readable, such as {"format": "edgelist"}.
Remedy = Mapping[str, Any]

MAX_QUOTED_LETTERS = 60
MAX_LIBRARY_MESSAGE_LETTERS = 200


class FileError(InputError):
    """A file cannot be read.

    Attributes:
        path: The file.
        cause: What is wrong, and what to do about it.
        line: The line at fault, counted from 1, or None if no single line is.
    """

    def __init__(self, path: PathLike, cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path = path
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        if self.line:
            return f"{self.path}, line {self.line}: {self.cause}"
        return f"{self.path}: {self.cause}"


class Refusal(FileError):
    """A file is refused, but other arguments of `read` might make it readable.

    The user never sees this class. `generators.files.advice` tries each remedy, and turns the refusal into a
    `FileError` that names only those which work.

    Attributes:
        remedies: The arguments that give a plausible reading, with the likeliest first.
        condition: What must be true for the remedies to be right, as in "the lines are edges after all".
        otherwise: What to tell the user if no remedy works.
    """

    def __init__(
        self,
        path: PathLike,
        cause: str,
        line: int | None = None,
        remedies: Sequence[Remedy] = (),
        condition: str = "",
        otherwise: str = "No supported format fits this file",
    ) -> None:
        super().__init__(path, cause, line)
        self.remedies = remedies
        self.condition = condition
        self.otherwise = otherwise


def name_formats(*names: str) -> list[Remedy]:
    """Make a remedy of each format's name."""
    return [{"format": name} for name in names]


def quote(piece: object) -> str:
    """Quote a piece of a file, cut short so that it fits into a message of one line."""
    shown = repr(piece)
    if len(shown) <= MAX_QUOTED_LETTERS:
        return shown
    return f"{shown[: MAX_QUOTED_LETTERS - 3]}..."


def escape(text: str) -> str:
    """Escape the line breaks and other unprintable characters of a text that goes into a message."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def describe_error(error: Exception) -> str:
    """Give another library's message as one short line."""
    return escape(str(error))[:MAX_LIBRARY_MESSAGE_LETTERS]
