"""The summary: a row for each setting, with what varies, its depth, the size of its sets, and its times."""

from collections.abc import Collection
from functools import partial

import numpy as np
import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.results import Results, load_results
from harness.analysis.settings import SIZE, find_size_keys, has_other_content, has_other_versions, parameters
from harness.naming import NAMING_KEYS, SIDES, as_typed, find_distinguishing_keys
from harness.store.reading import Store


def load_summary(*stores: Store) -> pd.DataFrame:
    """Compute the table of summary.csv from the stores as they are now.

    Args:
        stores: The folders of one or more stores.

    Returns:
        A row for each setting, those of the latest command first. The columns are:

        - the axes and keys that vary, and the mean `n` and `m`;
        - `runs` and `unfinished`, the numbers of distinct runs that were verified and that were not;
        - the means `depth`, `mis_size`, `work` and `span`, with `depth_low` and `depth_high` as the 95%
          interval of the depth;
        - `seconds`, the median time on the fewest threads;
        - `seconds_T` and `speedup_T` for each thread count T, if several were run.

    Raises:
        InputError: If a folder is no store.

    >>> import pathlib, tempfile
    >>> from harness.study import run_study
    >>> from harness.worker import Runner
    >>> with tempfile.TemporaryDirectory() as store:
    ...     study = pathlib.Path(store, "sizes.yaml")
    ...     _ = study.write_text("with: graph.n=50,100 seed=range(3) threads=1 stats=false report=false")
    ...     _ = run_study(study, f"out={store}", progress=False, worker=Runner())
    ...     load_summary(store)[["graph.n", "runs"]].to_numpy().tolist()
    [[50, 3], [100, 3]]
    """
    results = load_results(stores, rounds=False)
    return summary_table(results, recency(results)).reset_index(drop=True)


def summary_table(results: Results, recent: pd.Series | None = None) -> pd.DataFrame:
    """Make the table of `load_summary`, indexed by setting.

    The rows follow the order of the study files. With `recent`, a result of `recency`, the latest come first.
    """
    finished = results.select_verified()
    depth = means(finished, ["setting"], "depth")
    is_verified = results.runs["status"] == "ok"
    # Only a run with statistics has its work counted, and among repeats `runs` prefers such a run.
    costs = results.rows.loc[finished["row"], ["mis_size", "work", "span"]].astype(float)
    numbers = pd.DataFrame(
        {
            "n": results.settings["n"],
            "m": results.settings["m"],
            "runs": is_verified.groupby(results.runs["setting"]).sum(),
            "unfinished": (~is_verified).groupby(results.runs["setting"]).sum(),
            "depth": depth["measured"],
            "depth_low": depth["low"],
            "depth_high": depth["high"],
            **costs.groupby(finished["setting"].to_numpy()).mean(),
            **_time_columns(results),
        }
    )
    entries = axis_columns(results, taken=[*numbers.columns, "setting"])
    table = entries.join(_key_columns(results)).join(numbers)
    table = table.sort_values(list(entries.columns), kind="stable")
    table = table.astype(dict.fromkeys(entries.columns, "string"))
    if recent is None:
        return table
    return table.iloc[np.argsort(recent[table.index].to_numpy(), kind="stable")]


def axis_columns(results: Results, taken: Collection[str]) -> pd.DataFrame:
    """Give each setting's entry on each axis. An axis whose name is `taken` gets the column `axis NAME`."""
    columns = {}
    for axis in results.names.columns:
        entries = results.by_setting(axis)
        if entries.notna().any():
            columns[f"axis {axis}" if axis in taken else axis] = entries
    return pd.DataFrame(columns, results.settings.index)


def _key_columns(results: Results) -> pd.DataFrame:
    """Give each setting's `algo` and `graph`, and the keys and versions that tell the settings apart."""
    settings = results.settings
    varying = {key for keys in _find_varying_keys(settings) for key in keys}
    # Families are often compared at different sizes, so their keys also count when they vary between them.
    varying |= {key for key in parameters(settings, "graph") if settings[key].replace("", None).nunique() > 1}
    keys = [key for side in SIDES for key in parameters(settings, side) if key in (*varying, *NAMING_KEYS)]
    table = pd.DataFrame({name: results.by_setting(name) for name in (*SIDES, *map(as_typed, keys))})
    if has_other_versions(settings).any():
        table["code_version"] = settings["code_version"]
    if has_other_content(settings).any():
        table["instance_id"] = settings["content"]
    return table.dropna(axis="columns", how="all").convert_dtypes()


def _find_varying_keys(settings: pd.DataFrame) -> list[list[str]]:
    keys = [*SIDES, *(key for side in SIDES for key in parameters(settings, side))]
    rows = [dict(zip(keys, row, strict=True)) for row in settings[keys].to_numpy(object)]
    return find_distinguishing_keys(rows, shown=SIDES)


def swept_keys(settings: pd.DataFrame) -> list[str]:
    """List the keys that were given several values for one algorithm or family. A size counts as `n`."""
    if len(settings) < 2:
        return []
    size_keys = find_size_keys(settings)
    swept = []
    for side in SIDES:
        for key in parameters(settings, side):
            values = settings[key].where(settings[key] != "")
            is_swept = values.groupby(settings[side]).transform("nunique") > 1
            if is_swept.any():
                is_size = (size_keys == key)[is_swept & values.notna()].all()
                swept.append(SIZE if is_size else as_typed(key))
    # The number of edges often just follows n, so it comes last.
    return sorted(dict.fromkeys(swept), key=lambda key: key == "graph.m")


