"""Keeps the old path of a module importable after the module has moved, for programs and for pickles."""

import importlib
import sys
from collections.abc import Mapping
from importlib.machinery import ModuleSpec
from types import ModuleType


def keep_importable(moved: Mapping[str, str]) -> None:
    """Let `import` find modules under their old paths.

    Args:
        moved: For each old path, the modules that now hold its names, separated by spaces. If several of
            them have a name, the first one counts. An entry `old=module:new` gives one renamed name.
    """
    # Our finder comes first, because an old folder may linger on disk with its bytecode.
    sys.meta_path.insert(0, _MovedModules(moved))


class _MovedModules:
    """A finder and a loader in one.

    It does not derive from the classes of `importlib.abc`. Importing those imports `random`, and `python -m
    harness` gets here before it has stopped a user's own random.py from hiding Python's.
    """

    def __init__(self, moved: Mapping[str, str]) -> None:
        self._moved = moved

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._moved:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make the empty module."""

    def exec_module(self, module: ModuleType) -> None:
        entries = self._moved[module.__name__].split()
        if len(entries) == 1 and "=" not in entries[0]:
            # A module that only moved is the same object under both paths, so that patching it works.
            sys.modules[module.__name__] = importlib.import_module(entries[0])
            return
        for entry in reversed(entries):
            vars(module).update(_names_from(entry))


def _names_from(entry: str) -> dict[str, object]:
    """Collect the names that one entry of the table gives to an old module."""
    if "=" in entry:
        old_name, _, home = entry.partition("=")
        module, _, new_name = home.partition(":")
        return {old_name: getattr(importlib.import_module(module), new_name)}
    names = vars(importlib.import_module(entry))
    return {name: value for name, value in names.items() if not name.startswith("__")}
