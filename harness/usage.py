"""What `--help` and `--version` print.

The help quotes the commands' docstrings and the comments in conf/. It reads those files as text, because
importing every command and algorithm would take seconds.
"""

import ast
import textwrap
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from harness import CONF_DIR

WIDTH = 100
# The first command of the README, which `make sweep` runs. It ends by suggesting the tour.
MAIN_JOB = ("algo=sbl", "graph=hyper_random", "-m")
TOUR_SUGGESTION = """
Next, take the tour. It compares four algorithms with their proven bounds:
  python -m harness +experiment=tour"""
INTRODUCTION = """\
Run, verify and compare parallel algorithms for maximal independent sets.

usage: python -m harness KEY=VALUE...        run one job: one algorithm on one graph or hypergraph
       python -m harness KEY=VALUE... -m     run a sweep: a job for each combination of the values
       python -m harness COMMAND ...         run a command from the list below; each has its own --help

Every answer is verified, and every run is saved in a folder called the store. If you repeat a
command, it makes only the runs that the store lacks.

Examples:

  Run Luby's algorithm once, on a random graph with 1,000 vertices:
    python -m harness algo=luby graph=erdos_renyi graph.n=1000

  Sweep, and write a report. Unless you set them, -m uses the seeds 0 to 4, on 1 and 2 threads:
    python -m harness algo=sbl graph=hyper_random -m

  Take a guided tour of what the algorithms' papers are about:
    python -m harness +experiment=tour

  Compare two algorithms at two sizes, on 20 seeds:
    python -m harness algo=luby,ghaffari graph.n=1000,10000 'seed=range(20)' threads=2 -m

  Show the keys of an algorithm and a family, with their defaults, and run nothing:
    python -m harness algo=sbl graph=cube --cfg job"""

FLAGS = {
    "-m, --multirun": "Run a sweep. A key can then have several values, as in graph.n=100,200.",
    "--cfg job|hydra|all": (
        "Print the config of the first job, or Hydra's own, and run nothing."
        " Add --package KEY to see one part, or --resolve to fill in each ${key}."
    ),
    "--config-dir DIR": "Also look for configs in DIR. +experiment=NAME reads DIR/experiment/NAME.yaml.",
    "--config-name NAME": "Start from the config NAME in place of conf/config.yaml.",
    "--info": "Print where Hydra looks for configs and plug-ins.",
    "--version": "Print the versions of this program and of its main libraries.",
}
CLOSING = "To learn by example, read docs/tutorial.md. docs/configs.md explains keys, sweeps and studies."


def find_commands() -> dict[str, Path]:
    """Find the file of each command. The file run_study.py holds the command `study`."""
    paths = (Path(__file__).parent / "commands").glob("[!_]*.py")
    commands = {path.stem.removeprefix("run_"): path for path in paths}
    return dict(sorted(commands.items()))


def write_help() -> str:
    """Write the text of `python -m harness --help`."""
    sections = {
        "Commands:": {name: _read_summary(path) for name, path in find_commands().items()},
        "Algorithms, chosen with algo=NAME. Set an algorithm's own keys as algo.KEY=VALUE:": (
            _read_choices("algo")
        ),
        "Families of graphs and hypergraphs, chosen with graph=NAME. Set their keys as graph.KEY=VALUE:": (
            _read_choices("graph")
        ),
        "Other keys, with their defaults:": _read_keys(),
        "Flags:": FLAGS,
    }
    formatted = [_format_section(title, entries) for title, entries in sections.items()]
    return "\n\n".join([INTRODUCTION, *formatted, CLOSING])


def _format_section(title: str, entries: dict[str, str]) -> str:
    name_width = max(len(name) for name in entries)
    lines = [title]
    for name, text in entries.items():
        start = f"  {name:{name_width}}  "
        indent = " " * len(start)
        wrapped = textwrap.fill(
            text, WIDTH, initial_indent=start, subsequent_indent=indent, break_on_hyphens=False
        )
        lines.append(wrapped or start.rstrip())
    return "\n".join(lines)


def _read_summary(path: Path) -> str:
    """Read the first line of a module's docstring."""
    docstring = ast.get_docstring(ast.parse(path.read_bytes())) or ""
    return docstring.partition("\n")[0]


def _read_choices(group: str) -> dict[str, str]:
    """Read each choice of `algo` or `graph`, with the comment that opens its file."""
    choices = {}
    for path in sorted((CONF_DIR / group).glob("*.yaml")):
        first_line = path.read_text("utf-8").partition("\n")[0]
        choices[path.stem] = first_line.removeprefix("# ")
    return choices


def _read_keys() -> dict[str, str]:
    """Read the top-level keys of conf/config.yaml that have a comment on the line above them."""
    keys = {}
    comment = ""
    for line in (CONF_DIR / "config.yaml").read_text("utf-8").splitlines():
        key, separator, default = line.partition(": ")
        if comment and separator and key.isidentifier():
            keys[f"{key}={default}"] = comment
        comment = line.removeprefix("# ") if line.startswith("# ") else ""
    return keys


def describe_versions() -> str:
    """Name the versions of this project and of the libraries that matter most, in one line."""
    parts = []
    for name in ("mis-harness", "hydra-core", "numba", "numpy"):
        try:
            parts.append(f"{name} {version(name)}")
        except PackageNotFoundError:
            parts.append(f"{name} (not installed)")
    return ", ".join(parts)
