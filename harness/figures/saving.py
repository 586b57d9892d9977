"""Writes a figure's files, and skips the work if they are already up to date.

For each figure, a small JSON record remembers what its files were made from. Two comparisons save time:

1. If the runs, the studies and all of our code are as they were, not even the figure's numbers are computed.
2. Otherwise the chart is computed. If it equals the one that was drawn, and the drawing code and the style
   are the same too, it is not drawn again.

Either way, the files must still have the content that was written. So a missing or damaged file is rebuilt.
"""

import hashlib
import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from harness.analysis.results import Results
from harness.figures.chart import Chart, ChartMaker
from mis_support.atomic import replacing

FORMATS = ("png", "pdf", "csv")
_HARNESS = Path(__file__).parents[1]
_LIBRARIES = ("matplotlib", "seaborn", "pandas", "numpy", "scipy")


class Saved(NamedTuple):
    """A figure on disk.

    Attributes:
        picture: Its PNG file.
        width: In inches.
        subject: See `Chart.subject`.
        is_from_study: Whether it is one of a study's `plots`. A report's page shows those first.
        repeats_a_plot: Whether it shows nothing beyond such a plot. The page then leaves it out.
    """

    picture: Path
    width: float
    caption: str
    subject: tuple[str, ...] | None = None
    is_from_study: bool = False
    repeats_a_plot: bool = False


@dataclass(frozen=True)
class _Record:
    """What a figure's files were made from, and what they hold.

    Attributes:
        inputs: The digest of the runs, the studies and our code.
        chart: The digest of the chart and the drawing code. It is empty if the runs supported no figure.
        files: For each format, the digest of its file.
    """

    inputs: str = ""
    chart: str = ""
    files: dict[str, str] = field(default_factory=dict)
    width: float = 0
    caption: str = ""
    subject: list[str] | None = None

    def as_saved(self, stem: Path) -> Saved | None:
        if not self.chart:
            return None
        return Saved(
            _file(stem, "png"), self.width, self.caption, tuple(self.subject) if self.subject else None
        )


def write_figure(make_chart: ChartMaker, results: Results, stem: Path) -> Saved | None:
    """Write a figure as STEM.png and STEM.pdf and its numbers as STEM.csv, whatever is there already.

    If the runs do not support the figure, remove these files and return None.
    """
    return _bring_up_to_date(_Record(), make_chart, results, stem).as_saved(stem)


class FigureWriter:
    """Writes figures of the same results, each only if it has changed.

    Args:
        records: The folder in which it remembers what it wrote.
    """

    def __init__(self, results: Results, records: Path) -> None:
        self._results = results
        self._records = records
        self._inputs = _digest_inputs(results)

    def write(self, make_chart: ChartMaker, stem: Path) -> Saved | None:
        """Bring a figure's files up to date. They end up as `write_figure` would leave them."""
        path = self._records / f"{stem.name}.json"
        record = _read_record(path)
        if record.files != _digest_files(stem):
            record = _Record()
        if record.inputs != self._inputs:
            record = replace(_bring_up_to_date(record, make_chart, self._results, stem), inputs=self._inputs)
            self._records.mkdir(parents=True, exist_ok=True)
            with replacing(path) as draft:
                draft.write_text(json.dumps({"record": asdict(record), "digest": _digest([record])}), "utf-8")
        return record.as_saved(stem)


def remove_figure(stem: Path) -> None:
    """Remove a figure's files, which an earlier report wrote and which may be untrue of today's runs."""
    for suffix in FORMATS:
        if os.path.isfile(_file(stem, suffix)):
            _file(stem, suffix).unlink()


def _bring_up_to_date(record: _Record, make_chart: ChartMaker, results: Results, stem: Path) -> _Record:
    """Compute a chart, and draw it unless it is the one that the record describes."""
    chart = make_chart(results)
    if chart is None:
        remove_figure(stem)
        return _Record()
    digest = _digest_chart(chart)
    if digest == record.chart:
        return record

    # seaborn takes over a second to load, which a report without a new figure is spared.
    from harness.figures.drawing import draw_to_files

    width = draw_to_files(chart, stem, FORMATS, defaults=True)
    subject = list(chart.subject) if chart.subject else None
    return _Record("", digest, _digest_files(stem), width, chart.caption, subject)


def _read_record(path: Path) -> _Record:
    """Read a figure's record. A missing or damaged one counts as empty, so the figure is drawn again."""
    try:
        content = json.loads(path.read_bytes())
        record = _Record(**content["record"])
        return record if content["digest"] == _digest([record]) else _Record()
    except (OSError, ValueError, TypeError, KeyError):
        return _Record()


def _file(stem: Path, suffix: str) -> Path:
    return stem.with_name(f"{stem.name}.{suffix}")


def _digest(parts: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        content = part if isinstance(part, bytes) else repr(part).encode(errors="backslashreplace")
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()


def _digest_files(stem: Path) -> dict[str, str]:
    existing = [suffix for suffix in FORMATS if os.path.isfile(_file(stem, suffix))]
    return {suffix: _digest([_file(stem, suffix).read_bytes()]) for suffix in existing}


def _digest_inputs(results: Results) -> str:
    """Sum up everything that any figure of these results can depend on."""
    parts: list[object] = [_all_code(), sorted(results.rows["run_id"])]
    for store in results.stores:
        for table in ("runs", "rounds"):
            parts += [_describe_part(path) for path in sorted(Path(store, table).glob("*.parquet"))]
    for study in results.records:
        parts.append((study.name, study.axes, study.plots, study.cells, study.earlier))
        parts += [_read_style(plot.get("style")) for plot in study.plots.values() if isinstance(plot, dict)]
    return _digest(parts)


def _describe_part(path: Path) -> object:
    """Identify a file of the store without reading it. A sweep may replace or remove it at any moment."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return path.parent.name, path.name, status.st_size, status.st_mtime_ns


def _digest_chart(chart: Chart) -> str:
    options = [getattr(chart, item.name) for item in fields(chart) if item.name not in ("points", "table")]
    # The index is left out: it holds the numbers of settings, which shift when a store gains other runs.
    tables = [table.to_csv(index=False) for table in (chart.points, chart.table)]
    orders = [list(values.cat.categories) for _, values in chart.points.select_dtypes("category").items()]
    return _digest([_drawing_code(), _read_style(chart.style), options, *tables, orders])


def _read_style(style: object) -> bytes | None:
    """Read a style's file. A style that is only a name belongs to Matplotlib, whose version covers it."""
    if not isinstance(style, str):
        return None
    try:
        return Path(style).read_bytes()
    except (OSError, ValueError):
        return None


@cache
def _drawing_code() -> str:
    """Sum up the code that turns a chart into files."""
    paths = [
        *_HARNESS.glob("figures/*.py"),
        _HARNESS / "figures/builtin/colors.py",
        _HARNESS / "analysis/text.py",
    ]
    return _digest([*map(version, _LIBRARIES), *(path.read_bytes() for path in sorted(paths))])


@cache
def _all_code() -> str:
    """Sum up the code that turns runs into files."""
    paths = [*_HARNESS.rglob("*.py"), _HARNESS.parent / "algorithms/bounds.py"]
    return _digest([_drawing_code(), *(path.read_bytes() for path in sorted(paths))])
