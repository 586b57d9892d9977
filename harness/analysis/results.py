"""Loads stored runs as `Results`, which is what every claim, table and figure is computed from.

The rounds of a large store do not fit in memory. They are read once, in batches, and reduced as they pass.
"""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from harness.analysis.estimates import deterministic
from harness.analysis.labels import Vocabulary, collect_vocabulary, label_by_keys
from harness.analysis.settings import as_text, find_settings
from harness.analysis.tallies import fact_columns, needed_columns, tally
from harness.naming import as_typed
from harness.store import iter_rounds, load_runs
from harness.store.reading import Store
from harness.store.studies import StudyRecord, read_studies, with_axes
from mis_support.errors import InputError

_NUMBERS = ["n", "m", "dimension", "rounds", "inner_rounds", "mis_size", "seconds"]
# Runs that agree in these columns differ only in threads or statistics, so they give the same result.
_SAME_RUN = ["setting", "trial", "seed", "instance_id"]

# Figures by round show only the largest instances. These limits say how much is kept in memory for them.
SHOWN_INSTANCES = 6  # for each algorithm
SHOWN_METHODS = 8  # for each algorithm and instance
SHOWN_RUNS = 200  # for each setting
SHOWN_ROUNDS = 50_000  # for each setting, unless its first `LEAST_SHOWN_RUNS` runs have more
LEAST_SHOWN_RUNS = 5


@dataclass(frozen=True)
class Results:
    """Stored runs, sorted into settings and ready for statistics.

    Attributes:
        rows: Every stored run, with its `setting` and its `depth`. Its `run` is its place in `runs`.
        settings: For each setting, its keys as text, the mean size of its instances, and when it `ended`.
            Its `method` and `instance` are the labels of the CSV files. For a reader, use `labels`.
        runs: The distinct runs, with their tallies. Repeats on other thread counts are left out, but runs
            that did not finish are kept. `row` is a run's place in `rows`, and `cluster` numbers its
            independent unit.
        rounds: The rounds of those runs that figures show one by one. `run` is the place in `runs`.
        names: For each of `rows`, its entry on each axis. An axis can have any name, so these are kept apart.
        stores: Where the runs were read from.
        records: The studies that were run into the stores, the latest first.
        by_round: The sums from which the lemmas about every round are judged.
        problems: A sentence about each study whose record could not be read.
    """

    rows: pd.DataFrame
    settings: pd.DataFrame
    runs: pd.DataFrame
    rounds: pd.DataFrame
    names: pd.DataFrame = field(default_factory=pd.DataFrame)
    stores: Sequence[Store] = ()
    records: Sequence[StudyRecord] = ()
    by_round: pd.DataFrame = field(default_factory=pd.DataFrame)
    problems: Sequence[str] = ()

    @cached_property
    def entries(self) -> pd.DataFrame:
        """For each setting, the name of its entry on each axis. It is "" if there is none, or several."""
        names = {axis: as_text(self.by_setting(axis)) for axis in self.names.columns}
        return pd.DataFrame(names, self.settings.index)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """Everything that a label may say about each setting."""
        return collect_vocabulary(self.settings, self.entries, self.records)

    @cached_property
    def labels(self) -> pd.DataFrame:
        """For each setting, its `method`, its `instance`, and both as one `name`, in a study's own words."""
        return self.vocabulary.select(self.settings.index).label()

    @cached_property
    def _remembered(self) -> dict[Hashable, pd.DataFrame]:
        return {}

    def compute_once(self, key: Hashable, compute: Callable[[], pd.DataFrame]) -> pd.DataFrame:
        """Give a copy of a table that several parts of a report need. Only the first call computes it."""
        if key not in self._remembered:
            self._remembered[key] = compute()
        return self._remembered[key].copy()

    def sweeps(self, key: str) -> bool:
        """Say whether the settings have several values of this key."""
        return key in self.settings and self.settings[key].nunique() > 1

    def select_verified(self, *algorithms: str) -> pd.DataFrame:
        """Give the distinct runs that were verified. If algorithms are named, give only theirs."""
        runs = self.runs[self.runs["status"] == "ok"]
        return runs[runs["algo"].isin(algorithms)] if algorithms else runs

    def known_names(self) -> set[str]:
        """List the keys, axes and columns that `column` accepts."""
        stored = set(self.rows.columns) - {"setting", "run"}
        return {*stored, *map(as_typed, stored), *self.names.columns}

    def column(self, name: str) -> pd.Series:
        """Give a key, axis or column for each of `rows`, with numbers as floats.

        `algo.k` stands both for a built-in algorithm's key and for `algo.params.k` of a user's own.
        """
        if name in self.names:
            return self.names[name]
        values, *others = (self.rows[key] for key in self.rows.columns if name in (key, as_typed(key)))
        for other in others:
            values = values.astype(object).where(values.notna(), other.astype(object)).convert_dtypes()
        if values.dtype == object:
            # Pandas would take `True` and 1 for one value, so values of mixed types are given as text.
            return as_text(values).where(values.notna()).astype("string")
        if pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values):
            return values.astype(float)
        return values

    def by_setting(self, name: str) -> pd.Series:
        """Give a column's value in each setting, or null where it has several. For n and m, give the mean."""
        if name in ("n", "m"):
            return self.settings[name]
        values = self.column(name).groupby(self.rows["setting"])
        return values.first().where(values.nunique() == 1)

    def only(self, chosen: pd.Series) -> "Results":
        """Keep the chosen `rows`. The settings are numbered anew, and the tallies and rounds are dropped."""
        if chosen.all():
            return self
        return organise_runs(self.rows[chosen], self.stores, self.records)

    def of(self, record: StudyRecord) -> "Results":
        """Keep the runs of one study, under that study's own names."""
        results = self.only(self.rows["run_id"].isin(record.run_ids))
        return replace(results, names=_name_rows(results.rows, [record]), records=[record])


