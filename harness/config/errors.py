"""Errors in a config, and how their messages say where the mistake is."""

from collections.abc import Iterator
from contextlib import contextmanager

from harness.config.job import TOP_KEYS
from mis_support.errors import InputError, suggest_names


class BadKeyError(InputError):
    """A mistake in one key or in its value.

    The key is kept beside the message, so that a study can say where it sets that key. The `ParameterError`
    of an algorithm or a family has the same attribute.
    """

    def __init__(self, key: str, message: str) -> None:
        super().__init__(key, message)
        self.key = key
        self.message = message

    def __str__(self) -> str:
        return self.message


class UnknownKeyError(BadKeyError):
    """A key that the config does not have."""

    def __init__(self, key: str) -> None:
        if key.startswith("hydra"):
            message = (
                f"{key} is not a key of Hydra or the chosen hydra/launcher and hydra/sweeper: see --cfg hydra"
            )
        else:
            message = f"{key} is not a key: {suggest_names(key, TOP_KEYS)}, algo.KEY or graph.KEY"
        super().__init__(key, message)
        self.args = (key,)  # Pickle calls the class with these.


@contextmanager
def locating_errors_in(*places: object) -> Iterator[None]:
    """Put these places, such as a file and a section in it, before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(": ".join(str(part) for part in (*places, error))) from None
