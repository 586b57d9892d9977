import numpy as np
import pandas as pd
import pytest

from harness.analysis.evidence import HOLDS, NO_DATA, UNRESOLVED, VIOLATED
from harness.analysis.expressions import Expression
from harness.analysis.own_claims import check_claim
from harness.analysis.results import load_results
from harness.analysis.verdicts import judge_claims
from harness.store import load_rounds, load_runs
from harness.study import run_study
from harness.worker import Runner
from mis_support.errors import InputError
from tests.harness.analysis.stores import jobs, stored

STUDY = f"""
with: seed=range(6) threads=1,2 graph=erdos_renyi graph.n=200
  algo=custom algo.rule={__name__}.counting algo.few=1
claims:
  logarithmic: {{of: depth, at_most: 4 * log2(n)}}
  between: {{of: mis_size / graph.n, at_least: 0.1, at_most: 0.12}}
  never_long: {{of: rounds, at_most: 2, every: true}}
  tight: {{of: rounds > 500, at_most: 0.001}}
  recorded: {{of: own.left, at_most: 150}}
  shrinks: {{of: own.left, at_most: n - round + algo.few, every: true}}
  absent: {{of: own.nothing, at_most: 1}}
  quick: {{of: seconds, at_most: 1e4, every: true}}
"""


def counting(live, few):
    live.record(left=len(live.vertices))
    return live.vertices[:few]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "mine.yaml").write_text(STUDY)
    run_study(folder / "mine.yaml", f"out={folder / 'out'}", "report=false", progress=False, worker=Runner())
    return stored(folder / "out", jobs("luby", "cycle", 2, n=9))


@pytest.fixture(scope="module")
def claims(store):
    return judge_claims(load_results([store])).query("study == 'mine'").set_index("claim")


def test_a_studys_claims_are_about_its_own_runs_with_repeats_counted_once(store, claims):
    runs = load_runs(store).query("algo == 'custom'")
    assert set(claims["runs"]) == {6, 0}
    assert claims.loc["logarithmic", ["measured", "bound"]].tolist() == pytest.approx(
        [runs["rounds"].mean(), 4 * np.log2(200)]
    )
    assert claims.loc["between", "verdict"].tolist() == [VIOLATED, HOLDS]
    assert claims.loc["never_long", ["measured", "verdict"]].tolist() == [runs["rounds"].max(), VIOLATED]
    assert claims.loc["tight", ["verdict", "runs_needed"]].tolist() == [UNRESOLVED, 4000]  # 3.69/0.001
    assert claims.loc["quick", "statement"].str[-9:].tolist() == ["threads=1", "threads=2"]


def test_a_claim_may_be_about_a_rules_own_column(store, claims):
    left = load_rounds(store).groupby("run_id")["own.left"].mean().mean()
    assert claims.loc["recorded", ["measured", "verdict"]].tolist() == [pytest.approx(left), HOLDS]
    assert claims.loc["shrinks", ["measured", "bound", "verdict"]].tolist() == [200, 200, HOLDS]
    assert claims.loc["absent", "verdict"] == NO_DATA


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2 * n^2", 32),
        ("-n + 7 // 2", -1),
        ("max(1, n, 3) / sqrt(n)", 2),
        ("ln(e) + (n > 3)", 2),
        ("9**9**9**9", np.inf),
        (3, 3),
    ],
)
def test_arithmetic(text, value):
    assert Expression(text).evaluate(pd.DataFrame({"n": [4]})).tolist() == [value]


def test_a_null_stays_null_through_a_comparison():
    assert Expression("n > 1").evaluate(pd.DataFrame({"n": [None]})).isna().all()


@pytest.mark.parametrize(
    "text",
    [
        "open('x')",
        "n.sum()",
        "(1).real",
        "n[0]",
        "lambda: 1",
        "'a'",
        "1 +",
        "",
        "log2(n, 2)",
        "n if n else m",
        "-" * 999,
        None,
    ],
)
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(InputError, match=r"arithmetic|expression|argument"):
        Expression(text)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("rounds < 3", "a mapping"),
        ({"of": "rounds"}, "at_most"),
        ({"of": "ronds", "at_most": 1}, "of: 'ronds' is not a column: did you mean rounds"),
        ({"of": "3", "at_most": 1}, "names no column"),
        ({"of": "rounds", "at_most": "max(1", "2)": None}, "in quotes"),
        ({"of": "rounds", "at_most": 1, "every": "run"}, "true or false"),
        ({"of": "status", "at_most": 1}, "not a number"),
        ({"of": "rounds", "at_most": 1, "were": {}}, "did you mean where"),
        ({"of": "rounds", "at_most": 1, "where": "luby"}, "where: .* use a mapping"),
        ({"of": "rounds", "at_most": 1, "where": {"graph": {"n": 50}}}, "where: .*graph.n"),
        ({"of": "joined", "out_of": "markd", "at_most": 1}, "out_of: .* did you mean marked"),
        ({"of": "joined", "out_of": "marked", "at_most": 1, "every": True}, "cannot go with every"),
    ],
)
def test_a_wrong_claim_is_explained(spec, message):
    with pytest.raises(InputError, match=message):
        check_claim(spec, ["graph.n"])
