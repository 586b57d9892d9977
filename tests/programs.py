"""Runs a user's program in an interpreter of its own, where it can crash or hang without harm."""

import importlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

PROJECT = Path(__file__).parents[1]


def require_program(name):
    """The path of a system program. Without it the test is skipped, except in CI, where it fails."""
    path = shutil.which(name)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"{name} is not installed")
    return path


def require_package(name):
    """A package for the slow tests. Without it the test is skipped, except in CI, where it fails."""
    if os.environ.get("CI"):
        return importlib.import_module(name)
    return pytest.importorskip(name)


def start(*arguments, cwd=PROJECT, **env):
    """Python in a process group of its own, as a shell would start it."""
    return subprocess.Popen(
        [sys.executable, *arguments],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(cwd)} | {name: str(value) for name, value in env.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
    )


def output_of(process, status=0):
    try:
        output = process.communicate(timeout=600)[0]
    except BaseException:
        os.killpg(process.pid, signal.SIGKILL)
        raise
    assert process.returncode == status, output
    return output


def run(*parts, **options):
    return output_of(start("-c", "\n".join(map(dedent, parts)), **options))
