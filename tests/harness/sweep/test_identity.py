"""Different jobs get different ids and stored configs, and equal jobs get equal ones."""

import json
import pickle
import threading
from dataclasses import replace
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from harness.cli import main
from harness.config import JobConfig
from harness.store import load_runs
from harness.sweep import run_configs
from harness.worker import Runner, code, identity
from mis_support.errors import InputError
from tests.harness.sweep import own as own_code
from tests.harness.sweep.tools import OWN, own


class Box:
    """It has the default repr, which shows only its address."""

    def __init__(self, content):
        self.content = content


def long_array(middle, dtype=float):
    values = np.zeros(2000, dtype)
    values[1000] = middle
    return values


def in_a_cycle(content):
    box = Box(content)
    box.itself = box
    return box


def plan(value):
    return Runner().plan([own("take_anything", {"value": value})])[0]


@pytest.mark.parametrize(
    "make",
    [
        long_array,
        lambda x: long_array(x, object),
        lambda x: [{"inside": long_array(x)}],
        lambda x: np.zeros(6).reshape(x, -1),
        lambda x: np.zeros(4, [np.int64, np.float64][x - 1]),
        lambda x: np.ma.masked_equal([1, 2], x),
        lambda x: pd.DataFrame({"a": long_array(x), "b": "text"}),
        lambda x: pd.DataFrame({f"column{x}": [0]}),
        lambda x: pd.Series([0, 0], index=[0, x]),
        lambda x: scipy.sparse.csr_array(long_array(x)[None]),
        lambda x: nx.Graph([(0, x)]),
        lambda x: {"a", "b", "c", x},
        lambda x: {(0, x): 1},
        lambda x: bytes([x]),
        lambda x: Fraction(x, 3),
        lambda x: [own_code.path, own_code.no_graph][x - 1],
        lambda x: [np.sqrt, np.sum][x - 1],
        lambda x: partial(max, x),
        lambda x: np.random.default_rng(x),
        lambda x: [True, 1][x - 1],
        lambda x: ["1", 1][x - 1],
        Box,
        in_a_cycle,
    ],
)
def test_a_value_is_known_by_its_content(make):
    first, equal, other = plan(make(1)), plan(pickle.loads(pickle.dumps(make(1)))), plan(make(2))
    assert (first.job_id, first.config_json) == (equal.job_id, equal.config_json)
    assert first.job_id != other.job_id
    assert first.config_json != other.config_json


@pytest.mark.parametrize("value", [lambda: 0, (n for n in ()), Box(threading.Lock())], ids=type)
def test_a_value_without_content_is_refused_before_any_run(tmp_path, worker, value):
    for runner in (worker, Runner()):
        with pytest.raises(InputError, match="top-level function"):
            run_configs([own("take_anything", {"value": value})], tmp_path / "out", worker=runner)
    assert not (tmp_path / "out").exists()


def test_jobs_that_differ_in_the_middle_of_an_array_both_run_and_resume(tmp_path, worker, capsys):
    configs = [own("take_anything", {"value": long_array(x)}) for x in (1, 2)]
    summary = run_configs(configs, tmp_path, worker=worker)
    assert (summary.statuses, summary.reused) == ({"ok": 2}, 0)
    assert load_runs(tmp_path)["algo.params.value"].nunique() == 2
    assert run_configs(configs, tmp_path, worker=Runner()).reused == 2
    assert main(["replay", summary.run_ids[0], str(tmp_path)]) == 2
    assert "keeps only a hash" in capsys.readouterr().err


def test_true_and_1_stay_apart_in_the_loaded_runs(tmp_path):
    run_configs([own("take_anything", {"value": x}) for x in (True, 1, "1")], tmp_path, worker=Runner())
    runs = load_runs(tmp_path)
    assert runs.groupby("algo.params.value", sort=False).ngroups == 3
    assert json.loads(runs["config"][0])["algo"]["params"]["value"] is True


@pytest.mark.parametrize(
    ("family", "keys", "released_id"),
    [
        ("file", {"path": "g.txt"}, "b0e8689059745c84"),
        ("erdos_renyi", {"n": 50}, "71a0f99989b95688"),
        ("cube", {"dim": 3}, "f4258f4f18e328cb"),
        ("hyper_control", {"family": "torus", "params": {"dim": 3}}, "1a980ff8c6948e6e"),
        ("networkx", {"generator": "grid_graph", "params": {"dim": [2, 3]}}, "1cc4c733b92d5ca8"),
    ],
)
def test_an_instance_keeps_the_id_that_release_1e5557b_gave_it(
    tmp_path, monkeypatch, family, keys, released_id
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.txt").write_bytes(b"a b\nb c\n")
    assert Runner().plan([JobConfig("greedy", family, {}, keys, seed=2)])[0].instance_id == released_id


def forget_code():
    for cached in (identity._read_code, code._read, code._locate):
        cached.cache_clear()


INNER = "from algorithms import solve\n\ndef solver(instance, seed):\n    return solve(instance, 'greedy')\n"


@pytest.mark.parametrize("where", ["inner", "value"])
def test_the_id_covers_a_users_code_and_the_store_keeps_each_version(tmp_path, monkeypatch, where):
    monkeypatch.syspath_prepend(tmp_path)
    package = tmp_path / f"kept_{where}"
    package.mkdir()
    files = {"__init__.py": "", "main.py": f"from . import helper\n{INNER}", "helper.py": "K = 1\n"}
    for name, text in (files | {"unused.py": ""}).items():
        (package / name).write_text(text)
    config = JobConfig(
        "sbl", "hyper_random", {"inner": f"{package.name}.main.solver"}, {"n": 20}, stats=False
    )
    if where == "value":
        function = __import__(f"{package.name}.main").main.solver
        config = own("take_anything", {"value": [function]})

    out = tmp_path / "out"
    for text in ("K = 1\n", "K = 2\n"):
        (package / "helper.py").write_text(text)
        forget_code()
        summary = run_configs([config], out, worker=Runner())
        assert (summary.statuses, summary.reused) == ({"ok": 1}, 0)
    old, new = (out / "code" / version / package.name for version in load_runs(out)["code_version"])
    assert {path.name: path.read_text() for path in old.iterdir()} == files
    assert (new / "helper.py").read_text() == "K = 2\n"
    assert not (old.parent / "algorithms").exists()


def test_the_projects_own_code_is_not_copied(tmp_path):
    run_configs([JobConfig("greedy", "cube", {}, {"dim": 2})], tmp_path, worker=Runner())
    assert not (tmp_path / "code").exists()


def test_a_huge_error_text_is_cut(tmp_path, capsys):
    config = replace(own("take_anything", {}), algo_parameters={"rule": f"{OWN}.shout"})
    run_configs([config], tmp_path, worker=Runner())
    (error,) = load_runs(tmp_path)["error"]
    assert error.startswith("KeyError: 'first")
    assert "characters left out" in error
    assert "last' (own.py, line" in error
    assert len(error) < len(capsys.readouterr().err) < 2000


def test_a_file_of_vertices_counts_by_its_content(tmp_path):
    (tmp_path / "g.txt").write_text("a b\n")

    def job_id(name, content):
        (tmp_path / name).write_text(content)
        keys = {"path": tmp_path / "g.txt", "vertices": tmp_path / name}
        return Runner().plan([JobConfig("greedy", "file", {}, keys)])[0].job_id

    first = job_id("v.txt", "a\nb\nc\n")
    assert job_id("renamed.txt", "a\nb\nc\n") == first
    assert job_id("v.txt", "a\nb\nc\nd\n") != first
