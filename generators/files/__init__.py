"""Graph and hypergraph files: `read` and `write` them, and `sniff` how one would be read.

Reading has two steps. The first guesses a `Plan`, in which the user can overrule any part. The second is a
strict reader that obeys the plan. Each folder below imports only from those after it:

    guessing/   looks at a file and returns a plan
    formats/    has a reader, and perhaps a writer, for each format
    text/       splits text into tables of cells, and numbers the labels
    io/         finds, unpacks and decodes files, within the limits on size

To add a format, give it a module in `formats/`, a line in `catalog.py`, and a test for its mark in
`guessing/marks.py`.
"""

from generators.files.formats.plan import Plan
from generators.files.io.errors import FileError
from generators.files.reading import read, sniff
from generators.files.writing import write

__all__ = ["FileError", "Plan", "read", "sniff", "write"]
