"""The one function that finds the keys that tell settings apart."""

import random

import pytest

from harness.naming import describe, find_distinguishing_keys, value_text


def labels(settings, axes=(), shown=()):
    keys = find_distinguishing_keys(settings, axes, shown)
    return [describe(setting, own, axes) for setting, own in zip(settings, keys, strict=True)]


def test_a_parameter_is_compared_only_within_its_algorithm():
    settings = [{"algo": "a", "algo.p": 1}, {"algo": "a", "algo.p": 2}, {"algo": "b", "algo.p": 3}]
    assert labels(settings) == ["a p=1", "a p=2", "b"]
    assert labels(settings, shown=["algo"]) == ["p=1", "p=2", ""]


def test_the_algorithm_comes_before_the_family_and_other_keys_last():
    first = {
        "seed": 0,
        "graph.n": 1,
        "graph": "g",
        "hydra.job.env_set.X": "1",
        "algo.params.k": 1,
        "algo": "a",
    }
    second = first | {"seed": 1, "graph.n": 2, "hydra.job.env_set.X": "2", "algo.params.k": 2}
    assert labels([first, second])[0] == "k=1 X=1 n=1 seed=0"


def test_a_name_stands_for_what_its_entry_sets_but_not_for_what_varies_in_it():
    settings = [
        {"method": "Base", "algo": "a", "algo.p": 1},
        {"method": "Mine", "algo": "a", "algo.p": 2},
        {"method": "Mine", "algo": "a", "algo.p": 3},
        {"algo": "a", "algo.p": 4},
    ]
    assert labels(settings, ["method"]) == ["Base", "Mine p=2", "Mine p=3", "p=4"]
    assert labels(settings, ["method"], shown=["method"]) == ["", "p=2", "p=3", "p=4"]


def test_true_and_one_differ_but_one_and_one_point_zero_do_not():
    assert labels([{"algo.x": True}, {"algo.x": 1}]) == ["x=true", "x=1"]
    assert labels([{"algo.x": 1.0}, {"algo.x": 1}]) == ["", ""]


@pytest.mark.parametrize("seed", range(20))
def test_different_settings_never_look_the_same(seed):
    generator = random.Random(seed)
    choices = {
        "method": ["A", "B", None],
        "shape": ["S", "T", None],
        "algo": ["a", "b"],
        "algo.p": [True, 1, 2, None],
        "graph": ["g", "h"],
        "graph.n": [8, 16],
        "threads": [1, 2],
    }
    settings = [{key: generator.choice(values) for key, values in choices.items()} for _ in range(12)]
    shown = generator.sample(list(choices), generator.randrange(3))
    seen = {}
    for setting, label in zip(settings, labels(settings, ["method", "shape"], shown), strict=True):
        look = (label, *(value_text(setting[key]) for key in shown))
        config = [value_text(value) for key, value in setting.items() if key not in ("method", "shape")]
        assert seen.setdefault(look, config) == config
