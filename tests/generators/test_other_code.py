"""The families that call someone else's function."""

import sys

import networkx as nx
import pytest

from algorithms import Graph, ParameterError
from generators import custom, hyper_neighborhoods, networkx
from generators.catalog import lookup

SOURCE = """
import networkx as nx
from algorithms import Hypergraph

def star(seed, n=4, extra=0):
    return nx.star_graph(seed + n + extra)

def triple():
    return Hypergraph.from_edges(3, [(0, 1, 2)])

def anything(**arguments):
    return nx.empty_graph(sorted(arguments))

def edge_list(seed):
    return [(0, 1)]

def broken(seed):
    return 1 / 0
"""


@pytest.fixture
def own_module(tmp_path, monkeypatch):
    (tmp_path / "own_graphs.py").write_text(SOURCE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    sys.modules.pop("own_graphs", None)


def test_networkx_gets_its_arguments_and_the_seed():
    for seed in (1, 2):
        expected = Graph.from_networkx(nx.barabasi_albert_graph(50, 2, seed=seed))
        assert (
            networkx("barabasi_albert_graph", 50, {"m": 2}, seed=seed).content_hash == expected.content_hash
        )
    assert networkx("petersen_graph", seed=9).m == 15
    assert networkx("grid_2d_graph", params={"m": 1, "n": 2}).labels == [(0, 0), (0, 1)]
    assert networkx("bipartite.random_graph", 3, {"m": 4, "p": 1}).m == 12


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("barabasi_albert",), "^generator=.*did you mean barabasi_albert_graph"),
        (("write_edgelist",), "^generator="),
        (("classic",), "^generator="),
        ((None,), "^generator="),
        (("nonisomorphic_trees", None, {"order": 4}), "^generator=.* returns a graph"),
        (("path_graph",), "^params=.*missing a required argument: 'n'"),
        (("path_graph", 3, {"n": 3}), "^n=3 .* only one"),
        (("path_graph", 3, [1]), "^params=.* a dict"),
        (("gnp_random_graph", 3, {"p": 1, "seed": 1}), "^params=.* the key seed"),
        (("barabasi_albert_graph", 3, {"m": 7}), "^params=.* m < n"),
    ],
)
def test_networkx_refuses(arguments, message):
    with pytest.raises(ParameterError, match=message):
        networkx(*arguments)


@pytest.mark.usefixtures("own_module")
def test_custom_gets_the_seed_and_its_params():
    family = lookup("custom")
    assert family.build(family.configure(target="own_graphs.star", n=10, params={"extra": 100}), 1).m == 111
    assert custom("own_graphs.triple", seed=3).dimension == 3
    assert custom("networkx.path_graph", 7).m == 6
    assert custom("own_graphs.anything", params={"x": 1}).labels == ["seed", "x"]


@pytest.mark.usefixtures("own_module")
@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "^target=None .* dotted name"),
        ({"target": "own_graphs.missing"}, "^target=.* own_graphs defines"),
        (
            {"target": "own_graphs.star", "params": {"size": 3}},
            "^params=.* unexpected keyword argument 'size'",
        ),
    ],
)
def test_custom_is_checked_before_it_runs(keys, message):
    with pytest.raises(ParameterError, match=message):
        lookup("custom").configure(**keys)


@pytest.mark.usefixtures("own_module")
def test_what_a_custom_function_does_wrong_is_reported():
    with pytest.raises(ParameterError, match=r"^target=.* Hypergraph.* not list"):
        custom("own_graphs.edge_list")
    with pytest.raises(ZeroDivisionError):
        custom("own_graphs.broken")
    with pytest.raises(ParameterError, match=r"^family=.* not a hypergraph"):
        hyper_neighborhoods(family="custom", params={"target": "own_graphs.triple"})
