"""The report's first screen: the sentences, the summary and the alarms."""

import re
import shutil

import pandas as pd
import pytest

from harness.analysis.curves import growth_table
from harness.analysis.results import load_results
from harness.cli import main
from harness.figures.builtin.catalog import by_key
from harness.report import load_summary
from harness.report.findings import alarms, find
from harness.report.headlines import headlines
from harness.report.terminal import short_summary
from harness.store import load_runs
from harness.study import run_study
from harness.worker import Runner
from tests.harness.analysis.stores import jobs, stored
from tests.harness.report.test_report import AWKWARD, Page, drawn

FIGURE = "<i>$x^$ & 50% é.v2"
# In index order, greedy_parallel takes n/2 rounds on a path, and its set has n/2 vertices.
STUDY = """
with: graph=path graph.n=16,64 seed=range(5) threads=1 report=false
vary:
  method:
    in order: algo=greedy_parallel
    Luby: algo=luby_priority
claims:
  shallow: {of: rounds, at_most: 7, every: true}
"""


def study(folder, text, *overrides):
    (folder / "s.yaml").write_text(text, "utf-8")
    run_study(folder / "s.yaml", f"out={folder / 'store'}", *overrides, progress=False, worker=Runner())
    return folder / "store"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return study(tmp_path_factory.mktemp("study"), STUDY)


def test_the_summary_has_a_row_for_each_setting_in_the_files_order(store):
    summary = load_summary(store)
    assert summary[["method", "graph.n", "runs"]].to_numpy().tolist() == [
        [method, n, 5] for method in ("in order", "Luby") for n in (16, 64)
    ]
    assert summary.loc[1, ["depth_low", "depth", "depth_high", "mis_size"]].tolist() == [32] * 4
    runs, row = load_runs(store).query("method == 'Luby' and n == 64"), summary.loc[3]
    assert row["depth_low"] < row["depth"] == runs["rounds"].mean() < row["depth_high"]
    assert (row["mis_size"], row["seconds"]) == (runs["mis_size"].mean(), runs["seconds"].median())


def test_thread_counts_share_a_row_and_the_latest_command_comes_first(tmp_path):
    study(tmp_path, "with: algo=luby graph=path graph.n=16 seed=0,1,2 threads=1 report=false")
    store = study(tmp_path, "with: algo=luby graph=path graph.n=64 seed=0,1,2 threads=1,2 report=false")
    summary, runs = load_summary(store), load_runs(store).query("n == 64")
    assert summary[["n", "runs"]].to_numpy().tolist() == [[64, 3], [16, 3]]
    one, two = runs.groupby("threads")["seconds"].median()
    assert summary.loc[0, ["seconds", "seconds_1", "seconds_2"]].tolist() == [one, one, two]
    if not runs["shared_cores"].any():
        times = runs.pivot_table("seconds", "seed", "threads").astype(float)
        assert summary.loc[0, "speedup_2"] == pytest.approx((times[1] / times[2]).prod() ** (1 / 3))
    assert "also holds 1 setting of earlier commands" in headlines(find(load_results([store])))[0]


def test_the_sentences_give_the_trend_the_ranking_and_the_claim(store):
    scope, trend, ranking, depth, claim, *_ = headlines(find(load_results([store])))
    assert scope == "All 20 runs in 4 settings gave a verified maximal independent set."
    assert trend.startswith("As n goes from 16 to 64, the mean depth of in order on path goes from 8 to 32.")
    assert re.match(
        r"On path n=64, Luby has the least mean depth, [\d.]+, and in order the greatest, 32", ranking
    )
    assert depth.startswith("Depth is the number of parallel rounds")
    assert claim == (
        "Your claim shallow (rounds in every run ≤ 7) is violated in 2 settings and holds in 2 settings."
        " The worst case is 32 against ≤ 7, for in order on path n=64."
    )


def test_the_sentences_are_about_the_set_where_the_study_plots_it(tmp_path):
    store = study(tmp_path, STUDY + "plots: {size: {x: graph.n, y: mis_size}}")
    _, trend, ranking, *_ = headlines(find(load_results([store])))
    assert "the mean mis_size of" in trend
    assert ranking.startswith("On path n=64, in order has the greatest mean mis_size, 32")


def test_the_main_jobs_sentences_say_what_sbl_did(tmp_path):
    store = stored(tmp_path, jobs("sbl", "hyper_random", 2, n=1024))
    runs, text = load_runs(store), " ".join(headlines(find(load_results([store]))))
    assert f"the depth was {runs['inner_rounds'].mean():.0f}" in text
    assert f"A run took {runs['rounds'].mean() - 1:g} samples on average" in text
    assert "No proven bound is violated" in text


