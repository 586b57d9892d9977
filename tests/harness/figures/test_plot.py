import itertools
import os
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn as sns
from scipy.spatial.distance import pdist

from harness.cli import main
from harness.figures import plot
from harness.figures.looks import palette
from harness.figures.scales import set_numeric_x
from harness.store import load_rounds, load_runs
from tests.harness.analysis.stores import jobs, stored
from tests.harness.sweep.tools import PROJECT

SIZES = (16, 128, 1024)
ORDERS = ("index", "random")


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    configs = [
        job for algo in ("luby", "luby_priority") for n in SIZES for job in jobs(algo, "cycle", 4, n=n)
    ]
    configs += [job for order in ORDERS for job in jobs("greedy", "cycle", 4, {"order": order}, n=128)]
    configs += [job for boost in (1, 2) for job in jobs("bl", "cycle", 4, {"boost": boost}, n=128)]
    return stored(tmp_path_factory.mktemp("store"), configs)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def legend(grid):
    return [text.get_text() for text in grid.legend.get_texts()]


def lines(axes):
    return {line.get_label(): line for line in axes.lines}


def test_the_lines_are_the_runs_means_on_a_seaborn_grid(store):
    grid = plot(store, x="graph.n", y="depth", hue="algo", where={"algo": ["luby", "luby_priority"]})
    assert isinstance(grid, sns.FacetGrid)
    (axes,) = grid.axes.flat
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "linear")
    expected = load_runs(store).groupby(["algo", "graph.n"])["rounds"].mean()
    assert legend(grid) == ["luby", "luby_priority"]
    for algo, line in lines(axes).items():
        assert line.get_xydata().tolist() == [[n, expected[algo, n]] for n in SIZES]
    assert (grid.table["low"] < grid.table["measured"]).all()


def test_what_else_varies_splits_the_series_and_none_is_dropped(store):
    grid = plot(store, x="graph.n", y="depth", hue="algo")
    assert legend(grid) == [
        *("bl, boost=1", "bl, boost=2", "luby", "luby_priority"),
        *(f"greedy, order={order}: no data" for order in ORDERS),
    ]
    assert grid.table["runs"].max() == 4


def test_a_series_without_the_key_is_a_level_line(store):
    grid = plot(store, x="algo.boost", y="rounds", where={"graph.n": 128, "algo": ["bl", "luby"]})
    level = load_runs(store).query("algo == 'luby' and n == 128")["rounds"].mean()
    assert lines(grid.axes[0])["luby"].get_xydata().tolist() == [[1, level], [2, level]]


def test_names_give_points(store):
    (axes,) = plot(store, x="algo.order", y="mis_size", where={"algo": "greedy"}).axes
    assert [text.get_text() for text in axes.get_xticklabels()] == list(ORDERS)
    assert [line.get_linestyle() for line in axes.lines] == ["None"]


def test_many_series_become_panels_that_look_apart_and_the_legend_fits(store):
    grid = plot(store, x="seed", y="mis_size", hue="algo")
    assert len(grid.axes) > 1
    assert sum(len(axes.lines) for axes in grid.axes) == 10
    looks = [(str(line.get_color()), line.get_marker()) for line in grid.legend.get_lines()]
    assert all(first != second for first, second in itertools.combinations(looks, 2))
    box, page = grid.legend.get_window_extent(), grid.figure.bbox
    assert page.x0 <= box.x0 < box.x1 <= page.x1
    assert 0 <= box.y0 < box.y1 <= min(axes.xaxis.get_tightbbox().y0 for axes in grid.axes)


@pytest.mark.parametrize(
    ("values", "scale"),
    [(range(90), "linear"), ([0, 0.5, 1, 2, 4], "linear"), ([1, 4, 16], "log"), ([0, 1, 10, 100], "symlog")],
)
def test_x_is_logarithmic_where_that_spreads_its_values(values, scale):
    axes, x = plt.gca(), pd.Series(values, dtype=float)
    set_numeric_x(axes, x, x, None, 40)
    assert axes.get_xscale() == scale


def test_neighbours_in_a_long_sweep_differ_in_colour():
    colors = palette(40)
    assert min(pdist(colors[first : first + 4]).min() for first in range(37)) > 0.15


def test_panels_of_very_different_values_get_an_axis_each(store):
    first, *_, last = plot(store, x="algo", y="mis_size", col="graph.n").axes
    assert first.get_ylim()[1] < last.get_ylim()[0]


def test_y_may_be_arithmetic_by_run_or_by_round(store):
    where = {"algo": "luby", "graph.n": 1024}
    runs = load_runs(store).query("algo == 'luby' and n == 1024")
    by_run = plot(store, x="algo", y="mis_size / n", where=where).table
    assert by_run["measured"].tolist() == pytest.approx([runs["mis_size"].mean() / 1024])
    rounds = load_rounds(store).query("run_id in @runs.run_id and round > 0")
    by_round = plot(store, x="round", y="edges_removed / m", where=where).table
    expected = rounds.groupby("round")["edges_removed"].mean() / 1024
    assert by_round["measured"].tolist() == pytest.approx(expected.tolist())