def load_results(
    stores: Sequence[Store], run_ids: Collection[str] | None = None, *, rounds: bool = True
) -> Results:
    """Load the runs of one or more stores.

    Args:
        stores: The folders of the stores.
        run_ids: The runs to load. By default all are loaded.
        rounds: Whether to read the rounds too. Claims and figures by round need them.

    Raises:
        InputError: If a folder is no store, or the stores have none of these runs.
    """
    records, problems = read_studies(*stores)
    rows = load_runs(*stores)
    if run_ids is not None:
        rows = rows[rows["run_id"].isin(run_ids)]
    axes = {axis for record in records for cell in (*record.cells, *record.earlier) for axis in cell.names}
    rows = rows.drop(columns=list(axes), errors="ignore")
    results = replace(organise_runs(rows, stores, records), problems=problems)
    if not rounds:
        return results
    shown_runs = _choose_shown_runs(results.runs, results.settings)
    tallies, shown_rounds, by_round = _read_rounds(stores, results.runs, shown_runs)
    return replace(results, runs=results.runs.join(tallies), rounds=shown_rounds, by_round=by_round)


def organise_runs(rows: pd.DataFrame, stores: Sequence[Store], records: Sequence[StudyRecord]) -> Results:
    """Sort rows of `load_runs` into settings and distinct runs."""
    if rows.empty:
        raise InputError(f"no such runs are stored in {', '.join(map(str, stores))}")
    rows = rows.reset_index(drop=True)
    rows = rows.astype(dict.fromkeys(_NUMBERS, float) | {"algo": str, "status": str})
    rows["depth"] = rows["inner_rounds"].fillna(rows["rounds"])
    rows["setting"], settings = find_settings(rows)
    rows["run"] = rows.groupby(_SAME_RUN, dropna=False).ngroup()
    by_setting = rows.groupby("setting")
    settings = settings.join(label_by_keys(settings)).join(by_setting[["n", "m", "dimension"]].mean())
    settings["ended"] = by_setting["finished_at"].max()
    runs, names = _find_distinct_runs(rows), _name_rows(rows, records)
    return Results(rows, settings, runs, pd.DataFrame(), names, stores, records)


def _name_rows(rows: pd.DataFrame, records: Sequence[StudyRecord]) -> pd.DataFrame:
    """Give each row's entry on each axis, as categories in the order of the study files."""
    names = with_axes(rows[["run_id"]], records).drop(columns="run_id")
    for axis in names.columns:
        listed = [name for record in records for name in record.axes.get(axis, [])]
        order = dict.fromkeys([*listed, *names[axis].dropna().unique()])
        names[axis] = pd.Categorical(names[axis], list(order))
    return names


