"""Calls other people's generators with the arguments that a config gives."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from algorithms.primitives.checks import ParameterError, check_integer
from generators.family import check_n


def merged_params(params: object, n: int | None = None) -> dict[str, Any]:
    """Check `params`, and give it as a dict of arguments by name, with `n` among them if that is set."""
    params = {} if params is None else params
    if not isinstance(params, Mapping) or not all(isinstance(name, str) for name in params):
        raise ParameterError("params", params, "a dict from argument names to values")
    if "seed" in params:
        raise ParameterError("params", params, "the key seed for the seed, not params.seed")
    if n is not None and "n" in params:
        raise ParameterError("n", n, "only one of n and params.n")
    if n is None:
        return dict(params)
    return {"n": check_n(n), **params}


def arguments_for(function: Callable[..., Any], params: dict[str, Any], seed: int = 0) -> dict[str, Any]:
    """Check that the function takes `params`, and give them with the seed if it takes that too."""
    # NetworkX adds `backend` and `**backend_kwargs` to its functions, which would seem to take anything.
    declared = inspect.signature(function).parameters
    added = ("backend", "backend_kwargs") if "backend_kwargs" in declared else ()
    signature = inspect.Signature([item for name, item in declared.items() if name not in added])
    takes_seed = any(
        item.name == "seed" or item.kind is item.VAR_KEYWORD for item in signature.parameters.values()
    )
    arguments = params | {"seed": check_integer("seed", seed, 0)} if takes_seed else params
    try:
        signature.bind(**arguments)
    except TypeError as error:
        names = ", ".join(name for name in signature.parameters if name != "seed") or "none"
        raise ParameterError("params", params, f"the function's arguments: {names} ({error})") from None
    return arguments
