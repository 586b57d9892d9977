"""Loads a user's function, and reads what it returns. Rules, whole algorithms and SBL all use this."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from algorithms.instances.graphs import vertex_ids
from algorithms.primitives.checks import ParameterError, check_integer
from algorithms.primitives.jit import Array
from algorithms.primitives.targets import load_target
from mis_support.errors import InputError

Function = Callable[..., Any]


def load_function(
    key: str, given: str | Function | None, arguments: Sequence[str], keywords: Mapping[str, Any]
) -> Function:
    """Find a user's function, check that it can be called as we will call it, and bind its own keywords.

    Args:
        key: The parameter that named the function, for error messages.
        given: The function, or its dotted name.
        arguments: The names of the positional arguments that we will pass.
        keywords: The user's own keyword arguments.
    """
    try:
        function = given if callable(given) else load_target(given)
    except ParameterError as error:
        raise ParameterError(key, given, error.allowed) from error

    signature = inspect.signature(function)
    try:
        signature.bind(*arguments, **keywords)
    except TypeError as error:
        allowed = f"a function that takes ({', '.join([*arguments, *keywords])}): {error}"
        own_keys = list(signature.parameters)[len(arguments) :]
        if own_keys:
            allowed += f"; its keys are {', '.join(own_keys)}"
        raise ParameterError(key, given, allowed) from None
    return partial(function, **keywords)


def as_flags(answer: Any, n: int, among: Array | bool = True) -> Array:
    """Turn a set of vertices, in either form that a user's function may return, into n booleans.

    Args:
        answer: A collection of vertex ids, or a boolean for each vertex.
        n: The number of vertices.
        among: If `answer` holds booleans, only the vertices for which this is true count.

    Raises:
        InputError: The answer has neither form.

    >>> as_flags({0, 2}, 3).tolist()
    [True, False, True]
    """
    try:
        values = answer if isinstance(answer, np.ndarray) else np.array(list(answer))
    except TypeError:
        raise InputError(f"expected vertex ids or {n} booleans, not {type(answer).__name__}") from None
    if values.dtype == np.bool_:
        if values.shape != (n,):
            raise InputError(f"expected a boolean for each of the {n} vertices, not shape {values.shape}")
        return values & among
    flags = np.zeros(n, np.bool_)
    flags[vertex_ids(values, n)] = True
    return flags


class Answer(NamedTuple):
    """What a user's whole algorithm returned. A count that it did not give is None."""

    in_set: Array
    rounds: int | None
    inner_rounds: int | None
    restarts: int | None


def read_answer(returned: Any, n: int, who: str) -> Answer:
    """Read a set of vertices, or an object with `members` and perhaps counts. `who` names the function."""
    try:
        in_set = as_flags(getattr(returned, "members", returned), n)
    except ValueError as error:
        raise InputError(f"{who}'s answer is not a set of vertices: {error}") from None
    return Answer(
        in_set,
        rounds=read_count(returned, "rounds"),
        inner_rounds=read_count(returned, "inner_rounds"),
        restarts=read_count(returned, "restarts"),
    )


def read_count(returned: Any, name: str) -> int | None:
    """Read one count from what a user's function returned, or None if it has no such attribute."""
    count = getattr(returned, name, None)
    return None if count is None else check_integer(name, count, 0)
