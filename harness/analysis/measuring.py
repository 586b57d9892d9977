"""Measures a plot's y: a mean with its interval for each point, either over runs or round by round."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from harness.analysis.cells import describe_cells, is_timed, split_into_cells
from harness.analysis.estimates import means
from harness.analysis.expressions import Expression
from harness.analysis.plot_arguments import PlotArguments, columns_in, describe_unknown
from harness.analysis.quantities import average_by_run, measure_quantity
from harness.analysis.results import Results
from harness.analysis.settings import as_names
from harness.analysis.tallies import final_attempt
from harness.store import iter_rounds, round_columns
from harness.store.reading import column_types
from mis_support.errors import InputError

# The columns that count what is live at the start of a round. A run that has ended has zero of each.
LIVE = ("vertices", "edges")
MOST_POINTS = 200  # of one curve of live counts
# A plot by round reads no more than this of one setting, but always at least `FEWEST_RUNS` runs.
MOST_RUNS = 2000
MOST_ROUNDS = 200_000
FEWEST_RUNS = 5


def by_run(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """Estimate the mean of y over the finished runs of each setting, split by x, hue and col.

    The caller has already selected the runs of `plot.where`.

    Returns:
        A table that is indexed by setting. It has the roles, the estimate `measured` with its interval from
        `low` to `high`, the counts of `runs` and of `unfinished` runs, and the `bound` if the plot has one.
    """
    cells = split_into_cells(results, plot, {"x": plot.x, "hue": plot.hue, "col": plot.col})
    runs = measure_runs(results, plot, cells)
    estimates = finite_means(runs, ["cell"])
    if plot.bound is not None:
        estimates["bound"] = mean_bounds(results, plot.bound, runs)
    return describe_cells(cells, estimates)


def finite_means(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Estimate the mean of each group's finite values, since an infinite mean cannot be drawn.

    If there are infinite values, as from a division by zero, the column `infinite` counts them.
    """
    is_infinite = np.isinf(runs["value"])
    estimates = means(runs[~is_infinite], by, "value")
    if not is_infinite.any():
        return estimates
    counts = runs.assign(infinite=is_infinite).groupby(by, observed=True)["infinite"].sum()
    return estimates.join(counts, how="right")


def measure_runs(results: Results, plot: PlotArguments, cells: pd.DataFrame) -> pd.DataFrame:
    """Keep the finished runs of the cells that have a value of y, and give each its y as `value`."""
    finished = cells[cells["status"] == "ok"]
    measured = _measure_rows(results, "y", plot.y, columns_in(plot.y), finished["row"].unique())
    runs = finished.join(measured, on="row", how="inner")
    runs = runs.dropna(subset="value")
    if is_timed(plot):
        return runs.assign(exact=False)
    # Runs that differ only in their thread count give the same result, so they count once.
    return runs.drop_duplicates(["cell", "run"])


def mean_bounds(results: Results, bound: str, runs: pd.DataFrame) -> pd.Series:
    """Evaluate a bound in each of these runs, and average it over each cell."""
    measured = _measure_rows(results, "bound", bound, Expression(bound).names, runs["row"].unique())
    values = runs["row"].map(measured["value"])
    return values.where(np.isfinite(values)).groupby(runs["cell"]).mean()


def run_columns(results: Results, argument: str, names: Collection[str]) -> pd.DataFrame:
    """Collect these columns for each of `results.rows`. `argument` is blamed if one is not a number."""
    table = pd.DataFrame({name: results.column(name) for name in names}, index=results.rows.index)
    _require_numbers(table, argument, names)
    return table


def _require_numbers(table: pd.DataFrame, argument: str, names: Collection[str]) -> None:
    for name in names:
        if not pd.api.types.is_numeric_dtype(table[name]):
            raise InputError(f"{argument}: {name} is not a number: use it as x, hue or col")


def _require_round_columns(results: Results, argument: str, names: Collection[str]) -> None:
    stored = round_columns(*results.stores)
    for name in names:
        if name not in stored:
            raise InputError(f"{argument}: {describe_unknown(name, 'a column of these rounds', stored)}")


def _measure_rows(
    results: Results, argument: str, text: str, names: list[str], rows: np.ndarray
) -> pd.DataFrame:
    """Measure a quantity in these of `results.rows`. A per-round quantity is averaged over each run."""
    of_runs = [name for name in names if name in results.known_names()]
    of_rounds = [name for name in names if name not in of_runs]
    facts = run_columns(results, argument, dict.fromkeys([*of_runs, "n", "m"])).loc[rows]
    types = column_types(*results.stores)
    if not of_rounds:
        return measure_quantity(facts, text, types["runs"])

    _require_round_columns(results, argument, of_rounds)
    facts = facts.assign(row=facts.index, run_id=results.rows["run_id"])
    averages = [measure_quantity(facts[:0], text)]
    for rounds in _read_rounds(results, facts, of_rounds):
        _require_numbers(rounds, argument, of_rounds)
        averages.append(average_by_run(measure_quantity(rounds, text, types["runs"]), rounds["row"]))
    return pd.concat(averages)


def _read_rounds(results: Results, runs: pd.DataFrame, columns: list[str]) -> Iterator[pd.DataFrame]:
    """Read these runs' rounds in batches of whole runs. Each round also gets the columns of its run."""
    for batch in iter_rounds(*results.stores, columns=list(dict.fromkeys(["phase", *columns]))):
        # The clean-up decides what is left when no edge is, and does not count as a round.
        rounds = batch[batch["phase"] != "cleanup"].merge(runs, on="run_id")
        if not rounds.empty:
            yield rounds


