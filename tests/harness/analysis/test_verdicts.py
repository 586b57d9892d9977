from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness.analysis.caveats import interval_notes
from harness.analysis.evidence import ALARMS, HOLDS, NO_DATA, SUSPECT, UNRESOLVED, VACUOUS, VIOLATED
from harness.analysis.verdicts import BIASED, judge_claims
from harness.report.findings import find
from harness.report.headlines import headlines
from harness.store import load_rounds
from tests.harness.analysis.stores import claims_of, jobs, study_of


@pytest.fixture(scope="module")
def luby(tmp_path_factory):
    return study_of(tmp_path_factory.mktemp("luby"), jobs("luby", "erdos_renyi", 4, n=500))


@pytest.fixture(scope="module")
def sbl(tmp_path_factory):
    return study_of(tmp_path_factory.mktemp("sbl"), jobs("sbl", "hyper_random", n=4096))


def edited(study, claim, **columns):
    return judge_claims(replace(study, runs=study.runs.assign(**columns))).set_index("claim").loc[claim]


def test_holds_means_that_the_whole_interval_is_inside(luby, sbl):
    claims = pd.concat(map(judge_claims, (luby, sbl))).dropna(subset="low")
    inside = np.where(
        claims["relation"] == "≥", claims["low"] >= claims["bound"], claims["high"] <= claims["bound"]
    )
    assert inside[claims["verdict"] == HOLDS].all()
    assert {HOLDS, UNRESOLVED} <= set(claims["verdict"])


def test_an_event_never_seen_does_not_show_a_tiny_bound(sbl):
    tiny = edited(sbl, "SBL B", b_expected=9e-11 * sbl.runs["samples"])
    assert tiny[["hits", "verdict"]].tolist() == [0, UNRESOLVED]
    assert tiny["note"] == "no feasible number of runs would settle it"

    small = edited(sbl, "SBL B", b_expected=1e-4 * sbl.runs["samples"])
    enough = -np.log(0.025) / 1e-4 / sbl.runs["samples"].mean()
    assert 0.95 * enough < small["runs_needed"] < 2 * enough
    assert f"about {small['runs_needed']:,.0f} runs" in small["note"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expected", "verdict"), [(0.05, UNRESOLVED), (0.02, SUSPECT), (2e-5, SUSPECT), (5e-6, VIOLATED)]
)
def test_one_chance_event_is_judged_by_its_exact_tail_and_not_by_the_ratio(sbl, expected, verdict):
    assert edited(sbl, "SBL B", b_seen=[1, 0, 0, 0, 0], b_expected=expected / 5)["verdict"] == verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rounds", "verdict"),
    [
        ([1e6] * 4, VIOLATED),
        ([1e6, 9, 9, 9], SUSPECT),  # the interval reaches 0, but the mean is ten times beyond
        ([1e6, np.nan, np.nan, np.nan], SUSPECT),
        ([400, 401, 402, 403], SUSPECT),
        ([9, 9, 9, 700], UNRESOLVED),
        ([9, np.nan, np.nan, np.nan], UNRESOLVED),
        ([9] * 4, HOLDS),
    ],
)
def test_a_few_luby_runs_against_a_bound_near_200(luby, rounds, verdict):
    assert edited(luby, "Luby rounds", rounds=rounds)["verdict"] == verdict


def test_a_mean_without_the_runs_that_timed_out_says_so_and_does_not_hold(luby):
    row = edited(luby, "Luby rounds", status=["ok", "ok", "ok", "timeout"])
    assert row[["verdict", "note", "unfinished"]].tolist() == [UNRESOLVED, BIASED, "1 timeout"]


def test_nothing_holds_where_every_run_gave_up(tmp_path):
    claims = claims_of(tmp_path, jobs("sbl", "hyper_random", 3, {"d": 1, "max_restarts": 4}, n=1024))
    assert set(claims.loc[["Answer", "SBL A", "SBL rounds", "SBL time"], "verdict"]) == {NO_DATA}
    assert not claims["verdict"].isin([HOLDS, *ALARMS]).any()


def test_lubys_second_claim_has_room_when_pooled_and_none_in_late_rounds(tmp_path):
    claims = claims_of(tmp_path, jobs("luby", "erdos_renyi", 10, n=4000))
    pooled, tightest = claims.loc["Luby 2"], claims.loc["Luby 2 by round"]
    assert (pooled["verdict"], tightest["verdict"]) == (HOLDS, UNRESOLVED)
    assert pooled["low"] > 0.7 > 0.6 > tightest["measured"]
    first, _, last = tightest["round"].partition(" to ")
    late = load_rounds(tmp_path).query(f"{first} <= round <= {last or first}")
    assert int(first) > 4
    assert [tightest["hits"], tightest["total"]] == late[
        ["nonisolated_joined", "nonisolated_marked"]
    ].sum().tolist()


def test_one_bad_round_is_an_alarm_that_pooling_would_hide(tmp_path):
    study = study_of(tmp_path, jobs("luby", "erdos_renyi", 10, n=4000))
    sums = study.by_round
    factor = np.where(sums["last"] == 3, 0.4, 1)
    sums = sums.assign(
        hits=sums["hits"] * factor,
        hits_total=sums["hits_total"] * factor,
        hits_hits=sums["hits_hits"] * factor**2,
    )
    row = judge_claims(replace(study, by_round=sums)).set_index("claim").loc["Luby 2 by round"]
    assert row[["round", "verdict"]].tolist() == ["3", VIOLATED]


