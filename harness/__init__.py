"""Sweeps, the store of results, and what is drawn from it. `python -m harness --help` lists the commands."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from harness.compat import MOVED_MODULES
from mis_support.moved import keep_importable

# A wheel has these folders inside the package, and a checkout beside it.
_PACKAGE = Path(__file__).resolve().parent
_HOME = _PACKAGE if (_PACKAGE / "conf").is_dir() else _PACKAGE.parent
CONF_DIR, RESULTS_DIR = _HOME / "conf", _HOME / "results"


class _Siblings:
    """Finds `algorithms` and `generators` beside this package, whatever has those names in the user's folder.

    Every process of a sweep imports this package before those two, even a process that a launcher starts.
    """

    NAMES = ("algorithms", "generators")

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Tell Python's import system where one of the two packages is. Other names are left to it."""
        if name not in cls.NAMES:
            return None
        return PathFinder.find_spec(name, [os.path.dirname(__path__[0])])

    @classmethod
    def install(cls) -> None:
        """Put this finder first, unless a user's module of one of these names is already imported."""
        for name in cls.NAMES:
            theirs = getattr(sys.modules.get(name), "__file__", None)
            ours = cls.find_spec(name)
            if theirs and ours and ours.origin and not os.path.samefile(theirs, ours.origin):
                raise ImportError(
                    f"{theirs} hides this project's package {name}: rename it, say to my_{name}"
                )
        sys.meta_path.insert(0, cls)


_Siblings.install()
keep_importable(MOVED_MODULES)
