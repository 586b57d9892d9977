"""pyproject.toml says what the source needs. .ci/oldest runs its lower bounds."""

import runpy
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.test_imports import MODULES, ROOT, imported_by, imports_of, is_under

OURS = ("algorithms", "generators", "harness", "mis_support")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = [
    line
    for extra, lines in PROJECT["optional-dependencies"].items()
    if not extra.startswith("dev")
    for line in lines
]
REQUIREMENTS = [Requirement(line) for line in PROJECT["dependencies"] + EXTRAS]
DECLARED = {canonicalize_name(item.name) for item in REQUIREMENTS}
LINES = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
PINS = [Requirement(line) for line in LINES if not line.startswith("#")]
PYTHONS = [(3, minor) for minor in range(11, 16)]
MACHINES = [("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("darwin", "x86_64")]
find_problem = runpy.run_path(str(ROOT / ".ci/check_python.py"))["find_problem"]


def test_every_imported_package_is_declared():
    paths = [path for package in OURS for path in (ROOT / package).rglob("*.py")]
    imported = {name.partition(".")[0] for path in paths for name in imported_by(path)}
    others, providers = imported - {*OURS, *sys.stdlib_module_names}, packages_distributions()
    assert "numba" in others
    assert {
        name
        for name in others
        if not DECLARED.intersection(map(canonicalize_name, providers.get(name, [name])))
    } == set()


def test_each_has_a_lower_bound():
    assert {canonicalize_name(item.name) for item in REQUIREMENTS if ">=" in str(item.specifier)} == DECLARED


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize(("system", "machine"), MACHINES)
def test_each_has_one_pinned_version_within_its_bounds_on_every_system(python, system, machine):
    environment = {"python_version": f"3.{python[1]}", "sys_platform": system, "platform_machine": machine}

    def applies(item):
        return item.marker is None or item.marker.evaluate(environment)

    for item in filter(applies, REQUIREMENTS):
        name = canonicalize_name(item.name)
        (pin,) = [pin for pin in PINS if canonicalize_name(pin.name) == name and applies(pin)]
        assert str(pin.specifier).removeprefix("==") in item.specifier, name


@pytest.mark.parametrize("name", ["numba", "llvmlite"])
def test_the_compiler_is_capped_at_the_release_series_that_is_tested(name):
    tested = max(Version(str(pin.specifier).removeprefix("==")) for pin in PINS if pin.name == name)
    (bounds,) = [item.specifier for item in REQUIREMENTS if item.name == name and item.marker is None]
    assert f"{tested.major}.{tested.minor + 1}" not in bounds


def test_one_file_uses_numbas_private_modules():
    """Numba's manual documents `cgutils` and `event` for code that extends it."""
    documented = ("numba.core.cgutils", "numba.core.event")
    users = {
        module
        for module in MODULES
        for name in imports_of(module)
        if is_under(name, ["numba.core", "numba.np", "numba.cpython"]) and not is_under(name, documented)
    }
    assert users == {"algorithms.primitives.jit.internals"}


def test_make_refuses_a_python_without_wheels_and_says_which_to_use():
    assert [find_problem(python, "Darwin", "arm64") for python in PYTHONS] == [None] * 5
    assert find_problem((3, 13), "Darwin", "x86_64") is None
    assert "3.11 to 3.13 on an Intel Mac" in find_problem((3, 14), "Darwin", "x86_64")
    for python in [(3, 9), (3, 16)]:
        assert "needs Python 3.11 to 3.15" in find_problem(python, "Linux", "x86_64")
