"""What is proven about each algorithm, in a form that can be held against its runs.

The module `harness/theory/NAME.py` is about the algorithm NAME, and ends in `THEORY = Theory(...)`. It says
what to count in the algorithm's rounds, which claims to judge, and which sentences to put at the top of a
report. The rest of the harness finds these modules by name, so a new one needs no entry anywhere. An
algorithm may have no module here; its runs are then verified and summarised, but meet no claim.

`kuw.py` is the smallest example, and `contract.py` describes every part.
"""

import importlib
import pkgutil
from functools import cache

from harness.theory.contract import Claim, Kind, Tallies, Theory

__all__ = ["Claim", "Kind", "Tallies", "Theory", "find_theory", "list_claims", "load_theories"]


@cache
def load_theories() -> dict[str, Theory]:
    """Import every theory module, and return each one's `THEORY` under its algorithm's name."""
    theories = {}
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        if hasattr(module, "THEORY"):
            theories[found.name] = module.THEORY
    return theories


def find_theory(algorithm: str) -> Theory:
    """Return the theory of the algorithm with this name. It is empty if the algorithm has no module here.

    >>> [claim.name for claim in find_theory("kuw").claims]
    ['KUW rounds']
    >>> find_theory("custom").claims
    ()
    """
    return load_theories().get(algorithm, Theory())


def list_claims() -> list[Claim]:
    """List the claims of all algorithms."""
    return [claim for theory in load_theories().values() for claim in theory.claims]
