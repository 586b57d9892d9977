"""Writes the times of whole runs and whole commands as Markdown."""

import pandas as pd

from harness.analysis.text import number_text
from harness.benchmark.tables import describe_hardware, escape, write_table
from harness.benchmark.whole_runs import OTHER, OURS

MARKERS = ("<!-- whole-runs:begin -->", "<!-- whole-runs:end -->")
RUN = ["instance", "algorithm"]


def markdown(runs: pd.DataFrame, commands: pd.DataFrame | None, other_name: str | None) -> str:
    """Give our times, and then their ratios to those of the other checkout, if one was timed."""
    ours = _rows_of(runs, OURS, RUN)
    seconds = {
        "generate": ours["generate"],
        "generate again": ours["generate_again"],
        "solve": ours["solve"],
        "solve with statistics": ours["statistics"],
        "verify": ours["verify"],
    }
    gains = {
        "solve": ours["solve_on_one"] / ours["solve"],
        "solve with statistics": ours["statistics_on_one"] / ours["statistics"],
        "peak memory, 64 threads ÷ 2": ours["memory_on_64"] / ours["memory"],
    }
    paragraphs = [
        describe_hardware(),
        "Seconds on two threads:",
        _table_of(seconds, RUN),
        "How many times as fast two threads are as one, and what many threads do to the memory:",
        _table_of(gains, RUN, "×"),
    ]
    if other_name:
        paragraphs += _compare_runs(ours, _rows_of(runs, OTHER, RUN), escape(other_name))
    if commands is not None:
        paragraphs += _describe_commands(commands, other_name)
    return "\n\n".join(paragraphs)


def _compare_runs(ours: pd.DataFrame, other: pd.DataFrame, name: str) -> list[str]:
    ratios = {
        "generate": other["generate"] / ours["generate"],
        "generate again": other["generate_again"] / ours["generate_again"],
        "solve": other["solve"] / ours["solve"],
        "solve with statistics": other["statistics"] / ours["statistics"],
        "a whole run at n = 1,000": other["small_run"] / ours["small_run"],
        "peak memory, ours ÷ its": ours["memory"] / other["memory"],
    }
    if ours["set_hash"].equals(other["set_hash"]):
        agreement = "Both gave the same sets."
    else:
        agreement = "**The two gave different sets.**"
    return [f"How many times as fast this code is as {name}. {agreement}", _table_of(ratios, RUN, "×")]


def _describe_commands(commands: pd.DataFrame, other_name: str | None) -> list[str]:
    ours = _rows_of(commands, OURS, ["command"])["seconds"]
    columns = {"seconds": ours}
    if other_name:
        other = _rows_of(commands, OTHER, ["command"])["seconds"]
        columns[f"÷ the time of {escape(other_name)}"] = ours / other
    return ["The wall time of whole commands, with their reports:", _table_of(columns, ["command"])]


def _rows_of(times: pd.DataFrame, code: str, keys: list[str]) -> pd.DataFrame:
    """Select one checkout's rows, indexed so that a ratio pairs the times of the same repeat."""
    return times[times["code"] == code].set_index([*keys, "repeat"])


def _table_of(columns: dict[str, pd.Series], keys: list[str], unit: str = "") -> str:
    """Write a row for each value of the keys. A cell has the median over the repeats, and their range."""
    rows = []
    for names, repeats in pd.DataFrame(columns).groupby(keys, sort=False):
        rows.append([*map(str, names), *(_cell(repeats[column], unit) for column in columns)])
    return write_table([*keys, *columns], rows, text_columns=len(keys))


def _cell(values: pd.Series, unit: str) -> str:
    middle = number_text(values.median()) + unit
    if len(values) == 1:
        return middle
    return f"{middle} ({number_text(values.min())}–{number_text(values.max())})"
