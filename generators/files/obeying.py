"""Reads a document by a plan. Nothing here, or in what it calls, guesses about the graph's file."""

from pathlib import Path

from algorithms.instances.graphs import Instance
from generators.files.catalog import FORMATS
from generators.files.formats.plan import Plan
from generators.files.io.errors import FileError, Refusal
from generators.files.sets import add_vertices
from generators.files.text.document import Document
from generators.files.text.repairs import apply_repair


def obey(document: Document, plan: Plan) -> Instance:
    """Read the document as the plan says.

    It may be freshly opened, or the one that the plan was made from.
    """
    if plan.encoding is not None:
        document.decode(plan.encoding)
        document.skip_lines(plan.skip)
        for name in plan.repairs:
            apply_repair(document, name)
    document.notes[:] = plan.notes
    try:
        instance = FORMATS[plan.format].read(document, plan)
    except FileError as error:
        if plan.basis != "extension" or isinstance(error, Refusal):
            raise
        cause = f"{error.cause} (the format was taken from the extension; format= overrides it)"
        raise document.error(cause, error.line) from None
    if plan.vertices is not None:
        return add_vertices(instance, Path(plan.vertices), plan.encoding)
    return instance
