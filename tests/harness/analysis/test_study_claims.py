"""A study's claims: on some runs only, on infinite and undefined values, on shares, and broken ones."""

from dataclasses import replace

import numpy as np
import pytest

from harness.analysis.evidence import HOLDS, NO_DATA, UNRESOLVED, VACUOUS, VIOLATED
from harness.analysis.measuring import by_run
from harness.analysis.plot_arguments import PlotArguments
from harness.analysis.results import load_results
from harness.analysis.summary import summary_table
from harness.analysis.verdicts import NOT_JUDGED, judge_claims
from harness.report.findings import find
from harness.report.headlines import headlines
from harness.store import load_rounds
from harness.study import run_study
from harness.worker import Runner
from mis_support.errors import InputError
from tests.harness.analysis.stores import jobs, stored

STUDY = f"""
with: seed=range(8) threads=1 graph=cliques graph.n=400 graph.clique_size=4
vary:
  method:
    Luby: algo=luby
    Right: algo=custom algo.rule={__name__}.luby_rule algo.divisor=2
    Broken: algo=custom algo.rule={__name__}.luby_rule algo.divisor=0.8
"""
STAYS_MARKED = {"of": "own.kept", "out_of": "own.marked", "at_least": 0.5}


def luby_rule(live, divisor):
    """Luby's rule on a regular graph, which records what the second lemma is about."""
    marked = (live.coins * divisor * live.degree < 1) & (live.degree > 0)
    kept = marked & (live.neighbor_sum(marked) == 0)
    live.record(marked=marked.sum(), kept=kept.sum())
    return kept | (live.degree == 0)


def run(folder, text, *overrides):
    (folder / "mine.yaml").write_text(text)
    overrides = [f"out={folder / 'out'}", "report=false", *overrides]
    run_study(folder / "mine.yaml", *overrides, progress=False, worker=Runner())
    return folder / "out"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return load_results([run(tmp_path_factory.mktemp("study"), STUDY)])


@pytest.fixture(scope="module")
def rounds(results):
    """The rounds of the built-in algorithm."""
    return load_rounds(*results.stores, run_ids=results.rows.query("algo == 'luby'")["run_id"])


def verdicts_on(results, **claims):
    """Judge these claims as if the stored study had them, and leave out the proven ones."""
    records = [replace(results.records[0], claims=claims)]
    only_runs = replace(results, records=records, runs=results.runs.assign(algo="other"))
    only_runs = replace(only_runs, settings=results.settings.assign(algo="other"))
    table = judge_claims(only_runs).query("study == 'mine'")
    return table.assign(entry=results.by_setting("method").astype(str))


def verdict_on_luby(results, **claim):
    (_, row), *others = verdicts_on(results, claim={**claim, "where": {"method": "Luby"}}).iterrows()
    assert not others
    return row


@pytest.mark.parametrize(
    ("where", "entries"),
    [
        ({"method": "Right"}, ["Right"]),
        ({"algo": "custom", "graph.n": "400"}, ["Broken", "Right"]),
        ({"method": ["Luby", "Left out on the command line"]}, ["Luby"]),
    ],
)
def test_a_claim_is_about_the_runs_that_where_selects(results, where, entries):
    table = verdicts_on(results, claim={"of": "rounds", "at_most": 1000, "where": where})
    assert sorted(table["entry"]) == entries
    assert set(table["verdict"]) == {HOLDS}


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("{method: Rihgt}", "did you mean Right"),
        ("{methd: Right}", "did you mean method"),
        ("{algo: lubby}", "did you mean luby"),
        ("{graph.n: 40}", "no job has graph.n=40"),
        ("{graph: {n: 400}}", "graph.n"),
    ],
)
def test_a_wrong_where_is_refused_before_any_run(tmp_path, where, message):
    with pytest.raises(InputError, match=f"claims.mine: where: .*{message}"):
        run(tmp_path, STUDY + f"claims:\n  mine: {{of: rounds, at_most: 9, where: {where}}}")
    assert not (tmp_path / "out" / "runs").exists()


@pytest.mark.parametrize("every", [False, True])
@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"of": "vertices / joined", "at_most": 1e6}, VIOLATED),
        ({"of": "log2(joined)", "at_least": -1e6}, VIOLATED),
        ({"of": "vertices / joined", "at_least": 1}, HOLDS),
        ({"of": "log2(joined)", "at_most": 10}, HOLDS),
        ({"of": "vertices", "at_least": "1e-6 / joined"}, VIOLATED),
        ({"of": "joined", "at_most": "1000 + log2(joined)"}, VIOLATED),
        ({"of": "joined", "at_most": "1 / 0"}, VACUOUS),
    ],
)
def test_an_infinite_value_or_bound_counts(results, rounds, claim, verdict, every):
    row = verdict_on_luby(results, **claim, every=every)
    assert row["verdict"] == verdict
    count = len(rounds) if verdict == VACUOUS else (rounds["joined"] == 0).sum()
    assert row["note"] == f"it counts {count} infinite values"


def test_an_infinity_against_a_claim_outweighs_those_in_its_favour(results):
    signed = "(round % 2 - 0.5) / (joined - joined)"
    assert verdict_on_luby(results, of=signed, at_most=0)[["measured", "verdict"]].tolist() == [
        np.inf,
        VIOLATED,
    ]
    assert verdict_on_luby(results, of=signed, at_least=0)["measured"] == -np.inf


