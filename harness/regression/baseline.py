"""Reads and writes a baseline, which is a CSV file with one line for each case."""

import csv
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from harness.regression.cases import SEEDS, Case
from harness.regression.histogram import Histogram
from harness.regression.measuring import COUNTS, Measurement, digest
from mis_support.atomic import replacing
from mis_support.errors import InputError

SHOWN_RUNS = 3


class Count(NamedTuple):
    """What a baseline keeps of one kind of round count, over all the runs of a case.

    Attributes:
        first: The counts of the first few runs, for a reader of the file.
        hash: A hash of all the counts, which changes if any of them does.
        mean: Their mean.
        histogram: Their distribution.
    """

    first: str
    hash: str
    mean: float
    histogram: Histogram


@dataclass(frozen=True)
class Record:
    """What a baseline keeps of a case: a hash of all its instances, one of all its sets, and its counts."""

    instances: str
    sets: str
    counts: dict[str, Count]


Baseline = dict[Case, Record]
COLUMNS = (
    *Case._fields,
    "instances",
    "sets",
    *(f"{name}_{part}" for name in COUNTS for part in Count._fields),
)


def record_of(measurement: Measurement) -> Record:
    """Reduce a measurement to what a baseline keeps of it."""
    counts = {}
    for name, values in measurement.counts.items():
        first = " ".join(map(str, values[:SHOWN_RUNS]))
        counts[name] = Count(first, digest(values), round(fmean(values), 3), Histogram.of(values))
    return Record(measurement.instances, digest(measurement.set_hashes), counts)


def write_baseline(baseline: Baseline, path: Path) -> None:
    """Write the cases in sorted order, so that a diff shows just those that moved."""
    path.parent.mkdir(parents=True, exist_ok=True)
    no_count = [""] * len(Count._fields)
    with replacing(path.resolve()) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(COLUMNS)
        for case, record in sorted(baseline.items()):
            cells: list[object] = [*case, record.instances, record.sets]
            for name in COUNTS:
                cells += record.counts.get(name, no_count)
            writer.writerow(cells)


def read_baseline(path: Path, runs: int | None = len(SEEDS)) -> Baseline:
    """Read a baseline whose cases each have this many runs, or any number if `runs` is None.

    Raises:
        InputError: The file is not such a baseline. The message names the line.
    """
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as stream:
        reader = csv.reader(stream)
        try:
            if tuple(next(reader, ())) != COLUMNS:
                raise InputError("these are not a baseline's columns")
            return dict(_parse_line(cells, runs) for cells in reader if cells)
        except (ValueError, csv.Error) as error:
            raise InputError(f"{path}, line {max(1, reader.line_num)}: {error}") from None


def _parse_line(cells: list[str], runs: int | None) -> tuple[Case, Record]:
    if len(cells) != len(COLUMNS):
        raise InputError(f"{len(cells)} cells, not {len(COLUMNS)}")
    row = dict(zip(COLUMNS, cells, strict=True))
    counts = {}
    for name in COUNTS:
        if not row[f"{name}_hash"]:
            continue  # The algorithm has no such count.
        histogram = Histogram.parse(row[f"{name}_histogram"])
        if runs is not None and histogram.runs != runs:
            raise InputError(
                f"the bins of {name} hold {histogram.runs} runs, not {runs}. "
                "If this is the baseline of a study, add --study FILE"
            )
        counts[name] = Count(row[f"{name}_first"], row[f"{name}_hash"], float(row[f"{name}_mean"]), histogram)
    return Case(row["algo"], row["graph"]), Record(row["instances"], row["sets"], counts)