def recency(results: Results, latest: Collection[str] = ()) -> pd.Series:
    """Give each setting 0 if the latest command ran it, 1 if the command before did, and so on.

    Args:
        results: The stored runs.
        latest: The ids of the runs of a command that has just ended. They must be passed, because a run that
            the command reused keeps its original `command`.
    """
    rows = results.rows
    ended = rows["finished_at"].groupby(rows["command"], dropna=False).transform("max")
    for record in reversed(results.records):
        is_own = rows["run_id"].isin(record.run_ids)
        if is_own.any():
            # A study ends a moment later than the runs that the same command made before its file was edited.
            last = max(ended[is_own].max(), pd.Timestamp(record.started_at))
            ended[is_own] = (last + pd.Timedelta(microseconds=1)).as_unit("us")
    age = ended.rank(method="dense", ascending=False).mask(rows["run_id"].isin(list(latest)), 0)
    return age.groupby(rows["setting"]).min().rank(method="dense").astype(int) - 1


def usual_measure(results: Results, settings: pd.Index) -> str:
    """Choose what to compare these settings by: `depth`, or `mis_size` if half of them have no rounds."""
    runs = results.select_verified()
    depths = runs[runs["setting"].isin(settings)].groupby("setting")["depth"].count()
    return "depth" if (depths > 0).mean() > 0.5 else "mis_size"


def setting_means(results: Results, y: str) -> pd.DataFrame:
    """Give for each setting that ran the mean of a column, and the number of runs that are `unfinished`."""
    runs = results.runs[results.runs["status"] != "skipped"]
    unfinished = (runs["status"] != "ok").groupby(runs["setting"]).sum().rename("unfinished")
    return means(results.select_verified(), ["setting"], y).join(unfinished, how="right")


def timed_runs(results: Results) -> pd.DataFrame:
    """Give the verified runs whose times compare: in each setting, those of the machine that ran it last."""
    columns = ["setting", "run", "threads", "seconds", "shared_cores", "host", "cpu", "finished_at"]
    rows = results.rows.loc[results.rows["status"] == "ok", columns].astype({"threads": float})
    machine_ended = rows.groupby(["setting", "host", "cpu"], dropna=False)["finished_at"].transform("max")
    rows = rows[machine_ended == machine_ended.groupby(rows["setting"]).transform("max")]
    return rows.assign(shared_cores=rows["shared_cores"].fillna(False).astype(bool))


def speedups(results: Results) -> pd.DataFrame:
    """Measure how much faster each setting is on more threads. Every table and figure shows these numbers.

    A run's time on its setting's fewest threads is divided by its time on more, for the same instance, coins
    and machine. Runs that shared their cores with other work are left out.

    Returns:
        A table indexed by setting, with a row for each thread count `x`, the fewest included. `measured` is
        the geometric mean of the ratios, and `low` and `high` are its 95% interval.
    """
    return results.compute_once("speedups", partial(_measure_speedups, results))


def _measure_speedups(results: Results) -> pd.DataFrame:
    rows = timed_runs(results)
    rows = rows[(rows["seconds"] > 0) & ~rows["shared_cores"]]
    times = rows.groupby(["setting", "run", "threads"], as_index=False)["seconds"].mean()
    on_fewest = times[times["threads"] == times.groupby("setting")["threads"].transform("min")]
    pairs = times.merge(on_fewest, on=["setting", "run"], suffixes=("", "_base"))
    pairs = pairs[pairs.groupby("setting")["threads"].transform("nunique") > 1]
    if pairs.empty:
        columns = ["x", "measured", "low", "high", "runs", "clusters"]
        return pd.DataFrame(columns=columns, dtype=float).rename_axis("setting")
    pairs = pairs.join(results.runs["cluster"], on="run")
    pairs = pairs.assign(x=pairs["threads"], log_ratio=np.log(pairs["seconds_base"] / pairs["seconds"]))
    pairs["exact"] = pairs["threads"] == pairs["threads_base"]
    table = means(pairs.assign(least=-np.inf), ["setting", "x"], "log_ratio").reset_index("x")
    table[["measured", "low", "high"]] = np.exp(table[["measured", "low", "high"]])
    return table


def _time_columns(results: Results) -> dict[str, pd.Series]:
    rows = timed_runs(results)
    # Times that were taken on shared cores count only where there are no others.
    all_shared = rows.groupby(["setting", "threads"])["shared_cores"].transform("all")
    rows = rows[all_shared | ~rows["shared_cores"]]
    medians = rows.groupby(["setting", "threads"])["seconds"].median().unstack()
    if medians.empty:
        return {"seconds": pd.Series(dtype=float)}
    columns = {"seconds": medians.bfill(axis="columns").iloc[:, 0]}
    if len(medians.columns) == 1:
        return columns
    gains = speedups(results)
    for threads in medians.columns:
        columns[f"seconds_{threads:.0f}"] = medians[threads]
        if threads > medians.columns[0]:
            columns[f"speedup_{threads:.0f}"] = gains.loc[gains["x"] == threads, "measured"]
    return columns
