import pytest

from harness.analysis.curves import along, depth_against_n, depths, growth_table, live_counts
from harness.store import load_rounds, load_runs
from tests.harness.analysis.stores import jobs, study_of


@pytest.mark.parametrize(("algo", "graph"), [("luby", "erdos_renyi"), ("bl", "hyper_bounded_dim")])
def test_the_mean_decay_counts_finished_runs_as_zero_and_idle_rounds_as_no_change(tmp_path, algo, graph):
    curve = live_counts(study_of(tmp_path, jobs(algo, graph, n=40)), "edges")
    runs, rounds = load_runs(tmp_path), load_rounds(tmp_path)
    assert runs["rounds"].nunique() > 1
    left = [(runs["m"].sum() - rounds["edges_removed"][rounds["round"] <= t].sum()) / 5 for t in curve["x"]]
    assert curve["measured"].tolist() == pytest.approx(left)
    assert curve["x"].iloc[-1] == runs["rounds"].max()


def test_growth_tells_a_logarithm_from_a_power(tmp_path):
    # In index order a path has depth n/2, and a cube log n.
    configs = [job for n in (16, 64, 256) for job in jobs("greedy_parallel", "path", 2, n=n)]
    configs += [job for dim in (3, 5, 9) for job in jobs("greedy_parallel", "cube", 2, dim=dim)]
    study = study_of(tmp_path, configs)
    fits = growth_table(study).set_index("instance")
    assert fits.loc["path", ["better", "power_slope"]].tolist() == ["power", 1]
    assert fits.loc["cube", "better"] == "log"
    assert fits.loc["cube", "log_slope"] == pytest.approx(0.5)


def test_a_curve_runs_through_one_key_and_sbl_is_measured_by_inner_rounds(tmp_path):
    configs = [
        job
        for n in (300, 600)
        for alpha in (0.2, 0.3)
        for job in jobs("sbl", "hyper_random", 1, algo_keys={"alpha": alpha}, n=n)
    ]
    study = study_of(tmp_path, configs)
    curves = along(study, depths(study), "algo.alpha")
    assert curves[["instance", "x"]].to_numpy().tolist() == [
        [f"hyper_random n={n}", alpha] for n in (300, 600) for alpha in (0.2, 0.3)
    ]
    assert curves["measured"].tolist() == load_runs(tmp_path)["inner_rounds"].tolist()
    assert depth_against_n(study)["method"].tolist() == ["sbl alpha=0.2"] * 2 + ["sbl alpha=0.3"] * 2
