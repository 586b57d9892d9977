import pandas as pd
import pytest

from algorithms.primitives.parallel import CORES
from harness.cli import main
from harness.config import CONF_DIR
from harness.paper import all_figures, configs
from harness.paper.plan import DEFAULT_FIGURES, EXPERIMENTS, TIMED
from tests.harness.sweep.tools import finish, start


def test_every_experiment_is_run_and_every_figure_has_its_experiments():
    assert set(EXPERIMENTS) == {path.stem for path in (CONF_DIR / "experiment").glob("*.yaml")} - {
        "bench",
        "tour",
    }
    assert {name for figure in all_figures().values() for name in figure.experiments} == set(EXPERIMENTS)


def test_the_default_figures_exist_and_none_is_timed():
    figures = all_figures()
    assert not {name for figure in DEFAULT_FIGURES for name in figures[figure].experiments} & set(TIMED)


@pytest.mark.slow
def test_the_full_paper_runs_every_hypergraph_algorithm_on_every_family():
    pairs = {(job.algo, job.graph) for name in EXPERIMENTS for job in configs(name, quick=False)}
    families = {path.stem for path in (CONF_DIR / "graph").glob("*.yaml")}
    families -= {"custom", "file", "networkx", "hyper_control"}
    families -= {"staircase", "hyper_covered_pairs"}  # Each of these is built against one algorithm.
    wanted = {(algo, family) for algo in ("permutation", "kuw", "bl", "sbl") for family in families}
    assert wanted - pairs == {("bl", "hyper_bounded_edges")}  # which it refuses


@pytest.mark.slow
def test_one_figure_is_redone_alone_and_has_the_same_bytes(tmp_path):
    for name in "ab":
        assert main(["paper", "--quick", "--out", str(tmp_path / name), "--only", "sbl_by_boost"]) == 0
    assert [path.name for path in (tmp_path / "a" / "stores").iterdir()] == ["sbl_boost"]
    files = sorted(path.name for path in (tmp_path / "a").glob("*.*"))
    assert files == [f"sbl_by_boost.{suffix}" for suffix in ("csv", "pdf", "png")]
    assert all((tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes() for name in files)


@pytest.mark.slow
@pytest.mark.skipif(CORES < 2, reason="it needs two cores")
def test_untimed_experiments_run_side_by_side_and_say_so_and_timed_ones_run_alone(tmp_path):
    finish(start("paper", "--quick", "--out", tmp_path, "--only", "speedup", "set_sizes", cwd=tmp_path))
    runs = {store.name: pd.read_parquet(store / "runs") for store in (tmp_path / "stores").iterdir()}
    timed = pd.concat([runs.pop(name) for name in TIMED])
    untimed = pd.concat(runs.values())
    assert untimed["shared_cores"].all()
    assert not timed["shared_cores"].any()
    assert untimed["finished_at"].max() < timed["finished_at"].min()


def test_an_unknown_figure_is_refused_before_any_run(tmp_path, capsys):
    assert main(["paper", "--out", str(tmp_path), "--only", "speed_up"]) != 0
    assert "did you mean speedup?" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_quick_paper_draws_every_figure_apart_from_the_full_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["paper", "--quick", "--all"]) == 0
    (out,) = (tmp_path / "results").iterdir()
    assert out.name == "paper-quick"
    for name in all_figures():
        assert {".png", ".pdf", ".csv"} <= {path.suffix for path in out.glob(f"{name}.*")}
    for event in "abc":
        assert pd.read_csv(out / f"sbl_event_{event}.csv")["hits"].sum() > 0
    broken = pd.read_csv(out / "broken_luby_claims.csv")
    assert set(broken.query("verdict == 'violated'")["name"].str.contains("broken rule")) == {True}
    # Scripts read these columns from the released tables.
    assert set(pd.read_csv(out / "work.csv")["dimension"]) == {2}
    assert set(pd.read_csv(out / "bl_rounds_by_boost.csv")["boost"]) == {1, 4, 16}
    assert set(pd.read_csv(out / "bl_rounds_by_dimension.csv")["dimension"]) == {2, 4, 6}
    assert set(pd.read_csv(out / "sbl_depth.csv").query("graph == 'hyper_random'")["dimension"]) == {24}


@pytest.mark.slow
def test_the_tour_draws_its_three_figures_and_sees_event_b(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["+experiment=tour", "seed=range(2)", "graph.n=1024"]) == 0
    figures = tmp_path / "results" / "tour" / "figures"
    assert len(list(figures.glob("tour_*.png"))) == 3
    assert pd.read_csv(figures / "tour_3_event_b.csv")["measured"].max() > 0
