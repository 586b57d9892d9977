from dataclasses import replace

import numpy as np
import pytest

import algorithms.solvers.luby
from algorithms.solvers.bl import bl
from algorithms.solvers.sbl import drawing
from harness.analysis.evidence import HOLDS, UNMET, UNRESOLVED, VACUOUS, VIOLATED
from harness.analysis.results import load_results
from harness.analysis.verdicts import digest, judge_claims
from harness.report.tables import readable_claims
from harness.store import load_rounds, load_runs
from harness.theory import list_claims
from tests.harness.analysis.stores import claims_of, jobs, stored, study_of

SAMPLED = {"n": 1024, "m": 1024}


def violated(claims):
    return set(claims.index[claims["verdict"] == VIOLATED].str.removesuffix(" by round"))


def test_right_solvers_violate_nothing_even_with_tight_bounds_and_few_runs(tmp_path):
    configs = [
        *(job for seeds in (1, 2, 5) for job in jobs("luby", "cliques", seeds, n=2 * seeds, clique_size=2)),
        *jobs("luby", "cliques", n=5000, clique_size=2),
        *jobs("luby", "power_law", n=2000),
        *jobs("luby_priority", "erdos_renyi", n=2000),
        *(job for algo in ("kuw", "permutation") for job in jobs(algo, "cycle", n=500)),
        *jobs("bl", "hyper_sunflower", algo_keys={"detail": True}, n=300),
        *jobs("sbl", "hyper_random", algo_keys={"d": 3, "on_failure": "continue"}, **SAMPLED),
    ]
    claims = claims_of(tmp_path, configs)
    too_large = {f"BL Lemma 2, size {size}" for size in range(4, 12)}  # for the sunflowers' edges
    assert (
        set(claims.index.str.removesuffix(" by round"))
        == {"Answer", *(claim.name for claim in list_claims())} - too_large
    )
    assert not violated(claims)
    assert set(claims.loc[claims.index.str.startswith(("Luby", "Priority")), "verdict"]) == {
        HOLDS,
        UNRESOLVED,
    }
    assert set(claims.loc[claims["instance"].str.startswith("cycle"), "verdict"]) == {HOLDS}
    assert claims.loc["BL rounds", "verdict"] == claims.loc["SBL time", "verdict"] == UNMET
    assert claims.loc["BL Kelsen", "verdict"] == claims.loc["SBL any A", "verdict"] == VACUOUS

    short = digest(claims.reset_index(), most=10)
    assert short["settings"].sum() == len(claims)
    assert short.set_index("claim").loc[["Luby 1"], "slack"].min() == claims.loc["Luby 1", "slack"].min()


@pytest.mark.parametrize(("divisor", "broken"), [(1.1, {"Luby 2"}), (80, {"Luby 1", "Luby 3a", "Luby 5"})])
def test_a_luby_that_marks_wrongly_is_violated(tmp_path, monkeypatch, divisor, broken):
    monkeypatch.setattr(algorithms.solvers.luby, "MARK_DIVISOR", divisor)
    found = violated(claims_of(tmp_path, jobs("luby", "cliques", 8, n=8000, clique_size=8)))
    assert broken <= found
    assert not found & {"Luby 4", "Answer"}


def test_an_sbl_that_samples_too_little_is_violated(tmp_path, monkeypatch):
    mark = drawing.mark
    monkeypatch.setattr(drawing, "mark", lambda *given: mark(*given[:5], given[5] / 3, *given[6:]))
    assert violated(claims_of(tmp_path, jobs("sbl", "hyper_random", 8, **SAMPLED))) == {
        "SBL A",
        "SBL A exact",
    }


def test_a_bl_that_marks_too_boldly_is_violated_unless_boost_says_so(tmp_path, monkeypatch):
    honest = claims_of(tmp_path / "honest", jobs("bl", "erdos_renyi", 8, algo_keys={"boost": 64}, n=3000))
    run = bl.Run
    monkeypatch.setattr(bl, "Run", lambda edges, key, boost, log: run(edges, key, 64, log))
    secret = claims_of(tmp_path / "secret", jobs("bl", "erdos_renyi", 8, n=3000))
    assert honest.loc["BL marks", "measured"] == secret.loc["BL marks", "measured"]
    assert (honest.loc["BL marks", "verdict"], secret.loc["BL marks", "verdict"]) == (UNMET, VIOLATED)


def test_lemmas_2_and_4_catch_a_bl_that_marks_too_boldly(tmp_path, monkeypatch):
    run = bl.Run
    monkeypatch.setattr(bl, "Run", lambda edges, key, boost, log: run(edges, key, 200, log))
    claims = claims_of(tmp_path, jobs("bl", "hyper_bounded_dim", 8, {"detail": True}, n=100, m=1000))
    assert {"BL Lemma 2, size 2", "BL Lemma 4"} <= violated(claims)


