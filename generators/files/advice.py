"""Turns a refusal into a message whose advice works.

Whoever refuses a file lists the arguments that give a plausible reading of it. Here each of those is
followed, as the user would follow it. It is named in the message only if it leads to an instance.
"""

from contextlib import closing
from dataclasses import replace

from algorithms.instances.graphs import Instance
from generators.files.guessing.detect import make_plan
from generators.files.guessing.overrides import Overrides
from generators.files.guessing.sample import share
from generators.files.io.errors import FileError, Refusal, Remedy
from generators.files.io.limits import LimitError
from generators.files.obeying import obey
from generators.files.text.cells import is_fraction
from generators.files.text.document import Document

# If more of the labels than this are fractions, then weights or measurements have become vertices.
MAX_SHARE_OF_FRACTIONS = 0.1


def _has_fractions_as_vertices(instance: Instance) -> bool:
    if not isinstance(instance.labels, list):
        return False
    return share(lambda label: is_fraction(str(label)), instance.labels) > MAX_SHARE_OF_FRACTIONS


def _works(document: Document, overrides: Overrides, remedy: Remedy) -> bool:
    changed = replace(overrides, vertices=None, **remedy)
    with closing(document.reopen()) as fresh:
        try:
            instance = obey(fresh, make_plan(fresh, changed))
        except (FileError, LimitError, MemoryError):
            return False
    return not _has_fractions_as_vertices(instance)


def _spell_argument(key: str, value: object) -> str:
    if isinstance(value, tuple):
        return f"{key}={value[0]},{value[1]}"
    return f"{key}={str(value).lower()}"


def _spell_remedies(remedies: list[Remedy]) -> str:
    choices = [
        " with ".join(_spell_argument(key, value) for key, value in remedy.items()) for remedy in remedies
    ]
    text = " or ".join(choices)
    named_columns = [remedy["columns"] for remedy in remedies if "columns" in remedy]
    if named_columns:
        first, second = named_columns[0]
        text += f" (in a sweep, write 'graph.columns=[{first},{second}]')"
    return text


def advise(document: Document, overrides: Overrides, refusal: Refusal) -> FileError:
    """Make the error that the user sees: the cause of the refusal, and those of its remedies that work."""
    document.close()
    working = [remedy for remedy in refusal.remedies if _works(document, overrides, remedy)]
    sentence = refusal.cause if refusal.cause.endswith("?") else f"{refusal.cause}."
    if working and refusal.condition:
        cause = f"{sentence} If {refusal.condition}, name {_spell_remedies(working)}"
    elif working:
        cause = f"{refusal.cause}: name {_spell_remedies(working)}"
    elif refusal.otherwise:
        cause = f"{sentence} {refusal.otherwise}"
    else:
        cause = refusal.cause
    return FileError(refusal.path, cause, refusal.line)
