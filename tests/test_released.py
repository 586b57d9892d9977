"""Programs and pickles that were made with release 0.1.0 keep working."""

import importlib
import pickle
from pathlib import Path

import pytest
from algorithms.core.parallel import parallel
from algorithms.core.rows import row
from algorithms.engine.bits import add
from algorithms.engine.contract import Algorithm
from algorithms.engine.lanes import last_in
from algorithms.engine.live_graph import LiveGraph, remove_decided
from algorithms.engine.live_hypergraph import LiveHypergraph, list_edges

from algorithms import Graph, solve
from algorithms.released.paths import RELEASED_PATHS
from generators import cube, hyper_complete
from harness.config import JobConfig

DOCUMENTED = {
    "algorithms": "GaveUp Graph Hypergraph ParameterError Result UnsuitableInstance Verdict solve verify",
    "algorithms.bounds": "EDGES_REMOVED decay_rounds kuw_rounds sbl_paper_parameters sbl_rounds",
    "algorithms.core.jit": "inline kernel round_kernel",
    "algorithms.core.parallel": "Block parallel team",
    "algorithms.ghaffari": "ALGORITHM ghaffari",
    "algorithms.peers.pyamg": "ALGORITHM",
    "algorithms.permutation": "ALGORITHM permutation",
    "algorithms.rules": "Round RuleError",
    "algorithms.testing": "check_contract",
    "algorithms.verification": "verify",
    "generators": "erdos_renyi hyper_random hyper_sunflower read write",
    "generators.files": "FileError",
    "generators.path": "FAMILY",
    "harness.config": "JobConfig resolve",
    "harness.store": "iter_rounds load_rounds load_runs",
    "harness.sweep": "run_configs",
}


@pytest.mark.parametrize("module", DOCUMENTED)
def test_what_its_docs_name_imports(module):
    exec(f"from {module} import {', '.join(DOCUMENTED[module].split())}", found := {})
    assert found.keys() - {"__builtins__"} == {*DOCUMENTED[module].split()}


def test_every_old_path_leads_to_modules():
    for old, homes in RELEASED_PATHS.items():
        names = vars(importlib.import_module(old))
        for home in map(importlib.import_module, homes.split()):
            assert {name for name in vars(home) if name[0] != "_" and name != "dispatcher"} <= names.keys(), old


def test_setting_a_name_on_an_old_path_reaches_the_solver(monkeypatch):
    before = solve(cube(6), "luby").rounds
    monkeypatch.setattr("algorithms.luby.MARK_DIVISOR", 50)
    assert solve(cube(6), "luby").rounds > 2 * before


def test_its_pickles_open_whole():
    """The release wrote the file, with a run of `luby_priority` on a path and a lone vertex."""
    found = pickle.loads(Path(__file__).with_name("released.pickle").read_bytes())
    again = solve(Graph.from_edges(4, [(0, 1), (1, 2)]), "luby_priority", stats=True)
    assert found["result"].stats.equals(again.stats)
    assert (found["result"].set_hash, found["result"].work) == (again.set_hash, None)
    assert solve(found["graph"], "luby_priority").set_hash == again.set_hash
    assert solve(found["hypergraph"], "greedy").members.tolist() == [0, 1, 3]
    assert found["job"] == JobConfig("luby", "cube", graph_parameters={"dim": 2})
    assert (str(found["summary"]), found["error"].key, bool(found["verdict"])) == ("1 run: 1 ok", "n", False)


@parallel
def _flag_last(block, live, key):
    for edge in live.buffers[block.thread][: list_edges(live, block)]:
        add(live.flagged[block.thread], last_in(key, live.vertices, row(live.pins, edge)))
    return 0


def _permutation(job, _):
    rest = LiveHypergraph(job)
    for crew, key in rest.rounds():
        _flag_last(crew, rest.words, rest.live, key)
        rest.join_and_shrink(rest.live.vertices & ~rest.take_flagged())
    return rest.outcome()


def _take_all(job, _):
    graph = LiveGraph(job, marks=False)
    for crew, _ in graph.rounds():
        graph.live.members[:] = graph.live.vertices
        graph.end_round(remove_decided(crew, graph.words, graph.live))
    return graph.outcome()


def test_an_algorithm_that_was_modelled_on_its_solvers_runs():
    instance = hyper_complete(9, 3)
    own, built_in = (solve(instance, each, stats=True) for each in (Algorithm(_permutation), "permutation"))
    assert own.set_hash == built_in.set_hash
    assert own.stats.equals(built_in.stats)
    assert solve(Graph.from_edges(3, []), Algorithm(_take_all)).members.tolist() == [0, 1, 2]
