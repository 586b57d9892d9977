"""Data flows one way, and so do the imports. Those inside functions count too."""

import ast
import graphlib
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

from tests.programs import run

ROOT = Path(__file__).parents[1]
PACKAGES = ("algorithms", "generators", "harness", "mis_support")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
}
LAYERS = ("primitives", "instances", "recording", "live", "solvers")  # below the front door, from the bottom
FILE_LAYERS = ("io", "text", "formats", "guessing")  # below `read` and `write`, from the bottom
PLOTTING = ("matplotlib", "seaborn")
HYDRA = ("hydra", "omegaconf")
SOLVING = ("algorithms", "generators", "harness.sweep", "harness.worker")
PURE = ("algorithms.bounds", "algorithms.recording.columns")


def imported_by(path):
    """Every name that a file imports, at any depth, as an absolute dotted name."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            yield from (".".join([*base, *filter(None, [node.module]), alias.name]) for alias in node.names)


@cache
def imports_of(module):
    """The modules that a module imports. Another library's are given with the name taken from them."""
    names = imported_by(MODULES[module])
    return {
        name.rpartition(".")[0] if is_under(name, PACKAGES) and name not in MODULES else name
        for name in names
    }


def is_under(name, packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


@pytest.mark.parametrize(
    ("package", "forbidden", "allowed"),
    [
        ("mis_support", ("algorithms", "generators", "harness", "numba", "numpy"), ()),
        ("algorithms", ("generators", "harness", *HYDRA, *PLOTTING), ()),
        *(
            (
                f"algorithms.{layer}",
                ("algorithms",),
                [f"algorithms.{lower}" for lower in LAYERS[: height + 1]],
            )
            for height, layer in enumerate(LAYERS)
        ),
        ("generators", ("algorithms", "harness", *HYDRA, *PLOTTING), [f"algorithms.{x}" for x in LAYERS[:2]]),
        *(
            (
                f"generators.files.{layer}",
                ("generators.files",),
                [f"generators.files.{lower}" for lower in FILE_LAYERS[: height + 1]],
            )
            for height, layer in enumerate(FILE_LAYERS)
        ),
        ("harness.config", [f"harness.{x}" for x in ("worker", "store", "sweep", "analysis", "figures")], ()),
        ("harness.worker", ("harness", *HYDRA), ("harness.config", "harness.worker")),
        ("harness.store", ("harness", *SOLVING), ("harness.config.job", "harness.store", *PURE)),
        ("harness.analysis", (*SOLVING, "harness.figures", "harness.report"), PURE),
        ("harness.theory", ("harness", *SOLVING), ("harness.theory", "harness.analysis.text", *PURE)),
        ("harness.figures", (*SOLVING, "harness.report"), PURE),
        ("harness.report", SOLVING, PURE),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_import_directions(package, forbidden, allowed):
    imports = [
        (module, name) for module in MODULES if is_under(module, [package]) for name in imports_of(module)
    ]
    assert imports
    assert [pair for pair in imports if is_under(pair[1], forbidden) and not is_under(pair[1], allowed)] == []


def test_there_is_no_circle():
    graphlib.TopologicalSorter({module: imports_of(module) & MODULES.keys() for module in MODULES}).prepare()


def test_one_file_imports_hydras_private_modules():
    users = [
        module for module in MODULES if any(is_under(x, ["hydra._internal"]) for x in imports_of(module))
    ]
    assert users == ["harness.config.hydra_adapter"]


def test_no_folder_of_algorithms_has_over_a_dozen_files():
    files = Counter(path.parent for module, path in MODULES.items() if is_under(module, ["algorithms"]))
    assert {folder: count for folder, count in files.items() if count > 12} == {}


def test_a_sweeps_own_process_loads_neither_numba_nor_seaborn():
    program = "import sys, harness.sweep.running; print({'numba', 'seaborn'} & sys.modules.keys())"
    assert run(program) == "set()\n"
