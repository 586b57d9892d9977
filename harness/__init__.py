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

    Each process of a sweep imports this package before those two, also one that a launcher starts.
    """

    NAMES = ("algorithms", "generators")

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [os.path.dirname(__path__[0])]) if name in cls.NAMES else None

    @classmethod
    def install(cls) -> None:
        for name in cls.NAMES:
            theirs, ours = getattr(sys.modules.get(name), "__file__", None), cls.find_spec(name)
            if theirs and ours and ours.origin and not os.path.samefile(theirs, ours.origin):
                raise ImportError(
                    f"{theirs} hides this project's package {name}: rename it, say to my_{name}"
                )
        sys.meta_path.insert(0, cls)


_Siblings.install()
keep_importable(MOVED_MODULES)
