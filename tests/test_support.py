"""The import scanner, and the messages about compiling."""

import ast
import logging
import os
from importlib.util import resolve_name

import pytest

from harness import cli
from mis_support import compile_progress
from mis_support.compile_progress import COMPILING, NO_CACHE, CompileProgress, sharing_progress
from mis_support.imports import scan_imports
from tests.test_imports import MODULES


def parse_imports(source, package):
    """Find the imports slowly and surely, with Python's own parser."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names if alias.name != "*")


@pytest.mark.parametrize(
    "source",
    [
        "import a, b.c as d",
        "from a import (\n    b,  # and (not) c\n    d as e,\n)",
        "from a import(b)",
        "from a \\\n    import b, \\\n    c",
        "from . import a\nfrom ..b import c\nfrom.d import e",
        "from a import *",
        "def f():\n\timport a  # import b\n",
        "try: import a\nexcept ImportError: from b import c; import d",
        "\ufeffimport a\r\nfrom b import (\r\n  c)\r\n",
        "import größe",
        'important = 1\nfromage = 2\n"""\n>>> import a\n"""',
    ],
)
def test_the_scanner_agrees_with_the_parser(source):
    expected = sorted(parse_imports(source.encode(), "top.inner"))
    assert sorted(scan_imports(source.encode(), "top.inner")) == expected


def test_the_scanner_misses_no_import_of_the_project():
    for module, path in MODULES.items():
        source = path.read_bytes()
        package = module if path.stem == "__init__" else module.rpartition(".")[0]
        assert set(parse_imports(source, package)) <= set(scan_imports(source, package)), module


def test_the_scanner_skips_what_cannot_be_imported():
    assert scan_imports(b"\x7fELF\xff\xfe\nimport a", "") == []
    assert scan_imports("from ... import a\nimport b", "top") == ["b"]


@pytest.fixture
def compile_at(monkeypatch, caplog):
    """Let a process compile a kernel at a given time, and return what it said."""
    monkeypatch.delenv(compile_progress.FOLDER_VARIABLE, raising=False)

    def compile_at(seconds, process, kernel, cached=True):
        caplog.clear()
        with monkeypatch.context() as patch, caplog.at_level(logging.WARNING, "algorithms"):
            patch.setattr(compile_progress.time, "time", lambda: 1000.0 + seconds)
            process.count_kernel(kernel, cached=cached)
        return caplog.messages

    return compile_at


def test_a_short_wait_is_quiet_and_a_long_one_shows_its_progress(compile_at):
    process = CompileProgress()
    said = [compile_at(seconds, process, f"at {seconds}") for seconds in (0, 1, 3, 4, 6, 7, 11)]
    progress = "Compiling: {} kernels so far.".format
    assert said == [[], [], [COMPILING], [], [progress(5)], [], [progress(7)]]


def test_the_processes_of_a_command_speak_with_one_voice(compile_at):
    first, second = CompileProgress(), CompileProgress()
    with sharing_progress(), sharing_progress():
        folder = os.environ[compile_progress.FOLDER_VARIABLE]
        assert compile_at(0, first, "a") == compile_at(0, second, "a") == []
        assert (compile_at(3, first, "b"), compile_at(3, second, "c")) == ([COMPILING], [])
        assert compile_at(6, second, "d") == ["Compiling: 4 kernels so far."]
        assert compile_at(6, first, "e") == []
    assert not os.path.exists(folder)
    assert compile_progress.FOLDER_VARIABLE not in os.environ


def test_without_a_cache_it_does_not_promise_one(compile_at):
    process = CompileProgress()
    said = [compile_at(seconds, process, f"at {seconds}", cached=False) for seconds in (0, 6)]
    assert said == [[NO_CACHE], ["Compiling: 2 kernels so far."]]


def test_the_command_line_shares_the_progress_among_a_commands_processes(monkeypatch):
    def command(_):
        return 0 if os.path.isdir(os.environ[compile_progress.FOLDER_VARIABLE]) else 1

    monkeypatch.delenv(compile_progress.FOLDER_VARIABLE, raising=False)
    monkeypatch.setattr("harness.commands.regress.main", command)
    assert cli.main(["regress"]) == 0
