"""Reads stores into what claims and figures need, in one pass and in bounded memory."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from harness.analysis.estimates import deterministic
from harness.analysis.plot_arguments import as_typed
from harness.analysis.settings import find_settings, labels
from harness.analysis.tallies import fact_columns, needed_columns, tally
from harness.store import iter_rounds, load_runs
from harness.store.reading import Store
from harness.store.studies import StudyRecord, load_studies, with_axes

_NUMBERS = ["n", "m", "dimension", "rounds", "inner_rounds", "mis_size", "seconds"]
_SAME_RUN = ["setting", "trial", "seed", "instance_id"]

# Figures by round show the largest instances, and read no more than this.
SHOWN_INSTANCES, SHOWN_METHODS, SHOWN_RUNS, SHOWN_ROUNDS = 6, 8, 200, 50_000


@dataclass(frozen=True)
class Results:
    """Stored runs, ready for statistics.

    Attributes:
        rows: Every stored run, with its `setting`, its `depth`, and as `run` its place in `runs`.
        names: For each of `rows`, its entry on each axis. They are kept apart since an axis has any name.
        settings: By setting, its parameters as text, its labels, its instances' size, and when it `ended`.
        runs: The independent runs, with `cluster`, their tallies, and as `row` their place in `rows`.
            Repeats on other thread counts are left out, and runs that did not finish are not.
        rounds: The rounds of the runs that figures show one by one; `run` indexes `runs`.
        records: The study files that were run into the stores, the latest first.
        by_round: The sums that judge the per-round lemmas round by round.
    """

    rows: pd.DataFrame
    settings: pd.DataFrame
    runs: pd.DataFrame
    rounds: pd.DataFrame
    names: pd.DataFrame = field(default_factory=pd.DataFrame)
    stores: Sequence[Store] = ()
    records: Sequence[StudyRecord] = ()
    by_round: pd.DataFrame = field(default_factory=pd.DataFrame)

    def sweeps(self, key: str) -> bool:
        """Whether the settings have several values of this key."""
        return key in self.settings and self.settings[key].nunique() > 1

    def finished(self, *algorithms: str) -> pd.DataFrame:
        """The verified runs, of these algorithms if any is named."""
        runs = self.runs[self.runs["status"] == "ok"]
        return runs[runs["algo"].isin(algorithms)] if algorithms else runs

    def known_names(self) -> set[str]:
        """What `column` takes."""
        return ({*self.rows, *map(as_typed, self.rows.columns)} - {"setting", "run"}) | {*self.names}

    def column(self, name: str) -> pd.Series:
        """A key, axis or column for each of `rows`, with numbers as floats. `algo.k` is `algo.params.k`."""
        if name in self.names:
            return self.names[name]
        found = [self.rows[key] for key in self.rows.columns if name in (key, as_typed(key))]
        values = found[0] if len(found) == 1 else found[0].astype(object).fillna(found[1]).convert_dtypes()
        is_number = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
        return values.astype(float) if is_number else values

    def by_setting(self, name: str) -> pd.Series:
        """A column's value in each setting that has just one; for n and m, the mean."""
        if name in ("n", "m"):
            return self.settings[name]
        values = self.column(name).groupby(self.rows["setting"])
        return values.first().where(values.nunique() == 1)

    def only(self, chosen: pd.Series) -> "Results":
        """The study of some of `rows`, without tallies and rounds."""
        return self if chosen.all() else _organised(self.rows[chosen], self.stores, self.records)

    def of(self, record: StudyRecord) -> "Results":
        """The runs of one study file, under its own names."""
        results = self.only(self.rows["run_id"].isin(record.run_ids))
        return replace(results, names=_names(results.rows, [record]), records=[record])


def load_results(
    stores: Sequence[Store], run_ids: Collection[str] | None = None, *, rounds: bool = True
) -> Results:
    """The study of all runs in these stores, or of those listed. Without `rounds` it has no tallies."""
    rows, records = load_runs(*stores), load_studies(*stores)
    rows = rows if run_ids is None else rows[rows["run_id"].isin(run_ids)]
    rows = rows.drop(columns=list({axis for record in records for axis in record.axes}), errors="ignore")
    rows = rows.astype(dict.fromkeys(_NUMBERS, float) | {"algo": str, "status": str})
    results = _organised(rows.assign(depth=rows["inner_rounds"].fillna(rows["rounds"])), stores, records)
    if not rounds:
        return results
    tallies, shown, by_round = _read_rounds(stores, results.runs, _shown_runs(results.runs, results.settings))
    return replace(results, runs=results.runs.join(tallies), rounds=shown, by_round=by_round)


