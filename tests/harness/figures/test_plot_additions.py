"""Bounds, tails, ratios, per-round columns, labels and styles."""

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness.analysis.results import load_results
from harness.cli import main
from harness.figures import plot
from harness.figures.builtin.speedup import speedup
from harness.figures.chart import describe_common_setting
from harness.figures.general import plot_chart
from harness.report import load_summary
from harness.store import load_rounds, load_runs
from mis_support.errors import InputError
from tests.harness.analysis.stores import jobs, stored

SIZES = (64, 256)
SEEDS = 8


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    configs = [
        job for algo in ("kuw", "luby") for n in SIZES for job in jobs(algo, "erdos_renyi", SEEDS, n=n)
    ]
    return stored(tmp_path_factory.mktemp("store"), configs)


@pytest.fixture(scope="module")
def results(store):
    return load_results([store], rounds=False)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def numbers(results, **arguments):
    return plot_chart(results, arguments).table


def dashed(axes):
    return [line for line in axes.lines if line.get_linestyle() == "--" and len(line.get_xdata())]


def test_a_bound_is_a_labelled_dashed_line_and_the_labels_are_the_users(store):
    labels = {"xlabel": "Vertices", "ylabel": "Rounds in $", "title": "Growth"}
    grid = plot(store, x="graph.n", y="rounds", hue="algo", bound="3 * log2(n)", **labels)
    (axes,) = grid.axes
    (line,) = dashed(axes)
    assert line.get_xydata().tolist() == [[64, 18], [256, 24]]
    assert axes.get_ylim()[1] > 24
    assert [text.get_text() for text in grid.legend.get_texts()] == ["kuw", "luby", "3 * log2(n)"]
    assert [axes.get_xlabel(), axes.get_ylabel(), axes.get_title()] == list(labels.values())
    assert not axes.yaxis.label.get_parse_math()


def test_a_bound_may_have_a_label_of_its_own(store):
    grid = plot(store, x="graph.n", y="rounds", hue="algo", bound="log2(n)", bound_label="our conjecture")
    assert grid.legend.get_texts()[-1].get_text() == "our conjecture"
    with pytest.raises(ValueError, match="bound_label has nothing to label"):
        plot(store, x="graph.n", y="rounds", bound_label="our conjecture")


def test_a_bound_by_round_may_use_the_round_and_its_columns(store, results):
    table = numbers(
        results, x="round", y="edges_removed", bound="edges / round", where={"algo": "kuw", "n": 64}
    )
    runs = load_runs(store).query("algo == 'kuw' and n == 64")
    rounds = load_rounds(store).query("phase != 'cleanup'").merge(runs[["run_id"]])
    edges = rounds.groupby("round")["edges"].mean()
    assert table["bound"].tolist() == pytest.approx((edges / edges.index).tolist())


def test_a_tail_is_the_share_of_runs_at_or_above_each_value(store):
    grid = plot(store, kind="tail", y="rounds", hue="algo", col="graph.n", bound="log2(n)", title="Tails")
    for (algo, n), runs in load_runs(store).groupby(["algo", "n"]):
        curve = grid.table[(grid.table["algo"] == algo) & (grid.table["graph.n"] == str(n))]
        assert curve["rounds"].tolist() == sorted(set(runs["rounds"]))
        assert curve["measured"].tolist() == [(runs["rounds"] >= t).mean() for t in curve["rounds"]]
    assert grid.table[["low", "high"]].stack().between(0, 1).all()
    assert [axes.get_yscale() for axes in grid.axes] == ["log", "log"]
    assert [dashed(axes)[-1].get_xdata() for axes in grid.axes] == [[6, 6], [8, 8]]
    assert grid.figure.get_suptitle() == "Tails"


def test_a_tails_bound_that_names_t_is_a_curve(results):
    table = numbers(results, kind="tail", y="rounds", bound="n * 2^-t", where={"graph.n": 64})
    assert table["bound"].tolist() == pytest.approx((64 * 2 ** -table["rounds"]).tolist())


