"""The figures that compare: with KUW, with a control, on P processors, and under two potentials."""

import runpy

import numpy as np
import pandas as pd
import pytest

from algorithms import Hypergraph, UnsuitableInstance, solve
from generators import hyper_bounded_dim, hyper_layers
from harness.analysis.estimates import differences, means, ratios
from harness.config import CONF_DIR
from harness.figures.builtin.bl import bl_marked_sets, bl_potential
from harness.figures.builtin.controls import against_controls
from harness.figures.builtin.cost import brent, sbl_over_kuw
from tests.harness.analysis.stores import jobs, study_of


@pytest.mark.parametrize(("compare", "truth"), [(differences, 6), (ratios, 2.5)])
def test_a_difference_and_a_ratio_of_five_runs_are_covered(compare, truth):
    rng = np.random.default_rng(0)
    runs = pd.DataFrame({"study": np.arange(5000) // 5, "cluster": np.arange(5000)})
    table = compare(*(means(runs.assign(y=rng.gamma(8, mean / 8, 5000)), ["study"], "y") for mean in (10, 4)))
    assert 0.9 < ((table["low"] <= truth) & (truth <= table["high"])).mean() < 0.995


def test_a_family_meets_the_control_that_has_its_keys(tmp_path):
    """Both shapes of hyper_mixed have the same n, m and dimension, and only one has a control."""
    configs = []
    for family, n in (("cliques", 256), ("hyper_layers", 2048), ("hyper_mixed", 1024)):
        configs += jobs("permutation", family, n=n)
        params = {"small_size": 3} if family == "hyper_mixed" else {}
        configs += jobs("permutation", "hyper_control", family=family, n=n, params=params)
    configs += jobs("permutation", "hyper_mixed", n=1024, small_size=3)
    table = against_controls(study_of(tmp_path, configs)).table.dropna(subset="verdict")
    assert dict(zip(table["panel"], table["verdict"], strict=True)) == {
        "cliques": "easier",
        "hyper_layers": "harder",
        "hyper_mixed small_size=3": "unresolved",
    }


def against_kuw(folder, sizes, **keys):
    methods = (("kuw", {}), ("sbl", keys))
    configs = [job for n in sizes for algo, own in methods for job in jobs(algo, "hyper_mixed", 3, own, n=n)]
    study = study_of(folder, configs)
    return study, sbl_over_kuw(study)


@pytest.mark.slow
def test_ratios_to_kuw_are_those_of_the_runs_and_the_crossing_lies_between_its_sizes(tmp_path):
    study, chart = against_kuw(tmp_path, (1024, 16384), p=0.5, d=12, boost=8)
    for cost, table in chart.table.groupby("cost"):
        costs = study.rows.pivot(index=["n", "instance_id"], columns="algo", values=cost).astype(float)
        geometric_means = np.exp(np.log(costs["sbl"] / costs["kuw"]).groupby("n").mean())
        assert list(table["measured"]) == pytest.approx(list(geometric_means))
        assert list(table["kuw"]) == pytest.approx(list(costs["kuw"].groupby("n").mean()))
    depth = chart.table[chart.table["cost"] == "depth"]
    (crossing,) = depth["crossing"].dropna()
    assert 1024 < crossing < 16384
    assert np.interp(np.log(crossing), np.log(depth["n"]), np.log(depth["measured"])) == pytest.approx(0)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [{"p": 0.001}, {"p": 0.999, "d": 12, "max_restarts": 1}])
def test_sbl_is_not_compared_where_it_never_samples_or_gives_up(tmp_path, keys):
    assert against_kuw(tmp_path, (2048, 4096), **keys)[1] is None


def test_brents_bound_on_one_edge_of_five_vertices(tmp_path):
    configs = [
        job for algo in ("permutation", "greedy") for job in jobs(algo, "hyper_complete", n=5, dimension=5)
    ]
    table = brent(study_of(tmp_path, configs)).table.set_index("algo")
    assert table["processors"].max() == 2**20
    for algo, work, span in (("permutation", 10, 5), ("greedy", 10, 10)):
        assert list(table["measured"][algo]) == pytest.approx(list(work / table["processors"][algo] + span))


@pytest.mark.slow
def test_both_potentials_and_each_size_of_marked_set(tmp_path):
    study = study_of(tmp_path, jobs("bl", "hyper_bounded_dim", 3, {"detail": True}, n=256))
    table = bl_potential(study).table
    stored = study.rounds[study.rounds["run"] == 0].dropna(subset="log2_potential")
    assert list(table["log2_paper"]) == pytest.approx(list(stored["log2_potential"]))
    # While triples live, f(2) is 9 or 7, and log log n is 3.
    gap = (table["log2_paper"] - table["log2_kelsen"]).to_numpy()
    assert gap == pytest.approx(np.where(table["dimension"] == 3, 6, 0))
    triples = stored["delta_3"][stored["dimension"] == 3]
    assert list(table["share_kelsen"][table["dimension"] == 3]) == pytest.approx(
        list(triples / triples.iloc[0])
    )
    assert list(bl_marked_sets(study).table["set size"]) == [1, 2]


def test_the_layers_study_has_the_permutation_rule_on_minimal_edges():
    rule = runpy.run_path(str(CONF_DIR / "experiment" / "minimal_edges.py"))["permutation"]

    def twin(live):
        edges = [set(pins) for pins in np.split(live.pins, live.offsets[1:-1]) if len(pins)]
        minimal = [edge for edge in edges if not any(other < edge for other in edges)]
        return sorted(set(live.vertices) - {max(edge, key=live.priority.__getitem__) for edge in minimal})

    for instance in (hyper_layers(48, links="crossed"), hyper_bounded_dim(30, 200, uniform=False)):
        for seed in range(5):
            ours, theirs = (solve(instance, "custom", rule=each, seed=seed) for each in (rule, twin))
            assert (list(ours.members), ours.rounds) == (list(theirs.members), theirs.rounds)
    with pytest.raises(UnsuitableInstance):
        solve(Hypergraph.from_edges(4, [range(4)]), "custom", rule=rule)
