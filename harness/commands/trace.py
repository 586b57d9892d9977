"""Draw a run on a small instance round by round, as a picture, a page or a GIF."""

import argparse
import sys
from pathlib import Path

from harness.config import resolve
from harness.config.arguments import canonical_key, key_of
from mis_support.errors import InputError

DEFAULT_OUT = Path("results/trace.png")
FORMATS = (".png", ".pdf", ".svg", ".html", ".gif")

EXAMPLES = f"""\
The keys are those of a job. Without keys, it draws Luby's algorithm on the cube graph.

`out` is a file, or a folder for {DEFAULT_OUT.name}. The default is {DEFAULT_OUT}.
Its ending chooses what is made:
  .png, .pdf, .svg   one picture, with a panel for each round
  .html              an offline page that steps through the run, by buttons and arrow keys
  .gif               an animation of the same steps

In a long run, one panel or step shows several rounds.

  python -m harness trace algo=luby graph=networkx out=karate.html
  python -m harness trace algo=luby_priority graph=erdos_renyi graph.n=20 graph.degree=3 seed=1
  python -m harness trace algo=sbl algo.d=3 graph=hyper_random graph.n=24 graph.m=16 graph.max_size=5
  python -m harness trace algo=kuw graph=file graph.path=small.hgr out=kuw.pdf"""


def _with_defaults(overrides: list[str]) -> list[str]:
    """Fill in a small cube graph, because the default instances are far too large to draw."""
    keys = {key_of(override) for override in overrides}
    chooses_instance = any(key.startswith("graph") for key in keys - {"graph.dim"})
    if not chooses_instance:
        if "algo" not in keys:
            overrides = ["algo=luby", *overrides]
        overrides = ["graph=cube", *overrides]
    if "graph=cube" in overrides and "graph.dim" not in keys:
        overrides = [*overrides, "graph.dim=3"]
    return overrides


def _picture_path(out: str) -> Path:
    path = Path(out).expanduser()
    if path.is_dir() or not path.suffix:
        return path / DEFAULT_OUT.name
    if path.suffix not in FORMATS:
        raise InputError(
            f"out={out!r} is not allowed: use a folder, or a file that ends in {', '.join(FORMATS)}"
        )
    return path


def main(argv: list[str]) -> int:
    """Draw the run. Return 1 if its set is wrong."""
    parser = argparse.ArgumentParser(
        prog="python -m harness trace",
        description=__doc__,
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("overrides", nargs="*", metavar="KEY=VALUE")
    overrides = parser.parse_args(argv).overrides
    outs = [override.partition("=")[2] for override in overrides if canonical_key(override) == "out"]
    path = _picture_path(outs[-1]) if outs else DEFAULT_OUT
    jobs = resolve(_with_defaults(overrides))
    if len(jobs) != 1:
        raise InputError(f"trace draws one run, not {len(jobs)}: give each key one value")

    # This import is slow, so it waits until the arguments have been checked.
    from harness.trace.picture import write_picture

    with jobs[0].environment():
        verdict, notes = write_picture(jobs[0], path)
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    print(path)
    if not verdict:
        print(f"the set is {verdict}", file=sys.stderr)
    return 0 if verdict else 1
