"""Measures y relative to a baseline: its ratio on each instance, and the geometric mean of those ratios."""

from dataclasses import replace

import numpy as np
import pandas as pd

from harness.analysis.cells import describe_cells, roles_in, split_into_cells
from harness.analysis.estimates import means, ratios
from harness.analysis.measuring import mean_bounds, measure_runs
from harness.analysis.plot_arguments import PlotArguments, describe_unknown
from harness.analysis.results import Results
from harness.analysis.selection import matches
from harness.analysis.settings import as_text, has_later_version, parameters
from harness.naming import as_typed
from mis_support.errors import InputError

_ESTIMATE = ["measured", "low", "high"]
_PATH = "graph.path"


def relative_means(results: Results, plot: PlotArguments) -> pd.DataFrame:
    """Divide y by its value for the baseline, which is the runs whose `hue` is `plot.relative_to`.

    On each instance, the mean of a setting's runs is divided by the mean of the baseline's runs. The estimate
    is the geometric mean of these ratios. Settings that differ only in their file form one point, unless the
    plot's x, hue or col tells the files apart.

    Returns:
        A table like that of `harness.analysis.measuring.by_run`. It also has the plain means `own` and
        `baseline`, the number of `instances` compared, and the number that had no ratio, as `unpaired`.

    Raises:
        InputError: If no run is the baseline, or no other run can be compared with it.
    """
    cells = split_into_cells(results, plot, {"x": plot.x, "hue": plot.hue, "col": plot.col})
    is_baseline = matches(cells["hue"], plot.relative_to)
    if not is_baseline.any():
        values = set(as_text(cells["hue"])) - {""}
        raise InputError(
            f"relative_to: {describe_unknown(plot.relative_to, f'a value of {plot.hue}', values)}"
        )
    # If the baseline has since run with newer code, the newer runs count.
    is_outdated = cells["setting"].map(has_later_version(results.settings))
    if (is_baseline & ~is_outdated).any():
        is_baseline &= ~is_outdated
    cells = cells.assign(is_baseline=is_baseline, point=_number_points(results, plot, cells))

    runs = measure_runs(results, plot, cells).join(results.rows["instance_id"], on="row")
    if runs.empty:
        return describe_cells(cells, pd.DataFrame({"measured": []}, dtype=float))
    estimates = _geometric_means(_pair_with_baseline(results, plot, cells, runs))
    estimates["unpaired"] = runs.groupby("point")["instance_id"].nunique() - estimates["instances"]
    if plot.bound is not None:
        estimates["bound"] = mean_bounds(results, plot.bound, runs.assign(cell=runs["point"]))
    points = cells.assign(cell=cells["point"])
    estimates["files"] = points.groupby("cell")["setting"].nunique()
    table = describe_cells(points, estimates)
    return table if (table["files"] > 1).any() else table.drop(columns="files")


def with_files_pooled(results: Results, table: pd.DataFrame) -> Results:
    """Relabel the settings that stand for several files in a table of `relative_means`."""
    if "files" not in table:
        return results
    is_file = results.settings[_PATH] != ""
    settings = results.settings.copy()
    settings.loc[is_file, [_PATH, "content"]] = ""
    settings.loc[is_file, "instance"] = (
        f"{results.settings[_PATH][is_file].nunique():,}\N{NO-BREAK SPACE}files"
    )
    return replace(results, settings=settings)


def _number_points(results: Results, plot: PlotArguments, cells: pd.DataFrame) -> pd.Series:
    """Number the points. Each is one cell, except that cells which differ only in their file share one."""
    settings = results.settings
    if _PATH not in settings or plot.x in ("n", "m"):
        return cells["cell"]
    keys = ["algo", "graph", "code_version", *parameters(settings, "algo"), *parameters(settings, "graph")]
    keys.remove(_PATH)
    is_same_but_for_file = cells["setting"].map(settings.groupby(keys).ngroup())
    groups = [is_same_but_for_file, *(cells[role] for role in roles_in(cells))]
    return cells["cell"].groupby(groups, observed=True, dropna=False).transform("min")


def _pair_with_baseline(
    results: Results, plot: PlotArguments, cells: pd.DataFrame, runs: pd.DataFrame
) -> pd.DataFrame:
    """Estimate the ratio to the baseline for each cell on each of its instances."""
    method_keys = ["algo", *parameters(results.settings, "algo")]
    roles = [role for role in roles_in(cells) if role != "hue"]
    facts = cells.drop_duplicates("cell").set_index("cell")[["setting", "point", "is_baseline", *roles]]
    facts = facts.join(results.settings[method_keys], on="setting")
    table = means(runs, ["cell", "instance_id"], "value").reset_index().join(facts, on="cell")
    table["step"] = runs.groupby(["cell", "instance_id"])["step"].mean().to_numpy()
    table = table[(table["measured"] > 0) & np.isfinite(table["measured"])]

    # If the baseline ran on one instance in several ways, each run is compared with the way that it shares.
    baselines = table[table["is_baseline"]]
    variety = baselines.groupby("instance_id")[[*roles, *method_keys]].nunique().max()
    shared_keys = list(variety.index[variety > 1])
    baselines = baselines.drop_duplicates(["instance_id", *shared_keys])
    pairs = table.merge(baselines, on=["instance_id", *shared_keys], suffixes=("", " baseline"))
    if pairs["is_baseline"].all():
        shares_an_instance = table["instance_id"][~table["is_baseline"]].isin(baselines["instance_id"]).any()
        varying_keys = [as_typed(key) for key in shared_keys if key in method_keys]
        raise InputError(_explain_no_pairs(plot, varying_keys if shares_an_instance else []))

    theirs = pairs[[f"{name} baseline" for name in _ESTIMATE]].set_axis(_ESTIMATE, axis="columns")
    compared = ratios(pairs[_ESTIMATE], theirs)[_ESTIMATE]
    compared.loc[pairs["is_baseline"]] = 1.0
    counts: pd.DataFrame = pairs[["point", "is_baseline", "runs", "clusters"]]
    return counts.assign(
        **compared, own=pairs["measured"], baseline=theirs["measured"], step=pairs["step"] / pairs["measured"]
    )


def _explain_no_pairs(plot: PlotArguments, varying_keys: list[str]) -> str:
    if varying_keys:
        return (
            f"relative_to: the runs of {plot.relative_to} differ in {', '.join(varying_keys)}, so they are"
            " not one baseline. Give the baseline an entry of its own on an axis, and use that axis as hue"
        )
    return (
        f"relative_to: there is no instance on which {plot.relative_to} and another {plot.hue} both have a"
        f" positive {plot.y}"
    )


def _geometric_means(pairs: pd.DataFrame) -> pd.DataFrame:
    """Combine the ratios of each point's instances."""
    by_point = pairs.groupby("point")
    logs = pairs[["point"]].assign(
        cluster=pairs.index,
        exact=pairs["is_baseline"],
        value=np.log(pairs["measured"]),
        step=np.log1p(pairs["step"]),
        least=-np.inf,
        most=np.inf,
    )
    over_instances = means(logs, ["point"], "value")[_ESTIMATE].apply(np.exp)
    # With one instance, the interval comes from the runs on that instance.
    estimates = over_instances.mask(by_point.size() == 1, by_point[_ESTIMATE].first(), axis="index")
    counts = by_point[["runs", "clusters"]].sum().assign(instances=by_point.size())
    return estimates.join([by_point[["own", "baseline"]].mean(), counts])