def test_a_ratio_is_the_geometric_mean_over_the_instances(store, results):
    table = numbers(results, x="graph.n", y="rounds", hue="algo", relative_to="kuw")
    rounds = load_runs(store).pivot(index=["n", "instance_id"], columns="algo", values="rounds").astype(float)
    for n, row in table[table["algo"] == "luby"].set_index("graph.n").iterrows():
        ratios = rounds["luby"][n] / rounds["kuw"][n]
        assert row["measured"] == pytest.approx(stats.gmean(ratios))
        assert row["measured"] != pytest.approx(rounds["luby"][n].mean() / rounds["kuw"][n].mean())
        logs = np.log(ratios)
        low, high = np.exp(stats.t.interval(0.95, SEEDS - 1, logs.mean(), stats.sem(logs)))
        assert 0.8 * low < row["low"] <= low * 1.001
        assert high * 0.999 <= row["high"] < 1.25 * high
    assert (table.loc[table["algo"] == "kuw", ["measured", "low", "high"]] == 1).all(axis=None)


def test_files_are_compared_one_by_one_or_all_together(tmp_path):
    configs = []
    for n in (20, 40, 80):
        path = tmp_path / f"ring{n}.txt"
        path.write_text("".join(f"{v} {(v + step) % n}\n" for v in range(n) for step in (1, 3)))
        configs += [job for algo in ("kuw", "luby") for job in jobs(algo, "file", 4, path=str(path))]
    results = load_results([stored(tmp_path / "store", configs)], rounds=False)
    means = results.rows.groupby(["algo", "graph.path"])["rounds"].mean()
    ratios = means["luby"] / means["kuw"]

    each = numbers(results, x="graph.path", y="rounds", hue="algo", relative_to="kuw").query("algo == 'luby'")
    assert sorted(each["measured"]) == pytest.approx(sorted(ratios))
    assert (each["low"] < each["high"]).all()
    together = numbers(results, x="algo", y="rounds", hue="algo", relative_to="kuw").set_index("algo")
    assert together["measured"].to_dict() == pytest.approx({"kuw": 1, "luby": stats.gmean(ratios)})
    assert together["instances"].tolist() == [3, 3]


def test_a_baseline_that_ran_in_several_ways_is_matched_or_refused(tmp_path):
    configs = [job for boost in (1, 4) for job in jobs("bl", "cycle", 3, {"boost": boost}, n=64)]
    results = load_results([stored(tmp_path, configs + jobs("kuw", "cycle", 3, n=64))], rounds=False)
    means = results.rows.groupby(["algo", "algo.boost"], dropna=False)["rounds"].mean()
    table = numbers(results, x="algo.boost", y="rounds", hue="algo", relative_to="kuw").query("algo == 'bl'")
    assert table["measured"].tolist() == pytest.approx((means["bl"] / means["kuw"].item()).tolist())
    with pytest.raises(InputError, match=r"the runs of bl differ in algo\.boost"):
        numbers(results, x="n", y="rounds", hue="algo", relative_to="bl")


def test_a_per_round_column_is_averaged_over_each_run(store, results):
    chart = plot_chart(results, {"x": "graph.n", "y": "joined / vertices", "where": {"algo": "luby"}})
    rounds = load_rounds(store).query("phase != 'cleanup'")
    by_run = (rounds["joined"] / rounds["vertices"]).groupby(rounds["run_id"]).mean()
    runs = load_runs(store).query("algo == 'luby'")
    expected = runs["run_id"].map(by_run).groupby(runs["n"]).mean()
    assert chart.table["measured"].tolist() == pytest.approx(expected.tolist())
    assert "average over the run's rounds" in chart.caption


def test_a_shares_band_stays_between_0_and_1(results):
    table = numbers(results, x="round", y="good_edges / edges", where={"algo": "luby"})
    assert table[["low", "high"]].stack().dropna().between(0, 1).all()


def test_the_caption_counts_infinite_values_that_are_left_out(store, results):
    rounds = load_runs(store)["rounds"]
    commonest = rounds.mode()[0]
    chart = plot_chart(results, {"x": "algo", "y": f"1 / abs(rounds - {commonest})"})
    assert f"leave out {(rounds == commonest).sum()} infinite values" in chart.caption
    assert np.isfinite(chart.table["measured"].dropna()).all()


