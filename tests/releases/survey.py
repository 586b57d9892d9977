"""Lists what a release offers, in the form that tests/test_released.py holds later code to.

To record a new release, run this from the top of its checkout, and commit the list:

    PYTHONPATH=. python tests/releases/survey.py > tests/releases/COMMIT.txt

Each line of the list is one of these:

    module PATH                    a module, whether or not it is public
    class PATH:NAME                a class, whether or not it is public, since a pickle may name it
    public PATH:NAME(ARGUMENTS)    a name that a package exports or the manual mentions, or a member of it
    command NAME FLAGS             a command, and the flags that its help mentions
    keys FILE KEYS                 a file under conf/, and its keys

A default that is not a plain literal is written `...`.
"""

import ast
import contextlib
import dataclasses
import enum
import importlib
import inspect
import io
import re
from pathlib import Path
from types import ModuleType

import yaml

PACKAGES = ("algorithms", "generators", "harness")
DOTTED_NAME = rf"(?:{'|'.join(PACKAGES)})(?:\.\w+)*"
# The manual names these in words that the search below does not understand.
ALSO_DOCUMENTED = {
    "algorithms.bounds": "EDGES_REMOVED decay_rounds kuw_rounds sbl_paper_parameters sbl_rounds",
    "algorithms.core.jit": "inline kernel round_kernel",
    "algorithms.core.parallel": "Block parallel team",
    "algorithms.engine.contract": "Algorithm Job Outcome",
    "algorithms.ghaffari": "ALGORITHM ghaffari",
    "algorithms.peers.pyamg": "ALGORITHM",
    "algorithms.permutation": "ALGORITHM permutation",
    "algorithms.rules": "Round RuleError",
    "algorithms.solvers.contract": "Algorithm Job Outcome",
    "algorithms.testing": "check_contract",
    "algorithms.verification": "verify",
    "generators.family": "Family Keys Size",
    "generators.path": "FAMILY",
}


def list_modules():
    for package in PACKAGES:
        for path in sorted(Path(package).rglob("*.py")):
            if path.stem != "__main__":
                yield ".".join(path.with_suffix("").parts).removesuffix(".__init__")


def list_classes(module):
    tree = ast.parse(Path(importlib.import_module(module).__file__).read_text("utf-8"))
    return [node.name for node in tree.body if isinstance(node, ast.ClassDef) and node.name[0] != "_"]


def list_exports(module):
    """List the `__all__` of a package, or the functions that it defines if it has no `__all__`."""
    imported = importlib.import_module(module)
    if not imported.__file__.endswith("__init__.py"):
        return []
    defined = [name for name, value in vars(imported).items() if getattr(value, "__module__", "") == module]
    return getattr(imported, "__all__", [name for name in defined if name[0] != "_"])


def find_documented(modules):
    """Find the (module, name) pairs that the README, the manual and the examples mention."""
    pages = [Path("README.md"), *Path("docs").glob("*.md"), *Path("examples").glob("*.py")]
    found = {(module, name) for module, names in ALSO_DOCUMENTED.items() for name in names.split()}
    for page in pages:
        text = page.read_text("utf-8")
        for module, names in re.findall(rf"from ({DOTTED_NAME}) import ([\w, ]+)", text):
            found |= {(module, name.split()[0]) for name in names.split(",")}
        mentioned_modules = set()
        for dotted in re.findall(DOTTED_NAME, text.replace("/", ".")):
            dotted = dotted.removesuffix(".py")
            if dotted in modules:
                mentioned_modules.add(dotted)
            else:
                found.add(tuple(dotted.rsplit(".", 1)))
        # A page that mentions a module may then speak of that module's functions by their short names.
        words = re.findall(r"`@?(\w+)", text)
        for module in mentioned_modules:
            for word in words:
                value = getattr(importlib.import_module(module), word, None)
                # Every solver and family has a class `Parameters`, of which the manual speaks in general.
                if getattr(value, "__module__", None) == module and word != "Parameters":
                    found.add((module, word))
    return {(m, name) for m, name in found if m in modules and hasattr(importlib.import_module(m), name)}


def format_arguments(value):
    """Write the arguments of a function or class as Python source, or nothing if it cannot be called."""
    if isinstance(value, enum.EnumType):
        return ""
    try:
        signature = inspect.signature(value)
    except (TypeError, ValueError):
        return ""
    parameters = []
    for parameter in signature.parameters.values():
        default = parameter.default
        if default is not parameter.empty and type(default) not in (type(None), bool, int, float, str):
            default = ...
        parameters.append(parameter.replace(annotation=parameter.empty, default=default))
    return str(inspect.Signature(parameters)).replace("Ellipsis", "...")


def list_members(cls):
    """List the public fields, properties and methods that the project gives a class."""
    own_classes = [base for base in cls.__mro__ if base.__module__.startswith(PACKAGES)]
    names = {name for base in own_classes for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    return sorted(name for name in names if name[0] != "_")


def describe_public(module, name):
    value = getattr(importlib.import_module(module), name)
    if isinstance(value, ModuleType) or name.startswith("_"):
        return
    # Only `solve` calls the function of a solver, so the names of its arguments promise nothing.
    solver = getattr(importlib.import_module(module), "ALGORITHM", None)
    is_solver = solver is not None and value is solver.run
    yield f"public {module}:{name}{'' if is_solver else format_arguments(value)}"
    if inspect.isclass(value):
        for member in list_members(value):
            is_field = member in getattr(value, "__dataclass_fields__", {})
            arguments = "" if is_field else format_arguments(getattr(value, member))
            yield f"public {module}:{name}.{member}{arguments}"


def read_help(command):
    """Return what a command prints for --help. The command `harness` is the one without a name."""
    from harness.cli import main

    arguments = ["--help"] if command == "harness" else [command, "--help"]
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        main(arguments)
    return printed.getvalue()


def list_flags(command):
    text = read_help(command)
    long_flags = re.findall(r"--[a-z][a-z-]*", text)
    short_flags = re.findall(r"\[(-[a-z])\b", text)
    return sorted({*long_flags, *short_flags})


def list_keys(path):
    """List the dotted keys of a config file."""

    def walk(node, prefix):
        for key, value in node.items():
            if isinstance(value, dict) and value:
                yield from walk(value, f"{prefix}{key}.")
            elif key not in ("defaults", "_target_") and not prefix.startswith("hydra."):
                yield f"{prefix}{key}"

    return sorted(walk(yaml.safe_load(path.read_text("utf-8")) or {}, ""))


def survey():
    modules = list(list_modules())
    for module in modules:
        yield f"module {module}"
        yield from (f"class {module}:{name}" for name in list_classes(module))

    exported = {(module, name) for module in modules for name in list_exports(module)}
    for module, name in sorted(exported | find_documented(modules)):
        yield from describe_public(module, name)

    commands = [path.stem for path in sorted(Path("harness/commands").glob("[!_]*.py"))]
    for command in ("harness", *commands):
        yield " ".join(["command", command, *list_flags(command)])

    for path in sorted(Path("conf").rglob("*.yaml")):
        if path.parent.name != "experiment":
            yield " ".join(["keys", path.relative_to("conf").as_posix(), *list_keys(path)])


if __name__ == "__main__":
    print(*survey(), sep="\n")
