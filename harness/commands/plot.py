"""Draw any key against any column of one or more stores."""

import argparse
import os
from pathlib import Path
from typing import Any

from mis_support.errors import InputError

FORMATS = ("png", "pdf", "svg", "csv")
USUAL_FORMATS = ("png", "pdf", "csv")

ARGUMENTS = """\
what to draw:
  x=NAME              a config key, an axis of a study, a column, or round
  y=COLUMN            a column such as depth, or arithmetic such as mis_size/n
  hue=NAME            what the colours tell apart
  col=NAME            what the panels tell apart
  where.NAME=A,B      only the runs with these values
  kind=tail           for each t, the share of runs with y >= t; it has no x
  relative_to=VALUE   divide by this value of hue, instance by instance
  bound=EXPRESSION    a dashed line, such as 'bound=3*log2(n)'

how it looks:
  xscale=, yscale=    linear or log; by default log if the values span decades
  xlabel=, ylabel=, bound_label=, title=, caption=
  style=NAME          a Matplotlib style, or the path of a style file

examples:
  python -m harness plot results/sweep x=graph.n y=depth hue=algo -o depth.png
  python -m harness plot results/sweep x=round y=edges where.algo=luby -o decay.pdf
  python -m harness plot results/sweep kind=tail y=rounds hue=algo -o tails.pdf"""


def main(argv: list[str]) -> int:
    options = _make_parser().parse_intermixed_args(argv)
    stores, arguments = _split_words(options.words)
    out = options.out.expanduser()
    formats = _choose_formats(out)

    # These take a second to import, which --help should not wait for.
    from harness.analysis.results import load_results
    from harness.figures.general import plot_chart

    chart = plot_chart(load_results(stores, rounds=False), arguments)

    # seaborn takes another second, which an error in the arguments should not wait for.
    from harness.figures.drawing import draw_to_files

    stem = out.with_suffix("")
    draw_to_files(chart, stem, formats, defaults=False)
    print(chart.caption, *(f"{stem}.{suffix}" for suffix in formats), sep="\n")
    return 0


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m harness plot",
        usage="%(prog)s STORE [STORE…] x=NAME y=COLUMN [KEY=VALUE…] [-o FILE]",
        description=__doc__,
        epilog=ARGUMENTS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("words", nargs="+", help=argparse.SUPPRESS)
    parser.add_argument(
        "-o",
        "--out",
        type=Path,
        default=Path("plot.png"),
        metavar="FILE",
        help="a .png, .pdf, .svg or .csv file, by default plot.png; without an ending, all but .svg",
    )
    return parser


def _split_words(words: list[str]) -> tuple[list[Path], dict[str, Any]]:
    """Split the command's words into the stores and the arguments of `plot`."""
    stores = []
    arguments: dict[str, Any] = {}
    for word in words:
        key, equals, value = word.partition("=")
        # Unlike `Path.is_dir`, this raises no error for a word that is too long to be a file's name.
        if not equals or os.path.isdir(word):
            stores.append(Path(word))
        elif key == "where":
            raise InputError(f"{word} is not allowed: use where.NAME=A,B")
        elif key.startswith("where."):
            arguments.setdefault("where", {})[key.removeprefix("where.")] = value.split(",")
        elif arguments.get(key, value) != value:
            raise InputError(f"{key} is given twice")
        else:
            arguments[key] = value
    return stores, arguments


def _choose_formats(out: Path) -> tuple[str, ...]:
    suffix = out.suffix.removeprefix(".")
    if (suffix and suffix not in FORMATS) or os.path.isdir(out):
        endings = ", ".join(f".{name}" for name in FORMATS)
        raise InputError(f"-o {out} is not allowed: use a file that ends in {endings}")
    return (suffix,) if suffix else USUAL_FORMATS
