"""`plot`, the function that users call."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from harness.analysis.results import load_results
from harness.figures.general import plot_chart
from harness.store.reading import Store

if TYPE_CHECKING:
    from harness.figures.drawing import ChartGrid


def plot(
    store: Store | Sequence[Store],
    *more_stores: Store,
    x: str | None = None,
    y: str,
    hue: str | None = None,
    col: str | None = None,
    xscale: str | None = None,
    yscale: str | None = None,
    where: Mapping[str, Any] | None = None,
    kind: str = "mean",
    bound: str | float | None = None,
    bound_label: str | None = None,
    relative_to: str | float | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    title: str | None = None,
    caption: str | None = None,
    style: str | os.PathLike[str] | None = None,
    **unknown: Any,
) -> "ChartGrid":
    """Draw the mean of a column in each setting, with its 95% interval.

    Settings that differ in anything but `x` are never joined by a line: each gets a series of its own.
    The figure follows whatever you have set in Matplotlib's `rcParams`. docs/plots.md has examples.

    Args:
        store: The `out` folder of a sweep or study, or a list of such folders.
        more_stores: Further folders, whose runs are drawn too.
        x: A config key, an axis of a study, a column of the runs, or `round`. Numbers give lines, and names
            give points. Runs that lack the key are drawn as a level line.
        y: A column, such as `depth`, or arithmetic over columns, such as `mis_size / n`. A column of the
            rounds is averaged over each run, unless `x` is `round`.
        hue: The key, axis or column that the colours tell apart.
        col: The key, axis or column that the panels tell apart.
        xscale: `linear` or `log`. By default an axis is logarithmic if its values span decades.
        yscale: Like `xscale`.
        where: Draw only runs with these values, as in `{"method": "Mine", "graph.n": [256, 4096]}`.
        kind: `mean`, or `tail` to draw for each value t the share of runs with `y` ≥ t. A tail has no `x`.
        bound: An expression over columns, such as `3 * log2(n)`, which is drawn as a dashed line.
        bound_label: What the legend calls that line. By default it shows the expression.
        relative_to: A value of `hue`. On each instance, `y` is divided by what these runs measured, and a
            point is the geometric mean of the ratios.
        xlabel: The label of the x axis.
        ylabel: The label of the y axis.
        title: The title of the figure.
        caption: Your own sentences, which go before the computed caption.
        style: The name of a Matplotlib style, or the path of a style file.
        unknown: Any other argument is refused with the nearest right name.

    Returns:
        A seaborn `FacetGrid`, which you can restyle and save. Its attribute `table` has the numbers that are
        drawn, and `caption` explains them.

    Raises:
        InputError: If an argument names nothing in the store, or the runs have no values for it. This is a
            kind of `ValueError`.

    >>> import tempfile
    >>> from harness.config import JobConfig
    >>> from harness.sweep import run_configs
    >>> from harness.worker import Runner
    >>> jobs = [JobConfig("greedy", "path", graph_parameters={"n": n}) for n in (8, 16)]
    >>> with tempfile.TemporaryDirectory() as store:
    ...     _ = run_configs(jobs, store, progress=False, worker=Runner())
    ...     grid = plot(store, x="graph.n", y="mis_size")
    >>> len(grid.table)
    2
    """
    arguments: dict[str, Any] = {"x": x, "y": y, "hue": hue, "col": col, "where": where, "kind": kind}
    arguments |= {"bound": bound, "bound_label": bound_label, "relative_to": relative_to}
    arguments |= {"xscale": xscale, "yscale": yscale}
    arguments |= {"xlabel": xlabel, "ylabel": ylabel, "title": title, "caption": caption, "style": style}
    stores = [store] if isinstance(store, str | os.PathLike) else list(store)
    chart = plot_chart(load_results([*stores, *more_stores], rounds=False), arguments | unknown)

    # seaborn takes over a second to load, and importing this package must not cost that.
    from harness.figures.drawing import draw_for_caller

    return draw_for_caller(chart)