def _find_distinct_runs(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep one row for each instance and set of coins."""
    numbers = rows.reindex(columns=list(dict.fromkeys([*_NUMBERS, *fact_columns()]))).astype(float)
    candidates = rows[["run", "run_id", "algo", "status", "depth", *_SAME_RUN]].join(numbers)
    candidates = candidates.assign(
        row=rows.index,
        wrong=rows["verified"].eq(False).fillna(False).astype(bool),
        ended=rows["status"].isin(["ok", "gave_up"]),
        logged=rows["stats"].astype(bool),
        exact=deterministic(rows),
    )
    # Among repeats, a wrong answer must never be hidden. Otherwise the run that says most is kept.
    preference = {"run": True, "wrong": False, "ended": False, "logged": False, "run_id": True}
    candidates = candidates.sort_values(list(preference), ascending=list(preference.values()))
    runs = candidates.drop_duplicates("run").drop(columns=["run", "ended"]).reset_index(drop=True)

    # Runs on one instance are correlated, so the instance is the independent unit. But if a setting has only
    # one instance, its claims are about that instance, and then every run is a unit of its own.
    instance = runs.groupby(["setting", "instance_id"], dropna=False, sort=False).ngroup()
    has_one_instance = instance.groupby(runs["setting"]).transform("nunique") == 1
    return runs.assign(cluster=instance.mask(has_one_instance, runs.index.to_series()))


def _choose_shown_runs(runs: pd.DataFrame, settings: pd.DataFrame) -> pd.Index:
    """Choose the runs whose rounds are kept: for each algorithm, the first runs on its largest instances."""
    runs = runs[(runs["status"] == "ok") & runs["logged"] & (runs["rounds"] > 0)]
    settings = settings.loc[runs["setting"].unique()].sort_values(["n", "m"], ascending=False, kind="stable")

    # The families take turns, so that each shows its largest instance before any shows a second.
    graph_keys = [key for key in settings.columns if key.startswith("graph")]
    settings["instance_number"] = settings.groupby([*graph_keys, "content"]).ngroup()
    instances = settings.drop_duplicates(["algo", "instance_number"])
    instances = instances.assign(turn=instances.groupby(["algo", "graph"]).cumcount())
    instances = instances.sort_values(["turn", "graph"]).groupby("algo").head(SHOWN_INSTANCES)
    chosen = settings.sort_index().reset_index().merge(instances[["algo", "instance_number"]])

    # Of too many variants of one algorithm, evenly spaced ones are kept.
    methods = chosen.groupby(["algo", "instance_number"])["setting"]
    spacing = np.ceil(methods.transform("size") / SHOWN_METHODS)
    chosen = chosen[methods.cumcount() % spacing == 0]

    runs = runs[runs["setting"].isin(chosen["setting"])].groupby("setting").head(SHOWN_RUNS)
    lengths = runs.groupby("setting")["rounds"]
    return runs.index[(lengths.cumcount() < LEAST_SHOWN_RUNS) | (lengths.cumsum() <= SHOWN_ROUNDS)]


def _read_rounds(
    stores: Sequence[Store], runs: pd.DataFrame, shown: pd.Index
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Read the rounds once. Return each run's tallies, the `shown` runs' rounds, and the sums by round."""
    columns, run_ids = needed_columns(set(runs["algo"])), pd.Index(runs["run_id"])
    facts = runs[["algo", "setting", *fact_columns()]]
    tallies, sums, kept = [pd.DataFrame()], [pd.DataFrame()], []
    for batch in iter_rounds(*stores, columns=columns):
        # A run that is a repeat, or was not asked for, has no place in `runs`, and gets the position -1.
        position = run_ids.get_indexer(pd.Index(batch["run_id"]))
        rows = batch[position >= 0].drop(columns="run_id").reset_index(drop=True)
        rows = rows.astype(dict.fromkeys(rows.columns, np.float64) | {"phase": str})
        rows = rows.assign(run=position[position >= 0]).join(facts, on="run")
        for algorithm, own_rows in rows.groupby("algo"):
            by_run, by_round = tally(str(algorithm), own_rows)
            tallies.append(by_run)
            sums.append(by_round)
        kept.append(rows[rows["run"].isin(shown) & (rows["phase"] != "cleanup")])
    rounds = pd.concat(kept) if kept else pd.DataFrame(columns=[*columns, "run", *facts.columns])
    return pd.concat(tallies), rounds.sort_values("run", kind="stable", ignore_index=True), pd.concat(sums)
