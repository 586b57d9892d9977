"""A file as the guessers see it: its first and last lines, what the user said, and what is assumed so far."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from generators.files.formats.plan import Plan
from generators.files.guessing.overrides import Overrides
from generators.files.io.errors import Refusal, Remedy, quote
from generators.files.text.document import COMMENTS, LINE_PREVIEW_BYTES, Document, Line
from generators.files.text.repairs import apply_repair

# How much is looked at, at each end of a file.
SAMPLE_LINES = 200
SAMPLE_BYTES = 1 << 16
MAX_TITLE_LINES = 10
# So few rows show no pattern.
FEW_ROWS = 8
# In a file with at most so many rows, the first edge may look like a header by chance.
COINCIDENCE_ROWS = 32
NO_FORMAT_FITS = "No supported format fits this file"


def share(test: Callable[[Any], object], items: Collection[Any]) -> float:
    """Give the share of the items that pass the test. It is 0 if there are none."""
    passed = sum(1 for item in items if test(item))
    return passed / max(len(items), 1)


def describe_title(number: int, text: str) -> str:
    """Write the note on a line that is taken for a title."""
    return f"line {number} is skipped as a title: {quote(text)}"


@dataclass
class Sample:
    """The state of the guessing about one file.

    Attributes:
        notes: The assumptions that have been made.
        misfits: Why formats that came close were ruled out, for the message if no format fits.
    """

    document: Document
    overrides: Overrides
    notes: list[str] = field(default_factory=list)
    misfits: list[str] = field(default_factory=list)

    @property
    def head(self) -> list[Line]:
        """The first lines that are neither blank nor comments. A long line is cut short."""

        def list_lines() -> list[Line]:
            return list(islice(self.document.lines(COMMENTS, LINE_PREVIEW_BYTES), SAMPLE_LINES))

        return self.document.remember("head", list_lines)

    @property
    def opening(self) -> str:
        """The lines of `head` as one text."""
        return "\n".join(line.text for line in self.head)

    @property
    def tail(self) -> list[str]:
        """The last whole lines that are neither blank nor comments."""
        data = self.document.data
        lines = data[-SAMPLE_BYTES:].split(b"\n")
        if len(data) > SAMPLE_BYTES:
            del lines[0]  # It has been cut.
        texts = [line.decode().strip() for line in lines[-SAMPLE_LINES:]]
        return [text for text in texts if text and not text.startswith(COMMENTS)]

    @property
    def is_named_hyperedges(self) -> bool:
        """Whether the file is named as Benson's lists of hyperedges are."""
        return self.document.name.name.startswith("hyperedges")

    def repair(self, name: str) -> None:
        """Make one of the repairs of `text.repairs`. The plan will list it."""
        apply_repair(self.document, name)

    def refusal(
        self,
        cause: str,
        remedies: Sequence[Remedy] = (),
        line: int | None = None,
        condition: str = "",
        otherwise: str = NO_FORMAT_FITS,
    ) -> Refusal:
        """Make the error that refuses this file. `Refusal` explains the arguments."""
        return Refusal(self.document.path, cause, line, remedies, condition, otherwise)

    def doubt(
        self,
        cause: str,
        remedies: Sequence[Remedy] = (),
        line: int | None = None,
        condition: str = "",
        otherwise: str = NO_FORMAT_FITS,
    ) -> None:
        """Refuse a file that may be misread. If the user has said what it is, only leave a note."""
        if not self.overrides.settles_format:
            raise self.refusal(cause, remedies, line, condition, otherwise)
        self.notes.append(f"line {line}: {cause}" if line else cause)

    def find_header(self, pattern: str, comments: tuple[str, ...]) -> tuple[Line | None, list[Line]]:
        """Look for a line that matches `pattern`, below any titles. A title starts with a letter.

        Returns:
            The line, or None, and the other lines that were looked at.
        """
        max_titles = MAX_TITLE_LINES if self.overrides.skip is None else 0
        others: list[Line] = []
        for line in self.document.lines(comments, LINE_PREVIEW_BYTES):
            if re.fullmatch(pattern, line.text, re.IGNORECASE | re.ASCII):
                return line, others
            others.append(line)
            if not line.text[0].isalpha() or len(others) > max_titles:
                break
        return None, others

    def plan_titles(self, format: str, pattern: str, comments: tuple[str, ...], variant: str = "") -> Plan:
        """Plan a format that starts with a header line, and skip the titles above that line."""
        header, titles = self.find_header(pattern, comments)
        if header is None or not titles:
            return Plan(format, variant=variant)
        notes = tuple(describe_title(title.number, title.text) for title in titles)
        return Plan(format, skip=titles[-1].number, variant=variant, notes=notes)

    def count_lines_to_skip(self, first_kept: int) -> int:
        """Give the number of the last line above `first_kept` that is neither blank nor a comment."""
        return max((line.number for line in self.head if line.number < first_kept), default=0)
