"""The summary: one row for each setting, with what varies, its depth, size, cost and times."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.plot_arguments import as_typed
from harness.analysis.results import Results, load_results
from harness.analysis.settings import NAMING_KEYS, SIDES, SIZE, has_other_versions, parameters, sets_size
from harness.store.reading import Store


def load_summary(*stores: Store) -> pd.DataFrame:
    """The table of summary.csv, from the stores as they are now: a row for each setting, the latest first.

    It has what varies, `n`, `m`, the verified `runs` and the `unfinished`, the means `depth` (with
    `depth_low` and `depth_high`), `mis_size`, `work` and `span`, and the median `seconds` on the fewest
    threads. Where several thread counts were run, each count T has `seconds_T` and `speedup_T`.
    """
    results = load_results(stores, rounds=False)
    return summary_table(results, recency(results)).reset_index(drop=True)


def recency(results: Results, latest: Collection[str] = ()) -> pd.Series:
    """By setting, 0 if the latest command ran it, 1 if the one before did, and so on.

    Args:
        latest: The runs of a command that has just ended. Those that it found in the store do not name it.
    """
    rows = results.rows
    ended = rows["finished_at"].groupby(rows["command"], dropna=False).transform("max")
    for record in reversed(results.records):
        if (own := rows["run_id"].isin(record.run_ids)).any():
            # A moment later than the runs that the same command made before the file was edited.
            last = max(ended[own].max(), pd.Timestamp(record.started_at))
            ended[own] = (last + pd.Timedelta(microseconds=1)).as_unit("us")
    rank = ended.rank(method="dense", ascending=False).mask(rows["run_id"].isin(list(latest)), 0)
    return rank.groupby(rows["setting"]).min().rank(method="dense").astype(int) - 1


def timed_runs(results: Results) -> pd.DataFrame:
    """The verified runs whose times compare: in each setting, those of the machine that ran it last."""
    rows = results.rows[
        ["setting", "run", "threads", "seconds", "shared_cores", "host", "cpu", "finished_at"]
    ]
    rows = rows[results.rows["status"] == "ok"].astype({"threads": float})
    ended = rows.groupby(["setting", "host", "cpu"], dropna=False)["finished_at"].transform("max")
    rows = rows[ended == ended.groupby(rows["setting"]).transform("max")]
    return rows.assign(shared_cores=rows["shared_cores"].fillna(False).astype(bool))


def swept_keys(settings: pd.DataFrame) -> list[str]:
    """The keys that have several values for one algorithm or family. Those that set its size count as `n`."""
    keys = []
    for side in SIDES:
        for key in parameters(settings, side):
            values = settings[key].where(settings[key] != "").groupby(settings[side])
            if (swept := values.transform("nunique") > 1).any():
                keys.append(SIZE if sets_size(settings, key)[swept].all() else as_typed(key))
    return sorted(dict.fromkeys(keys), key=lambda key: key == "graph.m")  # which often just follows n


def usual_measure(results: Results, settings: pd.Index) -> str:
    """What these settings are best compared by: `depth`, or `mis_size` if half of them have no rounds."""
    runs = results.finished()
    depths = runs[runs["setting"].isin(settings)].groupby("setting")["depth"].count()
    return "depth" if (depths > 0).mean() > 0.5 else "mis_size"


def setting_means(results: Results, y: str) -> pd.DataFrame:
    """For each setting that ran, the mean of a column over its finished runs, and the count of the others."""
    runs = results.runs[results.runs["status"] != "skipped"]
    unfinished = (runs["status"] != "ok").groupby(runs["setting"]).sum().rename("unfinished")
    return means(results.finished(), ["setting"], y).join(unfinished, how="right")


def what_varies(results: Results) -> pd.DataFrame:
    """By setting: the axes, `algo`, `graph`, and the keys and versions that tell the settings apart."""
    settings = results.settings
    names = [*results.names, *SIDES]
    for side in SIDES:
        for key in parameters(settings, side):
            values = settings[key]
            varies = values[values != ""].nunique() > 1 and side == "graph"
            if varies or key in NAMING_KEYS or values.groupby(settings[side]).nunique().max() > 1:
                names.append(as_typed(key))
    table = pd.DataFrame({name: results.by_setting(name) for name in dict.fromkeys(names)})
    if has_other_versions(settings).any():
        table["code_version"] = settings["code_version"]
    if "graph.path" in settings and settings.groupby("graph.path")["content"].nunique().max() > 1:
        table["instance_id"] = settings["content"]
    return table.dropna(axis="columns", how="all").convert_dtypes()


def summary_table(results: Results, recent: pd.Series | None = None) -> pd.DataFrame:
    """The table of `load_summary`, indexed by setting. Axes are in their files' order."""
    runs = results.finished()
    depth = means(runs, ["setting"], "depth")
    # Only a run with statistics has its work counted, and `runs` prefers those.
    costs = results.rows.loc[runs["row"], ["mis_size", "work", "span"]].astype(float)
    numbers = pd.DataFrame(
        {
            "n": results.settings["n"],
            "m": results.settings["m"],
            "runs": (results.runs["status"] == "ok").groupby(results.runs["setting"]).sum(),
            "unfinished": (results.runs["status"] != "ok").groupby(results.runs["setting"]).sum(),
            "depth": depth["measured"],
            "depth_low": depth["low"],
            "depth_high": depth["high"],
            **costs.groupby(runs["setting"].to_numpy()).mean(),
            **_times(results),
        }
    )
    axes = {axis: f"axis {axis}" if axis in (*numbers, "setting") else axis for axis in results.names.columns}
    table = what_varies(results).rename(columns=axes).join(numbers)
    named = [axis for axis in axes.values() if axis in table]
    table = table.sort_values(named, kind="stable").astype(dict.fromkeys(named, "string"))
    return table if recent is None else table.iloc[np.argsort(recent[table.index].to_numpy(), kind="stable")]


def _times(results: Results) -> dict[str, pd.Series]:
    rows = timed_runs(results)
    # Times on shared cores count only where there are no others, and give no speed-up.
    by = [rows["setting"], rows["threads"]]
    shared = rows["shared_cores"].groupby(by).all().unstack()
    rows = rows[rows["shared_cores"] == rows["shared_cores"].groupby(by).transform("all")]
    medians = rows.groupby(["setting", "threads"])["seconds"].median().unstack()
    if medians.empty:
        return {"seconds": pd.Series(dtype=float)}
    columns = {"seconds": medians.bfill(axis="columns").iloc[:, 0]}
    alone = medians.where(shared.eq(False))
    base = alone.bfill(axis="columns").iloc[:, 0].where(alone.count(axis="columns") > 1)
    for threads in medians.columns if medians.shape[1] > 1 else ():
        columns[f"seconds_{threads:.0f}"] = medians[threads]
        if threads > medians.columns[0]:
            columns[f"speedup_{threads:.0f}"] = base / alone[threads]
    return columns
