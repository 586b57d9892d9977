"""Reads values out of a config that Hydra has composed, and turns Hydra's errors into ours.

A value may refer to another key as `${key}`. Hydra calls that an *interpolation*.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from hydra.errors import HydraException, MissingConfigException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from harness.config.errors import BadKeyError
from harness.config.limits import ExpandedSize
from mis_support.errors import InputError

# For each of Hydra's plug-ins, the extra of this project that installs it.
PLUGIN_EXTRAS = {"joblib": "joblib", "submitit": "slurm", "optuna": "search"}
_INTERPOLATION = re.compile(r"\$\{\s*(\.*)([\w.-]+)\s*\}")


def as_dict(config: object, resolve: bool = False) -> dict[str, Any]:
    """Copy a config into plain dicts. With `resolve`, its interpolations are filled in."""
    return cast(dict[str, Any], OmegaConf.to_container(config, resolve=resolve))


@contextmanager
def translating_errors() -> Iterator[None]:
    """Turn the errors that a bad config causes in Hydra or OmegaConf into an `InputError` of one line."""
    try:
        yield
    except MissingConfigException as error:
        raise InputError(_describe_missing_config(error)) from None
    except (HydraException, OmegaConfBaseException) as error:
        reason = first_line(error)
        if isinstance(error.__cause__, OmegaConfBaseException):
            # Hydra says only what it was doing. What went wrong is in OmegaConf's error.
            reason = f"{reason.rstrip(':.')}: {first_line(error.__cause__)}".removeprefix(": ")
        key = getattr(error, "full_key", None)
        if key:
            raise BadKeyError(key, f"{key}: {reason}") from None
        raise InputError(reason) from None
    except RecursionError:
        raise InputError("the config's values, or the ${key}s in them, are nested too deep") from None


def first_line(error: BaseException | None) -> str:
    """Return the first line of a library's message. The others are usually details of its own workings."""
    return str(error).strip().partition("\n")[0]


def _describe_missing_config(error: MissingConfigException) -> str:
    for plugin, extra in PLUGIN_EXTRAS.items():
        if plugin in str(error.missing_cfg_file):
            return f"Hydra's {plugin} plug-in is missing: in the project, pip install '.[{extra}]'"
    if error.options:
        return f"{first_line(error)}: use one of {', '.join(error.options)}"
    return first_line(error)


def check_interpolated_size(tree: dict[str, Any]) -> None:
    """Raise `InputError` if the config would be too large with its interpolations filled in.

    A key that refers to another ten times is ten times as large, so a short chain of keys can fill memory.
    """
    sizes: dict[tuple[str, ...], ExpandedSize] = {}

    def measure(path: tuple[str, ...]) -> ExpandedSize:
        if path in sizes:
            return sizes[path]
        # The size is entered before it is known, so that a circle of keys ends. OmegaConf reports those.
        sizes[path] = ExpandedSize()
        size = ExpandedSize()
        value = _select(tree, path)
        if isinstance(value, dict | list):
            names = value if isinstance(value, dict) else range(len(value))
            for name in names:
                size.add(measure((*path, str(name))))
        elif isinstance(value, str):
            size.characters = len(value)
            for dots, key in _INTERPOLATION.findall(value):
                start = path[: -len(dots)] if dots else ()  # Each leading dot goes up one level.
                size.add(measure((*start, *key.split("."))))
        sizes[path] = size
        return size

    with translating_errors():
        measure(())


def _select(tree: Any, path: tuple[str, ...]) -> Any:
    """Find the value at this path, or None if there is none."""
    for name in path:
        if isinstance(tree, dict):
            tree = tree.get(name)
        elif isinstance(tree, list) and name.isdecimal() and int(name) < len(tree):
            tree = tree[int(name)]
        else:
            return None
    return tree
