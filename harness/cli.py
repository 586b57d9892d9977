"""The command line: finds the command, and turns bad input into one line and an exit status."""

import ast
import importlib
import os
import signal
import sys
from pathlib import Path

from harness.config import CONF_DIR
from mis_support.compile_progress import sharing_progress

USAGE = """\
Run, verify and compare parallel maximal independent set algorithms.

usage: python -m harness KEY=VALUE... [-m]    one job, or with -m a sweep (seed 0 to 4, threads 1 and 2)
       python -m harness COMMAND [--help]

  python -m harness algo=sbl graph=hyper_random -m
  python -m harness algo=luby,ghaffari graph.n=1000,10000 'seed=range(20)' threads=2 -m
  python -m harness algo=sbl graph=cube --cfg job    shows the keys of these choices and runs nothing
  python -m harness study my_study.yaml

flags: --config-dir DIR, --config-name NAME, --cfg job|hydra|all [--package KEY] [--resolve], --info,
       --version"""


def _commands() -> dict[str, Path]:
    return {path.stem: path for path in sorted((Path(__file__).parent / "commands").glob("[!_]*.py"))}


def _section(title: str, entries: dict[str, str]) -> str:
    width = max(map(len, entries), default=0)
    return "\n".join([title, *(f"  {name:{width}}  {text}".rstrip() for name, text in entries.items())])


def _choices(group: str) -> dict[str, str]:
    """Each choice of a config group, with the comment that opens its file."""
    paths = sorted((CONF_DIR / group).glob("*.yaml"))
    return {path.stem: path.read_text("utf-8").partition("\n")[0].removeprefix("# ") for path in paths}


def _keys() -> dict[str, str]:
    lines = [line.partition("  # ") for line in (CONF_DIR / "config.yaml").read_text("utf-8").splitlines()]
    return {
        setting.replace(": ", "="): comment
        for setting, _, comment in lines
        if setting[:1].isalpha() and comment
    }


def _help() -> str:
    # Docstrings and comments are read as text, since importing every command would take seconds.
    commands = {
        name: (ast.get_docstring(ast.parse(path.read_bytes())) or "").partition("\n")[0]
        for name, path in _commands().items()
    }
    sections = {"commands": commands, "algo=": _choices("algo"), "graph=": _choices("graph"), "keys": _keys()}
    return "\n\n".join([USAGE, *(_section(title, entries) for title, entries in sections.items())])


def _versions() -> str:
    from importlib.metadata import distributions

    names = ("mis-harness", "hydra-core", "numba", "numpy")
    return ", ".join(
        f"{name} {next((d.version for d in distributions(name=name)), '(not installed)')}" for name in names
    )


def _dispatch(argv: list[str]) -> int:
    first = argv[0] if argv else "--help"
    if first in _commands():
        return int(importlib.import_module(f"harness.commands.{first}").main(argv[1:]))
    if first in ("help", "--help") or {"-h", "--help"} & set(argv):
        print(_help())
        return 0
    if "--version" in argv:
        print(_versions())
        return 0
    if "=" not in first and not first.startswith(("-", "~")):
        raise ValueError(f"{first!r} is not a command: use KEY=VALUE or one of {', '.join(_commands())}")
    from harness.sweep.command import main as sweep

    return sweep(argv)


def main(argv: list[str]) -> int:
    """Run a command line. The status is 1 for a failed run or check, 2 for bad input, 130 if interrupted."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with sharing_progress():
            status = _dispatch(argv)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except (ValueError, OSError, MemoryError) as error:
        if os.environ.get("HYDRA_FULL_ERROR") == "1":
            raise
        print("error:", " ".join(str(error).splitlines()) or type(error).__name__, file=sys.stderr)
        return 2
    except KeyboardInterrupt as interrupt:
        print("interrupted", *getattr(interrupt, "__notes__", [])[:1], sep=": ", file=sys.stderr)
        return 128 + signal.SIGINT
    finally:
        signal.signal(signal.SIGTERM, before)