def test_one_wrong_answer_is_violated(tmp_path):
    wrong = {"target": "tests.harness.analysis.stores.everything"}
    assert violated(claims_of(tmp_path, jobs("custom", "path", 1, algo_keys=wrong, n=4))) == {"Answer"}


def test_shares_are_those_of_the_stored_rounds(tmp_path):
    claims = claims_of(tmp_path, jobs("luby", "erdos_renyi", n=500))
    rounds = load_rounds(tmp_path)
    assert claims.loc["Luby 5", "measured"] == pytest.approx(
        rounds["edges_removed"].sum() / rounds["edges"].sum()
    )
    assert claims.loc["Luby 4", "measured"] == pytest.approx((rounds["good_edges"] / rounds["edges"]).min())


def test_bl_progress_counts_the_rounds_that_have_no_row(tmp_path):
    claims = claims_of(tmp_path, jobs("bl", "hyper_bounded_dim", algo_keys={"detail": True}, n=30))
    rounds = load_rounds(tmp_path)
    last_with_edges = rounds[rounds["edges"] > 0].groupby("run_id")["round"].max()
    assert claims.loc["BL progress", "total"] == last_with_edges.sum() > 2 * len(rounds)
    assert claims.loc["BL Lemma 2, size 1", "total"] == last_with_edges.sum()
    pairs, triples = claims.loc["BL Lemma 2, size 2"], rounds[rounds["dimension"] == 3]
    assert pairs["total"] == triples.groupby("run_id")["round"].max().sum()
    assert pairs["total"] - pairs["hits"] == (triples["kept_set_size"] < 2).sum()


def test_repeats_on_other_thread_counts_add_no_evidence(tmp_path):
    configs = jobs("luby", "erdos_renyi", n=500)
    once = claims_of(tmp_path, configs)
    repeats = [replace(job, **change) for job in configs for change in ({"threads": 2}, {"stats": False})]
    assert claims_of(tmp_path, repeats).equals(once)
    assert len(load_runs(tmp_path)) == 15


@pytest.mark.parametrize(
    ("graph", "keys", "clusters"),
    [("erdos_renyi", {}, 3), ("erdos_renyi", {"graph_seed": 7}, 12), ("cycle", {}, 12)],
)
def test_trials_on_one_instance_are_one_cluster_in_a_claim_about_a_family(tmp_path, graph, keys, clusters):
    claims = claims_of(tmp_path, jobs("luby", graph, 3, keys={"trials": 4, **keys}, n=100))
    assert claims.loc["Luby 1", ["runs", "clusters"]].tolist() == [12, clusters]


def test_the_same_coins_on_other_instances_are_one_run_of_event_a(tmp_path):
    (job,) = jobs("sbl", "hyper_random", 1, **SAMPLED)
    claims = claims_of(tmp_path, [replace(job, graph_seed=seed) for seed in range(3)])
    assert claims.loc[["SBL A", "SBL B"], "runs"].tolist() == [1, 3]


def test_settings_are_never_pooled_and_their_labels_differ(tmp_path):
    configs = [job for degree in (10, 3.5) for job in jobs("luby", "erdos_renyi", 2, n=100, degree=degree)]
    rows = claims_of(tmp_path, configs).loc["Luby 1"]
    assert rows["instance"].tolist() == ["erdos_renyi degree=3.5 n=100", "erdos_renyi degree=10 n=100"]
    assert rows["runs"].tolist() == [2, 2]


def test_runs_that_gave_up_are_shown_and_their_events_count(tmp_path):
    study = study_of(
        tmp_path, jobs("sbl", "hyper_random", 3, algo_keys={"d": 1, "max_restarts": 4}, **SAMPLED)
    )
    claims = judge_claims(study).set_index("claim")
    assert claims.loc["SBL B", ["unfinished", "hits"]].tolist() == ["3 gave_up", 15]
    assert claims.loc["SBL time", "runs"] == 0


def test_an_event_never_seen_is_shown_as_a_limit(tmp_path):
    claims = judge_claims(load_results([stored(tmp_path, jobs("sbl", "hyper_random", **SAMPLED))]))
    row = claims.set_index("claim").loc["SBL B"]
    assert row["hits"] == 0
    assert row["high"] == pytest.approx(-np.log(0.025) / row["total"], rel=0.05)
    shown = readable_claims(claims)
    (cells,) = shown[shown["claim"].str.startswith("SBL B:")].to_dict("records")
    assert cells["measured"] == f"0 of {row['total']:.0f}"
    assert cells["95% interval"] == f"0 to {row['high']:.3g}"
