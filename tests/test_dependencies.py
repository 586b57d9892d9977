"""pyproject.toml says what the source needs. .ci/oldest runs its lower bounds."""

import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.test_imports import ROOT, imported_by

OURS = ("algorithms", "generators", "harness", "mis_support")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = [
    line for extra, lines in PROJECT["optional-dependencies"].items() if extra != "dev" for line in lines
]
DECLARED = {
    canonicalize_name(item.name): item.specifier
    for item in map(Requirement, PROJECT["dependencies"] + EXTRAS)
}


def test_every_imported_package_is_declared():
    paths = [path for package in OURS for path in (ROOT / package).rglob("*.py")]
    imported = {name.partition(".")[0] for path in paths for name in imported_by(path)}
    others, providers = imported - {*OURS, *sys.stdlib_module_names}, packages_distributions()
    assert "numba" in others
    assert {
        name for name in others if not DECLARED.keys() & map(canonicalize_name, providers.get(name, [name]))
    } == set()


def test_each_has_a_lower_bound_and_a_pinned_version_within_its_bounds():
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    pinned = {canonicalize_name(line.split("==")[0]): line.split("==")[1] for line in lines if "==" in line}
    for name, bounds in DECLARED.items():
        assert ">=" in str(bounds), name
        assert pinned[name] in bounds, name
