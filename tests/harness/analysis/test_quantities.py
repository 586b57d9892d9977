"""An interval follows from what its quantity is, and stays within the values that the quantity can take."""

import numpy as np
import pandas as pd
import pytest

from harness.analysis.estimates import means
from harness.analysis.measuring import by_round
from harness.analysis.plot_arguments import PlotArguments
from harness.analysis.quantities import measure_quantity
from tests.harness.analysis.stores import jobs, study_of

ROW = {"n": 100, "m": 400, "graph.n": 100, "rounds": 4, "mis_size": 30, "seconds": 2.0, "event_a": 0}
ROW |= {"vertices": 50, "joined": 10, "edges": 20, "good_edges": 20, "p": 0.25, "own.x": 1.0, "own.y": -1.0}


@pytest.mark.parametrize(
    ("text", "step", "least", "most"),
    [
        ("rounds", 1, 1, np.inf),
        ("2 * rounds", 2, 2, np.inf),
        ("rounds - 10", 1, -9, np.inf),
        ("rounds > 500", 1, 0, 1),
        ("abs(rounds - 3)", 1, 0, np.inf),
        ("rounds % 2", 1, 0, 2),
        ("mis_size", 1, 0, 100),
        ("mis_size / n", 0.01, 0, 1),
        ("mis_size / graph.n", 0.01, 0, 1),
        ("good_edges / edges", 0.05, 0, 1),
        ("1 - good_edges / edges", 0.05, 0, 1),
        ("vertices / joined", 5 - 50 / 11, 1, np.inf),
        ("1 / (rounds - 3)", 0.5, -np.inf, np.inf),
        ("log2(seconds)", 0, -np.inf, np.inf),
        ("seconds", 0, 0, np.inf),
        ("event_a", 1, 0, 1),
        ("p", 0, 0, 1),
        ("own.x", 0, 0, np.inf),
        ("own.y", 0, -np.inf, np.inf),
        ("round(own.x)", 1, 0, np.inf),
    ],
)
def test_the_step_and_the_range_follow_from_the_columns(text, step, least, most):
    row = measure_quantity(pd.DataFrame([ROW], dtype=float), text).iloc[0]
    assert row[["step", "least", "most"]].tolist() == pytest.approx([step, least, most])


def interval_of(text, **columns):
    runs = measure_quantity(pd.DataFrame(columns, dtype=float), text)
    return (
        means(runs.assign(group=0, cluster=runs.index), ["group"], "value").iloc[0][["low", "high"]].tolist()
    )


def test_a_share_that_happens_to_be_one_is_no_count():
    low, high = interval_of("good_edges / edges", good_edges=[900, 800], edges=[900, 800])
    assert 0.99 < low < high == 1


def test_a_round_count_that_is_always_one_can_only_be_more():
    assert interval_of("rounds", rounds=[1] * 5) == pytest.approx([1, 2 - 0.025 ** (1 / 5)])
    assert interval_of("rounds", rounds=[0] * 5)[0] == 0  # No vertex was ever live.


def test_a_set_is_no_larger_than_the_instance():
    assert interval_of("mis_size", mis_size=[8, 8, 7], n=8)[1] <= 8


def test_a_difference_that_happens_to_be_positive_may_have_a_negative_mean():
    assert interval_of("rounds - mis_size", rounds=[11, 30, 12], mis_size=10, n=100)[0] < 0


def test_one_infinite_value_makes_the_mean_infinite():
    assert interval_of("vertices / joined", vertices=9, joined=[3, 0, 3]) == [np.inf, np.inf]


@pytest.mark.parametrize("runs", [3, 5, 20])
@pytest.mark.parametrize(("edges", "share"), [(4, 0.9), (30, 0.99), (1000, 0.999), (1000, 0.9)])
def test_a_share_near_one_is_covered_within_its_range(runs, edges, share):
    good = np.random.default_rng(0).binomial(edges, share, 1000 * runs)
    table = measure_quantity(pd.DataFrame({"good_edges": good, "edges": edges}), "good_edges / edges")
    table = means(table.assign(study=table.index // runs, cluster=table.index), ["study"], "value")
    assert ((table["low"] <= share) & (share <= table["high"])).mean() >= 0.9
    assert 0 <= table["low"].min() < table["high"].max() <= 1
    ideal_width = 3.92 * np.sqrt(share * (1 - share) / edges / runs)
    assert (table["high"] - table["low"]).median() < 3 * ideal_width


def test_a_plot_of_a_share_by_round_stays_between_zero_and_one(tmp_path):
    results = study_of(tmp_path, jobs("luby", "power_law", n=1000))
    points = by_round(results, PlotArguments(x="round", y="good_edges / edges"))
    assert (points["measured"] == 1).any()
    assert 0 <= points["low"].min() < points["high"].max() <= 1
