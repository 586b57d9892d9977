"""Measures the tail of a distribution: for each value t, the share of the runs with y ≥ t."""

import numpy as np
import pandas as pd

from harness.analysis.cells import describe_cells, split_into_cells
from harness.analysis.estimates import shares
from harness.analysis.expressions import Expression
from harness.analysis.measuring import mean_bounds, measure_runs, run_columns
from harness.analysis.plot_arguments import THRESHOLD, PlotArguments
from harness.analysis.results import Results

MOST_THRESHOLDS = 200  # of one curve


def bounds_the_share(plot: PlotArguments) -> bool:
    """Tell whether a tail plot's bound is a curve along t. Any other bound is a value of y."""
    return plot.bound is not None and THRESHOLD in Expression(plot.bound).names


def tail_shares(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """For each value `x` that y took, estimate the share of a setting's finished runs with y ≥ x.

    The table is like that of `harness.analysis.measuring.by_run`. It also has the counts `hits` and `total`.
    """
    cells = split_into_cells(results, plot, {"hue": plot.hue, "col": plot.col})
    runs = measure_runs(results, plot, cells)
    if not np.isfinite(runs["value"]).any():
        return describe_cells(cells, pd.DataFrame({"measured": []}, dtype=float))

    thresholds = runs.groupby("cell")["value"].apply(_choose_thresholds).explode().astype(float).rename("x")
    trials = runs[["cell", "cluster", "value"]].join(thresholds.dropna(), on="cell", how="inner")
    trials = trials.assign(hits=(trials["value"] >= trials["x"]).astype(int), total=1, draws=1)
    estimates = shares(trials, ["cell", "x"]).reset_index("x")

    if plot.bound is not None and bounds_the_share(plot):
        estimates["bound"] = _bound_curves(results, Expression(plot.bound), runs, estimates["x"]).to_numpy()
    elif plot.bound is not None:
        estimates["bound"] = mean_bounds(results, plot.bound, runs)
    table = describe_cells(cells, estimates)
    # A cell without values must not be taken for a level line.
    return table.assign(x=table["x"].fillna(thresholds.min()))


def _choose_thresholds(values: pd.Series) -> list[float]:
    """List the distinct values. If they are too many, keep the largest and ever fewer of the others."""
    descending = np.unique(values[np.isfinite(values)])[::-1]
    if len(descending) > MOST_THRESHOLDS:
        ranks = np.geomspace(1, len(descending), MOST_THRESHOLDS).round().astype(int)
        descending = descending[np.unique(ranks) - 1]
    return list(descending[::-1])


def _bound_curves(
    results: Results, bound: Expression, runs: pd.DataFrame, thresholds: pd.Series
) -> pd.Series:
    """Evaluate a bound at each threshold, with its cell's means for the other columns."""
    names = [name for name in bound.names if name != THRESHOLD]
    columns = run_columns(results, "bound", names).astype(float).loc[runs["row"]]
    cell_means = columns.groupby(runs["cell"].to_numpy()).mean()
    table = cell_means.reindex(thresholds.index).reset_index(drop=True)
    table[THRESHOLD] = thresholds.to_numpy()
    values = bound.evaluate(table)
    return values.where(np.isfinite(values))