def _organised(rows: pd.DataFrame, stores: Sequence[Store], records: Sequence[StudyRecord]) -> Results:
    if rows.empty:
        raise ValueError(f"no such runs are stored in {', '.join(map(str, stores))}")
    rows = rows.reset_index(drop=True)
    rows["setting"], settings = find_settings(rows)
    sizes = rows.groupby("setting")[["n", "m", "dimension"]].mean()
    settings = settings.join(labels(settings)).join(sizes)
    settings["ended"] = rows.groupby("setting")["finished_at"].max()
    rows["run"] = rows.groupby(_SAME_RUN, dropna=False).ngroup()
    return Results(
        rows, settings, _independent_runs(rows), pd.DataFrame(), _names(rows, records), stores, records
    )


def _names(rows: pd.DataFrame, records: Sequence[StudyRecord]) -> pd.DataFrame:
    """Each axis's entries as categories, in the order of the files."""
    names = with_axes(rows[["run_id"]], records).drop(columns="run_id")
    for axis in names.columns:
        listed = [name for record in records for name in record.axes.get(axis, [])]
        names[axis] = pd.Categorical(names[axis], [*dict.fromkeys([*listed, *names[axis].dropna().unique()])])
    return names


def _independent_runs(rows: pd.DataFrame) -> pd.DataFrame:
    """One row for each instance and set of coins; of repeats, a wrong answer, else the one that says most."""
    numbers = rows.reindex(columns=list(dict.fromkeys([*_NUMBERS, *fact_columns()]))).astype(float)
    ranked = rows[["run", "run_id", "algo", "status", "depth", *_SAME_RUN]].join(numbers)
    ranked = ranked.assign(
        row=rows.index,
        wrong=rows["verified"].eq(False).fillna(False).astype(bool),
        ended=rows["status"].isin(["ok", "gave_up"]),
        logged=rows["stats"].astype(bool),
        exact=deterministic(rows),
    ).sort_values(["run", "wrong", "ended", "logged", "run_id"], ascending=[True, False, False, False, True])
    runs = ranked.drop_duplicates("run").drop(columns=["run", "ended"]).reset_index(drop=True)
    # With one instance, a claim is about that instance, and every run is independent of the others.
    instance = runs.groupby(["setting", "instance_id"], dropna=False, sort=False).ngroup()
    alone = instance.groupby(runs["setting"]).transform("nunique") == 1
    return runs.assign(cluster=instance.mask(alone, runs.index.to_series()))


def _shown_runs(runs: pd.DataFrame, settings: pd.DataFrame) -> pd.Index:
    """For each algorithm, the first runs on its largest instances, taking the families in turn."""
    runs = runs[(runs["status"] == "ok") & runs["logged"] & (runs["rounds"] > 0)]
    settings = settings.loc[runs["setting"].unique()].sort_values(["n", "m"], ascending=False, kind="stable")
    instances = settings.drop_duplicates(["algo", "instance"])
    instances = instances.assign(turn=instances.groupby(["algo", "graph"]).cumcount())
    instances = instances.sort_values(["turn", "graph"]).groupby("algo").head(SHOWN_INSTANCES)
    chosen = settings.sort_index().reset_index().merge(instances[["algo", "instance"]])
    methods = chosen.groupby(["algo", "instance"])["setting"]
    chosen = chosen[methods.cumcount() % np.ceil(methods.transform("size") / SHOWN_METHODS) == 0]
    runs = runs[runs["setting"].isin(chosen["setting"])].groupby("setting").head(SHOWN_RUNS)
    by_setting = runs.groupby("setting")["rounds"]
    return runs.index[(by_setting.cumcount() < 5) | (by_setting.cumsum() <= SHOWN_ROUNDS)]


def _read_rounds(
    stores: Sequence[Store], runs: pd.DataFrame, shown: pd.Index
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    columns, ids = needed_columns(set(runs["algo"])), pd.Index(runs["run_id"])
    facts = runs[["algo", "setting", *fact_columns()]]
    tallies, kept = [(pd.DataFrame(), pd.DataFrame())], []
    for batch in iter_rounds(*stores, columns=columns):
        position = ids.get_indexer(pd.Index(batch["run_id"]))
        batch = batch[position >= 0].drop(columns="run_id").assign(run=position[position >= 0])
        numeric = dict.fromkeys(batch.columns.drop(["phase", "run"]), np.float64)
        rows = batch.astype(numeric | {"phase": str}).reset_index(drop=True).join(facts, on="run")
        tallies += [tally(str(algorithm), part) for algorithm, part in rows.groupby("algo")]
        kept.append(rows[rows["run"].isin(shown) & (rows["phase"] != "cleanup")])
    empty = pd.DataFrame(columns=[*columns, "run", *facts.columns])
    rounds = (pd.concat(kept) if kept else empty).sort_values("run", kind="stable", ignore_index=True)
    return pd.concat(pair[0] for pair in tallies), rounds, pd.concat(pair[1] for pair in tallies)
