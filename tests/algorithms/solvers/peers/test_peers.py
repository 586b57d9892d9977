import gc
import sys
import weakref
from importlib.util import find_spec

import numpy as np
import pytest

from algorithms import Graph, Hypergraph, ParameterError, UnsuitableInstance, solve, verify
from algorithms.solvers.contract import Outcome
from algorithms.solvers.peers.adapter import peer


def needs(package):
    return pytest.mark.skipif(find_spec(package) is None, reason=f"{package} is in the peers extra")


SERIAL = pytest.param("pyamg", {"method": "serial"}, marks=needs("pyamg"), id="pyamg-serial")
RANDOM = [
    pytest.param("networkx", {}, id="networkx"),
    pytest.param("pyamg", {"method": "parallel"}, marks=needs("pyamg"), id="pyamg-parallel"),
    pytest.param("networkit", {}, marks=needs("networkit"), id="networkit"),
]
every_peer = pytest.mark.parametrize(("name", "parameters"), [SERIAL, *RANDOM])


def random_graph():
    return Graph.from_edges(300, np.random.default_rng(0).integers(300, size=(900, 2)))


@every_peer
def test_answers_verify(name, parameters):
    for graph in [random_graph(), Graph.from_edges(0, []), Graph.from_edges(3, [])]:
        result = solve(graph, name, threads=1, stats=True, **parameters)
        assert verify(graph, result.members)
        assert (np.diff(result.members) > 0).all()
        assert result.rounds is None
        assert result.stats.empty


@every_peer
def test_one_vertex_edges_keep_their_vertices_out(name, parameters):
    star = Hypergraph.from_edges(5, [(0,), (3,), (0, 1), (0, 2), (0, 3), (3, 4)])
    assert solve(star, name, threads=1, **parameters).members.tolist() == [1, 2, 4]
    assert solve(Hypergraph.from_edges(1, [(0,)]), name, **parameters).members.tolist() == []


@every_peer
def test_hypergraphs_are_unsuitable(name, parameters):
    with pytest.raises(UnsuitableInstance, match="dimension 3"):
        solve(Hypergraph.from_edges(3, [(0, 1, 2)]), name, **parameters)


@pytest.mark.parametrize(("name", "parameters"), RANDOM)
def test_the_seed_fixes_the_set(name, parameters):
    graph = random_graph()
    first, other, again = (solve(graph, name, seed=s, threads=1, **parameters).set_hash for s in (1, 2, 1))
    assert first == again != other


@needs("pyamg")
def test_pyamg_serial_is_greedy_in_index_order():
    graph = random_graph()
    assert solve(graph, "pyamg").set_hash == solve(graph, "greedy").set_hash


@needs("pyamg")
def test_pyamg_leaves_the_global_generator_alone():
    np.random.seed(7)
    expected = np.random.rand()
    np.random.seed(7)
    solve(random_graph(), "pyamg", method="parallel")
    assert np.random.rand() == expected


@needs("networkit")
def test_networkit_says_when_the_seed_is_not_enough():
    graph = random_graph()
    assert not solve(graph, "networkit", threads=1).notes
    assert "only with threads=1" in solve(graph, "networkit", threads=2).notes[0]


@needs("networkit")
def test_networkit_says_that_its_set_may_be_wrong_on_several_threads():
    assert "verify its set" in solve(random_graph(), "networkit", threads=2).notes[1]


@pytest.mark.parametrize("collection", [list, set])
def test_networkx_may_answer_with_a_list_or_a_set(collection, monkeypatch):
    monkeypatch.setattr("networkx.maximal_independent_set", lambda *_, **__: collection([2, 0]))
    assert solve(Graph.from_edges(3, [(0, 1)]), "networkx").members.tolist() == [0, 2]


def test_an_unknown_method_is_refused():
    with pytest.raises(ParameterError, match="serial, parallel"):
        solve(random_graph(), "pyamg", method="luby")


@pytest.mark.parametrize("package", ["pyamg", "networkit"])
def test_a_missing_package_names_the_extra(package, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ValueError, match=rf"{package} is not installed.*install .\.\[peers\]"):
        solve(random_graph(), package)


def test_an_instance_is_converted_once_untimed_and_not_kept_alive():
    conversions = []
    algorithm = peer(
        lambda graph: conversions.append(graph.n), lambda *_: Outcome(np.array([0]), seconds=42.0)
    )
    graph = Graph.from_edges(2, [(0, 1)])
    assert [solve(graph, algorithm, trial=trial).seconds for trial in range(3)] == [42.0] * 3
    assert conversions == [2]
    reference = weakref.ref(graph)
    del graph
    gc.collect()
    assert reference() is None
