"""Draw any key against any column of one or more stores."""

import argparse
from pathlib import Path
from typing import Any

FORMATS = (".png", ".pdf", ".svg", ".csv")

ARGUMENTS = """\
x=NAME              a key, an axis of a study or a column; or round
y=COLUMN            of the runs table, or depth; with x=round, of the rounds
                    table; or arithmetic over them, as in y=mis_size/n
hue=NAME col=NAME   the colours and the panels; whatever else varies splits the series
xscale= yscale=     linear or log; by default log where the values span decades
where.NAME=A,B      only the runs with these values

  python -m harness plot results/sweep x=graph.n y=depth hue=algo col=graph -o depth.png
  python -m harness plot results/sweep x=round y=edges where.algo=luby,ghaffari -o decay.pdf"""


def _split(words: list[str]) -> tuple[list[Path], dict[str, Any]]:
    """The stores, and the arguments of `plot`."""
    stores, arguments = [], dict[str, Any]()
    for word in words:
        key, equals, value = word.partition("=")
        if not equals or Path(word).is_dir():
            stores.append(Path(word))
        elif key.startswith("where."):
            arguments["where"] = {**arguments.get("where", {}), key.removeprefix("where."): value.split(",")}
        elif key == "where":
            raise ValueError(f"{word} is not allowed: use where.NAME=A,B")
        elif arguments.setdefault(key, value) != value:
            raise ValueError(f"{key} is given twice")
    return stores, arguments


def main(argv: list[str]) -> int:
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
        help=f"{', '.join(FORMATS)}; without an ending, all but .svg; by default plot.png",
    )
    options = parser.parse_intermixed_args(argv)
    (stores, arguments), out = _split(options.words), options.out.expanduser()
    if out.suffix not in ("", *FORMATS) or out.is_dir():
        raise ValueError(f"-o {out} is not allowed: use a file that ends in {', '.join(FORMATS)}")

    from harness.analysis.results import load_results
    from harness.figures.plotting import draw_plot
    from harness.figures.style import save, styled

    suffixes = [out.suffix] if out.suffix else [".png", ".pdf", ".csv"]
    with styled():
        chart = draw_plot(load_results(stores, rounds=False), arguments)
        pictures = tuple(suffix[1:] for suffix in suffixes if suffix != ".csv")
        paths = save(chart.figure, out.with_suffix(""), chart.table if ".csv" in suffixes else None, pictures)
    print(chart.caption, *paths, sep="\n")
    return 0