def test_event_a_has_its_exact_tail_and_event_b_both_bounds(tmp_path):
    keys = {"p": 0.25, "d": 3, "on_failure": "continue"}
    claims = claims_of(tmp_path, jobs("sbl", "hyper_random", 20, keys, n=512, m=512))
    live = load_rounds(tmp_path).query("phase == 'sample'")["vertices"].to_numpy(float)
    exact, chernoff = stats.binom.cdf(live / 8, live, 0.25), np.exp(-live / 32)
    assert claims.loc["SBL A exact", "bound"] == pytest.approx(exact.mean())
    assert claims.loc["SBL A exact", "low"] < exact.mean() < claims.loc["SBL A exact", "high"]
    assert claims.loc["SBL A Chernoff", "measured"] == pytest.approx((exact / chernoff).max())
    assert claims.loc["SBL B paper", ["bound", "verdict"]].tolist() == [pytest.approx(512 * 0.25**4), VACUOUS]
    assert claims.loc["SBL B", "bound"] < 1


def test_a_tight_bound_is_said_to_agree_and_promises_no_number_of_runs(tmp_path):
    on_lone_edges = jobs("luby", "cliques", 6, n=400, clique_size=2)
    claims = claims_of(tmp_path, on_lone_edges + jobs("luby", "erdos_renyi", 10, n=4000))
    rows = claims[claims.index.str.startswith("Luby 2") & (claims["verdict"] == UNRESOLVED)]
    assert sorted(rows.index) == ["Luby 2", "Luby 2 by round", "Luby 2 by round"]
    assert rows["note"].str.startswith("the data agree with a tight bound").all()
    assert rows["runs_needed"].isna().all()
    assert (rows["measured"] < 0.5).any()


def test_equal_counts_that_sit_on_the_bound_promise_no_number_of_runs(tmp_path):
    results = study_of(tmp_path, jobs("kuw", "cycle", 5, n=16))
    row = edited(results, "KUW rounds", rounds=8)
    assert row[["measured", "bound", "verdict"]].tolist() == [8, 8, UNRESOLVED]
    assert row["note"] == "no feasible number of runs would settle it"
    assert np.isnan(row["runs_needed"])


def test_the_worst_of_many_rounds_promises_no_number_of_runs_for_any_bound(sbl):
    row = judge_claims(sbl).set_index("claim").loc["SBL B by round"]
    assert row[["verdict", "note"]].tolist() == [UNRESOLVED, "the data agree with the bound"]
    assert np.isnan(row["runs_needed"])


@pytest.mark.parametrize(("seen", "verdict"), [([0] * 5, HOLDS), ([1, 0, 0, 0, 0], VIOLATED)])
def test_an_event_whose_bound_is_zero_is_a_certain_claim(sbl, seen, verdict):
    assert edited(sbl, "SBL B", b_expected=0.0, b_seen=seen)["verdict"] == verdict


def test_checks_of_our_own_arithmetic_are_counted_apart_from_evidence(sbl):
    findings = find(sbl)
    verdicts = judge_claims(sbl)
    assert set(verdicts.loc[verdicts["check"], "claim"]) == {"Answer", "SBL A Chernoff", "SBL rounds"}
    assert (verdicts["verdict"] == HOLDS).sum() == 4
    assert "Of 7 comparisons with such a bound, 1 holds and 6 are unresolved." in headlines(findings)[-1]


def test_the_rows_of_one_lemma_share_its_heading(luby):
    groups = judge_claims(luby).groupby("lemma")["claim"].agg(set)
    (third,) = groups[groups.index.str.startswith("Luby's lemma 3")]
    assert third == {"Luby 3a", "Luby 3a by round", "Luby 3b", "Luby 3b by round"}
    assert len(groups) == 7  # The five lemmas, the theorem, and the verifier's check.


def test_restarts_that_are_likely_but_unseen_put_a_note_beside_the_interval(tmp_path, sbl):
    results = study_of(tmp_path, jobs("sbl", "hyper_random", 40, {"p": 0.25, "d": 5}, n=256))
    runs = results.runs
    restarted = runs["restarts"] > 0
    assert 0 < restarted.mean() < 0.3
    assert interval_notes(results).tolist() == [""]

    lucky = replace(results, runs=runs[~restarted].head(5))
    (note,) = interval_notes(lucky)
    assert note.startswith("no run restarted, but up to")
    assert note in " ".join(headlines(find(lucky)))
    assert interval_notes(sbl).tolist() == [""]


@pytest.mark.parametrize(("rounds", "verdict"), [(3, UNRESOLVED), (99, SUSPECT)])
def test_a_clique_that_survives_a_few_rounds_is_no_alarm(luby, rounds, verdict):
    row = edited(luby, "Luby 5", edges_removed=0, edges=[99, 0, 0, 0], rounds_with_edges=[rounds, 0, 0, 0])
    assert row[["measured", "verdict"]].tolist() == [0, verdict]