def test_the_callers_settings_are_respected_and_left_as_they_were(store):
    theirs = {
        "font.family": "serif",
        "lines.linewidth": 3,
        "axes.prop_cycle": mpl.cycler(color=["red", "blue"]),
    }
    with mpl.rc_context(theirs):
        before = dict(mpl.rcParams)
        (axes,) = plot(store, x="graph.n", y="rounds").axes
        assert dict(mpl.rcParams) == before
    assert axes.title.get_fontfamily() == axes.get_xticklabels()[0].get_fontfamily() == ["serif"]
    assert [(line.get_color(), line.get_linewidth()) for line in axes.lines] == [("red", 3), ("blue", 3)]


def test_a_style_is_a_name_or_a_file(store, tmp_path):
    (tmp_path / "mine.mplstyle").write_text("axes.facecolor: yellow\n")
    for style, color in (("ggplot", "#e5e5e5"), (tmp_path / "mine.mplstyle", "#ffff00")):
        (axes,) = plot(store, x="graph.n", y="rounds", style=style).axes
        assert mpl.colors.to_hex(axes.get_facecolor()) == color


def test_the_command_takes_the_additions_and_a_long_caption(store, tmp_path, capsys):
    caption = "A long sentence. " * 40
    words = ["x=n", "y=rounds", "hue=algo", "relative_to=kuw", "bound=2", "xlabel=Size", f"caption={caption}"]
    assert main(["plot", str(store), *words, "-o", str(tmp_path / "a.csv")]) == 0
    assert capsys.readouterr().out.startswith(caption)
    assert pd.read_csv(tmp_path / "a.csv")["bound"].tolist() == [2] * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bound": "3 * log2(nn)"}, "bound: 'nn' is not a column"),
        ({"bound": "__import__('os')"}, "bound: .* is not arithmetic"),
        ({"bound": "1 / (n - n)"}, "bound: no finished run has a finite value"),
        ({"bound": ["n"]}, r"bound: \['n'\] is not allowed"),
        ({"kind": "tial"}, "kind: 'tial' is not allowed: did you mean tail?"),
        ({"kind": "tail"}, "x: a tail plot has the values of y along its x axis"),
        ({"relative_to": "kuw"}, "relative_to: .* needs a hue"),
        (
            {"relative_to": "kuv", "hue": "algo"},
            "relative_to: 'kuv' is not a value of algo: did you mean kuw?",
        ),
        (
            {"relative_to": "kuw", "hue": "algo", "where": {"algo": "luby"}},
            "`where` leaves out the runs of kuw",
        ),
        ({"relative_to": 64, "hue": "graph.n"}, "relative_to: there is no instance on which 64 and another"),
        ({"style": "ggplott"}, "style: 'ggplott' is not a file or .* did you mean ggplot?"),
        ({"style": "https://example.invalid/a.mplstyle"}, "style: .* is not a file"),
        ({"title": "x" * 501}, "title: this may have 500 characters"),
        ({"where": {"graph": {"n": 50}}}, "where: graph needs a value or a list of values"),
        ({"where": {"graph.n": [[64]]}}, r"where: \[64\] is not a value"),
        ({"where": {"graph.n": []}}, "where: the list for graph.n is empty"),
        ({"where": "algo=kuw"}, "where: 'algo=kuw' is not allowed"),
    ],
)
def test_a_mistake_names_its_argument(results, arguments, message):
    with pytest.raises(InputError, match=message):
        numbers(results, **{"x": "graph.n", "y": "rounds", **arguments})


@pytest.mark.parametrize(
    ("methods", "title"),
    [
        (["In order", "In place"], "cycle n=8"),
        (["In order", "In order"], "In order on cycle n=8"),
        (["bl boost=1 detail=true", "bl boost=2 detail=true"], "bl detail=true on cycle n=8"),
    ],
)
def test_a_title_says_what_all_points_have_in_common(methods, title):
    assert describe_common_setting(pd.DataFrame({"method": methods, "instance": "cycle n=8"})) == title


def test_the_figure_and_the_summary_have_the_same_speedup(tmp_path):
    configs = [job for count in (1, 2) for job in jobs("kuw", "cycle", 3, keys={"threads": count}, n=64)]
    results = load_results([stored(tmp_path, configs)], rounds=False)
    if results.rows["shared_cores"].any():
        pytest.skip("runs that share a core give no speed-up")
    drawn = speedup(results).table.set_index("threads")["measured"]
    assert drawn[2] == load_summary(tmp_path)["speedup_2"].item()
