"""Identifies the values of a job's parameters by their content.

A program may give a job any Python value as a parameter. Its `repr` cannot serve as its identity: that of
a large array leaves out the middle, that of a set changes its order, and many hold a memory address.
"""

import copyreg
import datetime
import hashlib
import json
import re
import sys
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from pathlib import PurePath
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from mis_support.errors import InputError

# This key marks the content of a value that JSON cannot hold.
TAG = "<python>"

# The `repr` of these types is short and complete, so a stored config can show it.
_SHOWN_TYPES = (range, complex, Decimal, Fraction, PurePath, datetime.date, datetime.timedelta, Enum)
_PLAIN_TYPES = (type(None), bool, int, float, str)
_PLACEHOLDER = re.compile(r'"<[\w.]+ #[0-9a-f]{16}>"')


def digest(*values: Any) -> str:
    """Hash values that JSON can hold."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:16]


class ContentReader:
    """Turns any value into data that JSON can hold, and that differs whenever the content differs.

    Attributes:
        modules: The modules that define the functions and classes which were met so far. Only their names
            are part of the content, so the caller must cover their code.
    """

    def __init__(self) -> None:
        self.modules: set[str] = set()
        self._enclosing: list[int] = []  # The ids of the values that are being read, the outermost first.

    def read_parameters(self, group: str, parameters: dict[str, Any]) -> dict[str, Any]:
        """Read the content of each parameter of the `algo` or `graph` group.

        Raises:
            InputError: A value has no content that could be compared between two processes.
        """
        content = {}
        for key, value in parameters.items():
            try:
                content[key] = self.read(value)
            except Exception as error:  # Taking an object apart runs its class's code.
                raise InputError(
                    f"{group}.{key} has a value that cannot be identified, so its runs could not be told "
                    f"from other runs ({error}). Use numbers, text, lists, dicts, sets, arrays, DataFrames, "
                    "a module's top-level functions, or objects that pickle can save."
                ) from None
        return content

    def read(self, value: Any) -> Any:
        """Read one value. What JSON can hold stays as it is, and anything else becomes `{TAG: [kind, …]}`."""
        if _is_numpy_number(value):
            value = value.item()
        if type(value) in _PLAIN_TYPES:
            return value
        if id(value) in self._enclosing:
            return {TAG: ["cycle", self._enclosing.index(id(value))]}
        self._enclosing.append(id(value))
        try:
            if type(value) is list:
                return [self.read(item) for item in value]
            if type(value) is dict and TAG not in value and all(type(key) is str for key in value):
                return {key: self.read(item) for key, item in value.items()}
            return {TAG: self._read_parts(value)}
        finally:
            self._enclosing.pop()

    def _read_parts(self, value: Any) -> Any:
        kind = type(value)
        if kind is tuple:
            return ["tuple", *map(self.read, value)]
        if kind is dict:
            return ["dict", *map(self.read, value.items())]
        if kind in (set, frozenset):
            return [kind.__name__, *sorted(digest(self.read(item)) for item in value)]
        if kind in (bytes, bytearray):
            return [kind.__name__, hashlib.sha256(value).hexdigest()]
        if kind is np.ndarray:
            items = value.tolist() if value.dtype.hasobject else value.tobytes()
            return ["array", str(value.dtype), list(value.shape), self.read(items)]
        if _is_pandas(value, "DataFrame"):
            return ["DataFrame", self.read(value.axes), [self.read(column) for _, column in value.items()]]
        if _is_pandas(value, "Series"):
            return ["Series", self.read([value.name, value.index, value.dtype, value.to_numpy()])]
        if _is_pandas(value, "Index"):
            return ["Index", self.read([list(value.names), value.dtype, value.to_numpy()])]
        if kind.__module__.startswith("numba.") and hasattr(value, "py_func"):
            # A pickle of a compiled function holds a random number, so its Python function stands for it.
            return ["compiled", self._read_name(value, value.py_func.__qualname__)]
        if isinstance(value, FunctionType | type):
            return self._read_name(value, value.__qualname__)
        return self._read_object(value)

    def _read_object(self, value: Any) -> Any:
        """Take an object apart as pickle does. That is also all that a worker's process receives of it."""
        reducer = copyreg.dispatch_table.get(type(value))
        reduced: Any = reducer(value) if reducer else value.__reduce_ex__(4)
        if isinstance(reduced, str):
            return self._read_name(value, reduced)
        # The fourth and fifth parts, where there are any, iterate over the items of a list and of a dict.
        items = [list(iterator or ()) for iterator in reduced[3:5]]
        return ["object", self.read(reduced[:3]), self.read(items)]

    def _read_name(self, value: Any, name: str) -> Any:
        """Identify a function, class or constant by the name under which its module has it."""
        module = getattr(value, "__module__", None) or type(value).__module__
        if "<" in name:
            raise TypeError(f"{name} is not defined at the top level of a module")
        if isinstance(value, FunctionType | type):
            if module == "__main__":
                raise TypeError(f"{name} is defined in the running script; move it to a module")
            if isinstance(value, FunctionType) and _look_up(sys.modules.get(module), name) is not value:
                raise TypeError(f"{module}.{name} is the name of another function")
        self.modules.add(module)
        return ["name", module, name]


def _look_up(module: ModuleType | None, dotted_name: str) -> object:
    found: object = module
    for name in dotted_name.split("."):
        found = getattr(found, name, None)
    return found


def _is_numpy_number(value: object) -> bool:
    return isinstance(value, np.bool_ | np.integer | np.float16 | np.float32 | np.float64 | np.str_)


def _is_pandas(value: object, class_name: str) -> bool:
    # If pandas has not been imported, the value cannot come from it, and the worker need not wait for it.
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], class_name))


def config_as_json(tree: dict[str, Any]) -> str:
    """Write a job's config for the store. A value that JSON cannot hold is named by a hash of its content.

    >>> config_as_json({"sizes": (1, 2), "members": {3, 4}})  # doctest: +ELLIPSIS
    '{"sizes": [1, 2], "members": "<set #...>"}'
    """
    return json.dumps(_as_storable(tree, ()))


def has_placeholder(config_json: str) -> bool:
    """Say whether a stored config holds only the hash of some value, and not the value itself."""
    return _PLACEHOLDER.search(config_json) is not None


def _as_storable(value: Any, enclosing: tuple[int, ...]) -> Any:
    if _is_numpy_number(value):
        return value.item()
    if isinstance(value, _PLAIN_TYPES):
        return value
    if isinstance(value, _SHOWN_TYPES):
        return repr(value)
    if id(value) not in enclosing:
        inside = (*enclosing, id(value))
        if isinstance(value, list | tuple):
            return [_as_storable(item, inside) for item in value]
        if isinstance(value, dict) and {type(key) for key in value} in (set(), {str}, {int}, {float}):
            return {key: _as_storable(item, inside) for key, item in value.items()}
    return f"<{type(value).__name__} #{digest(ContentReader().read(value))}>"