@pytest.mark.parametrize(
    "claim",
    [
        {"of": "joined / marked", "at_most": 2},
        {"of": "joined / marked > 2", "at_most": 0},
        {"of": "joined", "at_least": "joined / marked", "every": True},
    ],
)
def test_undefined_values_are_left_out_and_counted(results, rounds, claim):
    row = verdict_on_luby(results, **claim)
    assert row["verdict"] == HOLDS
    assert row["note"] == f"it leaves out {(rounds['marked'] == 0).sum()} undefined values, like 0/0"


def test_a_claim_that_is_undefined_everywhere_has_no_data(results):
    row = verdict_on_luby(results, of="sqrt(-rounds)", at_most=1)
    assert row["verdict"] == NO_DATA
    assert "8 undefined values" in row["note"]


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"of": "rounds > 500", "at_most": 0}, HOLDS),
        ({"of": "rounds - depth", "at_most": 0}, HOLDS),
        ({"of": "rounds - depth", "at_least": 0}, HOLDS),
        ({"of": "rounds < 500", "at_least": 1}, HOLDS),
        ({"of": "seed == 3", "at_most": 0}, VIOLATED),
        ({"of": "rounds > 500", "at_most": 0.01}, UNRESOLVED),
    ],
)
def test_a_bound_that_allows_no_exception_is_certain(results, claim, verdict):
    assert verdict_on_luby(results, **claim)["verdict"] == verdict


@pytest.mark.parametrize("quantity", ["depth", "mis_size / n", "joined / vertices"])
def test_one_quantity_has_one_interval_in_a_claim_a_plot_and_the_summary(results, quantity):
    row = verdict_on_luby(results, of=quantity, at_most=1000)
    estimate = row[["measured", "low", "high"]].tolist()
    plotted = by_run(results, PlotArguments(x="graph.n", y=quantity)).loc[row.name]
    assert plotted[["measured", "low", "high"]].tolist() == pytest.approx(estimate)
    if quantity == "depth":
        summary = summary_table(results).loc[row.name]
        assert summary[["depth", "depth_low", "depth_high"]].tolist() == pytest.approx(estimate)


def test_a_broken_variant_of_lubys_algorithm_is_caught_and_the_right_one_is_not(results):
    table = verdicts_on(results, lemma=STAYS_MARKED | {"where": {"algo": "custom"}})
    verdicts = table.set_index(["claim", "entry"])["verdict"]
    assert verdicts["lemma"].to_dict() == {"Broken": VIOLATED, "Right": HOLDS}
    assert verdicts["lemma by round", "Broken"] == VIOLATED
    assert verdicts["lemma by round", "Right"] in (HOLDS, UNRESOLVED)


def test_out_of_judges_a_share_as_the_proven_lemmas_are_judged(results):
    claim = {"of": "nonisolated_joined", "out_of": "nonisolated_marked", "at_least": 0.5}
    own = verdicts_on(results, mine=claim | {"where": {"method": "Luby"}}).set_index("claim")
    proven = judge_claims(results).set_index("claim")
    numbers = ["measured", "low", "high", "hits", "total"]
    for suffix in ("", " by round"):
        expected = proven.loc[f"Luby 2{suffix}", numbers].tolist()
        assert own.loc[f"mine{suffix}", numbers].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(("method", "is_told"), [("Broken", True), ("Right", False)])
def test_the_headline_on_a_claim_tells_of_a_round_that_violates_it(results, method, is_told):
    record = replace(results.records[0], claims={"mine": STAYS_MARKED | {"where": {"method": method}}})
    (sentence,) = [
        text for text in headlines(find(replace(results, records=[record]))) if "Your claim" in text
    ]
    assert sentence.endswith("Judged round by round, the claim is violated in 1 setting.") == is_told


@pytest.mark.parametrize(
    "broken",
    [
        "rounds < 3",
        {"of": "rounds +", "at_most": 1},
        {"of": "rounds", "at_most": 1, "where": {"graph": {"n": 50}}},
        {"of": "rounds", "at_most": 1, "where": {"status": "okay"}},
        {"of": "vertices", "out_of": "joined", "at_most": 1},
    ],
)
def test_a_stored_claim_that_cannot_be_judged_costs_only_itself(results, broken):
    table = verdicts_on(results, broken=broken, sound={"of": "rounds", "at_most": 1000})
    assert table["verdict"].tolist() == [NO_DATA, HOLDS, HOLDS, HOLDS]
    assert table["note"].iloc[0].startswith(NOT_JUDGED)


def test_a_studys_claims_are_silent_about_runs_that_are_not_its_own(tmp_path):
    text = (
        "with: algo=greedy graph=path graph.n=4 seed=0 threads=1\nclaims: {small: {of: mis_size, at_most: 3}}"
    )
    store = stored(run(tmp_path, text), jobs("greedy", "cycle", 1, n=5))
    whole = load_results([store])
    other = load_results([store], whole.rows.query("graph == 'cycle'")["run_id"].tolist())
    assert judge_claims(whole)["claim"].tolist() == ["small", "Answer", "Answer"]
    assert judge_claims(other)["claim"].tolist() == ["Answer"]
