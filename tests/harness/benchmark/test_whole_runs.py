import pandas as pd
import pytest

from harness.benchmark.whole_run_tables import markdown
from harness.cli import main
from tests.programs import PROJECT

STEPS = [
    "generate",
    "generate_again",
    "solve",
    "solve_on_one",
    "statistics",
    "statistics_on_one",
    "verify",
    "small_run",
]


def run_row(code, repeat, seconds, set_hash="a"):
    row = {"code": code, "repeat": repeat, "instance": "i", "algorithm": "kuw", "set_hash": set_hash}
    return row | dict.fromkeys(STEPS, seconds) | {"memory": 100, "memory_on_64": 150}


def test_a_ratio_pairs_the_times_of_one_repeat():
    runs = pd.DataFrame(
        [
            run_row("ours", 0, 1.0),
            run_row("other", 0, 2.0),
            run_row("ours", 1, 4.0),
            run_row("other", 1, 16.0),
        ]
    )
    commands = pd.DataFrame({"code": ["ours", "other"], "repeat": 0, "command": "c", "seconds": [3.0, 12.0]})
    text = markdown(runs, commands, "old|<b>")
    assert "| i | kuw | 2.5 (1–4) | 2.5 (1–4) | 2.5 (1–4) | 2.5 (1–4) | 2.5 (1–4) |" in text
    assert "| i | kuw | 3× (2–4) | 3× (2–4) | 3× (2–4) | 3× (2–4) | 3× (2–4) | 1× (1–1) |" in text
    assert "| c | 3 | 0.25 |" in text
    assert r"as old\|\<b\>. Both gave the same sets." in text


def test_checkouts_that_give_different_sets_are_reported():
    runs = pd.DataFrame([run_row("ours", 0, 1.0), run_row("other", 0, 1.0, set_hash="b")])
    assert "The two gave different sets" in markdown(runs, None, "old")


def test_a_folder_that_is_no_checkout_is_refused(tmp_path, capsys):
    assert main(["bench", "--whole-runs", "--against", str(tmp_path)]) == 2
    assert "is not a checkout" in capsys.readouterr().err


@pytest.mark.slow
def test_a_quick_run_times_every_step_in_both_checkouts(tmp_path):
    assert main(["bench", "--whole-runs", "--quick", "--against", str(PROJECT), "--out", str(tmp_path)]) == 0
    runs = pd.read_csv(tmp_path / "whole_runs.csv")
    assert runs["code"].value_counts().to_dict() == {"ours": 6, "other": 6}
    assert (runs[STEPS] > 0).all(axis=None)
    assert "Both gave the same sets" in (tmp_path / "whole_runs.md").read_text("utf-8")
