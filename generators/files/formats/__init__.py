"""One strict reader for each format, with its writer if it has one.

A reader takes a document and a `Plan`. It obeys the plan and the format's own rules, and guesses nothing.
What does not fit is an error, and what is dropped gets a note. Each module here has a `FORMAT`, except for
`plan`, `rows`, `conditions` and `entries`, which the readers share.
"""

# In the releases, this path was a module that held `read` and `write`.
from generators.compat import find_former_name_of_formats as __getattr__  # noqa: F401
