"""Sorts runs into the cells of a plot. A cell holds the runs that one point stands for.

A cell is a setting, or a part of one if the plot's x, hue or col varies within the setting, as `seed` does.
"""

from collections.abc import Mapping

import pandas as pd

from harness.analysis.plot_arguments import PlotArguments, columns_in
from harness.analysis.results import Results
from harness.analysis.selection import matches
from harness.analysis.settings import as_names
from harness.store.studies import by_entry

ROLES = ("x", "hue", "col", "apart")
# One run takes another time if one of these differs, so a plot of times keeps them apart.
TIMED_APART = ("threads", "host", "cpu", "shared_cores")


def is_timed(plot: PlotArguments) -> bool:
    """Tell whether a plot shows times, which differ between the repeats of a run."""
    return "seconds" in columns_in(plot.y)


def split_into_cells(results: Results, plot: PlotArguments, roles: Mapping[str, str | None]) -> pd.DataFrame:
    """List the stored runs with their cells.

    Args:
        roles: For `x`, `hue` and `col`, the key, axis or column that splits the runs.

    Returns:
        A table with `row`, which is a place in `results.rows`, its `cell`, its value for each role, and what
        statistics need to know about the run. A run that two entries of an axis share comes once for each.
    """
    splits = {role: name for role, name in roles.items() if name}
    # Random instances of one setting may differ in size. Its point then stands at their mean size.
    if splits.get("x") in ("n", "m"):
        del splits["x"]
    cells = _values_of_roles(results, splits)
    for role, name in splits.items():
        if name in plot.where:
            cells = cells[matches(cells[role], plot.where[name])]
    cells = cells.join(results.rows[["setting", "run", "status", "stats"]], on="row")

    if is_timed(plot):
        varying = [name for name in TIMED_APART if results.rows[name].nunique() > 1]
        words = [
            f"{name}=" + as_names(results.rows[name]).astype(str)
            for name in varying
            if name not in splits.values()
        ]
        if words:
            cells["apart"] = (
                pd.concat(words, axis="columns").agg(" ".join, axis="columns")[cells["row"]].array
            )
    cells["cell"] = cells.groupby(["setting", *roles_in(cells)], observed=True, dropna=False).ngroup()
    return cells.join(results.runs[["cluster", "exact"]], on="run").reset_index(drop=True)


def roles_in(table: pd.DataFrame) -> list[str]:
    """List the roles that a table has a column for."""
    return [role for role in ROLES if role in table]


def describe_cells(cells: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """Turn estimates by cell into a table by setting, with each cell's roles and count of `unfinished` runs.

    A cell without an estimate keeps an empty row, so that a legend can say that it has no data.
    """
    table = cells.drop_duplicates("cell").set_index("cell")[["setting", *roles_in(cells)]]
    table["unfinished"] = _count_unfinished(cells)
    return table.join(estimates).set_index("setting")


def _count_unfinished(cells: pd.DataFrame) -> pd.Series:
    """Count for each cell the runs that gave no verified answer on any thread count."""
    is_finished = (cells["status"] == "ok").groupby([cells["cell"], cells["run"]]).any()
    return (~is_finished).groupby("cell").sum()


def _values_of_roles(results: Results, splits: Mapping[str, str]) -> pd.DataFrame:
    axes = [name for name in splits.values() if name in results.names]
    # An axis cannot be called `trial`, so that name is free to carry each row's place.
    rows = by_entry(results.rows[["run_id"]].assign(trial=results.rows.index), results.records, axes)
    table = pd.DataFrame({"row": rows["trial"].to_numpy()})
    for role, name in splits.items():
        if name in axes:
            table[role] = rows[name].astype(results.names[name].dtype).array
        else:
            table[role] = results.column(name).array.take(table["row"])
    return table
