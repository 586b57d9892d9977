"""The error for bad input, and the help that its message gives with a mistyped name."""

from collections.abc import Iterable
from difflib import get_close_matches

# How alike two names must be, from 0 to 1, for one to be taken as a slip for the other.
LEAST_LIKENESS = 0.6


class InputError(ValueError):
    """The user's input is wrong. The message says what is wrong, and what to do about it.

    The command line prints this error as one line. It treats any other `ValueError` as a bug of ours.
    """


def suggest_names(given: object, names: Iterable[str], *, list_all: bool = True) -> str:
    """Write the end of a message about a wrong name, which offers the nearest right name if one is near.

    Args:
        given: The name that the user gave.
        names: The names that are allowed.
        list_all: Whether to list all the allowed names too. Turn it off when there are too many to read.
            The result is then empty if no name is near.

    >>> suggest_names("lubby", ["kuw", "luby"])
    'did you mean luby? Or use one of kuw, luby'
    """
    names = list(names)
    nearest = get_close_matches(str(given), names, n=1, cutoff=LEAST_LIKENESS)
    if not list_all:
        return f"did you mean {nearest[0]}?" if nearest else ""
    listing = ", ".join(names)
    if nearest:
        return f"did you mean {nearest[0]}? Or use one of {listing}"
    return f"use one of {listing}"
