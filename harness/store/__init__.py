"""The store: a folder with two Parquet tables, `runs` and `rounds`. docs/columns.md describes them.

Each table is a folder of files, which are called its parts. `parts.py` reads and writes one part, and
`journal.py` replaces several at once. `reading.py` and `writing.py` work on a whole store.
Nothing here knows any algorithm or imports any kernel: a part says itself which columns it has.
"""

from harness.store.reading import iter_rounds, load_rounds, load_runs, round_columns
from harness.store.studies import load_studies

__all__ = ["iter_rounds", "load_rounds", "load_runs", "load_studies", "round_columns"]