def test_a_line_shows_beside_another_that_lies_on_it(tmp_path):
    configs = [
        job for algo in ("bl", "sbl") for n in SIZES for job in jobs(algo, "cliques", 2, n=n, clique_size=4)
    ]
    drawn = lines(plot(stored(tmp_path, configs), x="n", y="mis_size").axes[0])
    assert np.array_equal(drawn["bl"].get_ydata(), drawn["sbl"].get_ydata())
    assert drawn["bl"].get_linewidth() == drawn["sbl"].get_linewidth() == 1.2
    # The upper line has gaps, and the markers stand side by side.
    assert (drawn["bl"].is_dashed(), drawn["sbl"].is_dashed()) == (False, True)
    lower, upper = (line.get_transform().transform(line.get_xydata()) for line in drawn.values())
    assert (upper[:, 0] - lower[:, 0] > 3).all()
    assert upper[:, 1] == pytest.approx(lower[:, 1])


def test_a_key_that_moves_with_x_is_named_on_the_axis(tmp_path):
    configs = [job for n in SIZES for job in jobs("luby", "erdos_renyi", 2, n=n, m=2 * n)]
    for x, other in (("graph.n", "m"), ("graph.m", "n")):
        (axes,) = plot(stored(tmp_path, configs), x=x, y="rounds").axes
        assert (axes.get_xlabel(), len(axes.lines)) == (f"{x} (with {other})", 1)


def test_the_command_writes_the_same_bytes_each_time(store, tmp_path):
    for name in "ab":
        assert main(["plot", str(store), "x=graph.n", "y=rounds", "-o", str(tmp_path / name)]) == 0
    for suffix in ("png", "pdf", "csv"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()
    assert set(pd.read_csv(tmp_path / "a.csv")["graph.n"]) == set(SIZES)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("x=graph.nn y=rounds", "x: 'graph.nn' is not a key, axis or column: did you mean graph.n?"),
        ("x=n y=ronds/n", "y: 'ronds' is not a column of the runs or the rounds: did you mean rounds?"),
        ("x=n y=open(1)", "y: 'open(1)' is not arithmetic"),
        ("x=n y=1+1", "y: '1+1' names no column"),
        ("x=edges y=rounds", "x: edges has a value in each round, so use it as y"),
        ("x=round y=mis_size", "y: mis_size has one value a run"),
        ("x=round y=own.missing", "y: 'own.missing' is not a column of these rounds"),
        ("x=n y=graph", "y: graph is not a number"),
        ("x=n y=inner_rounds", "y: no finished run has a value"),
        ("x=n", "y is missing"),
        ("x=n y=rounds colour=algo", "'colour' is not an argument of plot: did you mean col?"),
        ("x=n y=rounds where.algo=lubby", "where: 'lubby' is not a value of algo: did you mean luby?"),
    ],
)
def test_a_mistake_is_one_line_and_writes_nothing(store, tmp_path, capsys, line, message):
    assert main(["plot", str(store), *line.split(), "-o", str(tmp_path / "a.png")]) == 2
    (error,) = capsys.readouterr().err.splitlines()
    assert message in error
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_what_a_notebooks_backend_sets_as_it_loads_outlasts_the_first_plot(store, tmp_path):
    (tmp_path / "inline.py").write_text(
        "from matplotlib.backends.backend_agg import FigureCanvas\n"
        "import matplotlib; matplotlib.interactive(True)"
    )
    code = f"from harness.figures import plot; plot({str(store)!r}, x='n', y='rounds'); import matplotlib"
    environment = os.environ | {"MPLBACKEND": "module://inline", "PYTHONPATH": str(PROJECT)}
    command = [sys.executable, "-c", f"{code}; assert matplotlib.is_interactive()"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)


def test_a_mean_that_lacks_runs_is_crossed(tmp_path):
    keys = [{"p": 0.25, "d": d, "max_restarts": 0} for d in (1, 3, 12)]
    sweep = [job for each in keys for job in jobs("sbl", "hyper_random", 10, each, n=256, m=256)]
    runs = load_runs(stored(tmp_path, sweep))
    finished = (runs["status"] == "ok").groupby(runs["algo.d"]).mean()
    assert finished[1] == 0 < finished[3] < finished[12] == 1
    grid = plot(tmp_path, x="algo.d", y="depth")
    assert lines(grid.axes.flat[0])["some runs did not finish"].get_xdata().tolist() == [3]
    assert "some runs did not finish" in legend(grid)