def test_a_violated_claim_is_one_alarm_and_the_exit_status(store, capsys):
    findings = find(load_results([store]))
    assert alarms(findings, findings.latest) == [
        "violated: shallow (rounds in every run ≤ 7), for in order on path n=64: 32 against ≤ 7."
        " So too in 1 other setting."
    ]
    assert main(["study", str(store.parent / "s.yaml"), f"out={store}"]) == 1
    assert "! violated: shallow" in capsys.readouterr().out


def test_every_swept_key_and_axis_gets_a_figure(tmp_path):
    text = STUDY.replace("algo=greedy_parallel", "algo=bl algo.boost=1,2").replace(
        "graph.n=16,64", "graph.n=16"
    )
    loaded = load_results([study(tmp_path, text)])
    figures = {name: draw(loaded) for name, draw in by_key(loaded, loaded.settings.index)}
    sizes = {name: len(figure.table) for name, figure in figures.items()}
    assert sizes == {"by_algo.boost": 3, "bl_rounds_by_boost": 2, "by_method": 3}


def test_axes_that_are_alike_as_file_names_get_a_figure_each(tmp_path):
    text = "with: threads=1 seed=0 algo=greedy\nvary:\n  a/b: {p: graph=path, c: graph=cycle}\n"
    loaded = load_results([study(tmp_path, text + "  A&b: {small: graph.n=4, large: graph.n=8}\n")])
    assert [name for name, _ in by_key(loaded, loaded.settings.index)] == ["by_n", "by_a_b", "by_A_b_"]


@pytest.mark.slow
@pytest.mark.parametrize("axis", ["runs", "setting", "instance", "measured"])
def test_an_axis_may_have_a_name_that_the_tables_use(tmp_path, store, axis):
    renamed = study(shutil.copytree(store.parent, tmp_path / "copy"), STUDY.replace("method", axis))
    findings, usual = find(load_results([renamed])), find(load_results([store]))
    assert findings.summary.iloc[:, 0].tolist() == ["in order"] * 2 + ["Luby"] * 2
    assert headlines(findings) == headlines(usual)
    assert short_summary(findings, findings.latest) == short_summary(usual, usual.latest)


@pytest.mark.slow
def test_n_and_m_that_move_together_are_one_curve_and_one_sentence(tmp_path):
    configs = [job for n in (16, 64, 256) for job in jobs("luby", "erdos_renyi", 2, n=n, m=2 * n)]
    loaded = load_results([stored(tmp_path, configs)])
    assert growth_table(loaded)[["instance", "n"]].to_numpy().tolist() == [["erdos_renyi", 256]]
    (trend,) = (text for text in headlines(find(loaded)) if text.startswith("As "))
    assert trend.startswith("As n (with m) goes from 16 to 256")
    assert growth_table(load_results([stored(tmp_path, jobs("luby", "erdos_renyi", 2, n=64, m=500))])).empty


@pytest.mark.slow
def test_a_studys_names_stay_text_everywhere(tmp_path):
    text = f"""
with: graph=path seed=0,1 threads=1 stats=false
vary:
  '{AWKWARD}': {{'=1+1': algo=luby, '{AWKWARD * 4}': algo=kuw, _under: algo=ghaffari}}
  name: {{'no': graph.n=8, '007': graph.n=64}}
plots:
  '{FIGURE}': {{x: name, y: rounds, hue: '{AWKWARD}', caption: '{AWKWARD}'}}
claims:
  '{AWKWARD}': {{of: rounds, at_most: 0, every: true}}
"""
    store = study(tmp_path, text)
    page = Page(store / "report.html")
    assert "i" not in page.tags
    assert (
        page.text.index(f"Your claim {AWKWARD}")
        < page.text.index("violated: ")
        < page.text.index("the mean of rounds")
    )
    assert FIGURE in drawn(store)
    for path in (store / "summary.csv", store / "figures" / f"{FIGURE}.csv"):
        table = pd.read_csv(path, dtype=str)
        assert (set(table[AWKWARD]), set(table["name"])) == ({"'=1+1", AWKWARD * 4, "_under"}, {"no", "007"})
    assert r"\textbackslash{}relax\{" in (store / "summary.tex").read_text("ascii")
    findings = find(load_results([store]))
    for line in short_summary(findings, findings.latest).splitlines():
        assert len(line) + line.count("图") <= 80