def by_round(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """Estimate the mean of y in each round `x`. The table is otherwise like that of `by_run`."""
    splits = {role: name for role, name in (("hue", plot.hue), ("col", plot.col)) if name}
    round_splits = {role: name for role, name in splits.items() if name not in results.known_names()}
    run_splits = {role: name for role, name in splits.items() if role not in round_splits}
    for role, name in round_splits.items():
        _require_round_columns(results, role, [name])
    cells = split_into_cells(results, plot, run_splits)

    rounds = _rounds_to_plot(results, plot, cells, list(round_splits.values()))
    if rounds.empty:
        return describe_cells(cells, pd.DataFrame({"measured": []}, dtype=float))
    for role, name in round_splits.items():
        rounds[role] = as_names(rounds[name])
    groups = ["cell", *round_splits]
    estimates = round_means(rounds, groups, plot.y)
    if plot.bound is not None:
        estimates = estimates.join(_bounds_by_round(rounds, groups, plot.bound), on=[*groups, "x"])
    table = describe_cells(cells, estimates.reset_index(list(round_splits)) if round_splits else estimates)
    # A cell without rounds must not be taken for a level line.
    return table.assign(x=table["x"].fillna(1))


def _rounds_to_plot(
    results: Results, plot: PlotArguments, cells: pd.DataFrame, splits: list[str]
) -> pd.DataFrame:
    """Read the rounds of each cell's first runs, with every column that the plot needs."""
    runs = cells[(cells["status"] == "ok") & cells["stats"].astype(bool)].drop_duplicates(["cell", "run"])
    lengths = runs["row"].map(results.rows["rounds"]).groupby(runs["cell"])
    is_within_limits = (lengths.cumcount() < MOST_RUNS) & (lengths.cumsum() <= MOST_ROUNDS)
    runs = runs[is_within_limits | (lengths.cumcount() < FEWEST_RUNS)]
    # A run that is in two cells needs a number in each.
    facts = runs[["row", "cell", "cluster", "exact"]].assign(run=range(len(runs)))
    facts = facts.join(results.rows[["run_id", "n", "m"]], on="row")

    needed = {"y": columns_in(plot.y), "bound": Expression(plot.bound).names if plot.bound else []}
    stored = round_columns(*results.stores)
    columns = ["attempt", "round", *splits]
    for argument, names in needed.items():
        # If both tables have a column, such as `dimension`, the round's value is meant.
        of_runs = [name for name in names if name not in stored and name in results.known_names()]
        of_rounds = [name for name in names if name not in of_runs]
        _require_round_columns(results, argument, of_rounds)
        facts = facts.join(
            run_columns(results, argument, [name for name in of_runs if name not in facts]), on="row"
        )
        columns += of_rounds

    batches = list(_read_rounds(results, facts, columns))
    if not batches:
        return pd.DataFrame()
    rounds = pd.concat(batches, ignore_index=True)
    for argument, names in needed.items():
        _require_numbers(rounds, argument, names)
    return rounds


def _kept_rounds(rounds: pd.DataFrame) -> pd.DataFrame:
    """Keep one row for each round of each run's last attempt. Of several tries, the last counts."""
    return final_attempt(rounds).drop_duplicates(["run", "round"], keep="last")


def _bounds_by_round(rounds: pd.DataFrame, groups: list[str], bound: str) -> pd.Series:
    rounds = _kept_rounds(rounds)
    values = Expression(bound).evaluate(rounds)
    bounds = rounds[groups].assign(x=rounds["round"].astype(float), bound=values.where(np.isfinite(values)))
    return bounds.groupby([*groups, "x"], observed=True)["bound"].mean()


def round_means(rows: pd.DataFrame, by: list[str], y: str) -> pd.DataFrame:
    """Estimate for each group of runs the mean of a per-round quantity in each round `x`.

    A mean is over the runs that have that round. The counts in `LIVE` are the exception: their mean is over
    all runs, and a run that has ended counts as zero.

    Args:
        rows: Rounds, with their `run`, its `cluster` and `exact`, the columns `by`, and those that y needs.
    """
    rows = _kept_rounds(rows)
    measured = measure_quantity(rows, y)
    rounds = rows[["run", "cluster", "exact", *by]].assign(x=rows["round"].astype(float), **measured)
    rounds = rounds.dropna(subset="value")
    if y in LIVE and len(by) == 1 and not rounds.empty:
        rounds = _continue_with_zeros(rounds, by[0])
    return finite_means(rounds, [*by, "x"]).reset_index("x")


def _continue_with_zeros(rounds: pd.DataFrame, group: str) -> pd.DataFrame:
    """Give every run a live count in the same rounds, up to one round after its group's longest run."""
    last_rounds = rounds.groupby(group)["x"].max()
    wanted_rounds = last_rounds.map(lambda last: np.unique(np.linspace(1, last + 1, MOST_POINTS).round()))
    runs = rounds.drop_duplicates("run").drop(columns=["x", "value"])
    wanted = runs.join(wanted_rounds.explode().astype(float), on=group).sort_values("x")

    # A round without a row changed nothing, so it began with the counts of the next row.
    known = rounds[["run", "x", "value"]].sort_values("x")
    filled = pd.merge_asof(wanted, known, on="x", by="run", direction="forward").fillna({"value": 0})
    # A run that went on for longer than all of these would have about as many left as they had last.
    last_counts = known["value"].where(known["value"] > 0).groupby(known["run"]).min()
    return filled.assign(
        step=filled["run"].map(last_counts).fillna(1), exact=filled["exact"] | (filled["x"] == 1)
    )
