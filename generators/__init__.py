"""Instances to solve: random and structured families, and files.

>>> erdos_renyi(1000, m=5000, seed=1)
Graph(n=1000, m=5000, dimension=2)
"""

import importlib
from typing import TYPE_CHECKING

# Importing each module here, once, is what lets its function keep the module's name.
from generators.cliques import cliques
from generators.compat import MOVED_MODULES
from generators.cube import cube
from generators.custom import custom
from generators.cycle import cycle
from generators.erdos_renyi import erdos_renyi
from generators.hyper_bounded_dim import hyper_bounded_dim
from generators.hyper_bounded_edges import hyper_bounded_edges
from generators.hyper_complete import hyper_complete
from generators.hyper_control import hyper_control
from generators.hyper_covered_pairs import hyper_covered_pairs
from generators.hyper_layers import hyper_layers
from generators.hyper_linear import hyper_linear
from generators.hyper_mixed import hyper_mixed
from generators.hyper_neighborhoods import hyper_neighborhoods
from generators.hyper_progressions import hyper_progressions
from generators.hyper_random import hyper_random
from generators.hyper_sunflower import hyper_sunflower
from generators.networkx import networkx
from generators.path import path
from generators.power_law import power_law
from generators.random_regular import random_regular
from generators.rmat import rmat
from generators.staircase import staircase
from generators.torus import torus
from mis_support.moved import keep_importable

if TYPE_CHECKING:
    from generators.files import read, sniff, write

keep_importable(MOVED_MODULES)

__all__ = [
    "cliques",
    "cube",
    "custom",
    "cycle",
    "erdos_renyi",
    "hyper_bounded_dim",
    "hyper_bounded_edges",
    "hyper_complete",
    "hyper_control",
    "hyper_covered_pairs",
    "hyper_layers",
    "hyper_linear",
    "hyper_mixed",
    "hyper_neighborhoods",
    "hyper_progressions",
    "hyper_random",
    "hyper_sunflower",
    "networkx",
    "path",
    "power_law",
    "random_regular",
    "read",
    "rmat",
    "sniff",
    "staircase",
    "torus",
    "write",
]


def __getattr__(name: str) -> object:
    if name in ("read", "sniff", "write"):  # The readers load only when they are wanted.
        return getattr(importlib.import_module("generators.files"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
