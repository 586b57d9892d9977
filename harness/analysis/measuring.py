"""Measures any column for a plot: a mean with its interval for each point, by run or by round."""

from functools import reduce

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.plot_arguments import ROUND, PlotArguments, unknown_name
from harness.analysis.results import Results
from harness.analysis.series import Roles, arrange
from harness.analysis.settings import as_names
from harness.analysis.tallies import final_attempt
from harness.store import iter_rounds, round_columns
from harness.store.studies import by_entry

LIVE = ("vertices", "edges")
MOST_POINTS = 200  # of a curve of live counts
MOST_RUNS, MOST_ROUNDS = 2000, 200_000  # that a plot by round reads of one setting
TIMED_APART = ("threads", "host", "cpu", "shared_cores")  # one run has another time if these differ


def measure(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """The plot's points, as `arrange` gives them."""
    results = results.only(_chosen(results, plot))
    roles = Roles(plot.x, plot.hue, plot.col)
    table = _by_round(results, roles, plot) if plot.x == ROUND else by_run(results, plot)
    if table["measured"].isna().all():
        advice = "; it may need stats=true" * (plot.x == ROUND or bool({"work", "span"} & set(plot.measured)))
        raise ValueError(f"y: no finished run has a value of {plot.y}{advice}")
    points = arrange(results, table, roles)
    if points["x"].isna().all():
        raise ValueError(f"x: no run has a value of {plot.x}")
    return points


def _chosen(results: Results, plot: PlotArguments) -> pd.Series:
    chosen = pd.Series(True, results.rows.index)
    for name, wanted in plot.where.items():
        rows = _split_by(results, {"value": name})
        values, texts = (
            as_names(rows["value"]),
            as_names(pd.Series(np.atleast_1d(wanted).tolist(), dtype=object)),
        )
        for text in set(texts) - set(values):
            raise ValueError(f"where: {unknown_name(text, f'a value of {name}', set(values) - {''})}")
        chosen &= chosen.index.isin(rows["row"][values.isin(list(texts))])
    return chosen


def _split_by(results: Results, names: dict[str, str]) -> pd.DataFrame:
    """Each `row` with the named columns under their keys. A run of two entries of an axis comes twice."""
    axes = [name for name in names.values() if name in results.names]
    rows = by_entry(results.rows[["run_id"]].assign(**{" row": results.rows.index}), results.records, axes)
    columns = {
        role: rows[name].astype(results.names[name].dtype).array
        if name in axes
        else results.column(name).array.take(rows[" row"])
        for role, name in names.items()
    }
    return pd.DataFrame({"row": rows[" row"].to_numpy(), **columns})


def _cells(results: Results, names: dict[str, str | None], apart: tuple[str, ...] = ()) -> pd.DataFrame:
    """The runs, each with its `cell`: its setting, split by those of the names that vary within it."""
    wanted = {
        role: name for role, name in names.items() if name and (role, name) not in [("x", "n"), ("x", "m")]
    }
    cells = _split_by(results, wanted).join(results.rows[["setting", "run", "status", "stats"]], on="row")
    if varying := [
        name for name in apart if name not in wanted.values() and results.rows[name].nunique() > 1
    ]:
        words = [f"{name}=" + as_names(results.rows[name]).astype(str) for name in varying]
        cells["apart"] = reduce(lambda first, second: first + " " + second, words)[cells["row"]].array
    cells["cell"] = cells.groupby(["setting", *_roles(cells)], observed=True, dropna=False).ngroup()
    return cells.join(results.runs[["cluster", "exact"]], on="run")


def _roles(table: pd.DataFrame) -> list[str]:
    return [role for role in (*Roles._fields, "apart") if role in table]


def _described(cells: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """Estimates by cell as a table by setting, in which a cell without any keeps an empty row."""
    table = cells.drop_duplicates("cell").set_index("cell")[["setting", *_roles(cells)]]
    finished = (cells["status"] == "ok").groupby([cells["cell"], cells["run"]]).any()
    table["unfinished"] = (~finished).groupby("cell").sum()
    return table.join(estimates).set_index("setting")


def _values(table: pd.DataFrame, plot: PlotArguments) -> pd.Series:
    """y in each row; null where its arithmetic has no finite result."""
    for name in plot.measured:
        if not pd.api.types.is_numeric_dtype(table[name]):
            raise ValueError(f"y: {name} is not a number: use it as x, hue or col")
    values = plot.formula.evaluate(table) if plot.formula else table[plot.y].astype(float)
    return values.where(np.isfinite(values))


def by_run(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """By setting, and within it by x, hue and col, the mean of y."""
    values = _values(pd.DataFrame({name: results.column(name) for name in plot.measured}), plot)
    timed = "seconds" in plot.measured
    cells = _cells(results, {"x": plot.x, "hue": plot.hue, "col": plot.col}, TIMED_APART if timed else ())
    runs = cells.assign(value=values.to_numpy()[cells["row"]])
    runs = runs[runs["status"] == "ok"].dropna(subset="value")
    runs = runs.drop(columns="exact") if timed else runs.drop_duplicates(["cell", "run"])
    return _described(cells, means(runs, ["cell"], "value"))


def _by_round(results: Results, roles: Roles, plot: PlotArguments) -> pd.DataFrame:
    splits = {role: name for role, name in roles._asdict().items() if name and role != "x"}
    of_rounds = {role: name for role, name in splits.items() if name not in results.known_names()}
    stored = round_columns(*results.stores)
    of_runs = [name for name in plot.measured if name not in stored and name in results.known_names()]
    measured = [name for name in plot.measured if name not in of_runs]
    for role, name in [*(("y", name) for name in measured), *of_rounds.items()]:
        if name not in stored:
            raise ValueError(f"{role}: {unknown_name(name, 'a column of these rounds', stored)}")
    cells = _cells(results, {role: name for role, name in splits.items() if role not in of_rounds})
    runs = cells[(cells["status"] == "ok") & cells["stats"].astype(bool)].drop_duplicates(["cell", "run"])
    lengths = results.rows["rounds"][runs["row"]].groupby(runs["cell"].to_numpy())
    read = (lengths.cumcount() < 5) | ((lengths.cumcount() < MOST_RUNS) & (lengths.cumsum() <= MOST_ROUNDS))
    runs = runs[read.to_numpy()]
    runs = runs.assign(run_id=results.rows["run_id"][runs["row"]].array, run=range(len(runs)))

    columns = list(dict.fromkeys(["attempt", "round", "phase", *measured, *of_rounds.values()]))
    facts = runs[["run_id", "run", "cell", "cluster", "exact"]]
    facts = facts.assign(**{name: results.column(name)[runs["row"]].array for name in of_runs})
    batches = [batch.merge(facts, on="run_id") for batch in iter_rounds(*results.stores, columns=columns)]
    if not any(map(len, batches)):
        return _described(cells, pd.DataFrame({"measured": []}, dtype=float))
    rows = pd.concat(batches, ignore_index=True)
    rows = rows.assign(**{role: as_names(rows[name]) for role, name in of_rounds.items()})
    rows[plot.y] = _values(rows, plot)
    estimates = round_means(rows[rows["phase"] != "cleanup"], ["cell", *of_rounds], plot.y)
    table = _described(cells, estimates.reset_index(list(of_rounds)) if of_rounds else estimates)
    return table.assign(x=table["x"].fillna(1))


def round_means(rows: pd.DataFrame, by: list[str], y: str) -> pd.DataFrame:
    """For each group, the mean of a column in each round `x` of its runs' last attempts.

    A mean is over the runs that have a value there. But every run has live counts: zero once it has ended.
    """
    # Of SBL's samples in a round, the last is the one kept.
    rows = final_attempt(rows).drop_duplicates(["run", "round"], keep="last")
    rows = rows[["run", "cluster", "exact", *by]].assign(
        x=rows["round"].astype(float), value=rows[y].astype(float)
    )
    if y in LIVE and len(by) == 1:
        ends = rows.groupby(by)["x"].max()
        rounds = ends.map(lambda end: np.unique(np.linspace(1, end + 1, MOST_POINTS).round())).explode()
        wanted = rows.drop_duplicates("run").drop(columns=["x", "value"]).join(rounds.astype(float), on=by[0])
        # A round with no row changed nothing, so it began as the next row does.
        known = rows[["run", "x", "value"]].sort_values("x")
        rows = pd.merge_asof(wanted.sort_values("x"), known, on="x", by="run", direction="forward")
        rows = rows.fillna({"value": 0})
        # A run that went on for longer than all of these would have about as many left as they had last.
        least = known["value"].where(known["value"] > 0).groupby(known["run"]).min()
        rows = rows.assign(step=rows["run"].map(least).fillna(1), exact=rows["exact"] | (rows["x"] == 1))
    return means(rows, [*by, "x"], "value").reset_index("x")
